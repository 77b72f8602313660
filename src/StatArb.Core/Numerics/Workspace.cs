using System.Buffers;
using System.Runtime.CompilerServices;

namespace StatArb.Core.Numerics;

/// <summary>
/// Scratch matrices of one shape, borrowed from the shared pool until disposed. Their contents start undefined.
/// </summary>
internal readonly ref struct Workspace
{
    private const int Line = 8;

    private readonly double[] _buffer;
    private readonly int _start,
        _rows,
        _columns,
        _stride;

    public unsafe Workspace(int count, int rows, int columns)
    {
        (_rows, _columns, _stride) = (rows, columns, (columns + Line - 1) / Line * Line);
        _buffer = ArrayPool<double>.Shared.Rent(checked((count * rows * _stride) + Line));

        // Rows start on cache lines. Should the collector move the buffer, only speed is lost.
        _start = (int)(-(nint)Unsafe.AsPointer(ref _buffer[0]) / sizeof(double)) & (Line - 1);
    }

    public Dense this[int index] => new(_buffer, _start + (index * _rows * _stride), _rows, _columns, _stride);

    public void Dispose() => ArrayPool<double>.Shared.Return(_buffer);
}
