using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

public sealed class RefusalTests
{
    private static IEnumerable<TestCaseData> Doubts =>
        [
            Doubt(
                "Date,A¶01/02/2020,1¶01/03/2020,2",
                "DateOrder",
                new() { DateOrder = DateOrder.DayFirst },
                "date,A¶2020-02-01,1¶2020-03-01,2"
            ),
            Doubt(
                "Date,A¶20/01/13,1¶20/01/14,2",
                "DateOrder",
                new() { DateOrder = DateOrder.YearFirst },
                "date,A¶2020-01-13,1¶2020-01-14,2"
            ),
            Doubt(
                "Date,A¶200102,1¶200103,2",
                "DateFormat",
                new() { DateFormat = "yyMMdd" },
                "date,A¶2020-01-02,1¶2020-01-03,2"
            ),
            Doubt("Date,A¶21916,1", "DateFormat", new() { DateFormat = "excel" }, "date,A¶1960-01-01,1"),
            Doubt("Date,A¶2020M02,1", "DateFormat", new() { DateFormat = "yyyy'M'MM" }, "date,A¶2020-02-29,1"),
            Doubt(
                "Date;A¶2020-01-14;1,234",
                "DecimalSeparator",
                new() { DecimalSeparator = ',' },
                "date,A¶2020-01-14,1.234"
            ),
            Doubt(
                "Date,A¶2020-01-14,\"1,234\"",
                "DecimalSeparator",
                new() { DecimalSeparator = '.' },
                "date,A¶2020-01-14,1234"
            ),
            Doubt(
                "Date\tA¶2020-01-14\t1.234",
                "DecimalSeparator",
                new() { DecimalSeparator = ',' },
                "date,A¶2020-01-14,1234"
            ),
            Doubt("Date~A¶2020-01-14~1", "Separator", new() { Separator = '~' }, "date,A¶2020-01-14,1"),
            Doubt(
                "Date,A,B¶2020-01-14,0.00,HALT",
                "MissingValues",
                new() { MissingValues = ["0", "HALT"] },
                "date,A,B¶2020-01-14,,"
            ),
            Doubt(
                "Date,Open,High,Low¶2020-01-14,1,2,3",
                "PriceColumn",
                new() { PriceColumn = "open" },
                "date,X¶2020-01-14,1"
            ),
            Doubt(
                "Date,A.Open,B.Open¶2020-01-14,1,2",
                "PriceColumn",
                new() { PriceColumn = "Open" },
                "date,A,B¶2020-01-14,1,2"
            ),
            Doubt(
                "Date,Value,Open,Fixing¶2020-01-14,900,1,2",
                "PriceColumn",
                new() { PriceColumn = "Fixing" },
                "date,X¶2020-01-14,2"
            ),
            Doubt("2020.01.14,00:00,1,2,3,4,5", "PriceColumn", new() { PriceColumn = "6" }, "date,X¶2020-01-14,4"),
            Doubt(
                "date,ticker,bid,ask¶2020-01-14,A,1,2",
                "PriceColumn",
                new() { PriceColumn = "ask" },
                "date,A¶2020-01-14,2"
            ),
            Doubt(
                "Date,A,Close¶2020-01-14,1,2",
                "Layout",
                new() { Layout = PriceFileLayout.Wide },
                "date,A,Close¶2020-01-14,1,2"
            ),
            Doubt(
                "Date,A,Close¶2020-01-14,1,2",
                "Layout",
                new() { Layout = PriceFileLayout.OneTicker },
                "date,X¶2020-01-14,2"
            ),
            Doubt(
                "Date,NAV,Shares Outstanding¶2020-01-14,1,2",
                "Layout",
                new() { Layout = PriceFileLayout.OneTicker },
                "date,X¶2020-01-14,1"
            ),
            Doubt(
                "Expiry,Session,Symbol,Close¶2020-03-02,2020-01-14,A,1",
                "DateColumn",
                new() { DateColumn = "2" },
                "date,A¶2020-01-14,1"
            ),
            Doubt("Stamp,A¶43844,1", "DateColumn", new() { DateColumn = "Stamp" }, "date,A¶2020-01-14,1"),
            Doubt(
                "time,A,B¶2021-03-01 11:00,2,¶2021-03-01 10:00,1,5¶2021-03-02 10:00,3,6",
                "LastOfDay",
                new() { LastOfDay = true },
                "date,A,B¶2021-03-01,2,5¶2021-03-02,3,6"
            ),
            Doubt(
                "t,symbol,close¶1614592860,A,2¶1614592800,A,1¶1614592800,B,5",
                "LastOfDay",
                new() { LastOfDay = true },
                "date,A,B¶2021-03-01,2,5"
            ),
            Doubt(
                "Date,Time,Close¶2021-03-01,1:00 PM,2¶2021-03-01,11:00 AM,1",
                "LastOfDay",
                new() { LastOfDay = true },
                "date,X¶2021-03-01,2"
            ),
            Doubt(
                "<DATE>,<TIME>,<CLOSE>¶20210301,100000,1¶20210301,110000,2",
                "LastOfDay",
                new() { LastOfDay = true },
                "date,X¶2021-03-01,2"
            ),
            Doubt("Date,A¶44256.5,1¶44256.75,2", "LastOfDay", new() { LastOfDay = true }, "date,A¶2021-03-01,2"),
            Doubt("Date,A¶202103011600,1", "DateFormat", new() { DateFormat = "yyyyMMddHHmm" }, "date,A¶2021-03-01,1"),
            Doubt("Date,A¶2020-01-14,1¶Date,B¶2020-01-15,2", "LastLine", new() { LastLine = 2 }, "date,A¶2020-01-14,1"),
            Doubt(
                "Date,A¶2020-01-14,1¶Date,B¶2020-01-15,2",
                "LastLine",
                new() { HeaderLine = 3 },
                "date,B¶2020-01-15,2"
            ),
        ];

