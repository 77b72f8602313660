using System.Globalization;

namespace StatArb.Core.Data.Reading.Cells;

/// <summary>How a date is spelled, as far as that matters to which day it is.</summary>
internal enum DateForm
{
    None,

    /// <summary>One reading only. The value is the day number, as it is for all forms but the last three.</summary>
    Day,

    /// <summary>A year and a month, which stand for the month's last day.</summary>
    Month,

    /// <summary>Six digits, read as yyyyMM.</summary>
    CompactMonth,

    /// <summary>A spreadsheet's count of days.</summary>
    Serial,

    /// <summary>Seconds or their fractions since 1970, in UTC.</summary>
    Epoch,

    /// <summary>Taiwan's year of three digits, counted from 1912, then month and day.</summary>
    Minguo,

    /// <summary>Two small numbers and a year, or three small numbers. The value is AABBCCCC.</summary>
    Parts,

    /// <summary>As <see cref="Parts"/>, where BB was the name of a month.</summary>
    PartsAroundMonth,

    /// <summary>Eight digits.</summary>
    Compact,
}

/// <summary>
/// A date as it is written, before the whole file has settled the order of its parts. Any time of day is dropped.
/// </summary>
internal readonly record struct WrittenDate(DateForm Form, int Value)
{
    private const int SerialOrigin = 693_593,
        EpochOrigin = 719_162,
        LastSerial = 73_050;

    public bool Exists => Form != DateForm.None;

    /// <summary>Whether this is surely a date, and not a number that could be one.</summary>
    public bool IsCertain => Form is not (DateForm.None or DateForm.CompactMonth or DateForm.Serial or DateForm.Epoch);

    public bool HasShortYear => Form is DateForm.Parts or DateForm.PartsAroundMonth && Value % 10_000 < 100;

    /// <summary>Equal for equal dates, and a key for which dictionaries need no code of their own.</summary>
    public long Key => ((long)Form << 32) | (uint)Value;

    /// <summary>The date in a cell, which has form None where there is none.</summary>
    public static WrittenDate Parse(ReadOnlySpan<char> text, string? format)
    {
        if (text.IsEmpty || text.Length > 80)
        {
            return default;
        }

        var date =
            format is not null ? Exact(text, format)
            : Number(text) is { Exists: true } number ? number
            : DateWords.Parse(text);
        return
            date.Under(DateOrder.DayFirst) >= 0
            || date.Under(DateOrder.MonthFirst) >= 0
            || date.Under(DateOrder.YearFirst) >= 0
            ? date
            : default;
    }

    public static WrittenDate OfDay(int year, int month, int day) =>
        DayNumber(year, month, day) is var number and >= 0 ? new(DateForm.Day, number) : default;

    public static WrittenDate OfMonth(int year, int month, DateForm form = DateForm.Month) =>
        IsPlausible(year) && month is >= 1 and <= 12
            ? new(form, DayNumber(year, month, DateTime.DaysInMonth(year, month)))
            : default;

    /// <summary>A year of two digits is one from 1950 to 2049.</summary>
    public static int FullYear(int year) => year >= 100 ? year : year + (year < 50 ? 2000 : 1900);

    public static int LeadingDigits(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is var end and >= 0 ? end : text.Length;

    /// <summary>The second of the day in UTC, of a text whose form is <see cref="DateForm.Epoch"/>.</summary>
    public static int SecondOfDay(ReadOnlySpan<char> text) => (int)(Seconds(text[..LeadingDigits(text)]) % 86_400);

    /// <summary>The day number under an order of the parts, or −1 where that gives no date.</summary>
    public int Under(DateOrder order)
    {
        int a = Value / 1_000_000,
            b = Value / 10_000 % 100,
            c = Value % 10_000;
        return (Form, order) switch
        {
            (DateForm.None, _) => -1,
            _ when Form < DateForm.Parts => Value,
            (DateForm.Compact, DateOrder.YearFirst) => IsPlausible(Value / 10_000)
                ? DayNumber(Value / 10_000, c / 100, c % 100)
                : -1,
            (DateForm.Compact, _) when !IsPlausible(c) => -1,
            (_, DateOrder.YearFirst) => DayNumber(FullYear(a), b, c),
            (_, DateOrder.DayFirst) => DayNumber(FullYear(c), b, a),
            (DateForm.PartsAroundMonth, _) => -1,
            _ => DayNumber(FullYear(c), a, b),
        };
    }

    private static bool IsPlausible(int year) => year is >= 1700 and < 2200;

    private static int DayNumber(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber
            : -1;

    private static WrittenDate Exact(ReadOnlySpan<char> text, string format)
    {
        if (format == "excel")
        {
            return
                double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var days)
                && days is >= 1 and <= LastSerial
                ? new(DateForm.Day, SerialOrigin + (int)days)
                : default;
        }

        // The offset is kept apart, so the date stays as written whatever the machine's time zone.
        return !DateTimeOffset.TryParseExact(
                text,
                format,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
                ? default
            : format.Contains('d', StringComparison.Ordinal) ? OfDay(time.Year, time.Month, time.Day)
            : OfMonth(time.Year, time.Month);
    }

    /// <summary>A date that is one number, told apart by its count of digits.</summary>
    private static WrittenDate Number(ReadOnlySpan<char> text)
    {
        var digits = LeadingDigits(text);
        if (
            digits < 5
            || !long.TryParse(text[..digits], NumberStyles.None, CultureInfo.InvariantCulture, out var value)
        )
        {
            return default;
        }

        var rest = text[digits..];
        var isWhole = rest.IsEmpty || rest is ".0";
        var isNumber = isWhole || (rest is ['.' or ',', _, ..] && !rest[1..].ContainsAnyExceptInRange('0', '9'));
        return digits switch
        {
            5 when isNumber && value <= LastSerial => new(DateForm.Serial, SerialOrigin + (int)value),
            6 when isWhole => OfMonth((int)value / 100, (int)value % 100, DateForm.CompactMonth),
            8 when isWhole || DateWords.IsTime(rest) => new(DateForm.Compact, (int)value),
            14 when isWhole => new(DateForm.Compact, (int)(value / 1_000_000)),
            9 or 10 or 12 or 13 when isNumber => Epoch(Seconds(text[..digits])),
            15 or 16 or 18 or 19 when isWhole => Epoch(Seconds(text[..digits])),
            _ => default,
        };
    }

    /// <summary>Seconds have nine or ten digits, and each finer unit three more.</summary>
    private static long Seconds(ReadOnlySpan<char> digits) =>
        long.Parse(digits[..(9 + (digits.Length % 3))], CultureInfo.InvariantCulture);

    private static WrittenDate Epoch(long seconds) =>
        EpochOrigin + (int)(seconds / 86_400) is var day and <= SerialOrigin + LastSerial
            ? new(DateForm.Epoch, day)
            : default;
}
