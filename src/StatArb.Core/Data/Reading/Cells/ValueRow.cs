using System.Globalization;

namespace StatArb.Core.Data.Reading.Cells;

/// <summary>A row of typed cells, as <see cref="IPriceFileFormat"/> gives them.</summary>
internal sealed class ValueRow : Row
{
    private readonly object?[] _cells;

    public ValueRow(int line, object?[] cells)
    {
        Line = line;
        Count = cells.Length;
        _cells = cells;
    }

    public override ReadOnlySpan<char> this[int column] => Text(column);

    public override double? StoredNumber(int column) =>
        Cell(column) switch
        {
            null or string => null,
            double value => value,

            // Through its digits, because the cast from decimal is not correctly rounded.
            decimal value => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            IConvertible value and not (bool or char or DateTime or DBNull) => value.ToDouble(
                CultureInfo.InvariantCulture
            ),
            _ => null,
        };

    public override string Text(int column) =>
        Cell(column) switch
        {
            null => "",
            string text => Trim(text).Length == text.Length ? text : Trim(text).ToString(),

            // A spreadsheet has a time of day on its day 0.
            DateTime { Year: 1899, DayOfYear: > 363 } time => time.ToString("T", CultureInfo.InvariantCulture),
            DateTime { TimeOfDay.Ticks: 0, Kind: not DateTimeKind.Utc } time => $"{DateOnly.FromDateTime(time):O}",
            DateTime time => $"{time:s}{(time.Kind == DateTimeKind.Utc ? "Z" : "")}",
            DateTimeOffset or DateOnly or TimeOnly => $"{_cells[column]:O}",

            // A spreadsheet turns the ticker TRUE into a truth value.
            bool truth => truth ? "TRUE" : "FALSE",
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    public override object?[] ToArray() => [.. _cells];

    private object? Cell(int column) => column < _cells.Length ? _cells[column] : null;
}
