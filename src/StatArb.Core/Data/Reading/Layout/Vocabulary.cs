using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>What a column's name says that it holds.</summary>
internal enum Role
{
    Unknown,
    Date,
    Ticker,
    Index,

    // The fields of a security. Of the prices, an earlier one is preferred.
    Adjusted,
    Close,
    Return,
    Open,
    High,
    Low,
    Volume,
    TradedValue,

    /// <summary>Often the value traded, but also shares, lakhs or a ratio.</summary>
    Turnover,
    Other,
}

/// <summary>A known name. A lower rank is preferred, and adjusted prices rank before the others.</summary>
internal sealed record Term(Role Role, int Rank)
{
    public static readonly Term Unknown = new(Role.Unknown, int.MaxValue);

    public bool IsField => Role >= Role.Adjusted;

    public bool IsPrice => Role is Role.Adjusted or Role.Close;

    public bool IsTurnover => Role is Role.TradedValue or Role.Turnover;
}

/// <summary>The names that vendors and exchanges give to columns, folded, in order of preference.</summary>
internal static class Vocabulary
{
    private const string NamesByRole = """
        Date: date dates tradedate tradingdate tradingday datadate dlycaldt caldt mthcaldt pricedate exchangedate
            observationdate traddt trddt date1 namesdate dtyyyymmdd yyyymmdd datetime datetimeutc timestamp asofdate
            datum data fecha dato tarih tanggal ngay дата 日期 交易日期 日付 날짜 일자 day dt period month time gmttime
            localtime opentime windowstart tsevent unix epoch ts t
        Ticker: ticker tickers symbol symbols tickersymbol stocksymbol tradingsymbol tckrsymb tic ric sym tscode
            stockcode stkcd sccode securitycode code instrument security stock asset symbole simbolo тикер 代码 股票代码
            证券代码 コード 銘柄コード 종목코드 permno gvkey secid securityid assetid instrumentid stockid isin cusip sedol figi wkn
            id name company companyname securityname
        Index: index indexlevel unnamed level row rownumber no nr sno srno obs
        Adjusted: adjclose adjusted adj totreturnindexgrossdvds totreturnindexnetdvds totalreturnindex totreturnind
            returnindex adjprcwd bereinigterschlusskurs cierreajustado clotureajustee 調整後終値 終値調整値 调整后收盘价 后复权收盘价 수정종가
        Close: close closing closelast officialclose clspric trdprc1 dlyprc mthprc prc altprc dlyclose prccd prccm
            schlusskurs clsprc legalclose penutupan schluss zamkniecie cloture fermeture cierre chiusura fechamento
            slot slotkoers slutkurs stangningskurs sluttkurs kapanis закрытие 收盘 收盘价 收盤價 終値 종가 closeunadj
            unadjustedclose unadjclose rawclose settle settlement last latest lasttrade lasttraded ltp zuletzt
            letzter dernier ultimo ostatnio laatste senaste simdi terakhir lầncuối price prices px kurs cours precio
            prezzo preco preis prix koers цена nav netassetvalue mid value c
        Return: ret return returns totalreturn dailyreturn dlyret mthret dretwd retx dlyretx mthretx trt1m rendite
            pctchange changepercent
        Open: open opening opnpric openprc prcod erster eroffnung eroffnungskurs otwarcie ouverture ouv apertura
            abertura opnprc acilis pembukaan mở открытие откр 开盘 开盘价 開盤價 始値 시가 o
        High: high hghpric askhi prchd hoch tageshoch najwyzszy plushaut haut maximo maxima massimo максимум макс 最高
            hiprc yuksek tertinggi 最高价 最高價 高値 고가 h
        Low: low lwpric bidlo prcld tief tagestief najnizszy plusbas bas minimo minima минимум мин loprc dusuk
            terendah thấp 最低 最低价 最低價 安値 저가 l
        Volume: stucke stuecke volume vol dlyvol mthvol cshtrm totalvolume totaltradedquantity ttltrdqnty noofshares
            tottrdqty ttltradgvol sharestraded cshtrd volumen volumi wolumen объем объём 成交量 成交股數 出来高 거래량 v
        TradedValue: tradedvalue valuetraded dollarvolume dollarvol dlyprcvol mthprcvol tottrdval ttltrfval
            quotevolume 成交额 成交金額 売買代金 거래대금
        Turnover: turnover umsatz
        Other: prevclose previousclose preclose prvsclsgpric change chg pctchg bid ask vwap vw tickvol tickvolume
            thousandstraded trades transactions dividend dividends divcash dividendamount exdividend dividendyield
            divyield peratio split splits stocksplits splitfactor splitratio splitcoefficient adjfactor
            capitalgains openint openinterest marketcap shrout cfacpr cfacshr dlret dlretx ajexdi trfd iid liid currency
            curcdd ccy exchange exchangename country series sctysrs per frequency sector industry weekday dayofweek
            year quarter week comment comments note notes source field unit units
        """;

