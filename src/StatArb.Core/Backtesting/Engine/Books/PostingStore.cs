namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Keeps the days' postings end to end in large arrays, which is much quicker than an array for each day.
/// </summary>
internal sealed class PostingStore
{
    private const int LargestChunk = 1 << 16;

    private Posting[] _chunk = [];
    private int _used;

    public ReadOnlyMemory<Posting> Keep(ReadOnlySpan<Posting> postings)
    {
        if (_used + postings.Length > _chunk.Length)
        {
            var size = Math.Max(postings.Length, Math.Min(4 * _chunk.Length, LargestChunk));
            _chunk = GC.AllocateUninitializedArray<Posting>(size);
            _used = 0;
        }

        var kept = _chunk.AsMemory(_used, postings.Length);
        postings.CopyTo(kept.Span);
        _used += postings.Length;
        return kept;
    }
}
