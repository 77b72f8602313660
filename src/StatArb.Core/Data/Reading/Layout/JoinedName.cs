namespace StatArb.Core.Data.Reading.Layout;

/// <summary>
/// A ticker and a field in one name: AAPL.Adjusted, Close_AAPL, AAPLClose, "AAPL - Adj. Close", ('Close', 'AAPL') or
/// U:AAPL(RI).
/// </summary>
internal sealed record JoinedName(string Ticker, string Field)
{
    private const string Joints = " ._-:|/,()'\"";

    /// <summary>Whether the field could not be a ticker before its exchange, as in LOW.N.</summary>
    public bool IsSurelySplit => Field.Length > 4 || Field.Any(char.IsLower);

    /// <summary>The split with the longest known field, or null where there is none.</summary>
    public static JoinedName? Split(string name, string? wanted)
    {
        if (name.Length > Limits.NameLength)
        {
            return null;
        }

        if (
            name.EndsWith(')')
            && name.LastIndexOf('(') is var bracket and > 0
            && Datatype(name[(bracket + 1)..^1]) is { } datatype
        )
        {
            return new(name[..bracket].Trim(), datatype);
        }

        JoinedName? best = null;
        for (var i = 1; i < name.Length - 1; i++)
        {
            var startsWord =
                char.IsAsciiLetterUpper(name[i - 1])
                && char.IsAsciiLetterUpper(name[i])
                && char.IsAsciiLetterLower(name[i + 1]);
            if (startsWord || Joints.Contains(name[i], StringComparison.Ordinal))
            {
                string left = name.AsSpan(0, i).Trim(Joints).ToString(),
                    right = name.AsSpan(i).Trim(Joints).ToString();
                best = Better(Better(best, left, right, wanted), right, left, wanted);
            }
        }

        return best;
    }

    /// <summary>Datastream's codes.</summary>
    private static string? Datatype(string code) =>
        code switch
        {
            "RI" => "Total Return Index",
            "P" or "P#S" or "P#T" or "PI" or "UP" => "Price",
            "PO" => "Open",
            "PH" => "High",
            "PL" => "Low",
            "VO" => "Volume",
            "MV" => "Market Cap",
            _ => null,
        };

    private static JoinedName? Better(JoinedName? best, string ticker, string field, string? wanted) =>
        ticker.Length > 0
        && field.Length > Math.Max(2, best?.Field.Length ?? 0)
        && (Vocabulary.Of(field).IsField || (wanted is not null && TableStart.Names(wanted, field)))
            ? new(ticker, field)
            : best;
}
