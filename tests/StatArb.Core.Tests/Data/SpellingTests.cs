using System.Globalization;
using System.Text;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

public sealed class SpellingTests
{
    [TestCase("2020-1-14")]
    [TestCase("2020/01/14")]
    [TestCase("2020. 01. 14.")]
    [TestCase("20200114")]
    [TestCase("14012020")]
    [TestCase("20200114 23:59:59")]
    [TestCase("20200114235959")]
    [TestCase("2020-01-14T23:30:00.123456789-08:00")]
    [TestCase("2020-01-14 00:00:00+09:00")]
    [TestCase("14.01.2020")]
    [TestCase("14.01.2020 00:00:00.000 GMT+0100")]
    [TestCase("1/14/20")]
    [TestCase("1/14/2020, 4:00:00 PM")]
    [TestCase("14JAN2020:00:00:00")]
    [TestCase("14. Januar 2020")]
    [TestCase("14 janv. 2020")]
    [TestCase("14 de enero de 2020")]
    [TestCase("Tuesday, January 14th, 2020")]
    [TestCase("Tue Jan 14 2020 00:00:00 GMT-0500 (Eastern Standard Time)")]
    [TestCase("109/01/14")]
    [TestCase("109年01月14日")]
    [TestCase("43844")]
    [TestCase("43844.75")]
    [TestCase("1578960000")]
    [TestCase("1579046399999")]
    [TestCase("1578960000000000")]
    public void A_date_is_kept_as_written(string date) =>
        Assert.That(Csv.Read($"Date;A¶{date};1").Dates, Is.EqualTo(new[] { new DateOnly(2020, 1, 14) }));

    [TestCase("01/02/2020 13/02/2020", "2020-02-01 2020-02-13")]
    [TestCase("01/02/2020 01/13/2020", "2020-01-02 2020-01-13")]
    [TestCase("13/01/20 14/01/20 15/01/20", "2020-01-13 2020-01-14 2020-01-15")]
    [TestCase("31-Dec-99 03-Jan-00", "1999-12-31 2000-01-03")]
    [TestCase("13-Jan-20 14-Jan-20", "2020-01-13 2020-01-14")]
    [TestCase("99/12/31 00/01/03", "1999-12-31 2000-01-03")]
    [TestCase("01/01/2020 02/02/2020", "2020-01-01 2020-02-02")]
    [TestCase("2020-01 2020-02", "2020-01-31 2020-02-29")]
    [TestCase("Jan-2020 02/2020", "2020-01-31 2020-02-29")]
    [TestCase("192612 192701", "1926-12-31 1927-01-31")]
    public void The_order_of_a_date_s_parts_is_decided_by_all_dates(string written, string expected) =>
        Assert.That(
            Csv.Read("Date,A" + string.Concat(written.Split(' ').Select(date => $"¶{date},1")))
                .Dates.Select(date => $"{date:O}"),
            Is.EqualTo(expected.Split(' '))
        );

    // Five days, from Monday, 13 January 2020, at an hour in UTC.
    [TestCase(-8, 13, TestName = "Midnight in Shanghai")]
    [TestCase(-5.5, 13, TestName = "Midnight in Mumbai")]
    [TestCase(21, 13, TestName = "The close in New York")]
    [TestCase(-24 + 7, 12, TestName = "The open in Riyadh, from Sunday")]
    public void Unix_times_give_the_trading_day(double hours, int first)
    {
        var start = new DateTimeOffset(2020, 1, 13, 0, 0, 0, TimeSpan.Zero).AddHours(hours);
        var rows = Enumerable.Range(0, 5).Select(i => $"¶{start.AddDays(i).ToUnixTimeMilliseconds()},1");
        var table = Csv.Read("Date,A" + string.Concat(rows));
        Assert.That(table.Dates, Is.EqualTo(Enumerable.Range(first, 5).Select(day => new DateOnly(2020, 1, day))));
    }

