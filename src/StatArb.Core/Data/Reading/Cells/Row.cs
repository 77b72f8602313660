using System.Runtime.CompilerServices;

namespace StatArb.Core.Data.Reading.Cells;

/// <summary>A row of cells from any format. Unless saved, it is valid only until the next row is read.</summary>
internal abstract class Row
{
    /// <summary>The line on which the row starts, from 1.</summary>
    public int Line { get; protected set; }

    public int Count { get; protected set; }

    public bool IsBlank => IsBlankFrom(0);

    /// <summary>The first cell that is not empty, of a row that is not blank.</summary>
    public string FirstText => Enumerable.Range(0, Count).Select(Text).First(text => text.Length > 0);

    /// <summary>The cell's text without padding or enclosing quotes; empty past the end of the row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>The cell's number where the format stores it as one, so that no spelling applies.</summary>
    public abstract double? StoredNumber(int column);

    /// <summary>The cell's text as a string, with any escapes undone.</summary>
    public abstract string Text(int column);

    /// <summary>A copy of the cells.</summary>
    public abstract object?[] ToArray();

    public Row Save() => new ValueRow(Line, ToArray());

    public bool IsBlankFrom(int column)
    {
        while (column < Count && this[column].IsEmpty)
        {
            column++;
        }

        return column >= Count;
    }

    /// <summary>Takes off white space, and the invisible marks that pasting and joining files leave behind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        var start = 0;
        var end = text.Length;
        while (start < end && IsPadding(text[start]))
        {
            start++;
        }

        while (start < end && IsPadding(text[end - 1]))
        {
            end--;
        }

        return text[start..end];
    }

    private static bool IsPadding(char c) =>
        char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u001A';
}
