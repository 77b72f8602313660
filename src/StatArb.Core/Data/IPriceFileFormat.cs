namespace StatArb.Core.Data;

/// <summary>
/// Turns a binary file into rows of cells, for <see cref="PriceFileOptions.Formats"/>. Headers, dates, numbers and
/// layouts are then read just as in a text file.
/// </summary>
public interface IPriceFileFormat
{
    /// <summary>
    /// Whether a file that starts with these bytes (512, or all of a shorter file) is in this format.
    /// </summary>
    bool Recognizes(ReadOnlySpan<byte> start);

    /// <summary>
    /// The file's sheets in order, each with its rows from the first, headers included. A cell is null, a string, a
    /// number or a <see cref="DateTime"/>. Rows are enumerated at most once, before the next sheet is asked for, and
    /// may share one array. Any exception reaches the caller as a <see cref="PriceFileException"/>.
    /// </summary>
    /// <param name="stream">The file: seekable, at position 0, and to be left open.</param>
    IEnumerable<(string Name, IEnumerable<object?[]> Rows)> ReadSheets(Stream stream);
}
