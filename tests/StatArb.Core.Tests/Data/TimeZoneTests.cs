using System.Globalization;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

/// <summary>The stamps come from the framework's time zone rules, which the inference does not use.</summary>
public sealed class TimeZoneTests
{
    private const string Workdays = "12345";
    private const string SundayToThursday = "01234";

    [TestCase(
        "2021-03-24 23:00:00+00:00|2021-03-25 23:00:00+00:00|2021-03-28 22:00:00+00:00|2021-03-29 22:00:00+00:00"
    )]
    [TestCase("2021-03-24 19:00-04|2021-03-25 19:00-04|2021-03-28 18:00-04|2021-03-29 18:00-04")]
    [TestCase("2021-03-24 16:00+01|2021-03-25 16:00+01|2021-03-28 17:00+02|2021-03-29 17:00+02")]
    [TestCase("1616630400|1616716800|1616972400|1617058800")]
    [TestCase("2021-03-24 23:00|2021-03-25 23:00|2021-03-28 22:00|2021-03-29 22:00")]
    [TestCase("2021-03-24 23:00-05|2021-03-25 23:00-05|2021-03-28 23:00-05|2021-03-29 23:00-05")]
    [TestCase("2021-03-24T15:00Z|2021-03-25T15:00Z|2021-03-28T15:00Z|2021-03-30T05:41:07Z")]
    [TestCase("3/24/2021 6:30:00 PM UTC|3/25/2021 6:30:00 PM UTC|3/28/2021 6:30:00 PM UTC|3/29/2021 6:30:00 PM UTC")]
    public void Local_midnights_give_the_local_day_with_a_note(string stamps)
    {
        var table = Csv.Read(FileOf(stamps.Split('|')));
        Assert.That(table.Dates.Select(date => date.Day), Is.EqualTo(new[] { 25, 26, 29, 30 }));
        Assert.That(table.Notes.Select(note => note.Message), Has.One.Contains("were read as local midnights"));
        Assert.That(IsUncertain(table), Is.False);
    }

    [TestCase("Europe/London", 0)]
    [TestCase("Europe/Berlin", 0)]
    [TestCase("Europe/Istanbul", 0)]
    [TestCase("Asia/Kolkata", 0)]
    [TestCase("Asia/Tokyo", 0)]
    [TestCase("Australia/Sydney", 0)]
    [TestCase("Pacific/Auckland", 0)]
    [TestCase("America/New_York", 0)]
    [TestCase("America/New_York", 9.5)]
    [TestCase("America/New_York", 16)]
    [TestCase("America/New_York", 20)]
    [TestCase("Europe/Berlin", 17.5)]
    [TestCase("Australia/Sydney", 10)]
    [TestCase("Pacific/Auckland", 10)]
    public void A_year_of_workdays_is_dated_without_doubt(string zone, double hour)
    {
        var days = Days(Workdays, 365);
        var table = Csv.Read(FileOf(InUtc(days, zone, hour)));
        Assert.That(table.Dates, Is.EqualTo(days));
        Assert.That(IsUncertain(table), Is.False);
    }

    [TestCase("Asia/Riyadh", 0, SundayToThursday)]
    [TestCase("Asia/Riyadh", 15, SundayToThursday)]
    [TestCase("Asia/Jerusalem", 0, SundayToThursday)]
    [TestCase("Asia/Jerusalem", 16, SundayToThursday)]
    [TestCase("Asia/Jerusalem", 17, SundayToThursday)]
    [TestCase("Asia/Jerusalem", 17.5, SundayToThursday)]
    [TestCase("Asia/Seoul", 0, "0123456")]
    public void Other_weeks_are_in_doubt_until_the_zone_is_given(string zone, double hour, string weekdays)
    {
        var days = Days(weekdays, 365);
        var file = FileOf(InUtc(days, zone, hour));
        var guessed = Csv.Read(file);
        var told = Csv.Read(file, new() { TimeZone = TimeZoneInfo.FindSystemTimeZoneById(zone) });

        Assert.That(
            guessed.Notes.Single(note => note.Kind == DataFindingKind.UncertainDates).Message,
            Does.Contain("--time-zone")
        );
        Assert.That(guessed.Dates[0], Is.EqualTo(weekdays == SundayToThursday ? days[0] : days[0].AddDays(-1)));
        Assert.That(told.Dates, Is.EqualTo(days));
        Assert.That(IsUncertain(told), Is.False);
    }

    [TestCase("2021-03-05T00:00:00Z", "America/New_York")]
    [TestCase("2021-03-05", "America/New_York")]
    [TestCase("2021-03-05 15:00", "Asia/Tokyo")]
    [TestCase("2021-03-05 20:00", "Asia/Tokyo")]
    [TestCase("2021-03-04 23:00", "Europe/Berlin")]
    public void A_zone_moves_neither_dates_nor_local_times(string stamp, string zone) =>
        Assert.That(
            Csv.Read(FileOf([stamp]), new() { TimeZone = TimeZoneInfo.FindSystemTimeZoneById(zone) }).Dates.Single(),
            Is.EqualTo(new DateOnly(2021, 3, 5))
        );

    [Test]
    public void Files_of_one_day_each_are_judged_together()
    {
        using var folder = new TempFolder();
        var days = Days(Workdays, 14);
        var stamps = InUtc(days, "Asia/Shanghai", 0);
        var paths = stamps.Select((_, i) => folder[$"{i}.csv"]).ToList();
        paths.ForEach(path => File.WriteAllBytes(path, Csv.Bytes(FileOf([stamps[paths.IndexOf(path)]]))));

        Assert.That(PriceFile.Read(paths).Dates, Is.EqualTo(days));
    }

