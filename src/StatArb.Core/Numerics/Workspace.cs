using System.Buffers;
using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics;

/// <summary>
/// Scratch matrices of one shape, borrowed from the shared pool until disposed. Their contents start undefined.
/// </summary>
internal readonly ref struct Workspace
{
    private const int DoublesPerCacheLine = 8;

    private readonly double[] _buffer;
    private readonly int _start;
    private readonly int _rows;
    private readonly int _columns;
    private readonly int _stride;

    public Workspace(int count, int rows, int columns)
    {
        _rows = rows;
        _columns = columns;
        _stride = (columns + DoublesPerCacheLine - 1) / DoublesPerCacheLine * DoublesPerCacheLine;
        _buffer = RentAligned(checked(count * rows * _stride), out _start);
    }

    public Dense this[int index] => new(_buffer, _start + (index * _rows * _stride), _rows, _columns, _stride);

    /// <summary>
    /// An array from the shared pool, with room for this many elements from a start on a cache line. Should the
    /// collector move it, only speed is lost.
    /// </summary>
    public static unsafe double[] RentAligned(int length, out int start)
    {
        var buffer = ArrayPool<double>.Shared.Rent(checked(length + DoublesPerCacheLine));
        var address = (nint)Unsafe.AsPointer(ref buffer[0]);
        start = (int)(-address / sizeof(double)) & (DoublesPerCacheLine - 1);
        return buffer;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_buffer);
}