    [TestCaseSource(nameof(Doubts))]
    public void A_doubt_is_refused_and_names_the_option_that_settles_it(
        string file,
        string option,
        PriceFileOptions settled,
        string expected
    )
    {
        var refusal = Csv.Refusal(file);
        Assert.That(refusal.Option, Is.EqualTo(option), refusal.Message);
        Assert.That(refusal.Message, Does.EndWith($"PriceFileOptions.{option}."));
        Assert.That(Csv.Show(Csv.Read(file, settled)), Is.EqualTo(expected));
    }

    [TestCase("Date,A,B¶2020-01-14,1,0", 2, 3, "above 0")]
    [TestCase("Date,A,B¶2020-01-14,1,2¶¶2020-01-15,-1,2", 4, 2, "above 0")]
    [TestCase("Date,A,B¶2020-01-14,1,2¶2020-01-15,1,abc", 3, 3, "'abc' is not a number")]
    [TestCase("Date,A¶2020-01-14,1.2.3", 2, 2, "not a number")]
    [TestCase("Date,A¶2020-01-14,12 5", 2, 2, "not a number")]
    [TestCase("Date,A¶2020-01-14,1.5K", 2, 2, "not a number")]
    [TestCase("Date,A¶2020-01-14,=B1*2", 2, 2, "formula has no saved value")]
    [TestCase("Date,A¶2020-01-14,1e999", 2, 2, "finite")]
    [TestCase("Date,A¶2020-01-14,1.5%", 2, 2, "returns")]
    [TestCase("Date;A¶2020-01-14;1.5¶2020-01-15;1,5", 3, 2, "decimal point, like '1.5' on line 2")]
    [TestCase("Date,A¶2020-01-14,1¶2020-01-15,1¶2020-01-14,2", 4, 2, "2 here, and 1 on line 2")]
    [TestCase("Date,A¶2020-01-14,1¶14/01/2020,2", 3, 2, "conflicting")]
    [TestCase("Date,A¶2020-01-14 09:30,1¶2020-01-14 09:31,2", 3, 2, "bars shorter than a day")]
    [TestCase("Date,A,A¶2020-01-14,1,2", 2, 3, "another column of this name")]
    [TestCase("date,ticker,close¶2020-01-14,A,1¶2020-01-14,A,2", 3, 3, "conflicting")]
    [TestCase("date,ticker,close¶2020-01-14,A,1¶2020-01-15,,2", 3, 2, "ticker is missing")]
    [TestCase("Date,A¶2020-02-30,1¶2020-03-02,2", 2, 1, "'2020-02-30' is not a date")]
    [TestCase(",A¶2020-02-30,1¶2020-03-02,2", 2, 1, "'2020-02-30' is not a date")]
    [TestCase("Date,A¶oops,1¶2020-03-02,2", 2, 1, "'oops' is not a date")]
    [TestCase("Date,A¶2020-01-14,1¶oops,2", 3, 1, "'oops' is not a date")]
    [TestCase("date,ticker,close¶2020-01-14,A,1¶,B,2¶,C,3", 3, 1, "date is missing")]
    [TestCase("Date,A¶2020-01-14,1¶2020-0", 3, 1, "not a date")]
    [TestCase("Date,A¶2020-01-14,1¶2020-01-15,1¶2020-01,2", 4, 1, "like the others")]
    [TestCase("Date,A¶13/01/2020,1¶01/14/2020,2", 3, 1, "when read day first")]
    [TestCase("Date,A¶2020-11-01,1¶2020-12-01,2¶13/01/2020,3", 4, 1, "swapped")]
    [TestCase("Date,A,B¶2020-01-14,1,2¶2020-01-15,1", 3, null, "cut short")]
    [TestCase("Date,A¶2020-01-14,1,234.5¶2020-01-15,1,235.5", 2, null, "needs quotes")]
    [TestCase("Date,A,B¶2020-01-13,999,¶2020-01-14,1,000.5,", 3, null, "needs quotes")]
    [TestCase("Date,A,,B¶2020-01-14,1,2,3", 1, 3, "no name")]
    [TestCase("date,ticker,name,close¶2020-01-14,A,5\" disk,1¶2020-01-15,A,5\" disk,2", 2, 3, "not closed")]
    [TestCase("Ticker,2020-01-14,2020-01-15¶A,1,2", 1, null, "Transpose")]
    [TestCase("date,variable,value¶2020-01-14,Close,1¶2020-01-14,Volume,2", 1, 2, "names fields")]
    [TestCase("Date,Close,Close.1¶2020-01-14,1,2", 2, 3, "conflicting")]
    [TestCase("Date;Open;High;Low;Close¶2020-01-14;7;10;11;9;10.5", 2, null, "lack its name")]
    [TestCase("Date,Open,High,Low,Close¶2020-01-14,10,11,9,10,5", 2, null, "needs quotes")]
    [TestCase("Date,A¶99/12/31,1¶100/01/03,2", 3, 1, "three digits")]
    [TestCase("Code,Close,Turnover¶A,1.5,700¶B,2.5,20120315¶C,3.5,800", null, null, "no column of dates")]
    [TestCase("Date,A", 1, null, "no rows")]
    [TestCase("A,B¶1,2", null, null, "no column of dates")]
    [TestCase("{\"date\": \"2020-01-14\"}", 1, null, "JSON")]
    [TestCase("", null, null, "empty")]
    [TestCase("PAR1", null, null, "StatArb.Formats")]
    public void A_fault_is_an_error_with_its_file_line_and_column(string file, int? line, int? column, string cause)
    {
        var refusal = Csv.Refusal(file);
        Assert.That(refusal.Message, Does.Contain(cause));
        Assert.That((refusal.File, refusal.Line, refusal.Column), Is.EqualTo(("X.csv", line, column)));
    }

