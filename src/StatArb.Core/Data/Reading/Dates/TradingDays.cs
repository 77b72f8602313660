namespace StatArb.Core.Data.Reading.Dates;

/// <summary>
/// Decides which trading day each time stamp stands for. Midnight in Berlin is 23:00 of the day before in UTC, and a
/// price dated a day early lets a backtest see the future. One instance serves all files of a call.
/// </summary>
internal sealed class TradingDays
{
    private const int Week = 5;
    private const int MostRemembered = 100;
    private const string Advice = "the market's time zone (--time-zone, or PriceFileOptions.TimeZone)";

    private readonly Dictionary<double, HashSet<Stamp>> _seenByHour = [];

    private enum Verdict
    {
        SameDay,
        PerhapsSameDay,
        PerhapsNextDay,
        NextDay,
    }

    /// <summary>Whether a file is so short that the others' stamps of its hours must help to judge it.</summary>
    public static bool NeedsOthers(Stamp[] stamps) =>
        Array.Exists(stamps, stamp => stamp.Second != 0) && stamps.DistinctBy(stamp => stamp.Day).Count() < Week;

    public void Remember(Stamp[] stamps)
    {
        foreach (var stamp in stamps.Where(stamp => stamp.Second != 0))
        {
            _seenByHour.TryAdd(stamp.UtcHour, []);
            if (_seenByHour[stamp.UtcHour].Count < MostRemembered)
            {
                _seenByHour[stamp.UtcHour].Add(stamp);
            }
        }
    }

    /// <summary>The day number of each stamp. Midnights alone are dates, in any zone.</summary>
    public int[] Of(Stamp[] stamps, Source source)
    {
        var written = Array.ConvertAll(stamps, stamp => stamp.Day);
        var areDates = Array.TrueForAll(stamps, stamp => stamp.Second == 0);
        if (areDates && !(stamps is [{ Offset: 0 }, ..] && AreMorningsAfter(stamps)))
        {
            return written;
        }

        if (source.Options.TimeZone is { } zone)
        {
            return InZone(stamps, zone, source);
        }

        if (source.Request.TakesLastOfDay && written.Distinct().Count() * 1.5 < written.Length)
        {
            var mayCrossMidnight = Array.Exists(stamps, stamp => stamp.Offset == 0) && !AreWorkdays(stamps, 0);
            var kind = mayCrossMidnight ? DataFindingKind.UncertainDates : DataFindingKind.Convention;
            source.Note(kind, $"Days were ended at midnight on the file's clock. For another, give {Advice}.");
            return written;
        }

        var hours = stamps.Select(stamp => stamp.UtcHour).Distinct();
        var others = hours.SelectMany(hour => _seenByHour.GetValueOrDefault(hour) ?? []);
        return Infer(stamps, NeedsOthers(stamps) ? [.. stamps.Union(others)] : stamps, source);
    }

    private static int[] InZone(Stamp[] stamps, TimeZoneInfo zone, Source source)
    {
        // Times without an offset are the market's own, unless they prove to be its midnights in UTC.
        var local = Array.ConvertAll(stamps, stamp => stamp.In(zone));
        var areOdd = !AreWorkdays(stamps, 0) || stamps.All(stamp => stamp.IsEvening);
        var areUtc = areOdd && local.All(stamp => stamp.Second == 0);
        source.Note(DataFindingKind.Convention, $"Time stamps were dated as in the time zone {zone.Id}.");
        return [.. stamps.Select((stamp, i) => areUtc || stamp.Offset is not null ? local[i].Day : stamp.Day)];
    }

    private static int[] Infer(Stamp[] stamps, Stamp[] evidence, Source source)
    {
        if (AreMorningsAfter(evidence))
        {
            var message = "The time stamps fall early on Tuesday to Saturday, so each was read as the evening before.";
            source.Note(DataFindingKind.Convention, $"{message} If that is wrong, give {Advice}.");
            return Array.ConvertAll(stamps, stamp => Math.Max(0, stamp.Day - 1));
        }

        var verdict = Judge(evidence);
        var moves = verdict >= Verdict.PerhapsNextDay;
        var reading = moves
            ? "were read as local midnights, so each that is late in the day stands for the next day"
            : "were dated as written, but if they are local midnights in UTC, the dates are a day early";
        if (verdict == Verdict.NextDay)
        {
            source.Note(DataFindingKind.Convention, $"The time stamps {reading}. If that is wrong, give {Advice}.");
        }
        else if (verdict != Verdict.SameDay)
        {
            var doubt = "Their hours and weekdays are ambiguous, as for a market that trades from Sunday to Thursday";
            source.Note(DataFindingKind.UncertainDates, $"The time stamps {reading}. {doubt}: give {Advice}.");
        }

        int Day(Stamp stamp) => moves && stamp.IsNextMidnight ? stamp.Day + 1 : stamp.Day;
        return Array.ConvertAll(stamps, stamp => Math.Min(Day(stamp), DateOnly.MaxValue.DayNumber));
    }

