namespace StatArb.Core.Data.Reading.Dates;

/// <summary>A day number and a time, as a file has them. A date alone is at second 0, without an offset.</summary>
internal readonly record struct Stamp(int Day, int Second, int? Offset)
{
    /// <summary>Seconds since the year 1 in UTC, for which a time without an offset is taken.</summary>
    public long Instant => ((long)Day * WrittenTime.Day) + Second - (Offset ?? 0);

    public double UtcHour => (double)(Instant % WrittenTime.Day) / WrittenTime.Hour;

    /// <summary>Whether the clock is past the usual trading hours.</summary>
    public bool IsEvening => Second >= 18 * WrittenTime.Hour;

    /// <summary>Whether it is the next day somewhere: Auckland's summer time is 13 hours ahead of UTC.</summary>
    public bool IsLate => Second != 0 && (Instant + (13 * WrittenTime.Hour)) / WrittenTime.Day > Day;

    /// <summary>Whether the next day begins at this instant in some zone.</summary>
    public bool IsNextMidnight =>
        IsLate && (double.IsInteger(UtcHour) || UtcHour is 13.5 or 14.5 or 17.5 or 18.25 or 18.5 or 19.5 or 20.5);

    /// <summary>What the clocks of a zone show at this instant.</summary>
    public Stamp In(TimeZoneInfo zone)
    {
        var ticks = Math.Clamp(Instant * TimeSpan.TicksPerSecond, 0, DateTime.MaxValue.Ticks);
        var local = TimeZoneInfo.ConvertTimeFromUtc(new(ticks, DateTimeKind.Utc), zone);
        return new(DateOnly.FromDateTime(local).DayNumber, (int)local.TimeOfDay.TotalSeconds, null);
    }
}
