using System.Globalization;
using System.Text;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

public sealed class SideFileTests
{
    [TestCase("ticker,shares¶NA,1200¶TRUE,-50")]
    [TestCase("NA,1200¶TRUE,-50")]
    [TestCase("NA 1200¶TRUE   −50")]
    [TestCase("Quantity;Symbol¶1.200;NA¶-50;TRUE")]
    [TestCase("Titel;Menge¶NA;1.200,00¶TRUE;50,00-")]
    [TestCase("TITEL\tMENGE¶NA\t1 200¶TRUE\t(50)")]
    [TestCase(
        "Positions of the fund¶Account,12345¶¶Name,Symbol,Price,Qty¶N,NA,9.5,\"1,200\"¶T,TRUE,3,(50)¶Total,,,1150"
    )]
    [TestCase("sep=;¶# as of today¶ticker;shares;¶NA;1200;¶;;¶TRUE;-50;¶Exported by a broker")]
    [TestCase(",ticker,shares¶0,NA,1200¶1,TRUE,-50")]
    [TestCase(",0¶NA,1200¶TRUE,-50")]
    [TestCase("```csv¶ticker,shares¶,(pcs)¶NA,1200¶TRUE,-50¶```")]
    [TestCase("ticker,side,shares¶NA,Long,1200¶TRUE,Short,50")]
    [TestCase("ticker,shares¶NA,1000¶TRUE,-50¶ticker,shares¶NA,200")]
    public void Holdings_read_the_same_however_they_are_saved(string file) =>
        Assert.That(Show(Read(file, SideFile.ReadHoldings)), Is.EqualTo("NA=1200 TRUE=-50"));

    [Test]
    public void A_file_without_rows_is_no_holdings([Values("", "¶", "ticker,shares", "Titel;Menge¶")] string file) =>
        Assert.That(Read(file, SideFile.ReadHoldings), Is.Empty);

