using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics;

/// <summary>
/// A mutable row-major view of an array: the matrix that the kernels work on. It never crosses the public API.
/// Operators allocate their result; a dimension may be zero.
/// </summary>
internal readonly struct Dense
{
    private readonly double[] _data;
    private readonly int _offset;

    public Dense(int rows, int columns)
        : this(new double[checked(rows * columns)], 0, rows, columns, columns) { }

    public Dense(double[] data, int offset, int rows, int columns, int stride)
    {
        // The kernels do not check bounds, so every view is checked here.
        var isEmpty = rows == 0 || columns == 0;
        var end = offset + ((long)(rows - 1) * stride) + columns;
        if (offset < 0 || rows < 0 || columns < 0 || stride < columns || (!isEmpty && end > data.Length))
        {
            throw new ArgumentException("The view does not fit in its array.", nameof(data));
        }

        _data = data;
        _offset = offset;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance between the starts of two rows, in elements.</summary>
    public int Stride { get; }

    /// <summary>Element [0, 0], unchecked, for the kernels.</summary>
    public ref double Origin => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_data), _offset);

    public ref double this[int row, int column] => ref _data[_offset + (row * Stride) + column];

    public static Dense operator *(Dense a, Dense b) => new Dense(a.Rows, b.Columns).AddProduct(1, a, b);

    public static Dense operator +(Dense a, Dense b) => a.Copy().Add(1, b);

    public static Dense operator -(Dense a, Dense b) => a.Copy().Add(-1, b);

    public static Dense operator *(double scale, Dense a) => new Dense(a.Rows, a.Columns).Add(scale, a);

    public static double[] operator *(Dense a, double[] x)
    {
        var y = new double[a.Rows];
        MatrixVector.Multiply(a, x, y);
        return y;
    }

    public static Dense Identity(int size) => new Dense(size, size).AddToDiagonal(1);

    public static Dense From(Matrix<double> matrix) =>
        new(matrix.ToRowMajorArray(), 0, matrix.RowCount, matrix.ColumnCount, matrix.ColumnCount);

    /// <summary>A view of an array as one row.</summary>
    public static Dense RowOf(double[] values) => new(values, 0, 1, values.Length, values.Length);

    public Span<double> Row(int row) => Columns == 0 ? default : _data.AsSpan(_offset + (row * Stride), Columns);

    /// <summary>How far from <see cref="Origin"/> a row starts. A row beyond the last counts as the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint OffsetOfRowOrLast(int row) => (nint)Math.Min(row, Rows - 1) * Stride;

    /// <summary>A view of a block; writes go through to this matrix.</summary>
    public Dense Slice(int row, int rows, int column, int columns)
    {
        if (row < 0 || column < 0 || row + rows > Rows || column + columns > Columns)
        {
            throw new ArgumentOutOfRangeException(nameof(row), "The block does not fit in the matrix.");
        }

        return new(_data, _offset + (row * Stride) + column, rows, columns, Stride);
    }

    public Dense SliceRows(int row, int rows) => Slice(row, rows, 0, Columns);

    public Dense Copy() => CopyTo(new Dense(Rows, Columns));

    public Dense CopyTo(Dense target)
    {
        for (var i = 0; i < Rows; i++)
        {
            Row(i).CopyTo(target.Row(i));
        }

        return target;
    }

    public double[] Column(int column)
    {
        var values = new double[Rows];
        CopyColumn(column, values);
        return values;
    }

    public void CopyColumn(int column, Span<double> target)
    {
        var data = _data;
        var stride = Stride;
        var at = _offset + column;
        foreach (ref var value in target[..Rows])
        {
            value = data[at];
            at += stride;
        }
    }

    public double[] Diagonal()
    {
        var values = new double[Rows];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = this[i, i];
        }

        return values;
    }

    public Dense SelectColumns(ReadOnlySpan<int> columns)
    {
        var result = new Dense(Rows, columns.Length);
        for (var i = 0; i < Rows; i++)
        {
            var source = Row(i);
            var target = result.Row(i);
            for (var j = 0; j < columns.Length; j++)
            {
                target[j] = source[columns[j]];
            }
        }

        return result;
    }

    public Dense Transpose() => new Dense(Columns, Rows).SetTranspose(this);

    public double[] ToColumnMajor() => Transpose()._data;

    public Matrix<double> ToMatrix() => Matrix<double>.Build.Dense(Rows, Columns, ToColumnMajor());

    public double FrobeniusNorm()
    {
        var sum = 0.0;
        for (var i = 0; i < Rows; i++)
        {
            sum += Vectors.Dot(Row(i), Row(i));
        }

        return Math.Sqrt(sum);
    }

    /// <summary>this = 0, in place.</summary>
    public Dense Clear()
    {
        for (var i = 0; i < Rows; i++)
        {
            Row(i).Clear();
        }

        return this;
    }

    /// <summary>this += scale·other, in place.</summary>
    public Dense Add(double scale, Dense other)
    {
        for (var i = 0; i < Rows; i++)
        {
            Vectors.AddScaled(scale, other.Row(i), Row(i));
        }

        return this;
    }

    /// <summary>this += value·I, in place.</summary>
    public Dense AddToDiagonal(double value)
    {
        for (var i = 0; i < Rows; i++)
        {
            this[i, i] += value;
        }

        return this;
    }

    /// <summary>Subtracts from each column its mean, in place, and returns the means.</summary>
    public double[] CentreColumns()
    {
        var means = new ColumnMoments(this).Means.ToArray();
        for (var i = 0; i < Rows; i++)
        {
            Vectors.AddScaled(-1, means, Row(i));
        }

        return means;
    }

    /// <summary>Replaces each column by its running sum, in place.</summary>
    public Dense Accumulate()
    {
        for (var i = 1; i < Rows; i++)
        {
            Vectors.AddScaled(1, Row(i - 1), Row(i));
        }

        return this;
    }

    /// <summary>this = (this + thisᵀ)/2, in place.</summary>
    public Dense Symmetrize()
    {
        for (var i = 0; i < Rows; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var mean = 0.5 * (this[i, j] + this[j, i]);
                this[i, j] = mean;
                this[j, i] = mean;
            }
        }

        return this;
    }
}
