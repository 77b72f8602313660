using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Spectrum;

/// <summary>Writes y = A·x for a symmetric positive semi-definite A.</summary>
internal delegate void SymmetricProduct(ReadOnlySpan<double> x, Span<double> y);

/// <summary>Eigenvalues, descending, and their unit eigenvectors as rows.</summary>
internal readonly record struct Eigenpairs(double[] Values, Dense Vectors);

/// <summary>
/// The Lanczos iteration with full reorthogonalisation. It sees a repeated eigenvalue only once, so a caller that asks
/// for more than one pair must also ask <see cref="RulesOutCopies"/>. Nothing is carried from one call to the next.
/// </summary>
internal static class Lanczos
{
    /// <summary>
    /// The most that a pair's residual ‖Av − λv‖ may be, as a fraction of the largest eigenvalue.
    /// </summary>
    public const double Tolerance = 1e-13;

    /// <summary>The residual at which the iteration stops while it could go on. It costs a step or two more.</summary>
    private const double Aim = Tolerance / 20;

    /// <summary>Where an eigenvalue is repeated, the most that the chance of overlooking its copy may be.</summary>
    private const double ChanceOfMissing = 1e-5;

    private const int MostSteps = 500;

    /// <summary>The largest pairs; null where the iteration finds fewer or they do not converge.</summary>
    public static Eigenpairs? Largest(SymmetricProduct multiply, int size, int count)
    {
        var limit = Math.Min(size, MostSteps + (3 * count));
        using var workspace = new Workspace(1, limit + 1, size);
        var basis = workspace[0];
        var diagonal = new double[limit];
        var beside = new double[limit];
        var overlaps = new double[limit];
        Scatter(basis.Row(0), seed: 1);

        // A check costs a few steps, so the first waits until a typical market is close to converging. Its first
        // eigenvalue is far above the rest, and converges too fast to skip any check.
        var nextCheck = count == 1 ? 6 : 14 + (7 * count / 2);
        var scale = 0.0;
        for (var steps = 1; steps <= limit; steps++)
        {
            var latest = steps - 1;
            var known = basis.SliceRows(0, steps);
            var next = basis.Row(steps);
            multiply(known.Row(latest), next);
            diagonal[latest] = Vectors.Dot(known.Row(latest), next);
            Vectors.AddScaled(-diagonal[latest], known.Row(latest), next);
            if (latest > 0)
            {
                Vectors.AddScaled(-beside[latest - 1], known.Row(latest - 1), next);
            }

            ProjectOut(known, next, overlaps);
            beside[latest] = Vectors.Normalize(next);
            scale = Math.Max(scale, diagonal[latest]);
            var isExhausted = steps == limit || !(beside[latest] > Tolerance * scale);
            if (steps >= count && (isExhausted || steps == nextCheck))
            {
                var projection = new Tridiagonal(diagonal.AsSpan(0, steps), beside.AsSpan(0, latest));
                var coupling = beside[latest] / (isExhausted ? Tolerance : Aim);
                if (TryFinish(projection, coupling, known, count, out var excess) is { } pairs)
                {
                    return pairs;
                }

                nextCheck += count == 1 ? 1 + (steps / 20) : StepsToRemove(excess, steps);
            }

            if (isExhausted)
            {
                break;
            }
        }

        return null;
    }

    /// <summary>
    /// Whether A has no further eigenvalue as large as the last but one of these pairs. (A copy of the last would be
    /// as good as the last.) False where there is one, or it cannot be told.
    /// </summary>
    /// <remarks>
    /// A second iteration runs from another start q, with the pairs projected out. Its vectors are p(A)q for
    /// polynomials p, and have a length of 1. So q's component along an eigenvector is at most 1/|p(λ)|, and beyond its
    /// last root p only grows. A random q has a component below c with a chance below c√n.
    /// </remarks>
    public static bool RulesOutCopies(SymmetricProduct multiply, Eigenpairs found)
    {
        var (values, vectors) = found;
        var size = vectors.Columns;
        if (values.Length == 1 || values.Length == size)
        {
            return true;
        }

        var threshold = values[^2] - (100 * Tolerance * values[0]);
        var overlaps = new double[values.Length];
        using var workspace = new Workspace(1, 3, size);
        var recent = workspace[0].Clear();
        Scatter(recent.Row(1), seed: 2);
        ProjectOut(vectors, recent.Row(1), overlaps);
        Vectors.Normalize(recent.Row(1));

        var beside = 0.0;
        var earlierPolynomial = 0.0;
        var polynomial = 1.0;
        for (var step = 0; step < MostSteps; step++)
        {
            var current = recent.Row((step + 1) % 3);
            var next = recent.Row((step + 2) % 3);
            multiply(current, next);
            var diagonal = Vectors.Dot(current, next);
            Vectors.AddScaled(-diagonal, current, next);
            Vectors.AddScaled(-beside, recent.Row(step % 3), next);
            ProjectOut(vectors, next, overlaps);

            var unscaled = ((threshold - diagonal) * polynomial) - (beside * earlierPolynomial);
            beside = Vectors.Normalize(next);
            earlierPolynomial = polynomial;
            polynomial = unscaled / beside;
            if (!(polynomial > 0))
            {
                return false;
            }

            if (Math.Sqrt(size) / polynomial <= ChanceOfMissing)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A fixed pseudo-random unit vector, so that results repeat and no structure in the matrix is orthogonal to it.
    /// </summary>
    private static void Scatter(Span<double> vector, ulong seed)
    {
        var state = seed;
        foreach (ref var element in vector)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            element = (long)state;
        }

        Vectors.Normalize(vector);
    }

    private static void ProjectOut(Dense orthonormalRows, Span<double> vector, Span<double> overlaps)
    {
        MatrixVector.Multiply(orthonormalRows, vector, overlaps);
        MatrixVector.AddTransposeProduct(-1, orthonormalRows, overlaps, vector);
    }

    /// <summary>
    /// Near the end a step divides the residual by about 5. The more steps so far, the slower it goes.
    /// </summary>
    private static int StepsToRemove(double excess, int stepsSoFar)
    {
        var expected = excess > 1 ? Math.Ceiling(Math.Log(excess, 5)) : 0;
        return (int)Math.Clamp(expected, 1 + (stepsSoFar / 20), 20 + (stepsSoFar / 5));
    }

    /// <summary>The pairs, if all have converged.</summary>
    /// <param name="projection">A within the basis.</param>
    /// <param name="coupling">The length of what A takes out of the basis, over the residual that is allowed.</param>
    /// <param name="basis">The vectors so far, as rows.</param>
    /// <param name="count">The number of pairs.</param>
    /// <param name="excess">Where one has not converged, its residual as a multiple of what is allowed.</param>
    private static Eigenpairs? TryFinish(
        Tridiagonal projection,
        double coupling,
        Dense basis,
        int count,
        out double excess
    )
    {
        var values = projection.EstimateLargest(count);
        var coordinates = new Dense(count, basis.Rows);
        excess = 0;

        // The smallest is the slowest to converge.
        for (var i = count - 1; i >= 0; i--)
        {
            values[i] = projection.Refine(values[i], values[0], coordinates.Row(i));
            excess = coupling * Math.Abs(coordinates[i, basis.Rows - 1]) / values[0];
            if (!(excess <= 1))
            {
                return null;
            }
        }

        return projection.AreLargest(values, Tolerance * values[0]) ? new(values, coordinates * basis) : null;
    }
}
