using System.Text;
using StatArb.Core.Data.Reading.Bytes;
using StatArb.Core.Data.Reading.Dates;

namespace StatArb.Core.Data.Reading.Cells;

/// <summary>Finds a text file's separator: the one that sets a date apart as a cell on the most lines.</summary>
internal static class SeparatorGuess
{
    /// <summary>A later one has to win clearly, because those also occur inside cells and titles.</summary>
    private const string Candidates = "\t;|, ";

    private const int EnoughLines = 20;

    public static char Of(PeekStream stream, Encoding encoding, Source source)
    {
        for (var size = 1 << 15; ; size *= 8)
        {
            var bytes = stream.Peek(size);
            var text = encoding.GetString(bytes);
            if (text.Contains('\0', StringComparison.Ordinal))
            {
                throw source.Error(null, null, "this is not text, or not in a known encoding.", Option.Encoding);
            }

            if (source.Options.Separator is { } given)
            {
                return given;
            }

            var best = ',';
            var bestScore = 0;
            foreach (var candidate in Candidates)
            {
                var score = Score(text, candidate, source);
                if (score > bestScore * (candidate == ' ' ? 2 : 1.5))
                {
                    best = candidate;
                    bestScore = score;
                }
            }

            if (bestScore >= 6 || bytes.Length < size || size >= Limits.LineLength)
            {
                return bestScore > 0 ? best : Candidates[..^1].MaxBy(candidate => text.AsSpan().Count(candidate));
            }
        }
    }

    /// <summary>Two points for each line with a date as a cell, and one for a number that could be a date.</summary>
    private static int Score(ReadOnlySpan<char> text, char separator, Source source)
    {
        var score = 0;
        var lines = 0;
        foreach (var line in text.EnumerateLines())
        {
            score += line.Contains(separator) ? ScoreLine(line, separator, source) : 0;
            if (score >= 2 * EnoughLines || ++lines >= 4 * Limits.TextRows)
            {
                break;
            }
        }

        return score;
    }

    private static int ScoreLine(ReadOnlySpan<char> line, char separator, Source source)
    {
        var score = 0;
        var start = 0;
        var quoted = false;
        for (var i = 0; i <= line.Length && score < 2; i++)
        {
            if (i == line.Length || (line[i] == separator && !quoted))
            {
                if (source.Request.Quantity == Quantity.List)
                {
                    return i < line.Length ? 2 : 0;
                }

                var date = WrittenDate.Parse(TextRow.Unwrap(line[start..i]), source.Options.DateFormat);
                score = date.IsCertain ? 2 : Math.Max(score, Convert.ToInt32(date.Exists));
                start = i + 1;
            }
            else if (line[i] == '"')
            {
                quoted = !quoted;
            }
        }

        return score;
    }
}
