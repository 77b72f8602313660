using System.Globalization;
using StatArb.Core.Data.Reading;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data;

/// <summary>
/// Reads tables of prices or returns as vendors, exchanges and spreadsheets write them: wide, long or one file for each
/// ticker; plain, gzipped or zipped. What the reader chose or left out is in the table's
/// <see cref="DatedTable.Notes"/>.
/// </summary>
public static class PriceFile
{
    /// <summary>Reads the prices in a file, or in the files of a folder.</summary>
    /// <exception cref="PriceFileException">
    /// A file is missing, damaged, ambiguous or past a limit, or two prices conflict.
    /// </exception>
    public static PriceTable Read(
        string path,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Read([path], options, cancellationToken);

    /// <summary>Reads files and folders into one table, with every date and ticker that any of them has.</summary>
    /// <inheritdoc cref="Read(string, PriceFileOptions?, CancellationToken)" path="/exception"/>
    public static PriceTable Read(
        IEnumerable<string> paths,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new TableReader(new(Quantity.Prices, options, cancellationToken)).ReadPaths(paths).ToPrices();

    /// <summary>Reads the prices in a stream, from its position on, and leaves it open.</summary>
    /// <param name="stream">The content of a file. It does not have to be seekable.</param>
    /// <param name="name">
    /// Stands for the file's name: in errors, and as the ticker where the content names none.
    /// </param>
    /// <param name="options">How to read it.</param>
    /// <param name="cancellationToken">Stops the reading between two rows.</param>
    /// <inheritdoc cref="Read(string, PriceFileOptions?, CancellationToken)" path="/exception"/>
    public static PriceTable Read(
        Stream stream,
        string name,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new TableReader(new(Quantity.Prices, options, cancellationToken)).ReadStream(stream, name).ToPrices();

    /// <summary>
    /// Reads the simple returns in a file, or in the files of a folder. The table holds them as fractions.
    /// </summary>
    /// <exception cref="PriceFileException">
    /// A file is missing, damaged, ambiguous or past a limit, or two returns conflict.
    /// </exception>
    public static ReturnTable ReadReturns(
        string path,
        ReturnUnit unit,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ReadReturns([path], unit, options, cancellationToken);

    /// <summary>Reads the simple returns in files and folders into one table of fractions.</summary>
    /// <inheritdoc cref="ReadReturns(string, ReturnUnit, PriceFileOptions?, CancellationToken)" path="/exception"/>
    public static ReturnTable ReadReturns(
        IEnumerable<string> paths,
        ReturnUnit unit,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ReturnReader(unit, options, cancellationToken).ReadPaths(paths).ToReturns();

    /// <summary>
    /// Reads the simple returns in a stream, as
    /// <see cref="Read(Stream, string, PriceFileOptions?, CancellationToken)"/> reads prices.
    /// </summary>
    /// <inheritdoc cref="ReadReturns(string, ReturnUnit, PriceFileOptions?, CancellationToken)" path="/exception"/>
    public static ReturnTable ReadReturns(
        Stream stream,
        string name,
        ReturnUnit unit,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ReturnReader(unit, options, cancellationToken).ReadStream(stream, name).ToReturns();

    /// <summary>
    /// Reads the value traded from files of prices that have volumes beside them: the unadjusted close times the
    /// volume, unless a column gives the value itself. A ticker without volumes is left out, with a note.
    /// </summary>
    /// <exception cref="PriceFileException">No ticker has volumes, or a file cannot be read.</exception>
    public static TradedValueTable ReadTradedValue(
        IEnumerable<string> paths,
        PriceFileOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new TableReader(new(Quantity.TradedValuesBesidePrices, options, cancellationToken))
            .ReadPaths(paths)
            .ToTradedValues();

    /// <summary>
    /// Writes a table as <see cref="Write(DatedTable, TextWriter)"/> does, in UTF-8. The file is replaced whole or not
    /// at all.
    /// </summary>
    public static void Write(DatedTable table, string path) =>
        AtomicFile.WriteText(path, writer => Write(table, writer));

    /// <summary>
    /// Writes prices or returns as CSV: <c>date,TICKER,...</c>, ISO dates, numbers that read back exactly, and an empty
    /// cell where there is no value. A ticker that a spreadsheet would run as a formula gets an apostrophe, which
    /// reading removes.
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
                if (!double.IsNaN(value))
                {
                    value.TryFormat(line.AsSpan(length), out var written, default, CultureInfo.InvariantCulture);
                    length += written;
                }
            }

            line[length++] = '\n';
            writer.Write(line, 0, length);
        }
    }

    private static TableReader ReturnReader(ReturnUnit unit, PriceFileOptions? options, CancellationToken token) =>
        new(new(Quantity.Returns, options, token) { Unit = Guard.Defined(unit) });
}
