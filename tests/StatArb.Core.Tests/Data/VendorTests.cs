using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

/// <summary>CRSP's and Compustat's layouts, with invented securities.</summary>
public sealed class VendorTests
{
    private const string Crsp = """
        PERMNO,date,TICKER,DLRET,PRC,RET,CFACPR
        90001,20200102,AAA,,40.00,C,2
        90001,20200103,AAA,,42.00,0.050000,2
        90001,20200106,AAA,,21.00,0.000000,1
        90001,20200107,AAA,,-20.79,0.000000,1
        90002,20200102,BBB,,10.00,0.010000,1
        90002,20200103,BBB,,9.00,-0.100000,1
        90002,20200106,BBB,-0.600000,,-66.0,
        90003,20200102,OLD,,5.00,0.000000,1
        90003,20200103,OLD,,5.10,0.020000,1
        90003,20200106,NEW,,5.10,0.000000,1
        90003,20200107,NEW,,5.61,0.100000,1
        """;

    private const string CrspReturns = "AAA 0.05 0 0|BBB -0.1 -0.6|NEW 0.02 0 0.1";

    [Test]
    public void Splits_dividends_delistings_and_new_names_are_read_from_rows_in_any_order([Range(0, 3)] int seed)
    {
        var lines = Crsp.ReplaceLineEndings("¶").Split('¶');
        new Random(seed).Shuffle(lines.AsSpan(1));
        var table = Csv.Read(string.Join('¶', lines)).Select("AAA", "BBB", "NEW");

        Assert.That(Show(table.Returns()), Is.EqualTo(CrspReturns));
        Assert.That(table[3, 0], Is.EqualTo(20.79), "The latest price is the one to trade at.");
        Assert.That(table.Notes.Select(note => note.Kind), Is.All.EqualTo(DataFindingKind.Convention));
    }

    [Test]
    public void Returns_compound_across_files_in_any_order()
    {
        var lines = Crsp.ReplaceLineEndings("¶").Split('¶');
        string Days(string last) =>
            string.Join('¶', lines.Where((line, i) => i == 0 || last.Contains(line[13], StringComparison.Ordinal)));
        Assert.That(Show(Read(Days("67"), Days("23")).Returns()), Is.EqualTo(CrspReturns));
    }

    [Test]
    public void Read_as_returns_they_include_the_delisting() =>
        Assert.That(
            Show(PriceFile.ReadReturns(new MemoryStream(Csv.Bytes(Crsp)), "X.csv", ReturnUnit.Fraction)),
            Is.EqualTo("AAA 0.05 0 0|BBB 0.01 -0.1 -0.6|NEW 0 0.02 0 0.1")
        );

    [Test]
    public void A_delisting_compounds_with_the_same_day_s_return()
    {
        var file = new MemoryStream(Csv.Bytes("permno,date,ret,dlret¶1,20200228,-0.5,-0.3"));
        Assert.That(Show(PriceFile.ReadReturns(file, "X.csv", ReturnUnit.Fraction)), Is.EqualTo("1 -0.65"));
    }

