using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

/// <summary>
/// The layouts of vendors, exchanges and tools, with invented prices. The wanted price is 10.5, and 20.5 for a second
/// ticker.
/// </summary>
public sealed class LayoutTests
{
    [TestCase("Date,Open,High,Low,Close,Adj Close,Volume¶2020-01-14,1,2,3,4,10.5,6", false)]
    [TestCase("Date,Open,High,Low,Close*,Adj Close**,Volume¶\"Jan 14, 2020\",1,2,3,4,10.5,\"6,000\"", false)]
    [TestCase("timestamp,open,high,low,close,adjusted_close,volume,dividend_amount¶2020-01-14,1,2,3,4,10.5,6,0", false)]
    [TestCase("date,1. open,2. high,3. low,4. close,5. adjusted close¶2020-01-14,1,2,3,4,10.5", false)]
    [TestCase(
        "Date,Open,Close,Ex-Dividend,Split Ratio,Adj. Open,Adj. Close,Adj. Volume¶2020-01-14,1,2,0,1,3,10.5,9",
        false
    )]
    [TestCase("Date,Close,Close (adjusted)¶2020-01-14,1,10.5", false)]
    [TestCase("Dates,PX_LAST,TOT_RETURN_INDEX_GROSS_DVDS¶1/14/2020,1,10.5", false)]
    [TestCase("Date,PX_LAST,PX_VOLUME¶1/14/2020,10.5,7", true)]
    [TestCase("Exchange Date,Close,Net,%Chg,Open,Low,High,Volume¶14-Jan-2020,10.5,0.1,1%,1,2,3,4", true)]
    [TestCase("Date,Close¶1/14/2020 16:00:00,10.5", true)]
    [TestCase("DATE,OPEN,HIGH,LOW,CLOSE¶2020-01-14,1,2,3,10.5", true)]
    [TestCase("Date,OPEN,HIGH,LOW,LAST¶2020-01-14,1,2,3,10.5", true)]
    [TestCase("v,vw,o,c,h,l,t,n¶1,2,3,10.5,5,6,1578978000000,8", true)]
    [TestCase("time,open,high,low,close,MA,RSI¶1579012200,1,2,3,10.5,5,6", true)]
    [TestCase("<DATE>\t<TIME>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>¶2020.01.14\t00:00:00\t1\t2\t3\t10.5\t5", true)]
    [TestCase(
        "Date ,series ,OPEN ,HIGH ,LOW ,PREV. CLOSE ,ltp ,close ,vwap ,52W H ¶14-Jan-2020,EQ,1,2,3,4,5,10.5,7,8",
        true
    )]
    [TestCase("Date,Open Price,High Price,Low Price,Close Price,WAP,No.of Shares¶14-January-2020,1,2,3,10.5,5,6", true)]
    [TestCase("Date,Close (USD),Volume¶2020-01-14,10.5,3", true)]
    [TestCase("Date;Dernier;Ouv.;Plus Haut;Plus Bas¶14/01/2020;10,5;1;2;3", true)]
    [TestCase("日期,开盘,收盘,最高,最低¶2020年1月14日,1,10.5,2,3", true)]
    [TestCase("Date,Weekday,Close¶2020-01-14,Tue,10.5", true)]
    [TestCase("Source,A vendor¶Date,Open,Close¶2020-01-14,1,10.5", true)]
    [TestCase("date,PRC¶20200114,-10.5", true)]
    [TestCase("2020-01-14,10.5", true)]
    [TestCase("Date,O,H,L,C,V¶2020-01-14,1,2,3,10.5,4", true)]
    [TestCase("id,date,close¶501,2020-01-14,10.5", true)]
    [TestCase("Date,Close,Close %¶2020-01-14,10.5,3", true)]
    [TestCase("Date,Open,Close¶,USD,USD¶2020-01-14,1,10.5", true)]
    [TestCase("Date,Open,High,Low,Close,AdjustmentClose¶2020-01-14,1,2,3,4,10.5", false)]
    [TestCase("Time,Open,High,Low,Latest,%Change¶01/14/2020,1,2,3,10.5,+1%", true)]
    [TestCase("日付,始値,終値,終値調整値¶2020-01-14,1,2,10.5", false)]
    [TestCase("Tarih;Şimdi;Açılış;Yüksek;Düşük;Hac.¶14.01.2020;10,5;1;2;3;4,5M", true)]
    [TestCase("Ngày,Lần cuối,Mở,Cao,Thấp,KL¶14/01/2020,10.5,1,2,3,4.5M", true)]
    [TestCase("日期,成交股數,成交金額,開盤價,最高價,最低價,收盤價¶109/01/14,1,2,3,4,5,10.5", true)]
    [TestCase("TRADEDATE;VALUE;OPEN;LOW;HIGH;LEGALCLOSEPRICE¶2020-01-14;9000.5;1;2;3;10.5", true)]
    [TestCase("Date;Open;High;Low;Close;Turnover¶14/01/2020;10;11;9;10.5;900;10.2", true)]
    [TestCase("Date,Value¶2020-01-14,10.5", true)]
    public void One_ticker_is_named_by_its_file_and_read_from_its_best_price(string file, bool unadjusted)
    {
        var table = Csv.Read(file);
        Assert.That(Csv.Show(table), Is.EqualTo("date,X¶2020-01-14,10.5"));
        Assert.That(table.Notes.Any(note => note.Kind == DataFindingKind.Unadjusted), Is.EqualTo(unadjusted));
        Assert.That(table.Notes.Select(note => note.Message), Has.One.StartsWith("Prices were read from"));
    }

