using System.Reflection;
using StatArb.Core.Data;

namespace StatArb.Cli.Tests;

public sealed class PricesCommandTests
{
    [Test]
    public void The_table_goes_to_the_output_and_the_findings_to_the_error_stream()
    {
        var run = Prices(Csv.Bytes("Date;Close¶15.01.2020;5,05¶14.01.2020;10,1"));
        Assert.That((run.Code, run.Output), Is.EqualTo((0, "date,X\n2020-01-14,10.1\n2020-01-15,5.05\n")));
        Assert.That(run.Error, Does.Contain("not marked as adjusted").And.Contain("2-for-1 split"));
    }

    [TestCase("Date,A¶01/02/2020,1", "--date-order", "mdy", "date,A¶2020-01-02,1")]
    [TestCase("Date,A¶01/02/2020,1", "--date-order", "dmy", "date,A¶2020-02-01,1")]
    [TestCase("Date,A¶20/01/14,1", "--date-order", "ymd", "date,A¶2020-01-14,1")]
    [TestCase("Date,A¶200114,1", "--date-format", "yyMMdd", "date,A¶2020-01-14,1")]
    [TestCase("Stamp,A¶43844,1", "--date-column", "1", "date,A¶2020-01-14,1")]
    [TestCase("Date;A¶2020-01-14;1,234", "--decimal", "comma", "date,A¶2020-01-14,1.234")]
    [TestCase("Date;A¶2020-01-14;1,234", "--decimal", ".", "date,A¶2020-01-14,1234")]
    [TestCase("Date~A¶2020-01-14~1", "--separator", "~", "date,A¶2020-01-14,1")]
    [TestCase("Date,A,B¶2020-01-14,-1,HALT", "--missing", "-1,HALT", "date,A,B¶2020-01-14,,")]
    [TestCase("Date,Bid,Ask¶2020-01-14,1,2", "--price-column", "ask", "date,X¶2020-01-14,2")]
    [TestCase("date,key,close¶2020-01-14,7,1¶2020-01-14,8,2", "--ticker-column", "key", "date,7,8¶2020-01-14,1,2")]
    [TestCase("Date,A,Close¶2020-01-14,1,2", "--layout", "wide", "date,A,Close¶2020-01-14,1,2")]
    [TestCase("Date,A,Close¶2020-01-14,1,2", "--layout", "single", "date,X¶2020-01-14,2")]
    [TestCase("Date,A¶2020-01-14,1¶Date,B¶2020-01-15,2", "--last-line", "2", "date,A¶2020-01-14,1")]
    [TestCase("Date,A¶2020-01-14,-25", "--returns", "percent", "date,A¶2020-01-14,-0.25")]
    public void An_error_names_the_option_that_settles_it(string file, string option, string value, string expected)
    {
        var refused = Prices(Csv.Bytes(file));
        Assert.That((refused.Code, refused.Output), Is.EqualTo((2, "")));
        Assert.That(refused.Error, Does.Contain("X.csv").And.Contain(option).And.Not.Contain(nameof(PriceFileOptions)));
        Assert.That(Prices(Csv.Bytes(file), option, value).Output, Is.EqualTo(expected.Replace('¶', '\n') + "\n"));
    }

    [Test]
    public void A_code_page_and_a_header_line_can_be_given()
    {
        byte[] file = [.. "Date,B\n2020-01-13,5\nDate,"u8, 0xD1, 0xE1, 0xE5, 0xF0, .. "\n2020-01-14,1"u8];
        Assert.That(Prices(file, "--header-line", "3").Error, Does.Contain("--encoding"));
        Assert.That(
            Prices(file, "--header-line", "3", "--encoding", "windows-1251").Output,
            Is.EqualTo("date,Сбер\n2020-01-14,1\n")
        );
    }

    [Test]
    public void Workbooks_and_parquet_files_reach_their_formats()
    {
        var workbook = Paths.InRepository("tests/StatArb.Formats.Tests/Files/two-tables.xlsx");
        Assert.That(Run.Of("prices", workbook).Error, Does.Contain("--sheet"));
        Assert.That(Run.Of("prices", workbook, "--sheet", "Good").Output, Is.EqualTo("date,A\n2020-01-02,1\n"));
        Assert.That(Prices([.. "PAR1 and no more"u8]).Error, Does.Contain("Parquet footer is missing"));
    }

    [TestCase("--date-order", "us")]
    [TestCase("--date-format", "dd")]
    [TestCase("--decimal", ";")]
    [TestCase("--separator", "ab")]
    [TestCase("--encoding", "klingon")]
    [TestCase("--time-zone", "Mars/Olympus")]
    [TestCase("--header-line", "0")]
    [TestCase("--last-line", "end")]
    [TestCase("--returns", "log")]
    public void A_bad_value_is_named_with_its_option(string option, string value)
    {
        var run = Prices(Csv.Bytes("Date,A¶2020-01-14,1"), option, value);
        Assert.That(run.Code, Is.EqualTo(2));
        Assert.That(run.Error, Does.StartWith($"statarb: {option}").And.Contain(value).And.Not.Contain("Parameter"));
    }

    [Test]
    public void A_doubt_about_the_day_names_the_time_zone([Values("Asia/Riyadh", "+03:00", "UTC+3")] string zone)
    {
        var file = Csv.Bytes("Date,A¶2021-03-06T21:00Z,1¶2021-03-07T21:00Z,1");
        var run = Prices(file, "--time-zone", zone);
        Assert.That(Prices(file).Error, Does.Contain("ambiguous").And.Contain("--time-zone"));
        Assert.That(run.Output, Is.EqualTo("date,A\n2021-03-07,1\n2021-03-08,1\n"));
        Assert.That(run.Error, Does.Not.Contain("ambiguous"));
    }

    [Test]
    public void Bars_shorter_than_a_day_name_the_flag_that_takes_the_last()
    {
        var file = Csv.Bytes("time,A¶2021-03-01 10:00,1¶2021-03-01 11:00,2");
        Assert.That(Prices(file).Error, Does.Contain("shorter than a day").And.Contain("--last-of-day"));
        Assert.That(Prices(file, "--last-of-day").Output, Is.EqualTo("date,A\n2021-03-01,2\n"));
    }

    [Test]
    public void Every_option_of_the_reader_has_a_flag()
    {
        var settable = typeof(PriceFileOptions)
            .GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Select(property => property.Name);
        Assert.That(InputOptions.Properties.Append(nameof(PriceFileOptions.Formats)), Is.EquivalentTo(settable));
    }

    private static Run Prices(byte[] file, params string[] options)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["X.csv"], file);
        return Run.Of(["prices", folder["X.csv"], .. options]);
    }
}