    [Test]
    public void A_year_of_another_calendar_gets_a_note([Values("14/01/2563", "1398/10/24")] string date) =>
        Assert.That(
            Csv.Read($"Date,A¶{date},1").Notes.Select(note => note.Message),
            Has.One.Contains("another calendar")
        );

    [TestCase("1,234.5")]
    [TestCase("1.234,5")]
    [TestCase("1234,500")]
    [TestCase("1 234,500")]
    [TestCase("1\u202F234,5\u00A0€")]
    [TestCase("CHF 1'234.50")]
    [TestCase("$1,234.50")]
    [TestCase("R$ 1.234,50")]
    [TestCase("Rs.1,234.5")]
    [TestCase("+1234.5 USD")]
    [TestCase("1.2345E+03")]
    [TestCase("1,2345e3")]
    [TestCase(" \" 1234.5 \" ")]
    [TestCase("=\"1234.5\"")]
    [TestCase("1234.500000000000000000000000000")]
    public void A_number_is_read_in_any_usual_spelling(string number) =>
        Assert.That(Csv.Read($"Date;A¶2020-01-14;{number}")[0, 0], Is.EqualTo(1234.5));

    [Test]
    public void Indian_grouping_is_read() =>
        Assert.That(Csv.Read("Date;A¶2020-01-14;₹1,23,456.5")[0, 0], Is.EqualTo(123456.5));

    [TestCase("1,234", "9,5", 1.234)]
    [TestCase("1,234", "9.5", 1234)]
    [TestCase("1.234", "9,5", 1234)]
    [TestCase("1.234", "0.125", 1.234)]
    [TestCase("1.234", "1.000.000", 1234)]
    public void An_ambiguous_number_is_settled_by_the_last_row_of_a_long_file(
        string ambiguous,
        string last,
        double expected
    )
    {
        var rows = Enumerable
            .Range(0, 1000)
            .Select(i => $"¶{new DateOnly(2020, 1, 1).AddDays(i):O};{(i < 999 ? ambiguous : last)}");
        var table = Csv.Read("Date;A" + string.Concat(rows));
        Assert.That(Enumerable.Range(0, 999).Select(row => table[row, 0]), Is.All.EqualTo(expected));
    }

    [Test]
    public void An_ambiguous_price_is_settled_by_another_column() =>
        Assert.That(Csv.Read("Date;Close;Volume¶2020-01-14;1.234;1.000.000")[0, 0], Is.EqualTo(1234));

    [Test]
    public void The_usual_marks_are_missing_values(
        [Values(
            "NA",
            "N/A",
            "n.a.",
            "NaN",
            "null",
            "None",
            "-",
            "--",
            "—",
            ".",
            "#N/A",
            "#N/A N/A",
            "<NA>",
            "\\N",
            "\"\"",
            " "
        )]
            string mark
    ) =>
        Assert.That(
            Csv.Show(Csv.Read($"Date,A,B¶2020-01-14,{mark},1¶2020-01-15,2,{mark}")),
            Is.EqualTo("date,A,B¶2020-01-14,,1¶2020-01-15,2,")
        );

    [Test]
    public void Any_unicode_encoding_is_read_with_or_without_its_mark(
        [Values("utf-8", "utf-16", "utf-16BE")] string name,
        [Values] bool marked,
        [Values("\n", "\r\n", "\r")] string lineEnd
    )
    {
        var bytes = Encoding
            .GetEncoding(name)
            .GetBytes($"{(marked ? "\uFEFF" : "")}Date\tNestlé{lineEnd}2020-01-14\t€1.5{lineEnd}");
        Assert.That(Csv.Show(Csv.Read(bytes)), Is.EqualTo("date,Nestlé¶2020-01-14,1.5"));
    }

