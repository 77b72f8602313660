using System.Buffers;
using System.IO.Compression;
using System.Runtime.ExceptionServices;

namespace StatArb.Core.Data.Reading.Bytes;

/// <summary>
/// The content of a gzip stream. Unpacking takes as long as parsing, so past the first block it runs ahead on a thread
/// of its own.
/// </summary>
/// <remarks>
/// <see cref="GZipStream"/> takes a file that was cut short for a whole one. So a small gzip member is appended to the
/// input: its content comes out last only if everything before it was complete.
/// </remarks>
internal sealed class GzipContent : ForwardStream
{
    private const int BlockSize = 1 << 18,
        BlocksAhead = 64;

    private readonly Sealed _packed;
    private readonly GZipStream _gzip;
    private readonly byte[] _heldBack = new byte[Seal.Length];

    // The queue is also the lock for itself and for the three fields below it.
    private readonly Queue<Block> _ready = new();
    private bool _ended,
        _disposed;
    private ExceptionDispatchInfo? _failure;

    private readonly Thread? _thread;
    private long _unpacked;
    private Block? _current;
    private ReadOnlyMemory<byte> _unread;

    public GzipContent(Stream packed)
    {
        _packed = new(packed);
        _gzip = new(_packed, CompressionMode.Decompress);
        if (UnpackBlock())
        {
            _thread = new(UnpackRest) { IsBackground = true };
            _thread.Start();
        }
    }

    private static ReadOnlySpan<byte> Seal => "complete"u8;

    public override int Read(Span<byte> buffer)
    {
        while (_unread.IsEmpty && NextBlock()) { }

        return Take(ref _unread, buffer);
    }

    protected override void Dispose(bool disposing)
    {
        lock (_ready)
        {
            _disposed = true;
            Monitor.PulseAll(_ready);
        }

        _thread?.Join();
        _gzip.Dispose();
        _packed.Dispose();
        base.Dispose(disposing);
    }

    private bool NextBlock()
    {
        if (_current is not null)
        {
            ArrayPool<byte>.Shared.Return(_current.Bytes);
        }

        lock (_ready)
        {
            while (!_ready.TryDequeue(out _current) && !_ended)
            {
                Monitor.Wait(_ready);
            }

            _failure?.Throw();
            Monitor.PulseAll(_ready);
        }

        _unread = _current?.Bytes.AsMemory(0, _current.Length) ?? default;
        return _current is not null;
    }

    private void UnpackRest()
    {
        while (UnpackBlock()) { }
    }

    /// <summary>Queues the next block, or the failure to get it. Returns whether to go on.</summary>
    private bool UnpackBlock()
    {
        Block? block = null;
        ExceptionDispatchInfo? failure = null;
        try
        {
            block = Unpack();
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        lock (_ready)
        {
            if (block is not null)
            {
                _ready.Enqueue(block);
            }

            (_failure, _ended) = (failure, block?.IsLast ?? true);
            Monitor.PulseAll(_ready);
            while (_ready.Count >= BlocksAhead && !_disposed)
            {
                Monitor.Wait(_ready);
            }

            return !_ended && !_disposed;
        }
    }

    /// <summary>The next block. Its last bytes could be the seal, so they are held back for the block after.</summary>
    private Block Unpack()
    {
        const string Damaged = "the gzip data is damaged or cut short.";
        var bytes = ArrayPool<byte>.Shared.Rent(BlockSize);
        var length = _unpacked == 0 ? 0 : Seal.Length;
        _heldBack.CopyTo(bytes, 0);
        try
        {
            length += _gzip.ReadAtLeast(bytes.AsSpan(length), bytes.Length - length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException(Damaged, exception);
        }

        var isLast = length < bytes.Length;
        if (isLast && !bytes.AsSpan(0, length).EndsWith(Seal))
        {
            throw new InvalidDataException(Damaged);
        }

        length -= Seal.Length;
        bytes.AsSpan(length, Seal.Length).CopyTo(_heldBack);
        _unpacked += length;
        Limits.CheckUnpacked(_unpacked, _packed.BytesRead);
        return new(bytes, length, isLast);
    }

    private sealed record Block(byte[] Bytes, int Length, bool IsLast);

    /// <summary>A stream followed by the seal, gzipped.</summary>
    private sealed class Sealed(Stream inner) : ForwardStream
    {
        // ColumnHeadings, one stored block, CRC-32 and length.
        private ReadOnlyMemory<byte> _member = (byte[])
            [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF, 1, 8, 0, 0xF7, 0xFF, .. Seal, 0x23, 0xD0, 0x67, 0x42, 8, 0, 0, 0];

        public long BytesRead { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var count = inner.Read(buffer);
            BytesRead += count;
            return count > 0 ? count : Take(ref _member, buffer);
        }
    }
}