    [TestCase("permno,date,ret¶1,20200102,C¶1,20200103,0.1¶1,20200106,B¶1,20200107,-0.2", "1 0.1 -0.2")]
    [TestCase("permno,date,prc,cfacpr¶1,20200102,40,2¶1,20200103,-22,1¶1,20200106,0,0", "1 0.1")]
    [TestCase("permno,date,prc,ret¶1,20200102,8,-99¶1,20200103,,-77.0¶1,20200106,10,.C", "1 0.25")]
    [TestCase("permno,date,prc,ret,dlret¶1,20200131,8,0,¶1,20200228,4,-0.5,-0.3", "1 -0.65")]
    [TestCase("permno,date,prc,ret,dlret¶1,20200131,8,0,A¶1,20200228,4,-0.5,S¶1,20200331,,,-55", "1 -0.5")]
    [TestCase("permno,date,prc,ret,dlret¶1,20200131,8,0,¶1,20200228,,,-1", "1 -0.999999")]
    [TestCase("PERMNO,DlyCalDt,DlyPrc,DlyRet,DLRET¶1,2020-01-02,8,,¶1,2020-01-03,0,-0.6,-0.6", "1 -0.6")]
    [TestCase("PERMNO,DlyCalDt,DlyPrc,DlyCumFacPr¶1,2020-01-02,8,2¶1,2020-01-03,5,1", "1 0.25")]
    [TestCase("PERMNO,MthCalDt,MthPrc,MthRetx,MthRet¶1,2020-01-31,8,0,0¶1,2020-02-28,8,0,0.01", "1 0.01")]
    [TestCase("PERMNO,date,TICKER,close¶1,20200102,A,8¶1,20200103,,10¶1,20200106,B,5", "B 0.25 -0.5")]
    [TestCase("gvkey,datadate,tic,prccd¶1,20200102,A,8¶1,20200102,B,4¶1,20200103,A,10¶1,20200103,B,2", "A 0.25|B -0.5")]
    [TestCase(
        "gvkey,iid,datadate,prccd,ajexdi,trfd¶7,01,20200102,8,1,¶7,01,20200103,10,1,2¶7,01,20200106,5,1,",
        "7 0.25 -0.5"
    )]
    [TestCase("gvkey,iid,datadate,prccm,ajexm,trt1m¶7,01,20200131,8,1,¶7,01,20200229,8,1,1.5", "7 0.015")]
    public void Each_documented_column_counts(string file, string returns) =>
        Assert.That(Show(Csv.Read(file).Returns()), Is.EqualTo(returns));

    [Test]
    public void The_new_layout_s_price_comes_before_its_closing_trade() =>
        Assert.That(
            Csv.Show(Csv.Read("PERMNO,DlyCalDt,Ticker,DlyPrc,DlyClose¶1,2020-01-02,A,40,40¶1,2020-01-03,A,40.5,")),
            Is.EqualTo("date,A¶2020-01-02,40¶2020-01-03,40.5")
        );

    [Test]
    public void A_company_s_issues_are_apart_and_keep_their_identity_through_a_spreadsheet()
    {
        const string Header = "gvkey,iid,datadate,prccd,ajexdi,trfd¶";
        var table = Read(
            Header
                + "009001,01,20200102,40,2,1¶009001,01,20200103,20,1,1"
                + "¶009001,02,20200102,7,1,1¶009001,02,20200103,7.7,1,1",
            Header + "9001,1,20200106,19.8,1,1.02¶9001,2,20200106,7.7,1,1"
        );
        Assert.That(Show(table.Returns()), Is.EqualTo("009001-01 0 0.0098|009001-02 0.1 0"));
    }

    [Test]
    public void A_reused_ticker_is_not_spliced_across_files()
    {
        const string Header = "PERMNO,date,TICKER,PRC¶";
        var table = Read(Header + "1,20200114,A,1", Header + "2,20200115,A,2");
        Assert.That(Csv.Show(table), Is.EqualTo("date,A-1,A¶2020-01-14,1,¶2020-01-15,,2"));
        Assert.That(table.Notes.Select(note => note.Message), Has.One.Contains("reused"));
    }

    [TestCase("permno,date,prc¶1,20200102,8", DataFindingKind.Unadjusted, "not marked as adjusted")]
    [TestCase("permno,date,prc,cfacpr¶1,20200102,8,1", DataFindingKind.Unadjusted, "not for dividends")]
    [TestCase("permno,date,prc,retx,dlret¶1,20200102,8,0,", DataFindingKind.Unadjusted, "not for dividends")]
    [TestCase("permno,date,prc,ret¶1,20200102,8,0", DataFindingKind.Skipped, "no DLRET")]
    [TestCase("permno,date,prc,ret,dlret¶1,20200102,8,0,T", DataFindingKind.Skipped, "coded as unknown")]
    public void What_the_file_lacks_is_said(string file, DataFindingKind kind, string words) =>
        Assert.That(Csv.Read(file).Notes.Single(note => note.Kind == kind).Message, Does.Contain(words));

