using System.Diagnostics.CodeAnalysis;

namespace StatArb.Core.Data.Reading.Cells;

internal static class SpanLookup
{
    /// <summary>Looks a cell's text up without making a string of it, where the runtime can.</summary>
    public static bool TryGetBySpan<T>(
        this Dictionary<string, T> dictionary,
        ReadOnlySpan<char> key,
        [MaybeNullWhen(false)] out T value
    )
    {
#if NET9_0_OR_GREATER
        return dictionary.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out value);
#else
        return dictionary.TryGetValue(key.ToString(), out value);
#endif
    }
}
