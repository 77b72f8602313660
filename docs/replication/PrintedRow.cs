using System.Globalization;

namespace StatArb.Replication;

/// <summary>A row of the figures that the paper prints, from one of the CSV files beside this program.</summary>
internal sealed class PrintedRow(string[] header, string[] cells)
{
    public string this[string column] => cells[Array.IndexOf(header, column)];

    /// <summary>The usual Sharpe ratio, from the printed return and volatility.</summary>
    public double Sharpe => (Number("expected_return") - Study.Options.Rate) / Number("volatility");

    public static PrintedRow[] Read(string name)
    {
        var lines = File.ReadLines(Path.Combine(AppContext.BaseDirectory, name));
        var rows = lines.Where(line => !line.StartsWith('#')).Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1).Select(cells => new PrintedRow(rows[0], cells))];
    }

    public static DateOnly Date(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    public double Number(string column) => double.Parse(this[column], CultureInfo.InvariantCulture);
}
