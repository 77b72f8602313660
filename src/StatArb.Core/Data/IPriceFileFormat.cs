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
    /// number, a <see cref="DateTime"/> (an instant if its kind is UTC) or a <see cref="DateTimeOffset"/>. Rows are
    /// enumerated at most once, before the next sheet is asked for, and may share one array. Any exception reaches the
    /// caller as a <see cref="PriceFileException"/>.
    /// </summary>
    /// <param name="stream">The file: seekable, at position 0, and to be left open.</param>
    IEnumerable<(string Name, IEnumerable<object?[]> Rows)> ReadSheets(Stream stream);

    /// <summary>
    /// The overload that the reader calls, for a format that needs the options or has something to report. By default
    /// it is <see cref="ReadSheets(Stream)"/>.
    /// </summary>
    /// <param name="stream">The file: seekable, at position 0, and to be left open.</param>
    /// <param name="context">The user's options, and a place for what the format learns of the file.</param>
    IEnumerable<(string Name, IEnumerable<object?[]> Rows)> ReadSheets(Stream stream, FormatContext context) =>
        ReadSheets(stream);
}
