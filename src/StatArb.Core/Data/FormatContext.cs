namespace StatArb.Core.Data;

/// <summary>What the reader and an <see cref="IPriceFileFormat"/> tell each other about one file.</summary>
/// <param name="options">The user's choices.</param>
public sealed class FormatContext(PriceFileOptions options)
{
    /// <summary>The user's choices, such as the sheet.</summary>
    public PriceFileOptions Options { get; } = options ?? throw new ArgumentNullException(nameof(options));

    /// <summary>What the format chose or left out. These join the table's notes.</summary>
    public ICollection<DataFinding> Findings { get; } = [];

    /// <summary>
    /// Whether a plain number in a column of dates counts days from 1904-01-01, and not from 1899-12-30. Set it before
    /// giving the first sheet.
    /// </summary>
    public bool CountsDaysFrom1904 { get; set; }
}
