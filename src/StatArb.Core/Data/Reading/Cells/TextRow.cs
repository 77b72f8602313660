using System.Runtime.CompilerServices;
using nietras.SeparatedValues;
using StatArb.Core.Data.Reading.Bytes;

namespace StatArb.Core.Data.Reading.Cells;

/// <summary>The current row of a text file, as Sep splits it.</summary>
internal sealed class TextRow(SepReader reader, Source source) : Row
{
    // Where spaces separate, the columns of Sep's row that are not empty.
    private readonly List<int>? _filled = source.Separator == ' ' ? [] : null;

    public override ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            var text = column < Count ? reader.Current[_filled is null ? column : _filled[column]].Span : default;
            return text.IsEmpty || (text[0] is > '"' and < '=' && text[^1] is > '"' and < '~') ? text : Unwrap(text);
        }
    }

    /// <summary>The rows of a text file. Decides its encoding and separator.</summary>
    public static IEnumerable<Row> Read(PeekStream stream, Source source)
    {
        var encoding = TextEncoding.Of(stream.Peek(512), source);
        source.Separator = SeparatorGuess.Of(stream, encoding, source);
        using var text = new StreamReader(stream, encoding, false, bufferSize: 1 << 14, leaveOpen: true);

        var options = new SepReaderOptions(new Sep(source.Separator.Value))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableFastFloat = true,
        };
        using var reader = Guarded(() => options.From(text), source, () => 1);
        var row = new TextRow(reader, source);
        Func<bool> next = reader.MoveNext;
        Func<int> line = () => row.Line + 1;
        while (Guarded(next, source, line))
        {
            row.Load();
            yield return row;
        }
    }

    /// <summary>The text without padding and quotes, also as in the ="0700" of a spreadsheet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> text) =>
        Trim(text) switch
        {
            ['"', '=', '"', '"', .. var inner, '"', '"', '"'] => Trim(inner),
            ['"', .. var inner, '"'] => Trim(inner),
            ['=', '"', .. var inner, '"'] => Trim(inner),
            var plain => plain,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double? StoredNumber(int column) => null;

    public override string Text(int column) => this[column].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);

    public override object?[] ToArray() => [.. Enumerable.Range(0, Count).Select(Text)];

    private static T Guarded<T>(Func<T> read, Source source, Func<int> line)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException)
        {
            throw source.PastLimit(line(), Limits.LineLength, "characters in a line, or a quote is never closed");
        }
    }

    private void Load()
    {
        var row = reader.Current;

        // Sep reads the first row ahead, and numbers it as the second.
        Line = Line == 0 ? 1 : row.LineNumberFrom;
        Count = row.ColCount;

        // Sep lets a quote in the middle of a cell run on over line ends, which would swallow whole rows.
        for (var j = 0; row.LineNumberToExcl - Line > 1 && j < Count; j++)
        {
            if (row[j].Span.ContainsAny('\r', '\n') && Trim(row[j].Span) is not ['"', .., '"'])
            {
                throw source.Error(Line, j, $"the quote in {Source.Quote(row[j].Span)} is not closed in its cell.");
            }
        }

        if (_filled is not null)
        {
            _filled.Clear();
            for (var j = 0; j < Count; j++)
            {
                if (!Trim(row[j].Span).IsEmpty)
                {
                    _filled.Add(j);
                }
            }

            Count = _filled.Count;
        }
    }
}
