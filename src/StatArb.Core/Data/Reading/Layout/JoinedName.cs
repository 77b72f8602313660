using StatArb.Core.Data.Reading.Vendors;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>A ticker and a field in one name: AAPL.Adjusted, AAPLClose, ('Close', 'AAPL'), AAPL(RI).</summary>
internal sealed record JoinedName(string Ticker, string Field)
{
    private const string Joints = " ._-:|/,()'\"";

    /// <summary>Whether the field could not be a ticker before its exchange, as in LOW.N.</summary>
    private bool IsSurelySplit => Field.Length > 4 || Field.Any(char.IsLower);

    /// <summary>
    /// Splits a header's names, and gives null for one that is all ticker, as "T. Rowe Price" and "LOW.N" are. A split
    /// holds where most names split, or another column has its ticker.
    /// </summary>
    public static List<JoinedName?> Split(List<string> names, string? wanted)
    {
        var known = names.ConvertAll(name => ByKnownField(name, wanted));
        var owners = known.Where(split => split is { IsSurelySplit: true }).Select(split => split!.Ticker).ToHashSet();
        if (owners.Count == 0)
        {
            return names.ConvertAll(JoinedName? (_) => null);
        }

        var splits = names.Select((name, j) => ByKnownTicker(name, known[j], owners) ?? known[j]).ToList();
        var columnsByTicker = splits.Select((split, j) => split?.Ticker ?? names[j]).ToLookup(ticker => ticker);
        var mostSplit = splits.Count(split => split is { IsSurelySplit: true }) * 2 > splits.Count;
        bool Holds(string ticker) => mostSplit || (columnsByTicker[ticker].Count() > 1 && owners.Contains(ticker));
        return splits.ConvertAll(split => split is not null && Holds(split.Ticker) ? split : null);
    }

    /// <summary>The split with the longest known field, or null where there is none.</summary>
    private static JoinedName? ByKnownField(string name, string? wanted)
    {
        var bracket = name.EndsWith(')') ? name.LastIndexOf('(') : -1;
        if (bracket > 0 && Vendor.DatastreamField(name[(bracket + 1)..^1]) is { } field)
        {
            return new(name[..bracket].Trim(), field);
        }

        bool IsField(string text) => text.Length > 2 && (Vocabulary.Of(text).IsField || Column.IsNamedBy(wanted, text));
        return Cuts(name).Where(cut => IsField(cut.Field)).MaxBy(cut => cut.Field.Length);
    }

    /// <summary>Beside "AAA Price", "AAA Target Price" is a field of AAA, but "AAA B Price" is not.</summary>
    private static JoinedName? ByKnownTicker(string name, JoinedName? known, HashSet<string> owners)
    {
        var hasPrice = known is not null && Vocabulary.Of(known.Field).IsPrice;
        bool IsOwned(JoinedName cut) =>
            !hasPrice || (Column.IsLikeTicker(cut.Ticker) && known!.Ticker.Count(char.IsLower) > 2);
        var cuts = Cuts(name).Where(cut => owners.Contains(cut.Ticker) && cut.Ticker != known?.Ticker && IsOwned(cut));
        var isShareClass = known is not null && Column.IsLikeTicker(known.Ticker.Replace(' ', '.'));
        return isShareClass ? null : cuts.MaxBy(cut => cut.Ticker.Length);
    }

    /// <summary>Every way to cut a name in two, at a joint or where a word starts after capitals.</summary>
    private static IEnumerable<JoinedName> Cuts(string name)
    {
        for (var i = 1; i < name.Length - 1 && name.Length <= Limits.NameLength; i++)
        {
            var startsWord = name.AsSpan(i - 1, 3) is [>= 'A' and <= 'Z', >= 'A' and <= 'Z', >= 'a' and <= 'z'];
            var isCut = startsWord || Joints.Contains(name[i], StringComparison.Ordinal);
            var left = isCut ? name.AsSpan(0, i).Trim(Joints).ToString() : "";
            var right = isCut ? name.AsSpan(i).Trim(Joints).ToString() : "";
            if (left.Length > 0 && right.Length > 0)
            {
                yield return new(left, right);
                yield return new(right, left);
            }
        }
    }
}
