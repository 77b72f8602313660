namespace StatArb.Reporting.Sections;

/// <summary>Keeps a report small however long the backtest is.</summary>
internal static class Thinning
{
    /// <summary>The shortest run that splits this many items into at most that many runs.</summary>
    public static int RunLength(int count, int most) => Math.Max(1, (count + most - 1) / most);

    /// <summary>At most this many items, evenly spaced, with the first and the last among them.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most
            ? [.. items]
            : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Count - 1) / (most - 1))])];
}