    [TestCase("date,ticker,price¶2020-01-14,A,10.5¶2020-01-14,B,20.5")]
    [TestCase("2020-01-14,A,10.5¶2020-01-14,B,20.5")]
    [TestCase("Date,level_1,0¶2020-01-14,A,10.5¶2020-01-14,B,20.5")]
    [TestCase("when,firm,quote¶2020-01-14,A,10.5¶2020-01-14,B,20.5")]
    [TestCase(",Name,Symbol,Date,Close¶7,\"Alpha, Inc.\",A,2020-01-14,10.5¶3,Beta,B,2020-01-14,20.5")]
    [TestCase(
        "ticker,date,close,closeadj,closeunadj,lastupdated¶A,2020-01-14,1,10.5,2,2021-05-05"
            + "¶B,2020-01-14,1,20.5,2,2021-05-05"
    )]
    [TestCase("PERMNO,date,TICKER,BIDLO,ASKHI,PRC,RET¶10001,20200114,A,1,2,-10.5,C¶10002,20200114,B,1,2,20.5,0.01")]
    [TestCase(
        "gvkey,iid,datadate,tic,conm,ajexdi,prccd¶001001,01,14JAN2020,A,ALPHA,1,10.5¶001002,01,14JAN2020,B,BETA,1,20.5"
    )]
    [TestCase(
        "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>,<VOL>¶A,D,20200114,000000,1,10.5,3¶B,D,20200114,000000,1,20.5,3"
    )]
    [TestCase(
        "SYMBOL,SERIES,OPEN,CLOSE,LAST,PREVCLOSE,TIMESTAMP,¶A,EQ,1,10.5,2,3,14-JAN-2020,¶B,EQ,1,20.5,2,3,14-JAN-2020,"
    )]
    [TestCase("ticker,volume,open,close,window_start¶A,1,2,10.5,1578978000000000000¶B,1,2,20.5,1578978000000000000")]
    [TestCase("Instrument,Date,Price Close¶A,2020-01-14T00:00:00Z,10.5¶B,2020-01-14T00:00:00Z,20.5")]
    [TestCase("Price,Close,Close,Open,Open¶Ticker,A,B,A,B¶Date,,,,¶2020-01-14,10.5,20.5,1,2")]
    [TestCase("Ticker,A,A,B,B¶Price,Open,Close,Open,Close¶Date,,,,¶2020-01-14,1,10.5,2,20.5")]
    [TestCase(",Adj Close,Adj Close,Close,Close¶,A,B,A,B¶Date,,,,¶2020-01-14,10.5,20.5,1,2")]
    [TestCase(",A,,B,¶,Open,Close,Open,Close¶2020-01-14,1,10.5,2,20.5")]
    [TestCase("Attributes,Close,,Volume,¶Symbols,A,B,A,B¶Date,,,,¶2020-01-14,10.5,20.5,1,2")]
    [TestCase(
        "Start Date,1/1/2020¶End Date,1/31/2020¶¶,A,B¶,Last Price,Last Price¶Dates,PX_LAST,PX_LAST¶1/14/2020,10.5,20.5"
    )]
    [TestCase("A,,,B,¶Date,PX_LAST,,Date,PX_LAST¶1/14/2020,10.5,,1/14/2020,20.5")]
    [TestCase("Start,14/01/2020¶Frequency,D¶Name,ALPHA,BETA¶Code,A(P),B(P)¶CURRENCY,U$,U$¶14/01/2020,10.5,20.5")]
    [TestCase("Index A.Open A.Close A.Adjusted B.Open B.Close B.Adjusted¶2020-01-14 1 2 10.5 3 4 20.5")]
    [TestCase("\"A.Close\",\"A.SMA\",\"B.Close\",\"B.SMA\"¶\"2020-01-14\",10.5,1,20.5,2")]
    [TestCase("Date,Close_A,Close_B,Volume_A,Volume_B¶2020-01-14,10.5,20.5,1,2")]
    [TestCase("Date,\"('Adj Close', 'A')\",\"('Adj Close', 'B')\",\"('Close', 'A')\"¶2020-01-14,10.5,20.5,1")]
    [TestCase("Date,A,A Volume,B,B Volume¶2020-01-14,10.5,1,20.5,2")]
    [TestCase("Date,A,B,Volume¶2020-01-14,10.5,20.5,300")]
    [TestCase("\"A\" \"B\"¶\"2020-01-14\" 10.5 20.5")]
    [TestCase(",Date,A,B¶0,2020-01-14,10.5,20.5")]
    [TestCase("Unnamed: 0,Date,A,B,Unnamed: 4¶17,2020-01-14,10.5,20.5,")]
    [TestCase("Date,A,B¶1,2020-01-14,10.5,20.5")]
    [TestCase("A,B,Date¶10.5,20.5,2020-01-14")]
    [TestCase("Date,Day,Time,A,B¶2020-01-14,Tue,16:00,10.5,20.5")]
    [TestCase("observation_date,A,B¶,USD,USD¶2020-01-14,10.5,20.5")]
    [TestCase(
        "Closing prices¶Exported,2020-02-01,2¶¶Date,A,B¶¶2020-01-14,10.5,20.5¶,,¶Average,10.5,20.5¶© 2020 A vendor"
    )]
    [TestCase("sep=;¶# a comment¶Date;A;B;¶2020-01-14;10,5;20,5;¶# another¶Date;A;B;¶2020-01-14;10,50;20,5;")]
    [TestCase("| Date | A | B |¶|---|---|---|¶| 2020-01-14 | 10.5 | 20.5 |")]
    [TestCase("Date,Year,Month,Day,A,B¶2020-01-14,2020,1,14,10.5,20.5")]
    [TestCase("Date,Country,A,Ex Date,B¶2020-01-14,US,10.5,2020-03-02,20.5¶Rows:,1")]
    [TestCase("Date,AClose,AVolume,BClose,BVolume¶2020-01-14,10.5,1,20.5,2")]
    [TestCase("Price,Date,Close,Close¶Ticker,,A,B¶0,2020-01-14,10.5,20.5")]
    [TestCase("Date,A,B,A¶2020-01-14,10.5,20.5,10.5")]
    [TestCase("Stkcd,Trddt,Opnprc,Clsprc,Adjprcwd¶A,2020-01-14,1,2,10.5¶B,2020-01-14,1,2,20.5")]
    [TestCase("PERMNO,date,TICKER,PRC¶1,20200114,A,10.5¶2,20200114,B,20.5¶3,20200114,,")]
    public void Every_layout_of_two_tickers_gives_the_same_table(string file) =>
        Assert.That(Csv.Show(Csv.Read(file)), Is.EqualTo("date,A,B¶2020-01-14,10.5,20.5"));

