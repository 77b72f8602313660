namespace StatArb.Reporting.Sections;

/// <summary>Keeps a report small however long the backtest is.</summary>
internal static class Thinning
{
    /// <summary>The shortest run that splits this many items into at most that many runs.</summary>
    public static int RunLength(int count, int most) => Math.Max(1, (count + most - 1) / most);

    /// <summary>At most this many items, evenly spaced, with the first and the last among them.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most)
    {
        if (items.Count <= most)
        {
            return [.. items];
        }

        long last = items.Count - 1;
        return [.. Enumerable.Range(0, most).Select(i => items[(int)(i * last / (most - 1))])];
    }
}