    [Test]
    public void The_last_bar_of_a_day_is_that_of_the_market_s_day()
    {
        const string Bars = "time,A¶2021-03-01T15:00Z,1¶2021-03-02T00:30Z,2¶2021-03-02T15:00Z,3";
        var options = new PriceFileOptions
        {
            LastOfDay = true,
            TimeZone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York"),
        };
        Assert.That(Csv.Show(Csv.Read(Bars, options)), Is.EqualTo("date,A¶2021-03-01,2¶2021-03-02,3"));
    }

    /// <summary>Dates are right, or else said to be in doubt; and with the zone they are always right.</summary>
    [Test]
    public void Any_table_survives_any_zone_and_layout()
    {
        string[] zones =
        [
            .. "Europe/London Europe/Berlin Europe/Helsinki Europe/Moscow Asia/Jerusalem Asia/Riyadh Asia/Dubai".Split(
                ' '
            ),
            .. "Asia/Kolkata Asia/Kathmandu Asia/Shanghai Asia/Tokyo Australia/Adelaide Australia/Sydney".Split(' '),
            .. "Pacific/Auckland America/Sao_Paulo America/New_York America/Los_Angeles Africa/Johannesburg UTC".Split(
                ' '
            ),
        ];
        var sure = 0;
        ReadingProperties.ForSeeds(250, random =>
        {
            var zone = TimeZoneInfo.FindSystemTimeZoneById(zones[random.Next(zones.Length)]);
            var weekdays = zone.Id is "Asia/Jerusalem" or "Asia/Riyadh" ? SundayToThursday : Workdays;
            var days = Days(weekdays, random.Next(4, random.Next(2) == 0 ? 20 : 120), random.Next(365));
            var stamps = Spell(days, zone, random.Next(2) == 0 ? 0 : random.Next(22, 32) / 2.0, random.Next(5));
            var records = days.SelectMany(day =>
                    "ABC".Select(name => new DatedValue(day, $"{name}{name}", random.Next(1, 9999) / 4.0))
                )
                .ToList();
            var file = LayOut(records, days.Zip(stamps).ToDictionary(), random);
            var expected = Csv.Show(PriceTable.FromRecords(records));

            var guessed = Csv.Read(file);
            Assert.That(
                Csv.Show(Csv.Read(file, new() { TimeZone = zone }).Select("AA", "BB", "CC")),
                Is.EqualTo(expected)
            );
            if (!IsUncertain(guessed))
            {
                Assert.That(Csv.Show(guessed.Select("AA", "BB", "CC")), Is.EqualTo(expected), $"{zone.Id} {stamps[0]}");
                sure++;
            }
        });
        Assert.That(sure, Is.InRange(200, 245));
    }

    private static bool IsUncertain(PriceTable table) =>
        table.Notes.Any(note => note.Kind == DataFindingKind.UncertainDates);

    private static DateOnly[] Days(string weekdays, int span, int start = 0) =>
        [
            .. Enumerable
                .Range(start, span)
                .Select(new DateOnly(2021, 1, 4).AddDays)
                .Where(day => weekdays.Contains((char)('0' + (int)day.DayOfWeek), StringComparison.Ordinal)),
        ];

    private static string[] InUtc(DateOnly[] days, string zone, double hour) =>
        Spell(days, TimeZoneInfo.FindSystemTimeZoneById(zone), hour, style: 0);

    private static string[] Spell(DateOnly[] days, TimeZoneInfo zone, double hour, int style) =>
        Array.ConvertAll(days, day =>
        {
            var local = day.ToDateTime(default).AddHours(hour);
            var time = new DateTimeOffset(local, zone.GetUtcOffset(local));
            return style switch
            {
                0 => $"{time.UtcDateTime:O}",
                1 => $"{time.ToUniversalTime():u}",
                2 => $"{time:O}",
                3 => time.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture),
                _ => time.ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture),
            };
        });

    private static string LayOut(List<DatedValue> records, Dictionary<DateOnly, string> stamps, Random random)
    {
        static string Price(DatedValue record) => record.Value!.Value.ToString("0.00", CultureInfo.InvariantCulture);
        string[] Wide(Func<DatedValue, string> cells) =>
            [.. records.Chunk(3).Select(row => $"{stamps[row[0].Date]},{string.Join(',', row.Select(cells))}")];
        var (header, rows) = random.Next(4) switch
        {
            0 => ("Date,AA,BB,CC", Wide(Price)),
            1 => (
                "Date,AA Close,AA Volume,BB Close,BB Volume,CC Close,CC Volume",
                Wide(record => $"{Price(record)},7")
            ),
            2 => ("Price,Close,Close,Close¶Ticker,AA,BB,CC¶Date,,,", Wide(Price)),
            _ => (
                "symbol,timestamp,close",
                [.. records.Select(record => $"{record.Ticker},{stamps[record.Date]},{Price(record)}")]
            ),
        };
        random.Shuffle(rows);
        return string.Join('¶', rows.Prepend(header));
    }

    private static string FileOf(string[] stamps) => "Date,A" + string.Concat(stamps.Select(stamp => $"¶{stamp},1"));
}
