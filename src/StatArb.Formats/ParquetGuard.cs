using System.Buffers.Binary;
using System.Reflection;
using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace StatArb.Formats;

/// <summary>
/// A view of a stream whose <see cref="ReadByte"/> throws at the end. Parquet.Net takes the usual −1 for one more byte
/// of a number, so on damaged metadata it would read on for ever.
/// </summary>
internal sealed class ParquetGuard(Stream inner) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    /// <summary>
    /// Parquet.Net parses the footer from a copy of its own, out of the guard's reach. So its parser, which is not
    /// public, is first run on the footer here. Under a version without that parser, this does nothing.
    /// </summary>
    public void CheckFooter()
    {
        var tail = new byte[8];
        Position = Math.Max(0, Length - tail.Length);
        ReadExactly(tail);
        var length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (!tail.AsSpan().EndsWith("PAR1"u8) || length <= 0 || length > Length - 12)
        {
            throw new InvalidDataException("the Parquet footer is missing or encrypted. The file may be cut short.");
        }

        var footer = new byte[length];
        Position = Length - tail.Length - length;
        ReadExactly(footer);
        Position = 0;
        var parse = typeof(FileMetaData).GetMethod("Read", BindingFlags.Static | BindingFlags.NonPublic);
        var reader = parse?.GetParameters() is [var parameter] ? parameter.ParameterType : null;
        if (parse is not null && reader?.GetConstructor([typeof(Stream)]) is { } create)
        {
            using var guarded = new ParquetGuard(new MemoryStream(footer));
            parse.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [create.Invoke([guarded])], null);
        }
    }

    public override int ReadByte()
    {
        // The parser recurses as deeply as the data says.
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var value = inner.ReadByte();
        return value >= 0 ? value : throw new EndOfStreamException("the Parquet metadata runs past its end.");
    }

    public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
