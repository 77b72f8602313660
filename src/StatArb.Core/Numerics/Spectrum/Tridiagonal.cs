using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Spectrum;

/// <summary>
/// The largest eigenpairs of a positive semi-definite tridiagonal matrix T, each in time linear in its size.
/// </summary>
/// <param name="diagonal">The n elements of the diagonal.</param>
/// <param name="beside">The n − 1 elements beside it, all above 0.</param>
internal readonly ref struct Tridiagonal(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> beside)
{
    private const int Bisections = 28;
    private const int MostRefinements = 5;

    private readonly ReadOnlySpan<double> _diagonal = diagonal;
    private readonly ReadOnlySpan<double> _beside = beside;

    /// <summary>The largest eigenvalues, descending, to about eight digits of the first.</summary>
    public double[] EstimateLargest(int count)
    {
        var width = UpperBound();
        var low = new double[count];
        var middles = new double[InWholeVectors(count)];
        var above = new long[middles.Length];
        for (var step = 0; step < Bisections; step++)
        {
            width /= 2;
            for (var j = 0; j < count; j++)
            {
                middles[j] = low[j] + width;
            }

            CountAbove(middles, above);
            for (var j = 0; j < count; j++)
            {
                low[j] = above[j] > j ? middles[j] : low[j];
            }
        }

        return low;
    }

    /// <summary>
    /// Improves an estimate by Rayleigh quotients until it is an eigenvalue, and writes its unit eigenvector. In a
    /// cluster that the estimates do not resolve, two of them may end at the same pair.
    /// </summary>
    public double Refine(double estimate, double largest, Span<double> vector)
    {
        var value = estimate;
        for (var step = 0; step < MostRefinements; step++)
        {
            var mismatch = SolveTwisted(value, vector);
            var length = Vectors.Normalize(vector);
            value += mismatch / (length * length);
            if (Math.Abs(mismatch) / length <= 4 * DenseOperations.Epsilon * largest)
            {
                break;
            }
        }

        return value;
    }

    /// <summary>
    /// Whether no more eigenvalues exceed each of these, by the margin, than there are values before it.
    /// </summary>
    public bool AreLargest(double[] values, double margin)
    {
        var thresholds = new double[InWholeVectors(values.Length)];
        for (var j = 0; j < values.Length; j++)
        {
            thresholds[j] = values[j] + margin;
        }

        var above = new long[thresholds.Length];
        CountAbove(thresholds, above);
        return Enumerable.Range(0, values.Length).All(j => above[j] <= j);
    }

    private static int InWholeVectors(int count) =>
        (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    private static double NotZero(double pivot, double size) => pivot != 0 ? pivot : 1e-30 * size;

    /// <summary>Gershgorin's bound on the eigenvalues.</summary>
    private double UpperBound()
    {
        var bound = 0.0;
        for (var i = 0; i < _diagonal.Length; i++)
        {
            bound = Math.Max(bound, _diagonal[i] + Beside(i - 1) + Beside(i));
        }

        return bound;
    }

    /// <summary>The element between rows i and i + 1; 0 beyond the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Beside(int i) => (uint)i < (uint)_beside.Length ? _beside[i] : 0;

    /// <summary>
    /// The number of eigenvalues above each λ, which is that of the positive pivots of T − λI. The counts advance
    /// together to hide the divisions' latency.
    /// </summary>
    private void CountAbove(ReadOnlySpan<double> thresholds, Span<long> counts)
    {
        var shifts = MemoryMarshal.Cast<double, Vector<double>>(thresholds);
        var above = MemoryMarshal.Cast<long, Vector<long>>(counts);
        Span<Vector<double>> pivots = stackalloc Vector<double>[shifts.Length];
        pivots.Fill(Vector<double>.One);
        above.Clear();
        for (var i = 0; i < _diagonal.Length; i++)
        {
            var element = new Vector<double>(_diagonal[i]);
            var square = new Vector<double>(Beside(i - 1) * Beside(i - 1));
            for (var j = 0; j < pivots.Length; j++)
            {
                // A zero pivot makes the next one −∞ and the one after it finite again, which counts correctly.
                var pivot = element - shifts[j] - (square / pivots[j]);
                pivots[j] = pivot;

                // A true comparison is −1.
                above[j] -= Vector.GreaterThanOrEqual(pivot, Vector<double>.Zero);
            }
        }
    }

    /// <summary>
    /// Writes the z for which (T − λI)z is 0 in all rows but one, where z is 1, and returns that row's value.
    /// Elimination runs from both ends, and z grows outwards from the row where the two agree best.
    /// </summary>
    private double SolveTwisted(double value, Span<double> z)
    {
        var n = _diagonal.Length;
        using var workspace = new Workspace(1, 2, n);
        var down = workspace[0].Row(0);
        var up = workspace[0].Row(1);
        var pivotDown = 1.0;
        var pivotUp = 1.0;
        for (var i = 0; i < n; i++)
        {
            var j = n - 1 - i;
            pivotDown = NotZero(_diagonal[i] - value - (Beside(i - 1) * Beside(i - 1) / pivotDown), value);
            pivotUp = NotZero(_diagonal[j] - value - (Beside(j) * Beside(j) / pivotUp), value);
            down[i] = pivotDown;
            up[j] = pivotUp;
        }

        var twist = 0;
        var least = double.PositiveInfinity;
        for (var i = 0; i < n; i++)
        {
            var mismatch = down[i] + up[i] - (_diagonal[i] - value);
            if (Math.Abs(mismatch) < Math.Abs(least))
            {
                twist = i;
                least = mismatch;
            }
        }

        z[twist] = 1;
        for (var i = twist - 1; i >= 0; i--)
        {
            z[i] = -_beside[i] / down[i] * z[i + 1];
        }

        for (var i = twist + 1; i < n; i++)
        {
            z[i] = -_beside[i - 1] / up[i] * z[i - 1];
        }

        return least;
    }
}
