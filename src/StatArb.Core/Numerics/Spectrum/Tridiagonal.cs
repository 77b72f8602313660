using System.Runtime.CompilerServices;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Spectrum;

/// <summary>
/// The largest eigenpairs of a positive semi-definite tridiagonal matrix, each in time linear in its size.
/// </summary>
/// <param name="diagonal">The n elements of the diagonal.</param>
/// <param name="beside">The n − 1 elements beside it, all above 0.</param>
internal readonly ref struct Tridiagonal(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> beside)
{
    private const int Bisections = 54;

    private readonly ReadOnlySpan<double> _diagonal = diagonal,
        _beside = beside;

    /// <summary>
    /// Bisects on the signs of the pivots of T − λI. The searches advance together to hide the divisions' latency.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] LargestValues(int count)
    {
        var width = 0.0;
        for (var i = 0; i < _diagonal.Length; i++)
        {
            width = Math.Max(
                width,
                _diagonal[i] + (i > 0 ? _beside[i - 1] : 0) + (i < _beside.Length ? _beside[i] : 0)
            );
        }

        double[] low = new double[count],
            pivots = new double[count];
        var above = new int[count];
        for (var step = 0; step < Bisections; step++)
        {
            width /= 2;
            Array.Fill(pivots, 1);
            Array.Clear(above);
            for (var i = 0; i < _diagonal.Length; i++)
            {
                double shifted = _diagonal[i] - width,
                    square = i > 0 ? _beside[i - 1] * _beside[i - 1] : 0;
                for (var j = 0; j < pivots.Length; j++)
                {
                    // A zero pivot makes the next one −∞ and the one after it finite again, which counts correctly.
                    var pivot = pivots[j] = shifted - low[j] - (square / pivots[j]);
                    above[j] += pivot >= 0 ? 1 : 0;
                }
            }

            for (var j = 0; j < count; j++)
            {
                low[j] += above[j] > j ? width : 0;
            }
        }

        return low;
    }

    /// <summary>
    /// Writes the unit eigenvector of an eigenvalue by a twisted factorisation: elimination runs from both ends, and
    /// the vector grows outwards from the row where the two agree best. Vectors of nearly equal eigenvalues are not
    /// orthogonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Vector(double value, Span<double> vector)
    {
        var n = _diagonal.Length;
        double[] down = new double[n],
            up = new double[n];
        for (int i = 0, j = n - 1; i < n; i++, j--)
        {
            down[i] = NotZero(
                _diagonal[i] - value - (i > 0 ? _beside[i - 1] * _beside[i - 1] / down[i - 1] : 0),
                value
            );
            up[j] = NotZero(_diagonal[j] - value - (i > 0 ? _beside[j] * _beside[j] / up[j + 1] : 0), value);
        }

        var (twist, least) = (0, double.PositiveInfinity);
        for (var i = 0; i < n; i++)
        {
            if (Math.Abs(down[i] + up[i] - (_diagonal[i] - value)) is var mismatch && mismatch < least)
            {
                (twist, least) = (i, mismatch);
            }
        }

        vector[twist] = 1;
        for (var i = twist - 1; i >= 0; i--)
        {
            vector[i] = -_beside[i] / down[i] * vector[i + 1];
        }

        for (var i = twist + 1; i < n; i++)
        {
            vector[i] = -_beside[i - 1] / up[i] * vector[i - 1];
        }

        Vectors.Scale(1 / Math.Sqrt(Vectors.Dot(vector, vector)), vector);
    }

    private static double NotZero(double pivot, double size) => pivot != 0 ? pivot : 1e-30 * size;
}
