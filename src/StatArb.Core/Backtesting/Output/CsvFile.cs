using System.Globalization;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Output;

/// <summary>
/// Writes rows of ISO dates, round-trip numbers and text that cannot become a formula. Null is an empty cell.
/// </summary>
internal static class CsvFile
{
    public static void Write(
        string folder,
        string name,
        IEnumerable<string> header,
        IEnumerable<IEnumerable<object?>> rows
    ) => AtomicFile.WriteText(In(folder, name), writer => Write(writer, header, rows));

    public static void Write(TextWriter writer, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        foreach (var row in rows.Prepend(header))
        {
            writer.Write(string.Join(',', row.Select(Cell)));
            writer.Write('\n');
        }
    }

    /// <summary>The path of a file in a folder, which is created.</summary>
    public static string In(string folder, string name) =>
        Path.Combine(Directory.CreateDirectory(folder).FullName, name);

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            _ => CsvText.Cell(value.ToString() ?? ""),
        };
}
