using System.Globalization;
using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Dates;

/// <summary>Collects a source's distinct dates as written, and decides from all how to read them.</summary>
internal sealed class DateConvention(Source source)
{
    /// <summary>1982-02-18. SAS, Stata and R count days from later origins, and so stay below its serial.</summary>
    private const int FirstLikelySerialDay = 723_593;
    private const int DaysFrom1900To1904 = 1462;

    private readonly Dictionary<WrittenDate, int> _ids = [];
    private readonly List<Entry> _entries = [];

    // A long table repeats each date for every ticker, and a look-up is cheaper than a parse.
    private readonly Dictionary<string, int> _idsByText = new(StringComparer.Ordinal);

    public int Count => _entries.Count;

    /// <summary>The time of day of the date that was identified last.</summary>
    public int LatestSecond { get; private set; }

    /// <summary>
    /// The id of the date in a cell, counted from 0 in order of appearance; or −1 where the cell has none. Times within
    /// a quarter of an hour share an id, since they are on one day in every zone.
    /// </summary>
    public int Identify(Row row, int column, int? timeColumn = null)
    {
        var text = row[column];
        var clock = timeColumn is { } times && row[times].ContainsAnyInRange('1', '9') ? row[times] : [];
        if (clock.IsEmpty && _idsByText.TryGetBySpan(text, out var known))
        {
            LatestSecond = SecondOf(known);
            return known;
        }

        var date = WrittenDate.Parse(text, source.Options.DateFormat);
        if (!date.Exists)
        {
            return -1;
        }

        if (!clock.IsEmpty && date.Time.Second == 0)
        {
            date = date with { Time = WrittenTime.After($" {clock}") ?? default };
        }

        LatestSecond = date.Time.Second;
        var quarter = date with { Time = new(LatestSecond / 900, date.Time.Offset) };
        if (!_ids.TryGetValue(quarter, out var id))
        {
            source.CheckLimit(Count + 1, Limits.Dates, "dates", row.Line);
            id = Count;
            _ids[quarter] = id;
            _entries.Add(new(date, text.ToString(), row.Line, column));
        }
        else if (clock.IsEmpty && text.SequenceEqual(_entries[id].Text) && LatestSecond == SecondOf(id))
        {
            _idsByText[_entries[id].Text] = id;
        }

        return id;
    }

    /// <summary>The first line with this id.</summary>
    public int LineOf(int id) => _entries[id].Line;

    /// <summary>The time of day on that line.</summary>
    public int SecondOf(int id) => _entries[id].Date.Time.Second;

    /// <summary>The day and time of each id.</summary>
    public Stamp[] Resolve()
    {
        var days = Under(source.Options.DateOrder ?? DateOrder.YearFirst);
        if (source.Options.DateOrder is { } order && days.Contains(-1))
        {
            var entry = _entries[Array.IndexOf(days, -1)];
            throw Error(entry, $"is not a date when read {Words(order)}.", Option.DateOrder);
        }

        if (source.Options.DateOrder is null && _entries.Exists(entry => entry.Date.Form >= DateForm.Parts))
        {
            days = DecideOrder();
        }

        if (_entries.Exists(entry => entry.Date.Form != DateForm.Day))
        {
            CheckForms(days);
        }

        var year = days.Length > 0 ? DateOnly.FromDayNumber(days[0]).Year : 2000;
        if (year is < 1600 or > 2400)
        {
            source.Note(DataFindingKind.Convention, $"The year {year} was kept, but may be of another calendar.");
        }

        var stamps = new Stamp[Count];
        for (var id = 0; id < Count; id++)
        {
            var date = _entries[id].Date;
            var shift = date.Form == DateForm.Serial && source.CountsDaysFrom1904 ? DaysFrom1900To1904 : 0;
            stamps[id] = new(days[id] + shift, date.Time.Second, date.Time.Offset);
        }

        return stamps;
    }

    private static string Words(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "day first",
            DateOrder.MonthFirst => "month first",
            _ => "year first",
        };

    private static bool IsSorted(int[] days) =>
        days.Zip(days.Skip(1), (a, b) => a.CompareTo(b)).Where(step => step != 0).Distinct().Count() <= 1;

    private static bool IsDayAndMinute(Entry entry) =>
        DateTime.TryParseExact(entry.Text, "yyyyMMddHHmm", CultureInfo.InvariantCulture, default, out _);

    private int[] Under(DateOrder order) => [.. _entries.ConvertAll(entry => entry.Date.Under(order))];

