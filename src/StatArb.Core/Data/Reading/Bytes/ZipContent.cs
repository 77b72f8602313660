namespace StatArb.Core.Data.Reading.Bytes;

/// <summary>The content of a zip entry, checked against its CRC-32, which the framework ignores.</summary>
internal sealed class ZipContent(Stream inner, uint expected) : ForwardStream
{
    private static readonly uint[] Table = [.. Enumerable.Range(0, 256).Select(Remainder)];

    private uint _crc = uint.MaxValue;

    public override int Read(Span<byte> buffer)
    {
        var count = inner.Read(buffer);
        var crc = _crc;
        foreach (var value in buffer[..count])
        {
            crc = Table[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        _crc = crc;
        return count > 0 || buffer.IsEmpty || ~crc == expected
            ? count
            : throw new InvalidDataException("the zip data is damaged: its checksum is wrong.");
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private static uint Remainder(int value)
    {
        var crc = (uint)value;
        for (var bit = 0; bit < 8; bit++)
        {
            crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
        }

        return crc;
    }
}
