namespace StatArb.Core.Data;

/// <summary>
/// A file that cannot be read as a table, or not without a guess. The message gives the place, the cause and the mend.
/// </summary>
public sealed class PriceFileException : IOException
{
    internal PriceFileException(
        string file,
        int? line,
        int? column,
        string reason,
        string? option = null,
        Exception? cause = null
    )
        : base(
            Place(file, line, column) + reason + (option is null ? "" : $" See {nameof(PriceFileOptions)}.{option}."),
            cause
        )
    {
        File = file;
        Line = line;
        Column = column;
        Problem = Place(file, line, column) + reason;
        Option = option;
    }

    /// <summary>A fault of a file as a whole.</summary>
    internal PriceFileException(string file, string reason, string? option = null, Exception? cause = null)
        : this(file, null, null, reason, option, cause) { }

    /// <summary>The path of the file, or the name given to the stream.</summary>
    public string File { get; }

    /// <summary>The line of a text file or the row of another, from 1; null where the fault is not on one.</summary>
    public int? Line { get; }

    /// <summary>The column, counted in cells from 1; null where the fault is not in one.</summary>
    public int? Column { get; }

    /// <summary>
    /// The message without its pointer to <see cref="Option"/>, for a program that has its own names for the options.
    /// </summary>
    public string Problem { get; }

    /// <summary>
    /// The name of the property of <see cref="PriceFileOptions"/> that can settle the matter, or null where none can.
    /// </summary>
    public string? Option { get; }

    private static string Place(string file, int? line, int? column) =>
        file + (line is null ? "" : $", line {line}") + (column is null ? "" : $", column {column}") + ": ";
}