    private static readonly Dictionary<string, Term> Terms = ListTerms();
    private static readonly string[] Affixes = ["splitadjusted", "adjusted", "adjustment", "adj", "price", "px", "usd"];

    /// <summary>What a name means, in any case, and with any number ("4. close") or unit ("Close (USD)").</summary>
    public static Term Of(ReadOnlySpan<char> name)
    {
        name = name is [>= '1' and <= '9', '.', ' ', .. var unnumbered] ? unnumbered : name;
        var word = Folding.Fold(name[..Math.Min(name.Length, 60)]);
        var term = Find(word);
        if (term.Role == Role.Unknown)
        {
            return WithBrackets(name) ?? Numbered(name, word) ?? Explained(word) ?? term;
        }

        return term.IsPrice && name.Contains('%') ? Terms["change"] : term;
    }

    /// <summary>Whether a name is a price's where it stands alone, but the turnover's among a day's trading.</summary>
    public static bool MayBeTurnover(string name) => Folding.Fold(name) == "value";

    /// <summary>"Close (USD)", "Close (adjusted)" or "Date (UTC)".</summary>
    private static Term? WithBrackets(ReadOnlySpan<char> name)
    {
        var bracket = name.IndexOfAny('(', '[');
        if (bracket <= 0 || Of(name[..bracket]) is not { Role: not Role.Unknown } outside)
        {
            return null;
        }

        var inside = name[(bracket + 1)..].TrimEnd(")]");
        if (outside.Role == Role.Close && inside.StartsWith("adj", StringComparison.OrdinalIgnoreCase))
        {
            return Terms["adjclose"];
        }

        return outside.Role == Role.Date || WrittenNumber.Parse($"1 {inside}").Exists ? outside : null;
    }

    /// <summary>pandas numbers the names that repeat or are missing: "Close.1", "Unnamed: 0".</summary>
    private static Term? Numbered(ReadOnlySpan<char> name, string word)
    {
        var isNumbered = word is [.., >= '0' and <= '9'] && name.ContainsAny('.', ':', '_');
        var term = isNumbered ? Find(word.AsSpan().TrimEnd("0123456789").ToString()) : Term.Unknown;
        return term.Role is Role.Date or Role.Index || (term.IsField && name is [_, _, _, _, .., '.', _]) ? term : null;
    }

    /// <summary>A table copied from a web page has each tooltip after its name.</summary>
    private static Term? Explained(string word)
    {
        var term = word.StartsWith("closeclose", StringComparison.Ordinal) ? Terms["close"] : null;
        return word.StartsWith("adjcloseadjusted", StringComparison.Ordinal) ? Terms["adjclose"] : term;
    }

    /// <summary>A listed word, or one with "price", "px" or "adjusted" before or after it.</summary>
    private static Term Find(string word)
    {
        if (Terms.TryGetValue(word, out var term))
        {
            return term;
        }

        foreach (var affix in word.Length < 5 ? [] : Affixes)
        {
            var stem = word.EndsWith(affix, StringComparison.Ordinal) ? word[..^affix.Length] : "";
            stem = word.StartsWith(affix, StringComparison.Ordinal) ? word[affix.Length..] : stem;
            if (stem.Length > 2 && Find(stem) is { IsField: true } field)
            {
                // An adjusted volume ranks below a plain one, and a close adjusted for splits only below a full one.
                return field.Role switch
                {
                    _ when !affix.Contains("adj", StringComparison.Ordinal) => field,
                    Role.Close => new(Role.Adjusted, Terms["adjclose"].Rank + (affix == "splitadjusted" ? 1 : 0)),
                    Role.Volume => field with { Rank = Terms.Count },
                    _ => field,
                };
            }
        }

        return Term.Unknown;
    }

    private static Dictionary<string, Term> ListTerms()
    {
        Dictionary<string, Term> terms = new(StringComparer.Ordinal);
        var role = Role.Unknown;
        foreach (var word in NamesByRole.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (word.EndsWith(':'))
            {
                role = Enum.Parse<Role>(word[..^1]);
            }
            else
            {
                terms.Add(word, new(role, terms.Count));
            }
        }

        return terms;
    }
}
