using System.Globalization;

namespace StatArb.Core.Data.Reading.Dates;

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

/// <summary>A date as it is written, before the whole file has settled the order of its parts.</summary>
internal readonly record struct WrittenDate(DateForm Form, int Value, WrittenTime Time = default)
{
    private const int SerialOrigin = 693_593;
    private const int EpochOrigin = 719_162;
    private const int LastSerial = 73_050;

    public bool Exists => Form != DateForm.None;

    /// <summary>Whether this is surely a date, and not a number that could be one.</summary>
    public bool IsCertain => Form is not (DateForm.None or DateForm.CompactMonth or DateForm.Serial or DateForm.Epoch);

    public bool HasShortYear => Form is DateForm.Parts or DateForm.PartsAroundMonth && Value % 10_000 < 100;

    /// <summary>The day number under some order of the parts, or −1 where none gives a date.</summary>
    public int AnyDay =>
        Math.Max(Under(DateOrder.YearFirst), Math.Max(Under(DateOrder.DayFirst), Under(DateOrder.MonthFirst)));

    /// <summary>The date in a cell, which has form None where there is none.</summary>
    public static WrittenDate Parse(ReadOnlySpan<char> text, string? format)
    {
        if (text.IsEmpty || text.Length > 80)
        {
            return default;
        }

        var date = format is null ? Number(text) : Exact(text, format);
        if (format is null && !date.Exists)
        {
            date = DateWords.Parse(text);
        }

        return date.AnyDay >= 0 ? date : default;
    }

    public static WrittenDate OfDay(int year, int month, int day, DateForm form = DateForm.Day) =>
        DayNumber(year, month, day) >= 0 ? new(form, DayNumber(year, month, day)) : default;

    public static WrittenDate OfMonth(int year, int month, DateForm form = DateForm.Month) =>
        IsPlausible(year) && month is >= 1 and <= 12
            ? OfDay(year, month, DateTime.DaysInMonth(year, month), form)
            : default;

    /// <summary>A year of two digits is one from 1950 to 2049.</summary>
    public static int FullYear(int year) =>
        year switch
        {
            < 50 => year + 2000,
            < 100 => year + 1900,
            _ => year,
        };

    public static int LeadingDigits(ReadOnlySpan<char> text) => text.Length - text.TrimStart("0123456789").Length;

    /// <summary>The day number under an order of the parts, or −1 where that gives no date.</summary>
    public int Under(DateOrder order)
    {
        var first = Value / 1_000_000;
        var middle = Value / 10_000 % 100;
        var last = Value % 10_000;
        return (Form, order) switch
        {
            (DateForm.None, _) => -1,
            _ when Form < DateForm.Parts => Value,
            (DateForm.Compact, DateOrder.YearFirst) when !IsPlausible(Value / 10_000) => -1,
            (DateForm.Compact, DateOrder.YearFirst) => DayNumber(Value / 10_000, last / 100, last % 100),
            (DateForm.Compact, _) when !IsPlausible(last) => -1,
            (_, DateOrder.YearFirst) => DayNumber(FullYear(first), middle, last),
            (_, DateOrder.DayFirst) => DayNumber(FullYear(last), middle, first),
            (DateForm.PartsAroundMonth, _) => -1,
            _ => DayNumber(FullYear(last), first, middle),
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
            return Serial(text);
        }

        // The offset is kept apart, so the date stays as written whatever the machine's time zone.
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal;
        if (!DateTimeOffset.TryParseExact(text, format, CultureInfo.InvariantCulture, Styles, out var time))
        {
            return default;
        }

        var hasDay = format.Contains('d', StringComparison.Ordinal);
        var date = hasDay ? OfDay(time.Year, time.Month, time.Day) : OfMonth(time.Year, time.Month);
        int? offset = format.AsSpan().ContainsAny("zZKU") ? (int)time.Offset.TotalSeconds : null;
        return date with { Time = new((int)time.TimeOfDay.TotalSeconds, offset) };
    }

    /// <summary>A date that is one number, told apart by its count of digits.</summary>
    private static WrittenDate Number(ReadOnlySpan<char> text)
    {
        var digits = LeadingDigits(text);
        if (digits < 5)
        {
            return default;
        }

        var start = Digits(text[..Math.Min(digits, 8)]);
        var rest = text[digits..];
        var isWhole = rest.IsEmpty || rest is ".0";
        var isNumber = isWhole || (rest is ['.' or ',', _, ..] && !rest[1..].ContainsAnyExceptInRange('0', '9'));
        return digits switch
        {
            5 when isNumber => Serial(text),
            6 when isWhole => OfMonth((int)start / 100, (int)start % 100, DateForm.CompactMonth),
            8 when isWhole => new(DateForm.Compact, (int)start),
            8 when WrittenTime.After(rest) is { } time => new(DateForm.Compact, (int)start, time),
            14 when isWhole => new(DateForm.Compact, (int)start, WrittenTime.After($"T{text[8..14]}")!.Value),
            9 or 10 or 12 or 13 when isNumber => Epoch(text[..digits]),
            15 or 16 or 18 or 19 when isWhole => Epoch(text[..digits]),
            _ => default,
        };
    }

    private static long Digits(ReadOnlySpan<char> text) => long.Parse(text, CultureInfo.InvariantCulture);

    private static WrittenDate Serial(ReadOnlySpan<char> text)
    {
        var spelled = text.ToString().Replace(',', '.');
        _ = double.TryParse(spelled, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var days);
        var time = new WrittenTime((int)Math.Round(days % 1 * WrittenTime.Day), null);
        return days is >= 1 and < LastSerial + 1 ? new(DateForm.Serial, SerialOrigin + (int)days, time) : default;
    }

    private static WrittenDate Epoch(ReadOnlySpan<char> digits)
    {
        // Seconds have nine or ten digits, and each finer unit three more.
        var (days, second) = Math.DivRem(Digits(digits[..(9 + (digits.Length % 3))]), WrittenTime.Day);
        var day = EpochOrigin + (int)days;
        return day <= SerialOrigin + LastSerial ? new(DateForm.Epoch, day, new((int)second, 0)) : default;
    }
}
