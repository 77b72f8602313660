using System.Globalization;
using System.IO.Compression;
using nietras.SeparatedValues;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data;

/// <summary>Reads and writes tables of prices.</summary>
public static class PriceFile
{
    /// <summary>Reads a CSV file, plain or gzipped, with ascending ISO dates in its first column and a column for each ticker.</summary>
    /// <exception cref="PriceFileException">The file is missing or is not such a table.</exception>
    public static PriceTable Read(string path, PriceFileOptions? options = null)
    {
        if (!File.Exists(path))
        {
            throw new PriceFileException(path, null, null, "there is no such file.");
        }

        using Stream file = File.OpenRead(path);
        using var text = new StreamReader(path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        using var reader = new SepReaderOptions(new Sep(options?.Separator ?? ',')) { Unescape = true }.From(text);
        var tickers = new TickerIndex(reader.Header.ColNames.Skip(1));
        List<DateOnly> dates = [];
        List<double> cells = [];
        foreach (var row in reader)
        {
            if (!DateOnly.TryParseExact(row[0].Span, "O", out var date) || (dates.Count > 0 && date <= dates[^1]))
            {
                throw new PriceFileException(path, row.LineNumberFrom, 1, "expected an ISO date after the one above.");
            }

            dates.Add(date);
            for (var j = 1; j < row.ColCount; j++)
            {
                cells.Add(row[j].Span.IsEmpty ? double.NaN
                    : row[j].TryParse<double>() is { } price and > 0 and < double.PositiveInfinity ? price
                    : throw new PriceFileException(path, row.LineNumberFrom, j + 1, "expected a price above 0."));
            }
        }

        return new(dates.ToArray(), tickers, new Dense([.. cells], 0, dates.Count, tickers.Names.Count, tickers.Names.Count));
    }

    /// <summary>Writes a table as <see cref="Write(DatedTable, TextWriter)"/> does, in UTF-8. The file is replaced whole or not at all.</summary>
    public static void Write(DatedTable table, string path) => AtomicFile.WriteText(path, writer => Write(table, writer));

    /// <summary>
    /// Writes prices or returns as CSV: <c>date,TICKER,...</c>, ISO dates, numbers that read back exactly, and an empty cell
    /// where there is no value. A ticker that a spreadsheet would run as a formula gets an apostrophe, which reading removes.
    /// </summary>
    public static void Write(DatedTable table, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(writer);
        writer.Write(string.Join(',', table.Tickers.Select(CsvText.Cell).Prepend("date")) + "\n");
        var line = new char[32 * (table.Tickers.Count + 1)];
        for (var i = 0; i < table.Dates.Count; i++)
        {
            table.Dates[i].TryFormat(line, out var length, "O", CultureInfo.InvariantCulture);
            foreach (var value in table.Cells.Row(i))
            {
                line[length++] = ',';
                if (!double.IsNaN(value) && value.TryFormat(line.AsSpan(length), out var written, default, CultureInfo.InvariantCulture))
                {
                    length += written;
                }
            }

            line[length++] = '\n';
            writer.Write(line, 0, length);
        }
    }
}
