using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StatArb.Core.Numerics.Kernels;

/// <summary>
/// A symmetric matrix, laid out for many products with a vector. Those are bound by the cache's bandwidth, so it holds
/// only U, where A = U + Uᵀ, in the very order in which a product reads it: four rows at a time, and of those a vector
/// at a time, from the diagonal on. It is padded with zeros, and borrows its memory until it is disposed.
/// </summary>
internal sealed class PackedSymmetric : IDisposable
{
    private const int StripRows = 4;

    // Rows start at a multiple of this, and are padded to one, so that vectors of every width fill them.
    private const int Alignment = 8;

    private readonly int _size;
    private readonly double[] _buffer;

    // Parts of the buffer: the padded input and output of a product, as two rows, and U as one.
    private readonly Dense _vectors;
    private readonly Dense _elements;

    /// <param name="matrix">Only its upper triangle is read.</param>
    public PackedSymmetric(Dense matrix)
    {
        _size = matrix.Rows;
        var padded = (_size + Alignment - 1) / Alignment * Alignment;
        var length = checked(padded / 2 * (padded + Alignment));
        _buffer = Workspace.RentAligned((2 * padded) + length, out var start);
        _vectors = new Dense(_buffer, start, 2, padded, padded).Clear();
        _elements = new Dense(_buffer, start + (2 * padded), 1, length, length);
        var kernel = new Packing(matrix, _elements, _vectors.SliceRows(0, 1));
        Simd.Run(ref kernel, int.MaxValue);
    }

    /// <summary>y = A·x.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        x[.._size].CopyTo(_vectors.Row(0));
        _vectors.Row(1).Clear();
        var kernel = new Product(_elements, _vectors);
        Simd.Run(ref kernel, int.MaxValue);
        _vectors.Row(1)[.._size].CopyTo(y);
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_buffer);

    /// <summary>Puts each row of U together in the scratch row, and deals it out to its places.</summary>
    private readonly struct Packing(Dense matrix, Dense elements, Dense scratch) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TV>()
            where TV : struct, ISimd<TV>
        {
            var row = scratch.Row(0);
            var strip = elements.Row(0);
            for (var i = 0; i < row.Length; i++)
            {
                var first = i / Alignment * Alignment;
                row[first..i].Clear();
                if (i < matrix.Rows)
                {
                    matrix.Row(i)[i..].CopyTo(row[i..]);
                    row[i] /= 2;
                }

                var count = row.Length - first;
                for (var j = 0; j < count; j += TV.Width)
                {
                    TV.Store(TV.Load(ref row[first], j), ref strip[i % StripRows * TV.Width], StripRows * j);
                }

                if (i % StripRows == StripRows - 1)
                {
                    strip = strip[(StripRows * count)..];
                }
            }
        }
    }

    /// <summary>Each element of U serves its row, for Ux, and its column, for Uᵀx.</summary>
    private readonly struct Product(Dense elements, Dense vectors) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public unsafe void Run<TV>()
            where TV : struct, ISimd<TV>
        {
            nint size = vectors.Columns;
            fixed (double* origin = &elements.Origin)
            fixed (double* x = vectors.Row(0))
            fixed (double* y = vectors.Row(1))
            {
                var block = origin;
                for (nint i = 0; i < size; i += StripRows)
                {
                    var x0 = TV.Broadcast(x[i]);
                    var x1 = TV.Broadcast(x[i + 1]);
                    var x2 = TV.Broadcast(x[i + 2]);
                    var x3 = TV.Broadcast(x[i + 3]);
                    TV y0 = default;
                    TV y1 = default;
                    TV y2 = default;
                    TV y3 = default;
                    for (var j = i / Alignment * Alignment; j < size; j += TV.Width)
                    {
                        var values = TV.Load(ref *x, j);
                        var u0 = TV.Load(ref *block, 0);
                        var u1 = TV.Load(ref *block, TV.Width);
                        var u2 = TV.Load(ref *block, 2 * TV.Width);
                        var u3 = TV.Load(ref *block, 3 * TV.Width);
                        y0 = TV.MultiplyAdd(u0, values, y0);
                        y1 = TV.MultiplyAdd(u1, values, y1);
                        y2 = TV.MultiplyAdd(u2, values, y2);
                        y3 = TV.MultiplyAdd(u3, values, y3);
                        var upper = TV.MultiplyAdd(u1, x1, u0 * x0);
                        var lower = TV.MultiplyAdd(u3, x3, u2 * x2);
                        TV.Store(upper + lower + TV.Load(ref *y, j), ref *y, j);
                        block += StripRows * TV.Width;
                    }

                    (Vector256.Load(y + i) + TV.Sums(y0, y1, y2, y3)).Store(y + i);
                }
            }
        }
    }
}
