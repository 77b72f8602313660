using System.Runtime.CompilerServices;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Spectrum;

/// <summary>Writes y = A·x for a symmetric positive semi-definite A.</summary>
internal delegate void SymmetricProduct(ReadOnlySpan<double> x, Span<double> y);

/// <summary>Eigenvalues, descending, and their unit eigenvectors as rows.</summary>
internal readonly record struct Eigenpairs(double[] Values, Dense Vectors);

/// <summary>
/// The Lanczos iteration with full reorthogonalisation. It sees a repeated eigenvalue only once, so a caller that asks
/// for more than one pair must verify the answer.
/// </summary>
internal static class Lanczos
{
    /// <summary>
    /// The residual ‖Av − λv‖ at which a pair has converged, as a fraction of the largest eigenvalue.
    /// </summary>
    public const double Tolerance = 1e-13;

    private const int MostSteps = 500;

    /// <summary>The largest pairs; null where the iteration finds fewer or they do not converge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Eigenpairs? Largest(SymmetricProduct multiply, int size, int count)
    {
        var limit = Math.Min(size, MostSteps + (3 * count));
        using var workspace = new Workspace(1, limit + 1, size);
        var basis = workspace[0];
        double[] diagonal = new double[limit],
            beside = new double[limit],
            overlaps = new double[limit];
        Start(basis.Row(0));

        // A check costs about as much as eight steps, so the first waits until a typical market has converged.
        var (nextCheck, scale) = (count == 1 ? 8 : 20 + (3 * count), 0.0);
        for (var k = 1; k <= limit; k++)
        {
            Span<double> current = basis.Row(k - 1),
                next = basis.Row(k);
            multiply(current, next);
            diagonal[k - 1] = Vectors.Dot(current, next);
            Vectors.AddScaled(-diagonal[k - 1], current, next);
            if (k > 1)
            {
                Vectors.AddScaled(-beside[k - 2], basis.Row(k - 2), next);
            }

            MatrixVector.Multiply(basis.SliceRows(0, k), next, overlaps);
            for (var i = 0; i < k; i++)
            {
                Vectors.AddScaled(-overlaps[i], basis.Row(i), next);
            }

            beside[k - 1] = Math.Sqrt(Vectors.Dot(next, next));
            scale = Math.Max(scale, diagonal[k - 1]);
            var exhausted = k == limit || !(beside[k - 1] > Tolerance * scale);
            if (exhausted || k == nextCheck)
            {
                var pairs =
                    k < count
                        ? null
                        : Converged(
                            new(diagonal.AsSpan(0, k), beside.AsSpan(0, k - 1)),
                            beside[k - 1],
                            basis.SliceRows(0, k),
                            count
                        );
                if (exhausted || pairs is not null)
                {
                    return pairs;
                }

                nextCheck += Math.Max(3, k / 5);
            }

            Vectors.Scale(1 / beside[k - 1], next);
        }

        return null;
    }

    /// <summary>
    /// A fixed pseudo-random unit vector, so that results repeat and no structure in the matrix is orthogonal to it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Start(Span<double> vector)
    {
        var state = 1UL;
        foreach (ref var element in vector)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            element = (long)state;
        }

        Vectors.Scale(1 / Math.Sqrt(Vectors.Dot(vector, vector)), vector);
    }

    private static Eigenpairs? Converged(Tridiagonal projection, double coupling, Dense basis, int count)
    {
        var values = projection.LargestValues(count);
        var coordinates = new Dense(count, basis.Rows);
        for (var i = count - 1; i >= 0; i--)
        {
            projection.Vector(values[i], coordinates.Row(i));
            if (!(coupling * Math.Abs(coordinates[i, basis.Rows - 1]) <= Tolerance * values[0]))
            {
                return null;
            }
        }

        return new(values, coordinates * basis);
    }
}