    [TestCase("LOW,OPEN")]
    [TestCase("LOW,OPEN,HIGH,PX,AAPL")]
    [TestCase("low,open,aapl")]
    [TestCase("NA,TRUE,NULL,NAN,BRK.B,0700")]
    [TestCase("C,H,L,O,T,V")]
    [TestCase("Market,Stock,Bond,Index")]
    [TestCase("SYM,CODE,DAY,TIME,ID,RIC")]
    [TestCase("7203,10001,43831,600519")]
    [TestCase("LOW.N,OPEN.O,VOD.L")]
    [TestCase("0700.HK,^GSPC,EURUSD=X,T. Rowe Price,Nestlé")]
    public void Real_tickers_stay_as_they_are(string names)
    {
        var tickers = names.Split(',');
        var prices = string.Join(',', tickers.Select((_, i) => $"{i}.5"));
        var expected = $"date,{names}¶2020-01-14,{prices}";
        Assert.That(Csv.Show(Csv.Read(expected)), Is.EqualTo(expected));
        Assert.That(
            Csv.Show(
                Csv.Read("date,symbol,close" + string.Concat(tickers.Select((name, i) => $"¶2020-01-14,{name},{i}.5")))
            ),
            Is.EqualTo(expected)
        );
        Assert.That(
            Csv.Show(
                Csv.Read($"Price{string.Concat(tickers.Select(_ => ",Close"))}¶Ticker,{names}¶2020-01-14,{prices}")
            ),
            Is.EqualTo(expected)
        );
    }

    [TestCase("EUR", "X")]
    [TestCase("SAP", "SAP")]
    public void Text_under_an_unknown_name_is_the_ticker_unless_it_is_a_currency(string text, string ticker) =>
        Assert.That(
            Csv.Read($"Datum;Schluss;Zusatz¶2020-01-14;1,5;{text}¶2020-01-15;2,5;{text}").Tickers,
            Is.EqualTo(new[] { ticker })
        );