    [Test]
    public void A_legacy_code_page_is_western_unless_given_and_no_provider_is_registered()
    {
        Encoding western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
            cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        var table = Csv.Read(western.GetBytes("Date;Nestlé\n2020-01-14;1.5 €"));
        Assert.That(Csv.Show(table), Is.EqualTo("date,Nestlé¶2020-01-14,1.5"));
        Assert.That(table.Notes.Single().Message, Does.Contain("Windows-1252"));
        var russian = cyrillic.GetBytes("Дата;Сбер\n2020-01-14;1");
        Assert.That(Csv.Refusal(russian).Option, Is.EqualTo("Encoding"));
        Assert.That(Csv.Read(russian, new() { Encoding = cyrillic }).Tickers.Single(), Is.EqualTo("Сбер"));
        Assert.Throws<NotSupportedException>(() => Encoding.GetEncoding(1252));
    }

    [Test]
    public void Numbers_are_the_correctly_rounded_doubles()
    {
        // Up to 22 digits at every scale, and integers that lie exactly between two doubles.
        var random = new Random(5);
        string Digits(int count) =>
            string.Concat(Enumerable.Range(0, count).Select(_ => (char)('0' + random.Next(10))));
        var texts = Enumerable
            .Range(0, 100_000)
            .Select(i =>
                (i % 4) switch
                {
                    0 => $"{(1L << 53) + (2 * random.NextInt64(1L << 50)) + 1}.0",
                    1 => $"{(1L << 52) + random.NextInt64(1L << 50)}.5",
                    2 => $"0.{new string('0', random.Next(6))}{Digits(random.Next(14, 19))}1",
                    _ => $"{Digits(random.Next(1, 7))}.{Digits(random.Next(9, 16))}1",
                }
            )
            .ToArray();
        var rows = texts
            .Chunk(10)
            .Select((row, i) => $"¶{new DateOnly(1990, 1, 1).AddDays(i):O},{string.Join(',', row)}");
        var table = Csv.Read("Date,A,B,C,D,E,F,G,H,I,J" + string.Concat(rows));
        Assert.That(
            texts.Where((text, i) => table[i / 10, i % 10] != double.Parse(text, CultureInfo.InvariantCulture)),
            Is.Empty
        );
    }

    [TestCase("Date,A¶2020-01-14,-0.25", ReturnUnit.Fraction)]
    [TestCase("Date,A¶2020-01-14,-25", ReturnUnit.Percent)]
    [TestCase("Date;A¶2020-01-14;−25,000 %", ReturnUnit.Fraction)]
    [TestCase("Date,A¶2020-01-14,(25%)", ReturnUnit.Percent)]
    [TestCase("date,TICKER,PRC,RETX,RET¶20200114,A,9,0.1,-.25", ReturnUnit.Fraction)]
    public void Returns_are_read_as_fractions(string file, ReturnUnit unit) =>
        Assert.That(Csv.Show(Returns(file, unit)), Is.EqualTo("date,A¶2020-01-14,-0.25"));

    [Test]
    public void Returns_in_percent_know_the_academic_marks_for_missing() =>
        Assert.That(
            Csv.Show(Returns(",A,B,C¶20200114,-99.99,-999,0", ReturnUnit.Percent)),
            Is.EqualTo("date,A,B,C¶2020-01-14,,,0")
        );

    [TestCase("Date,A¶2020-01-14,-2.5", "below -100%")]
    [TestCase("Date,Open,Close¶2020-01-14,1,2", "is known to hold returns")]
    [TestCase("Date,Close¶2020-01-14,2", "is known to hold returns")]
    public void What_cannot_be_returns_is_refused(string file, string cause) =>
        Assert.That(
            () => Returns(file, ReturnUnit.Fraction),
            Throws.TypeOf<PriceFileException>().With.Message.Contains(cause)
        );

    private static ReturnTable Returns(string file, ReturnUnit unit) =>
        PriceFile.ReadReturns(new MemoryStream(Csv.Bytes(file)), "X.csv", unit);
}
