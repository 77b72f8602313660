using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// Collects the distinct dates of a source as they are written, and decides from all of them which days they are.
/// </summary>
internal sealed class DateConvention(Source source)
{
    /// <summary>
    /// 1982-02-18. SAS, Stata and R count days from later origins, and their counts stay below this one's serial.
    /// </summary>
    private const int FirstLikelySerialDay = 723_593;

    private readonly Dictionary<long, int> _ids = [];
    private readonly List<Entry> _entries = [];

    // A long table repeats each date for every ticker, and a look-up is cheaper than a parse.
    private readonly Dictionary<string, int> _idsByText = new(StringComparer.Ordinal);

    public int Count => _entries.Count;

    /// <summary>
    /// The id of the date in a cell, counted from 0 in order of appearance; or −1 where the cell has none.
    /// </summary>
    public int Identify(Row row, int column)
    {
        var text = row[column];
        if (_idsByText.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var id))
        {
            return id;
        }

        var date = WrittenDate.Parse(text, source.Options.DateFormat);
        if (!date.Exists)
        {
            return -1;
        }

        if (_ids.TryGetValue(date.Key, out id))
        {
            return _idsByText[_entries[id].Text] = id;
        }

        _ids[date.Key] = id = Count < Limits.Dates ? Count : throw source.PastLimit(row.Line, Limits.Dates, "dates");
        _entries.Add(new(date, text.ToString(), row.Line, column));
        return id;
    }

    /// <summary>The first line with this date.</summary>
    public int LineOf(int id) => _entries[id].Line;

    /// <summary>The day number of each id.</summary>
    public int[] Resolve()
    {
        var forms = 0;
        foreach (var entry in _entries)
        {
            forms |= 1 << (int)entry.Date.Form;
        }

        var days =
            source.Options.DateOrder is { } given ? Require(given)
            : forms < 1 << (int)DateForm.Parts ? Under(DateOrder.YearFirst)
            : Decide();
        if (forms != 1 << (int)DateForm.Day)
        {
            CheckForms(days);
        }

        if (days.Length > 0 && DateOnly.FromDayNumber(days[0]).Year is var year and (< 1600 or > 2400))
        {
            source.Note(
                DataFindingKind.Convention,
                $"The year {year} was read as written, but may be of another calendar."
            );
        }

        return days;
    }

    private static string Words(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "day first",
            DateOrder.MonthFirst => "month first",
            _ => "year first",
        };

    private static bool IsSorted(int[] days) => days.Zip(days.Skip(1), (a, b) => a < b).Distinct().Count() <= 1;

    private int[] Under(DateOrder order)
    {
        var days = new int[Count];
        for (var id = 0; id < days.Length; id++)
        {
            days[id] = _entries[id].Date.Under(order);
        }

        return days;
    }

    private int[] Require(DateOrder order)
    {
        var days = Under(order);
        return Array.IndexOf(days, -1) is var bad and >= 0
            ? throw Error(_entries[bad], $"is not a date when read {Words(order)}.", nameof(PriceFileOptions.DateOrder))
            : days;
    }

    private int[] Decide()
    {
        var readings = Enum.GetValues<DateOrder>().Select(order => new Reading(order, Under(order))).ToList();
        var valid = readings.FindAll(reading => !reading.Days.Contains(-1));
        if (valid.Count == 0)
        {
            var longest = readings.MaxBy(reading => Array.IndexOf(reading.Days, -1))!;
            throw Error(
                _entries[Array.IndexOf(longest.Days, -1)],
                $"is not a date when read {Words(longest.Order)}, as the dates above it are."
            );
        }

        // Nearly every dd/mm/yy is also a yy/mm/dd. That rare reading is dropped where it would shuffle or scatter the
        // dates.
        if (
            valid is [var usual, .., { Order: DateOrder.YearFirst } rare]
            && _entries.Exists(entry => entry.Date.HasShortYear)
            && (IsSorted(usual.Days) == IsSorted(rare.Days) ? rare.Span > usual.Span : IsSorted(usual.Days))
        )
        {
            valid.Remove(rare);
        }

        foreach (var other in valid.Skip(1))
        {
            if (valid[0].Days.AsSpan().CommonPrefixLength(other.Days) is var id && id < Count)
            {
                string Spelled(Reading reading) =>
                    $"{DateOnly.FromDayNumber(reading.Days[id]):O} ({Words(reading.Order)})";
                throw Error(
                    _entries[id],
                    $"is ambiguous: it could be {Spelled(valid[0])} or {Spelled(other)}, and no date in the file settles the order.",
                    nameof(PriceFileOptions.DateOrder)
                );
            }
        }

        if (valid[0].Order != DateOrder.YearFirst)
        {
            source.Note(DataFindingKind.Convention, $"Dates were read {Words(valid[0].Order)}.");
        }

        return valid[0].Days;
    }

    /// <summary>
    /// Notes the forms whose reading is a convention, and refuses those that the file does not bear out.
    /// </summary>
    private void CheckForms(int[] days)
    {
        List<DateOnly> Dates(DateForm form) =>
            [.. days.Where((_, id) => _entries[id].Date.Form == form).Select(DateOnly.FromDayNumber)];
        Entry First(DateForm form) => _entries.Find(entry => entry.Date.Form == form)!;

        foreach (var form in _entries.Select(entry => entry.Date.Form).Distinct())
        {
            var dates = Dates(form);
            switch (form)
            {
                case DateForm.Serial
                or DateForm.Epoch
                or DateForm.CompactMonth
                or DateForm.Month when dates.Count * 2 <= Count:
                    throw Error(First(form), "is not a date like the others.", nameof(PriceFileOptions.DateFormat));
                case DateForm.Minguo when dates.Count < Count:
                    throw Error(
                        First(form),
                        "has a year of three digits, unlike other dates. Write all years in full."
                    );
                case DateForm.Serial when dates.Max().DayNumber < FirstLikelySerialDay:
                    throw Error(
                        First(form),
                        "counts days from an unknown origin. For a spreadsheet's, give the format 'excel'.",
                        nameof(PriceFileOptions.DateFormat)
                    );
                case DateForm.CompactMonth
                    when !dates.Exists(date => date.Month == 1 && dates.Contains(date.AddDays(-31))):
                    throw Error(
                        First(form),
                        "is ambiguous: it could be yyyyMM or yyMMdd.",
                        nameof(PriceFileOptions.DateFormat)
                    );
                case DateForm.Parts
                    when dates.TrueForAll(date => date.Day > 12)
                        && Dates(DateForm.Day) is { Count: > 1 } others
                        && others.TrueForAll(date => date.Day <= 12)
                        && !IsSorted(days):
                    throw Error(
                        First(form),
                        "is spelled unlike the dates up to the 12th, whose day and month a spreadsheet seems to have swapped."
                    );
                case DateForm.Serial:
                    source.Note(
                        DataFindingKind.Convention,
                        "Dates were read as a spreadsheet's day numbers, from 1899-12-30."
                    );
                    break;
                case DateForm.Epoch when dates.Count == Count && AreEves(dates):
                    for (var id = 0; id < days.Length; id++)
                    {
                        days[id]++;
                    }

                    source.Note(
                        DataFindingKind.Convention,
                        "Dates were read as Unix times. They fall late on Sunday to Thursday in UTC, so each stands for the next day."
                    );
                    break;
                case DateForm.Minguo:
                    source.Note(DataFindingKind.Convention, "Years were read as Taiwan counts them: 100 is 2011.");
                    break;
                case DateForm.Epoch:
                    source.Note(DataFindingKind.Convention, "Dates were read as Unix times, and are the days in UTC.");
                    break;
                case DateForm.Month or DateForm.CompactMonth:
                    source.Note(DataFindingKind.Convention, "Each month was dated at its last day.");
                    break;
            }
        }
    }

    /// <summary>
    /// Whether Unix times mark the starts of weekdays east of Greenwich, which in UTC are on the day before.
    /// </summary>
    private bool AreEves(List<DateOnly> dates) =>
        dates.Count >= 5
        && dates.Exists(date => date.DayOfWeek == DayOfWeek.Sunday)
        && dates.TrueForAll(date => date.DayOfWeek < DayOfWeek.Friday)
        && _entries.TrueForAll(entry =>
            WrittenDate.SecondOfDay(entry.Text) is var second and >= 13 * 3600 && second % 1800 == 0
        );

    private PriceFileException Error(Entry entry, string reason, string? option = null) =>
        source.Error(entry.Line, entry.Column, $"{Source.Quote(entry.Text)} {reason}", option);

    private sealed record Entry(WrittenDate Date, string Text, int Line, int Column);

    private sealed record Reading(DateOrder Order, int[] Days)
    {
        public int Span => Days.Max() - Days.Min();
    }
}