    [TestCase("EQ", "N1", "BE", "date,A,A-N1¶2020-01-14,1,2¶2020-01-15,3,")]
    [TestCase("BE", "BL", "EQ", "date,A,A-BL¶2020-01-14,1,2¶2020-01-15,3,")]
    public void A_series_sets_other_securities_apart_from_the_shares(
        string first,
        string other,
        string next,
        string expected
    ) =>
        Assert.That(
            Csv.Show(
                Csv.Read(
                    $"SYMBOL,SERIES,CLOSE,DATE¶A,{first},1,2020-01-14¶A,{other},2,2020-01-14¶A,{next},3,2020-01-15"
                )
            ),
            Is.EqualTo(expected)
        );

    [Test]
    public void A_code_loses_the_apostrophe_that_kept_its_zeros() =>
        Assert.That(
            Csv.Show(Csv.Read("date,code,close¶2020-01-14,'007,1¶2020-01-15,007,2")),
            Does.StartWith("date,007¶")
        );

    [Test]
    public void Blocks_side_by_side_keep_their_own_dates() =>
        Assert.That(
            Csv.Show(Csv.Read("Date,A,Date.1,B¶2020-01-14,1,2020-01-15,3¶2020-01-15,2,2020-01-16,4¶,,2020-01-17,5")),
            Is.EqualTo("date,A,B¶2020-01-14,1,¶2020-01-15,2,3¶2020-01-16,,4¶2020-01-17,,5")
        );

    [Test]
    public void One_ticker_under_a_header_of_several_rows_is_named_by_it() =>
        Assert.That(
            Csv.Show(Csv.Read("Price,Close,High,Low¶Ticker,LOW,LOW,LOW¶Date,,,¶2020-01-14,10.5,11,9")),
            Is.EqualTo("date,LOW¶2020-01-14,10.5")
        );

    [Test]
    public void Bars_in_an_unknown_language_are_not_taken_for_tickers()
    {
        const string File =
            "Päivä,Avaus,Ylin,Alin,Päätös¶2020-01-13,10,11,9,10.5¶2020-01-14,10.6,11,10,10.2"
            + "¶2020-01-15,10.1,10.4,9.8,10.3"
            + "¶2020-01-16,10.3,10.9,10.2,10.8¶2020-01-17,10.9,11.2,10.5,10.6";
        Assert.That(Csv.Refusal(File).Option, Is.EqualTo("PriceColumn"));
        Assert.That(Csv.Read(File, new() { PriceColumn = "päätös" })[4, 0], Is.EqualTo(10.6));
        Assert.That(Csv.Read(File, new() { Layout = PriceFileLayout.Wide }).Tickers, Has.Count.EqualTo(4));
    }

    [Test]
    public void Time_stamps_and_a_wholly_empty_column_are_read_and_the_empty_ticker_is_reported()
    {
        var table = Csv.Read("Date,A,GONE¶2023-11-16 00:00:00,10,¶2023-11-17 00:00:00,11,");
        Assert.That(Csv.Show(table), Is.EqualTo("date,A,GONE¶2023-11-16,10,¶2023-11-17,11,"));
        Assert.That(
            DataQuality.Inspect(table).Select(finding => (finding.Kind, finding.Ticker)),
            Is.EqualTo(new[] { (DataFindingKind.EmptyColumn, "GONE") })
        );
    }

    [Test]
    public void Tickers_that_look_alike_are_kept_apart_and_reported()
    {
        var table = Csv.Read("Date,BRK.B,BRK.A,brk-b¶2020-01-14,1,2,3");
        Assert.That(table.Tickers, Has.Count.EqualTo(3));
        Assert.That(
            table.Notes.Select(note => (note.Kind, note.Ticker)),
            Is.EqualTo(new[] { (DataFindingKind.SimilarTickers, "brk-b") })
        );
    }

    [Test]
    public void Notes_say_what_was_left_out_and_follow_the_table_into_slices_and_returns()
    {
        var table = Csv.Read("My prices¶Date,Close¶15/01/2020,11¶14/01/2020,10¶14/01/2020,10¶The end");
        string[] expected =
        [
            "1 line above the data was left out, starting with 'My prices'.",
            "Prices were read from 'Close', which is not marked as adjusted for splits and dividends.",
            "The text below the data was left out, starting with 'The end'.",
            "Dates were read day first.",
            "1 value repeats another of its date and ticker exactly; each was read once.",
        ];
        Assert.That(
            DataQuality.Inspect(table.Select("X").Last(2).Returns().Select("X").Last(1)).Select(note => note.Message),
            Is.EqualTo(expected)
        );
    }
}