    [Test]
    public void A_side_file_may_be_packed_and_in_any_encoding()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["h.gz"], SourceTests.Gzip(Encoding.Unicode.GetBytes("\uFEFFNestlé\t2,5\r\n")));
        Assert.That(Show(SideFile.ReadHoldings(folder["h.gz"])), Is.EqualTo("Nestlé=2.5"));
    }

    [TestCase("ticker,shares¶A,1,200", 2, "needs quotes")]
    [TestCase("A,1,200", 1, "needs quotes")]
    [TestCase("A,abc¶B,2", 1, "'abc' is not a number")]
    [TestCase("ticker,shares¶A,¶B,2", 2, "is empty")]
    [TestCase("A¶B", 1, "is empty")]
    [TestCase("Service unavailable", 1, "not a number")]
    [TestCase("ticker,shares¶A,5%", 2, "number of shares")]
    [TestCase("ticker,shares¶,5", 2, "ticker is missing")]
    [TestCase("ticker;shares¶A;1.234", 2, "ambiguous")]
    [TestCase("ticker,shares¶A,5¶A,5", 3, "repeats line 2")]
    [TestCase("ticker,price¶A,5", 1, "no column for shares")]
    public void Doubtful_holdings_are_refused_with_their_line(string file, int line, string cause)
    {
        var refusal = Assert.Throws<PriceFileException>(() => Read(file, SideFile.ReadHoldings));
        Assert.That(refusal!.Message, Does.Contain($"X.csv, line {line}").And.Contain(cause));
    }

    [TestCase("ticker,sector¶CODE,Health Care¶0700,Energy¶C,")]
    [TestCase("CODE,Health Care¶'0700,Energy")]
    [TestCase("CODE Health Care¶0700 Energy")]
    [TestCase("Symbol,Security,GICS Sub-Industry,GICS Sector¶CODE,\"C, Inc.\",x,Health Care¶0700,T,y,Energy")]
    [TestCase("Aktie;Zweig¶CODE;Health Care¶0700;Energy¶0700;Energy")]
    public void Sectors_read_the_same_however_they_are_saved(string file) =>
        Assert.That(Show(Read(file, SideFile.ReadSectors)), Is.EqualTo("CODE=Health Care 0700=Energy"));

    [Test]
    public void A_ticker_in_two_sectors_is_refused() =>
        Assert.That(() => Read("A,Energy¶A,Banks", SideFile.ReadSectors), Throws.Exception.Message.Contains("line 2"));

    [TestCase("ticker,cost_bps,borrow_fee¶A,5,0.02", 5.0, 0.02)]
    [TestCase("A;5,0;2%", 5.0, 0.02)]
    [TestCase("borrow fee (%),ticker,cost¶2,A,0.05%", 5.0, 0.02)]
    [TestCase("ticker,cost,borrow_bps¶A,5 bps,200", 5.0, 0.02)]
    [TestCase("ticker,borrow_fee¶A,0.02", null, 0.02)]
    [TestCase("A,,0.02", null, 0.02)]
    [TestCase("A,5", 5.0, null)]
    [TestCase("ticker,cost_bps,comment¶A,5,dear", 5.0, null)]
    public void Costs_are_in_basis_points_and_fees_in_fractions(string file, double? cost, double? fee) =>
        Assert.That(Read(file, SideFile.ReadCosts)["A"], Is.EqualTo(new TickerCosts(cost, fee)));

    [TestCase("ticker,first,last¶NA,2020-01-02,2020-01-14¶NA,2020-03-02,")]
    [TestCase("NA;02.01.2020;14.01.2020¶NA;02.03.2020")]
    [TestCase("End Date,Start Date,Symbol¶1/14/2020,1/2/2020,NA¶present,3/2/2020,NA")]
    [TestCase("Wert,Ein,Aus¶NA,20200102,20200114¶NA,20200302,NaT")]
    public void Membership_has_spans_with_both_ends_inclusive(string file)
    {
        var members = Read(file, SideFile.ReadMembership);
        string[] days = ["2020-01-01", "2020-01-02", "2020-01-14", "2020-01-15", "2020-03-02", "2040-01-01"];
        Assert.That(
            days.Select(day => members.Contains("NA", DateOnly.Parse(day, CultureInfo.InvariantCulture))),
            Is.EqualTo(new[] { false, true, true, false, true, true })
        );
    }

    [TestCase("A,2020-03-02,2020-01-14", "before it starts")]
    [TestCase("A,01/02/2020,", "ambiguous")]
    [TestCase("A,2020-02-30,", "not a date")]
    public void Doubtful_membership_is_refused(string file, string cause) =>
        Assert.That(() => Read(file, SideFile.ReadMembership), Throws.Exception.Message.Contains(cause));

    [TestCase("SYM¶NA¶BRK.B")]
    [TestCase("SYM, NA, BRK.B")]
    [TestCase("SYM NA BRK.B")]
    [TestCase("ticker¶SYM¶NA¶¶BRK.B¶NA")]
    [TestCase("Reason;Symbol¶dear;SYM¶none to lend;NA¶;BRK.B")]
    [TestCase("SYM,hard to borrow¶NA,¶BRK.B,recalled")]
    public void Tickers_may_run_down_or_across(string file) =>
        Assert.That(Read(file, SideFile.ReadTickers), Is.EqualTo(new[] { "SYM", "NA", "BRK.B" }));

    [Test]
    public void A_ticker_under_a_header_keeps_its_space() =>
        Assert.That(Read("ticker¶BRK B¶NA", SideFile.ReadTickers), Is.EqualTo(new[] { "BRK B", "NA" }));

    [Test]
    public void A_sector_is_one_however_it_is_spelled() =>
        Assert.That(
            Read("ticker,sector¶A,Health Care¶B,health\u00A0care.¶C,HealthCare", SideFile.ReadSectors).Values,
            Is.All.EqualTo("Health Care")
        );

    [Test]
    public void A_row_of_units_counts() =>
        Assert.That(
            Read("ticker,cost,borrow fee¶,%,bps¶A,0.5,25", SideFile.ReadCosts)["A"],
            Is.EqualTo(new TickerCosts(50, 0.0025))
        );

    [Test]
    public void Traded_values_keep_zero_and_empty_apart()
    {
        var table = Traded("Date,A,B¶2020-01-14,2.4e+08,¶2020-01-15,0,-3");
        Assert.That(Csv.Show(table), Is.EqualTo("date,A,B¶2020-01-14,240000000,¶2020-01-15,0,0"));
        Assert.That(table.Findings.Single().Message, Does.StartWith("2 traded values are 0 or negative"));
    }

    private static TradedValueTable Traded(string file) =>
        Read(file, (path, options) => SideFile.ReadTradedValue(path, options));

    private static T Read<T>(string file, Func<string, PriceFileOptions?, T> read)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["X.csv"], Csv.Bytes(file));
        return read(folder["X.csv"], null);
    }

    private static string Show<T>(IReadOnlyDictionary<string, T> values) =>
        string.Join(' ', values.Select(pair => FormattableString.Invariant($"{pair.Key}={pair.Value}")));
}
