namespace StatArb.Core.Data.Reading.Bytes;

/// <summary>Lets the start of any stream be looked at before it is read. The stream is left open.</summary>
internal sealed class PeekStream(Stream inner) : ForwardStream
{
    private ReadOnlyMemory<byte> _ahead;

    /// <summary>The next bytes; fewer than asked for only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_ahead.Length < count)
        {
            var bytes = new byte[count];
            _ahead.CopyTo(bytes);
            var read = inner.ReadAtLeast(bytes.AsSpan(_ahead.Length), count - _ahead.Length, throwOnEndOfStream: false);
            _ahead = bytes.AsMemory(0, _ahead.Length + read);
        }

        return _ahead.Span[..Math.Min(count, _ahead.Length)];
    }

    public override int Read(Span<byte> buffer) => _ahead.IsEmpty ? inner.Read(buffer) : Take(ref _ahead, buffer);

    /// <summary>The content, seekable and at position 0: the original, or else a copy in memory.</summary>
    public Stream ToSeekable()
    {
        if (inner.CanSeek && inner.Position == _ahead.Length)
        {
            inner.Position = 0;
            return inner;
        }

        var copy = new MemoryStream();
        CopyTo(copy);
        copy.Position = 0;
        return copy;
    }
}
