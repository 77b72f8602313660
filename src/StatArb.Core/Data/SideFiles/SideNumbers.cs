using StatArb.Core.Data.Reading;
using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.SideFiles;

/// <summary>Reads the numbers of a side file under one decimal mark, which all its cells decide together.</summary>
internal sealed class SideNumbers(SideList list)
{
    private const double BasisPointsInOne = 10_000;
    private const double PercentInOne = 100;

    private readonly char? _mark = list.Source.Options.DecimalSeparator ?? FindMark(list);

    public double Shares(Row row)
    {
        var text = list.Text(row, SideField.Shares);

        // Accountants write a dash for zero.
        if (text is "-" or "–" or "—")
        {
            return 0;
        }

        if (list.IsMissing(row, SideField.Shares) || text.Contains('%', StringComparison.Ordinal))
        {
            var what = text.Length == 0 ? "this cell is empty" : $"this is {Source.Quote(text)}";
            throw list.Error(row, SideField.Shares, $"a number of shares is needed, but {what}.");
        }

        var shares = Number(row, SideField.Shares, text);
        var isShort = Folding.Fold(list.Text(row, SideField.Side)) is "short" or "s" or "sell";
        return isShort ? -Math.Abs(shares) : shares;
    }

    /// <summary>A cost in basis points, or a fee as a fraction; null where the row has none.</summary>
    public double? Rate(Row row, SideField field)
    {
        if (list.IsMissing(row, field))
        {
            return null;
        }

        var text = list.Text(row, field);
        var rate = Number(row, field, WithoutUnit(text));
        if (rate < 0)
        {
            throw list.Error(row, field, $"{field.Label} must not be negative, but is {Source.Quote(text)}.");
        }

        var wanted = field == SideField.Cost ? BasisPointsInOne : 1;
        var written = UnitsInOne(text) ?? UnitsInOne(list.NameOf(field)) ?? wanted;
        return written == wanted ? rate : rate * wanted / written;
    }

    private static double? UnitsInOne(string text)
    {
        bool Has(string unit) => text.Contains(unit, StringComparison.OrdinalIgnoreCase);
        if (Has("%") || Has("pct") || Has("percent"))
        {
            return PercentInOne;
        }

        return Has("bp") ? BasisPointsInOne : null;
    }

    private static string WithoutUnit(string text)
    {
        var unit = text.IndexOf("bp", StringComparison.OrdinalIgnoreCase);
        return unit > 0 && Folding.Fold(text.AsSpan(unit)) is "bp" or "bps" ? text[..unit] : text;
    }

    /// <summary>The mark that some number needs: one in the wanted columns, or else in any other.</summary>
    private static char? FindMark(SideList list)
    {
        int?[] wanted = [.. new[] { SideField.Shares, SideField.Cost, SideField.BorrowFee }.Select(list.ColumnOf)];
        List<string> Spelled(bool inWanted) =>
            [
                .. list.Rows.SelectMany(row =>
                    Enumerable
                        .Range(0, row.Count)
                        .Where(j => wanted.Contains(j) == inWanted && j != list.ColumnOf(SideField.Ticker))
                        .Where(j => row.StoredNumber(j) is null)
                        .Select(j => WithoutUnit(row.Text(j)))
                ),
            ];

        var texts = Spelled(inWanted: true);
        var marks = texts.Concat(Spelled(inWanted: false)).Select(text => WrittenNumber.Parse(text).Mark);
        if (marks.FirstOrDefault(mark => mark is not null) is { } needed)
        {
            return needed;
        }

        // Beside a plain 50, 1.200 is no decimal: a writer that keeps such zeros would have written 50.000.
        var padded = texts.Find(text => WrittenNumber.Parse(text).IsAmbiguous && text.TrimEnd(')').EndsWith('0'));
        if (padded is not null && texts.Exists(text => int.TryParse(text, out var whole) && Math.Abs(whole) < 1000))
        {
            return padded.Contains(',', StringComparison.Ordinal) ? '.' : ',';
        }

        return list.Source.Separator == ',' ? '.' : null;
    }

    private double Number(Row row, SideField field, string text)
    {
        var stored = row.StoredNumber(list.ColumnOf(field)!.Value);
        var number = stored is { } exact ? new(exact, exact, false) : WrittenNumber.Parse(text);
        if (!number.Exists || double.IsInfinity(number.Likely))
        {
            throw list.Error(row, field, $"{Source.Quote(text)} is not a number, which {field.Label} must be.");
        }

        if (_mark is null && number.IsAmbiguous)
        {
            throw list.Error(row, field, number.ExplainAmbiguity(text), Option.DecimalSeparator);
        }

        var value = _mark is { } mark ? number.Under(mark) : number.Likely;
        if (double.IsNaN(value))
        {
            var name = _mark == '.' ? "point" : "comma";
            var reason = $"{Source.Quote(text)} is not a number with a decimal {name}, as the others are.";
            throw list.Error(row, field, reason, Option.DecimalSeparator);
        }

        return value;
    }
}
