using System.Globalization;
using System.Text;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data;

/// <summary>
/// How to read a file. Whatever is left null is decided from each file as a whole, and a file that leaves it in doubt
/// is refused. A column is given by its name, in any case, or by its position from "1".
/// </summary>
public sealed record PriceFileOptions
{
    /// <summary>The formats to read besides text, such as Excel and Parquet from the package StatArb.Formats.</summary>
    public IReadOnlyList<IPriceFileFormat> Formats
    {
        get;
        init => field = [.. value ?? throw new ArgumentNullException(nameof(Formats))];
    } = [];

    /// <summary>The name of the sheet to read from a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>The encoding of a text file that has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>
    /// The character between the cells of a text file: a tab, or ASCII punctuation. A space stands for any run of
    /// spaces.
    /// </summary>
    public char? Separator
    {
        get;
        init
        {
            var isSign = value is >= ' ' and <= '~' and not ('"' or '#') && !char.IsAsciiLetterOrDigit(value.Value);
            var message = $"Separator must be a tab, a space or ASCII punctuation except \" and #, but is '{value}'.";
            field = isSign || value is null or '\t' ? value : throw new ArgumentException(message, nameof(Separator));
        }
    }

    /// <summary>The decimal mark, '.' or ','. The other of the two may group thousands.</summary>
    public char? DecimalSeparator
    {
        get;
        init
        {
            var message = $"DecimalSeparator must be '.' or ',', but is '{value}'.";
            field = value is null or '.' or ','
                ? value
                : throw new ArgumentException(message, nameof(DecimalSeparator));
        }
    }

    /// <summary>How to read a date such as 01/02/2020. It has no effect on one such as 2020-02-01.</summary>
    public DateOrder? DateOrder
    {
        get;
        init => field = value is { } order ? Guard.Defined(order, nameof(DateOrder)) : null;
    }

    /// <summary>
    /// The exact spelling of the dates, as a .NET format in the invariant culture, such as "yyMMdd"; or "excel" for day
    /// numbers from 1899-12-30. A format without a day gives the last day of the month.
    /// </summary>
    public string? DateFormat
    {
        get;
        init => field = value is null ? null : CheckFormat(value);
    }

    /// <summary>
    /// The market's time zone, in which a time stamp gives its day. It has no effect on plain dates, or on a column
    /// whose times are all 00:00. Where it is null, the day is inferred from the column's hours and weekdays.
    /// </summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>
    /// Whether to take each day's last price from bars shorter than a day, which are otherwise refused.
    /// </summary>
    public bool LastOfDay { get; init; }

    /// <summary>The line on which the header starts, from 1. Lines above it are ignored.</summary>
    public int? HeaderLine
    {
        get;
        init => field = value is { } line ? Guard.AtLeast(line, 1, nameof(HeaderLine)) : null;
    }

    /// <summary>The last line to read, from 1. Lines below it are ignored.</summary>
    public int? LastLine
    {
        get;
        init => field = value is { } line ? Guard.AtLeast(line, 1, nameof(LastLine)) : null;
    }

    /// <summary>How the tickers are arranged.</summary>
    public PriceFileLayout? Layout
    {
        get;
        init => field = value is { } layout ? Guard.Defined(layout, nameof(Layout)) : null;
    }

    /// <summary>The column that holds the dates.</summary>
    public string? DateColumn { get; init; }

    /// <summary>The column that holds the tickers of a long table.</summary>
    public string? TickerColumn { get; init; }

    /// <summary>
    /// The column that holds the prices or returns; where each ticker has several columns, the field, such as "Close".
    /// </summary>
    public string? PriceColumn { get; init; }

    /// <summary>
    /// Marks for a missing value, besides the usual ones. A number stands for all its spellings: "0" also covers 0.00.
    /// </summary>
    public IReadOnlyList<string> MissingValues
    {
        get;
        init => field = [.. value ?? throw new ArgumentNullException(nameof(MissingValues))];
    } = [];

    private static string CheckFormat(string format)
    {
        try
        {
            _ = DateTimeOffset.UnixEpoch.ToString(format, CultureInfo.InvariantCulture);
            return format == "excel" || format.Contains('y', StringComparison.Ordinal)
                ? format
                : throw new FormatException();
        }
        catch (FormatException)
        {
            throw new ArgumentException(
                $"DateFormat must be a .NET format with a year, such as yyMMdd, or excel, but is '{format}'.",
                nameof(format)
            );
        }
    }
}
