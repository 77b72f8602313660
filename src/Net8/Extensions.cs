namespace System;

/// <summary>Methods that came with .NET 9 and 10, as far as we use them.</summary>
internal static class Net8Extensions
{
    extension(Convert)
    {
        public static string ToHexStringLower(ReadOnlySpan<byte> bytes) =>
            Convert.ToHexString(bytes).ToLowerInvariant();
    }

    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));

    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(this IEnumerable<T> items, Func<T, TKey> key) =>
        items.GroupBy(key, (same, group) => KeyValuePair.Create(same, group.Count()));

    public static IEnumerable<KeyValuePair<TKey, TSum>> AggregateBy<T, TKey, TSum>(
        this IEnumerable<T> items,
        Func<T, TKey> key,
        TSum seed,
        Func<TSum, T, TSum> add
    ) => items.GroupBy(key, (same, group) => KeyValuePair.Create(same, group.Aggregate(seed, add)));
}