    [Test]
    public void A_price_column_that_is_asked_for_is_read_as_it_is() =>
        Assert.That(Csv.Read(Crsp, new() { PriceColumn = "PRC" })[1, 0], Is.EqualTo(42));

    [TestCase("Date,Close,Adj Close,Volume¶2020-01-14,10.5,3,200", "X")]
    [TestCase("date,close,volume,adjClose,adjVolume¶2020-01-14,10.5,200,3,700", "X")]
    [TestCase("Date,Price,Open,Vol.¶2020-01-14,10.5,9,0.2K", "X")]
    [TestCase("Datum;Schlusskurs;Stuecke;Volumen¶14.01.2020;10,5;200;2.099", "X")]
    [TestCase("PERMNO,date,TICKER,PRC,VOL,RET,CFACPR¶1,20200114,A,-10.5,200,C,2", "A")]
    [TestCase("PERMNO,DlyCalDt,DlyPrc,DlyPrcVol¶1,2020-01-14,9,2100", "1")]
    [TestCase("gvkey,iid,datadate,tic,cshtrd,prccd¶1,01,20200114,A,200,10.5", "A")]
    [TestCase("Price,Close,Volume¶Ticker,A,A¶2020-01-14,10.5,200", "A")]
    [TestCase("Date,A,A Volume,B¶2020-01-14,10.5,200,7", "A")]
    public void Traded_value_comes_from_the_volumes_beside_the_closes(string file, string ticker) =>
        Assert.That(
            Csv.Show(Traded(file, path => PriceFile.ReadTradedValue([path]))),
            Is.EqualTo($"date,{ticker}¶2020-01-14,2100")
        );

    [TestCase("date,ticker,close,volume¶2020-01-14,A,10.5,200")]
    [TestCase("date,ticker,close,traded_value¶2020-01-14,A,10.5,2100")]
    [TestCase("date,ticker,value¶2020-01-14,A,2100")]
    [TestCase("date,ticker,turnover¶2020-01-14,A,2100")]
    [TestCase("date,ticker,adv¶2020-01-14,A,2.1K")]
    public void A_file_of_traded_values_may_be_long(string file) =>
        Assert.That(
            Csv.Show(Traded(file, path => SideFile.ReadTradedValue(path))),
            Is.EqualTo("date,A¶2020-01-14,2100")
        );

    [Test]
    public void Neither_prices_nor_shares_pass_for_traded_values()
    {
        Assert.Throws<PriceFileException>(() =>
            Traded("Date,A¶2020-01-14,1", path => PriceFile.ReadTradedValue([path]))
        );
        Assert.Throws<PriceFileException>(() =>
            Traded("Date,Close¶2020-01-14,1", path => SideFile.ReadTradedValue(path))
        );
        Assert.Throws<PriceFileException>(() =>
            Traded("Date,Volume¶2020-01-14,1", path => SideFile.ReadTradedValue(path))
        );
    }

    private static TradedValueTable Traded(string file, Func<string, TradedValueTable> read)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["X.csv"], Csv.Bytes(file));
        return read(folder["X.csv"]);
    }

    private static PriceTable Read(params string[] files) =>
        Csv.Read(SourceTests.Zip([.. files.Select((file, i) => ($"{i}.csv", Csv.Bytes(file)))]));

    private static string Show(ReturnTable returns)
    {
        static string Rounded(DatedValue record) =>
            FormattableString.Invariant($" {Math.Round(record.Value!.Value, 12) + 0}");
        var byTicker = returns.ToRecords().ToLookup(record => record.Ticker);
        return string.Join(
            '|',
            returns.Tickers.Select(ticker => ticker + string.Concat(byTicker[ticker].Select(Rounded)))
        );
    }
}
