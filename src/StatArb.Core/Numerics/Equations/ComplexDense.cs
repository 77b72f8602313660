using System.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>A complex matrix as two real ones, so that the real kernels serve it.</summary>
internal readonly record struct ComplexDense(Dense Real, Dense Imaginary)
{
    public ComplexDense(Dense real)
        : this(real, new(real.Rows, real.Columns)) { }

    public Complex this[int row, int column]
    {
        get => new(Real[row, column], Imaginary[row, column]);
        set
        {
            Real[row, column] = value.Real;
            Imaginary[row, column] = value.Imaginary;
        }
    }

    public static ComplexDense operator *(ComplexDense a, ComplexDense b) =>
        new(
            (a.Real * b.Real).AddProduct(-1, a.Imaginary, b.Imaginary),
            (a.Real * b.Imaginary).AddProduct(1, a.Imaginary, b.Real)
        );

    /// <summary>The conjugate transpose.</summary>
    public ComplexDense Adjoint() => new(Real.Transpose(), -1 * Imaginary.Transpose());

    public ComplexDense Slice(int row, int rows, int column, int columns) =>
        new(Real.Slice(row, rows, column, columns), Imaginary.Slice(row, rows, column, columns));

    /// <summary>this[row, from..] += scale·source[sourceRow, from..].</summary>
    public void AddToRow(int row, Complex scale, ComplexDense source, int sourceRow, int from = 0)
    {
        var real = Real.Row(row)[from..];
        var imaginary = Imaginary.Row(row)[from..];
        var x = source.Real.Row(sourceRow)[from..];
        var y = source.Imaginary.Row(sourceRow)[from..];
        Vectors.AddScaled(scale.Real, x, real);
        Vectors.AddScaled(scale.Real, y, imaginary);
        if (scale.Imaginary != 0)
        {
            Vectors.AddScaled(-scale.Imaginary, y, real);
            Vectors.AddScaled(scale.Imaginary, x, imaginary);
        }
    }
}
