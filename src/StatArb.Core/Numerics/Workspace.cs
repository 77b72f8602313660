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

    public unsafe Workspace(int count, int rows, int columns)
    {
        _rows = rows;
        _columns = columns;
        _stride = (columns + DoublesPerCacheLine - 1) / DoublesPerCacheLine * DoublesPerCacheLine;
        _buffer = ArrayPool<double>.Shared.Rent(checked((count * rows * _stride) + DoublesPerCacheLine));

        // Rows start on cache lines. Should the collector move the buffer, only speed is lost.
        var address = (nint)Unsafe.AsPointer(ref _buffer[0]);
        _start = (int)(-address / sizeof(double)) & (DoublesPerCacheLine - 1);
    }

    public Dense this[int index] => new(_buffer, _start + (index * _rows * _stride), _rows, _columns, _stride);

    public void Dispose() => ArrayPool<double>.Shared.Return(_buffer);
}