    /// <summary>Whether the stamps are early on Tuesday to Saturday, as America's evenings are in UTC.</summary>
    private static bool AreMorningsAfter(Stamp[] stamps) =>
        stamps.All(stamp => stamp.Second < 10 * WrittenTime.Hour)
        && stamps.DistinctBy(stamp => stamp.Day % 7).Count() >= 3
        && !AreWorkdays(stamps, 0)
        && AreWorkdays(stamps, -1);

    /// <summary>Whether the stamps that are late in their day are the next day's midnights.</summary>
    private static Verdict Judge(Stamp[] stamps)
    {
        var late = Array.FindAll(stamps, stamp => stamp.IsLate);
        var midnights = Array.FindAll(late, stamp => stamp.IsNextMidnight);
        var fitsSameDay = AreWorkdays(late, 0);
        var fitsNextDay = AreWorkdays(late, 1);
        if (late.Length == 0 || (fitsSameDay && !fitsNextDay))
        {
            return Verdict.SameDay;
        }

        // A download often ends in one row with the time of the latest trade.
        var areMidnights = midnights.Length > 0 && late.Length - midnights.Length <= Math.Max(1, late.Length / 20);
        var isUtc = late.All(stamp => stamp.Offset == 0);
        var weekdaysSayNext = fitsNextDay && !fitsSameDay;

        // The clock may be the market's own. Those that trade on Sundays are 2 to 6 hours ahead of UTC.
        var isElsewhere = weekdaysSayNext && late.Any(stamp => stamp.Offset / WrittenTime.Hour is < 2 or > 6);
        if (!areMidnights || !(isUtc || isElsewhere || midnights.All(stamp => stamp.IsEvening)))
        {
            var mayBeMorning = isUtc && late.All(stamp => stamp.UtcHour > 22);
            return weekdaysSayNext || mayBeMorning ? Verdict.PerhapsSameDay : Verdict.SameDay;
        }

        if (weekdaysSayNext)
        {
            var areAfternoons = midnights.All(stamp => stamp.UtcHour is >= 11 and < 15.5);
            return areAfternoons ? JudgeAfternoons(midnights) : Verdict.NextDay;
        }

        // The weekdays say little. No market closes at midnight in London, central Europe or India.
        var hours = stamps.Select(stamp => stamp.UtcHour).ToHashSet();
        if (hours.SetEquals([23, 22]) || hours.SetEquals([23, 0]))
        {
            return Verdict.NextDay;
        }

        var isUnusedHour = isUtc && (hours.SetEquals([23]) || hours.SetEquals([18.5]));
        if (isUnusedHour || (!fitsSameDay && WeekendShare(late, 1) < 0.7 * WeekendShare(late, 0)))
        {
            return Verdict.PerhapsNextDay;
        }

        return isUtc ? Verdict.PerhapsSameDay : Verdict.SameDay;
    }

    /// <summary>
    /// Sunday to Thursday, from 11:00 to 15:00 in UTC, are the midnights of Auckland, Sydney or Tokyo; but also the
    /// closes of Riyadh, Cairo or Tel Aviv. Of the first, only those in the south have summer time.
    /// </summary>
    private static Verdict JudgeAfternoons(Stamp[] midnights)
    {
        var earliest = midnights.Min(stamp => stamp.UtcHour);
        var bySummerTime = midnights.ToLookup(stamp => stamp.UtcHour == earliest);
        if (bySummerTime.Count == 2)
        {
            static int DaysFromJuly(Stamp stamp) => Math.Abs(DateOnly.FromDayNumber(stamp.Day).DayOfYear - 183);
            var isSouthern = bySummerTime[true].Average(DaysFromJuly) > bySummerTime[false].Average(DaysFromJuly);
            return isSouthern && earliest < 14 ? Verdict.NextDay : Verdict.PerhapsSameDay;
        }

        return earliest switch
        {
            15 => Verdict.NextDay,
            13 or 14 => Verdict.PerhapsNextDay,
            _ => Verdict.PerhapsSameDay,
        };
    }

    /// <summary>Whether the stamps, moved by some days, fall on Monday to Friday, but for a rare session.</summary>
    private static bool AreWorkdays(Stamp[] stamps, int move) => WeekendShare(stamps, move) <= 0.05;

    // Day 0 is a Monday.
    private static double WeekendShare(Stamp[] stamps, int move) =>
        (double)stamps.Count(stamp => (stamp.Day + move) % 7 >= Week) / Math.Max(1, stamps.Length);
}
