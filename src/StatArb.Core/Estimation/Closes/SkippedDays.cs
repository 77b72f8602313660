using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>
/// Finds rows that are missing before the last. It knows no market's calendar: the table's own past says how far apart
/// its rows are, on which days of the week it has them, and which days are holidays.
/// </summary>
internal static class SkippedDays
{
    private const int RecentRows = 60;
    private const int LeastRowsForWeek = 15;
    private const int YearsOfHolidays = 4;

    public static CloseWarning? Check(ReadOnlySpan<DateOnly> dates, IReadOnlyCollection<DateOnly> holidays)
    {
        if (dates.Length < 2)
        {
            return null;
        }

        var past = dates[..^1];
        var recent = past[Math.Max(past.Length - RecentRows, 0)..];
        var usualStep = MedianStep(recent);
        return usualStep > 3 ? OfLongBars(past[^1], dates[^1], usualStep) : OfDays(past, recent, dates[^1], holidays);
    }

    private static CloseWarning? OfLongBars(DateOnly previous, DateOnly last, int usualStep)
    {
        var step = last.DayNumber - previous.DayNumber;
        var skipped = (int)Math.Round((double)step / usualStep) - 1;
        var message = Invariant(
            $"The row of {last:O} comes {step} days after the one before it, but rows are usually {usualStep} apart."
        );
        return skipped > 0 ? new(CloseWarningKind.SkippedDays, null, last, message) { Count = skipped } : null;
    }

    private static CloseWarning? OfDays(
        ReadOnlySpan<DateOnly> past,
        ReadOnlySpan<DateOnly> recent,
        DateOnly last,
        IReadOnlyCollection<DateOnly> holidays
    )
    {
        var week = TradingWeek(recent);
        var skipped = new List<DateOnly>();
        for (var day = past[^1].AddDays(1); day < last; day = day.AddDays(1))
        {
            if (week.Contains(day.DayOfWeek) && !holidays.Contains(day) && !IsYearlyHoliday(day, past, week))
            {
                skipped.Add(day);
            }
        }

        if (skipped.Count == 0)
        {
            return null;
        }

        var which =
            skipped.Count == 1
                ? Invariant($"{skipped[0].DayOfWeek}, {skipped[0]:O}")
                : Invariant($"{skipped.Count} weekdays from {skipped[0]:O} to {skipped[^1]:O}");
        var message = $"There is no row for {which}. Unless the market was shut, closes were skipped.";
        return new(CloseWarningKind.SkippedDays, null, last, message) { Count = skipped.Count };
    }

    private static int MedianStep(ReadOnlySpan<DateOnly> dates)
    {
        var steps = new int[dates.Length - 1];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = dates[i + 1].DayNumber - dates[i].DayNumber;
        }

        Array.Sort(steps);
        return steps.Length == 0 ? 1 : steps[(steps.Length - 1) / 2];
    }

    /// <summary>The days of the week that usually have a row; Monday to Friday where too few rows tell.</summary>
    private static HashSet<DayOfWeek> TradingWeek(ReadOnlySpan<DateOnly> recent)
    {
        if (recent.Length < LeastRowsForWeek)
        {
            return [.. Enum.GetValues<DayOfWeek>().Except([DayOfWeek.Saturday, DayOfWeek.Sunday])];
        }

        var counts = recent.ToArray().CountBy(date => date.DayOfWeek).ToList();
        var most = counts.Max(count => count.Value);
        return [.. counts.Where(count => 2 * count.Value >= most).Select(count => count.Key)];
    }

    /// <summary>
    /// Whether, by one rule, the same day of earlier years lacked a row at least twice, and never had one.
    /// </summary>
    private static bool IsYearlyHoliday(DateOnly day, ReadOnlySpan<DateOnly> past, HashSet<DayOfWeek> week)
    {
        Func<DateOnly, int, DateOnly>[] rules = [SameDate, SameWeekdayFromStart, SameWeekdayFromEnd, SameFromEaster];
        foreach (var rule in rules)
        {
            var shut = 0;
            var open = 0;
            for (var year = day.Year - 1; year >= Math.Max(day.Year - YearsOfHolidays, past[0].Year); year--)
            {
                var earlier = rule(day, year);
                if (past.BinarySearch(earlier) >= 0)
                {
                    open++;
                }
                else if (earlier > past[0] && earlier < past[^1] && week.Contains(earlier.DayOfWeek))
                {
                    shut++;
                }
            }

            if (shut >= 2 && open == 0)
            {
                return true;
            }
        }

        return false;
    }

    private static DateOnly SameDate(DateOnly day, int year) => day.AddYears(year - day.Year);

    /// <summary>As with the third Monday of January.</summary>
    private static DateOnly SameWeekdayFromStart(DateOnly day, int year)
    {
        var first = new DateOnly(year, day.Month, 1);
        var toWeekday = (day.DayOfWeek - first.DayOfWeek + 7) % 7;
        return first.AddDays(toWeekday + ((day.Day - 1) / 7 * 7));
    }

    /// <summary>As with the last Monday of May.</summary>
    private static DateOnly SameWeekdayFromEnd(DateOnly day, int year)
    {
        var last = new DateOnly(year, day.Month, DateTime.DaysInMonth(year, day.Month));
        var toWeekday = (last.DayOfWeek - day.DayOfWeek + 7) % 7;
        var weeks = (DateTime.DaysInMonth(day.Year, day.Month) - day.Day) / 7;
        return last.AddDays(-toWeekday - (7 * weeks));
    }

    /// <summary>As with Good Friday. No such holiday is more than 60 days from Easter.</summary>
    private static DateOnly SameFromEaster(DateOnly day, int year)
    {
        var offset = day.DayNumber - Easter(day.Year).DayNumber;
        return Math.Abs(offset) <= 60 ? Easter(year).AddDays(offset) : SameDate(day, year);
    }

    /// <summary>The Sunday after the paschal full moon, by the Gregorian table for 1900 to 2199.</summary>
    private static DateOnly Easter(int year)
    {
        var afterEquinox = ((19 * (year % 19)) + 24) % 30;
        var fullMoon = new DateOnly(year, 3, 21).AddDays(afterEquinox >= 28 ? afterEquinox - 1 : afterEquinox);
        return fullMoon.AddDays(7 - (int)fullMoon.DayOfWeek);
    }
}