    private int[] DecideOrder()
    {
        var readings = Enum.GetValues<DateOrder>().Select(order => new Reading(order, Under(order))).ToList();
        var valid = readings.FindAll(reading => !reading.Days.Contains(-1));
        if (valid.Count == 0)
        {
            var longest = readings.MaxBy(reading => Array.IndexOf(reading.Days, -1))!;
            var reason = $"is not a date when read {Words(longest.Order)}, as the dates above it are.";
            throw Error(_entries[Array.IndexOf(longest.Days, -1)], reason);
        }

        // Nearly every dd/mm/yy is also a yy/mm/dd. That rare reading goes where it shuffles or scatters the dates.
        var first = valid[0];
        if (valid is [_, .., { Order: DateOrder.YearFirst } rare] && _entries.Exists(entry => entry.Date.HasShortYear))
        {
            var isWorse = IsSorted(first.Days) == IsSorted(rare.Days) ? rare.Span > first.Span : IsSorted(first.Days);
            valid.RemoveAll(reading => reading == rare && isWorse);
        }

        if (valid.Find(reading => !reading.Days.SequenceEqual(first.Days)) is { } other)
        {
            var id = first.Days.AsSpan().CommonPrefixLength(other.Days);
            string Spelled(Reading reading) => $"{DateOnly.FromDayNumber(reading.Days[id]):O} ({Words(reading.Order)})";
            var doubt = $"is ambiguous: it could be {Spelled(first)} or {Spelled(other)}";
            throw Error(_entries[id], $"{doubt}, and no date in the file settles the order.", Option.DateOrder);
        }

        if (first.Order != DateOrder.YearFirst)
        {
            source.Note(DataFindingKind.Convention, $"Dates were read {Words(first.Order)}.");
        }

        return first.Days;
    }

    /// <summary>Notes the forms that are read by convention; refuses those that the file contradicts.</summary>
    private void CheckForms(int[] days)
    {
        var byForm = Enumerable.Range(0, Count).ToLookup(id => _entries[id].Date.Form);
        List<DateOnly> Dates(DateForm form) => [.. byForm[form].Select(id => DateOnly.FromDayNumber(days[id]))];
        foreach (var ids in byForm)
        {
            var dates = Dates(ids.Key);
            var first = _entries[ids.First()];
            var isFew = dates.Count * 2 <= Count;
            switch (ids.Key)
            {
                case DateForm.Serial or DateForm.Epoch or DateForm.CompactMonth or DateForm.Month when isFew:
                    throw Error(first, "is not a date like the others.", Option.DateFormat);
                case DateForm.Minguo when dates.Count < Count:
                    throw Error(first, "has a year of three digits, unlike other dates. Write all years in full.");
                case DateForm.Serial when source.Options.DateFormat is null && days.Max() < FirstLikelySerialDay:
                    var reason = "counts days from an unknown origin. For a spreadsheet's, give the format 'excel'.";
                    throw Error(first, reason, Option.DateFormat);
                case DateForm.CompactMonth when !HasTurnOfYear(dates):
                    throw Error(first, "is ambiguous: it could be yyyyMM or yyMMdd.", Option.DateFormat);
                case DateForm.Epoch when _entries.TrueForAll(IsDayAndMinute):
                    throw Error(first, "is ambiguous: it could be yyyyMMddHHmm or a Unix time.", Option.DateFormat);
                case DateForm.Parts when LookSwapped(dates, Dates(DateForm.Day)) && !IsSorted(days):
                    var cause = "whose day and month a spreadsheet seems to have swapped";
                    throw Error(first, $"is spelled unlike the dates up to the 12th, {cause}.");
            }

            var origin = source.CountsDaysFrom1904 ? "1904-01-01" : "1899-12-30";
            var convention = ids.Key switch
            {
                DateForm.Serial => $"Dates were read as a spreadsheet's day numbers, from {origin}.",
                DateForm.Minguo => "Years were read as Taiwan counts them: 100 is 2011.",
                DateForm.Epoch => "Dates were read as Unix times.",
                DateForm.Month or DateForm.CompactMonth => "Each month was dated at its last day.",
                _ => null,
            };
            if (convention is not null)
            {
                source.Note(DataFindingKind.Convention, convention);
            }
        }
    }

    private static bool HasTurnOfYear(List<DateOnly> months) =>
        months.Exists(month => month.Month == 1 && months.Contains(month.AddDays(-31)));

    private static bool LookSwapped(List<DateOnly> asText, List<DateOnly> converted) =>
        asText.All(date => date.Day > 12) && converted.Count > 1 && converted.All(date => date.Day <= 12);

    private PriceFileException Error(Entry entry, string reason, string? option = null) =>
        source.Error(entry.Line, entry.Column, $"{Source.Quote(entry.Text)} {reason}", option);

    private sealed record Entry(WrittenDate Date, string Text, int Line, int Column);

    private sealed record Reading(DateOrder Order, int[] Days)
    {
        public int Span => Days.Max() - Days.Min();
    }
}
