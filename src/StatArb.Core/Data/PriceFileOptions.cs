namespace StatArb.Core.Data;

/// <summary>How to read a file. Whatever is left null is decided from the file itself.</summary>
public sealed record PriceFileOptions
{
    /// <summary>The character between the cells of a text file.</summary>
    public char? Separator { get; init; }
}
