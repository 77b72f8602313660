using System.Buffers;
using System.Collections.Concurrent;
using System.IO.Compression;

namespace StatArb.Core.Data.Reading.Bytes;

/// <summary>The content of a gzip stream. Unpacking takes as long as parsing, so it runs ahead on a thread.</summary>
/// <remarks>
/// <see cref="GZipStream"/> takes a file that was cut short for a whole one. So a small gzip member is appended to the
/// input: its content comes out last only if everything before it was complete.
/// </remarks>
internal sealed class GzipContent : ForwardStream
{
    private const int BlockSize = 1 << 18;
    private const int BlocksAhead = 64;
    private const string Damaged = "the gzip data is damaged or cut short.";

    private readonly BlockingCollection<ArraySegment<byte>> _ready = new(BlocksAhead);
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _unpacking;
    private ArraySegment<byte> _current;
    private ReadOnlyMemory<byte> _unread;

    public GzipContent(PeekStream packed)
    {
        _unpacking = new(() => Unpack(packed), TaskCreationOptions.LongRunning);
        _unpacking.Start(TaskScheduler.Default);
    }

    private static ReadOnlySpan<byte> Seal => "complete"u8;

    public override int Read(Span<byte> buffer)
    {
        while (_unread.IsEmpty)
        {
            ArrayPool<byte>.Shared.Return(_current.Array ?? []);
            if (!_ready.TryTake(out _current, Timeout.Infinite))
            {
                // This throws what stopped the unpacking, if anything did.
                _unpacking.GetAwaiter().GetResult();
                return 0;
            }

            // Damage is told before what it garbles is read.
            _unread = _unpacking.IsFaulted ? default : _current;
        }

        return Take(ref _unread, buffer);
    }

    protected override void Dispose(bool disposing)
    {
        _stop.Cancel();
        _unpacking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        _stop.Dispose();
        _ready.Dispose();
        base.Dispose(disposing);
    }

    private static int Fill(Span<byte> block, GZipStream gzip)
    {
        try
        {
            return gzip.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException exception)
        {
            throw new InvalidDataException(Damaged, exception);
        }
    }

    private void Unpack(PeekStream packed)
    {
        using var input = new Sealed(packed);
        using var gzip = new GZipStream(input, CompressionMode.Decompress);
        try
        {
            // A block's last bytes could be the seal, so they are held back for the block after.
            byte[] heldBack = [];
            var unpacked = 0L;
            var isLast = false;
            while (!isLast)
            {
                var block = ArrayPool<byte>.Shared.Rent(BlockSize);
                heldBack.CopyTo(block, 0);
                var length = heldBack.Length + Fill(block.AsSpan(heldBack.Length), gzip);
                isLast = length < block.Length;
                heldBack = isLast && input.IsInPadding() ? [] : block[Math.Max(0, length - Seal.Length)..length];
                if (isLast && !input.IsInPadding() && !Seal.SequenceEqual(heldBack))
                {
                    throw new InvalidDataException(Damaged);
                }

                unpacked += length;
                Limits.CheckUnpacked(unpacked, input.BytesRead);
                _ready.Add(new(block, 0, length - heldBack.Length), _stop.Token);
            }
        }
        finally
        {
            _ready.CompleteAdding();
        }
    }

    /// <summary>A stream followed by the seal, gzipped.</summary>
    private sealed class Sealed(PeekStream inner) : ForwardStream
    {
        // Header, one stored block, CRC-32 and length.
        private ReadOnlyMemory<byte> _member = (byte[])
            [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF, 1, 8, 0, 0xF7, 0xFF, .. Seal, 0x23, 0xD0, 0x67, 0x42, 8, 0, 0, 0];

        private bool _gaveOnlyZeros;

        public long BytesRead { get; private set; }

        /// <summary>Whether unpacking stopped short of the seal at zeros that run to the end, as on a tape.</summary>
        public bool IsInPadding()
        {
            var rest = new byte[4096];
            while (_gaveOnlyZeros && !inner.Peek(1).IsEmpty)
            {
                _gaveOnlyZeros = !rest.AsSpan(0, inner.Read(rest)).ContainsAnyExcept((byte)0);
            }

            return _gaveOnlyZeros;
        }

        public override int Read(Span<byte> buffer)
        {
            // Closing zeros are given by themselves, so that it is known whether anything else was left unread.
            var beforeZeros = inner.Peek(buffer.Length).TrimEnd((byte)0).Length;
            var count = inner.Read(beforeZeros > 0 ? buffer[..beforeZeros] : buffer);
            _gaveOnlyZeros = count > 0 && beforeZeros == 0;
            BytesRead += count;
            return count > 0 ? count : Take(ref _member, buffer);
        }
    }
}