    [Test]
    public void Past_a_limit_a_file_is_refused()
    {
        const string Start = "Date,A¶2020-01-14,1¶";
        var sparse = Enumerable.Range(0, 23_000).Select(i => $"¶{new DateOnly(1950, 1, 1).AddDays(i):O},T{i},1");
        Assert.That(
            Csv.Refusal("date,ticker,close" + string.Concat(sparse)).Message,
            Does.Contain("500,000,000 cells")
        );
        Assert.That(Csv.Refusal(Start + new string(',', 500_001)).Message, Does.Contain("500,000 columns"));
        Assert.That(Csv.Refusal(Start + new string('1', 40_000_000)).Message, Does.Contain("16,777,216 characters"));
        Assert.That(Csv.Refusal(Start + new string('¶', 2_200_000)).Message, Does.Contain("empty rows"));
        Assert.That(
            Csv.Refusal(Start + string.Concat(Enumerable.Repeat("text¶", 1001))).Message,
            Does.Contain("rows without a date")
        );
        Assert.That(
            Csv.Refusal($"Date,{new string('A', 257)}¶2020-01-14,1").Message,
            Does.Contain("characters in a ticker")
        );
    }

    [Test]
    public void Options_are_checked_when_they_are_set()
    {
        Assert.That(() => new PriceFileOptions { Separator = '"' }, Throws.ArgumentException);
        Assert.That(() => new PriceFileOptions { DecimalSeparator = ';' }, Throws.ArgumentException);
        Assert.That(() => new PriceFileOptions { DateFormat = "yyyy'" }, Throws.ArgumentException);
        Assert.That(() => new PriceFileOptions { HeaderLine = 0 }, Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    private static TestCaseData Doubt(string file, string option, PriceFileOptions settled, string expected) =>
        new TestCaseData(file, option, settled, expected).SetArgDisplayNames(file, expected);
}
