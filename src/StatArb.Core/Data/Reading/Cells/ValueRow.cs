using System.Globalization;

namespace StatArb.Core.Data.Reading.Cells;

/// <summary>A row of typed cells, as <see cref="IPriceFileFormat"/> gives them.</summary>
internal sealed class ValueRow : Row
{
    private readonly object?[] _cells;

    public ValueRow(int line, object?[] cells) => (Line, Count, _cells) = (line, cells.Length, cells);

    public override ReadOnlySpan<char> this[int column] => Text(column);

    public override double? StoredNumber(int column) =>
        Cell(column) switch
        {
            null or string => null,
            double value => value,

            // Through its digits, because the cast from decimal is not correctly rounded.
            decimal value => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            float or long or ulong or int or uint or short or ushort or byte or sbyte => Convert.ToDouble(
                _cells[column],
                CultureInfo.InvariantCulture
            ),
            _ => null,
        };

    public override string Text(int column) =>
        Cell(column) switch
        {
            null => "",
            string text => Trim(text) is var trimmed && trimmed.Length == text.Length ? text : trimmed.ToString(),
            DateTime time => DateOnly.FromDateTime(time).ToString("O", CultureInfo.InvariantCulture),
            DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),

            // A spreadsheet turns the ticker TRUE into a truth value.
            bool truth => truth ? "TRUE" : "FALSE",
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    public override object?[] ToArray() => [.. _cells];

    private object? Cell(int column) => column < _cells.Length ? _cells[column] : null;
}
