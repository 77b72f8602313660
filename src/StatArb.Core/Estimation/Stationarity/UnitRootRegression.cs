using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// The regression of Δxₜ on the trend's terms, xₜ₋₁ and Δxₜ₋₁ … Δxₜ₋ₚ, in that order. One Cholesky factor of the Gram
/// matrix, with Δxₜ last, holds the residual sum of squares for every smaller number of lags too.
/// </summary>
internal sealed class UnitRootRegression
{
    /// <summary>The share of a sum of squares below which what is left is rounding, not noise.</summary>
    public const double Degenerate = 1e-12;

    public static readonly UnitRootResult Failed = new()
    {
        Failure = "The series is degenerate: it is constant or a straight line, or its own past predicts it exactly.",
    };

    private readonly double[] _levels,
        _changes;
    private readonly int _terms;
    private readonly bool _isLine;

    public UnitRootRegression(ReadOnlySpan<double> series, Trend trend)
    {
        Guard.Finite(series);
        (_levels, _changes, _terms) = (series[..^1].ToArray(), series[1..].ToArray(), (int)trend);
        Vectors.AddScaled(-1, _levels, _changes);
        var (n, slope) = (_changes.Length, (series[^1] - series[0]) / _changes.Length);
        _isLine = IsLine(Vectors.Dot(_changes, _changes), slope, n, Vectors.Dot(_levels, _levels));

        // What the trend's terms absorb anyway comes out first, so that a high level or a steep line costs no digits.
        var mean = _terms > 0 ? _levels.Average() : 0;
        for (var t = 0; _terms > 0 && t < n; t++)
        {
            _levels[t] -= mean + (_terms > 1 ? slope * (t - (0.5 * (n - 1))) : 0);
            _changes[t] -= slope;
        }
    }

    /// <summary>Whether n changes with this sum of squares and this mean are all equal, but for rounding.</summary>
    public static bool IsLine(double changeSquares, double slope, int n, double levelSquares) =>
        changeSquares - (n * slope * slope) <= (Degenerate * changeSquares) + (1e-30 * levelSquares);

    /// <summary>
    /// Throws unless the series leaves a degree of freedom and, as statsmodels asks, is twice as long as the
    /// regressors.
    /// </summary>
    public static void RequireLength(int length, Trend trend, int lags)
    {
        var needed = (2 * (lags + (long)trend + 1)) + (trend == Trend.None ? 1 : 0);
        if (length < needed)
        {
            throw new ArgumentException(
                $"A unit-root test with trend {trend} and {lags} lags needs at least {needed} points, but the series has {length}."
            );
        }
    }

    /// <summary>Schwert's rule, ⌈12(n/100)^¼⌉.</summary>
    public static int UsualLags(int length) => (int)Math.Ceiling(12 * Math.Pow(length / 100.0, 0.25));

    /// <summary>
    /// The number of lags, up to <paramref name="most"/>, that minimises n·ln(SSR) + penalty·lags on their common
    /// sample.
    /// </summary>
    public int? BestLags(int most, double penalty)
    {
        if (Factor(most) is not { } u)
        {
            return null;
        }

        var (last, best, lowest, squares) = (u.Rows - 1, most, double.PositiveInfinity, 0.0);
        for (var lags = most; lags >= 0; lags--)
        {
            squares += u[_terms + 1 + lags, last] * u[_terms + 1 + lags, last];
            if (
                ((_changes.Length - most) * Math.Log(squares)) + (penalty * lags) is var criterion
                && criterion <= lowest
            )
            {
                (best, lowest) = (lags, criterion);
            }
        }

        return best;
    }

    /// <summary>
    /// The coefficient of xₜ₋₁ with its standard error, and the residuals; null for a degenerate series.
    /// </summary>
    public (double Coefficient, double StandardError, double[] Residuals)? Fit(int lags)
    {
        var residuals = new double[_changes.Length - lags];
        if (Factor(lags, residuals) is not { } u)
        {
            return null;
        }

        var k = u.Rows - 1;
        var inverseRow = new Dense(k, 1) { [_terms, 0] = 1 };
        var row = Cholesky.SolveTransposed(u.Slice(0, k, 0, k), inverseRow).Column(0);
        var variance = Vectors.Dot(residuals, residuals) / (residuals.Length - k);
        return (Vectors.Dot(row, u.Column(k)), Math.Sqrt(variance * Vectors.Dot(row, row)), residuals);
    }

    private Dense? Factor(int lags, double[]? residuals = null)
    {
        var (n, k) = (_changes.Length - lags, _terms + 1 + lags);
        using var workspace = new Workspace(1, k + 1, n);
        var rows = workspace[0];
        for (var t = 0; _terms > 0 && t < n; t++)
        {
            rows[_terms - 1, t] = t - (0.5 * n);
            rows[0, t] = 1;
        }

        _levels.AsSpan(lags).CopyTo(rows.Row(_terms));
        for (var lag = 0; lag <= lags; lag++)
        {
            _changes.AsSpan(lags - lag, n).CopyTo(rows.Row(lag == 0 ? k : _terms + lag));
        }

        var u = new Dense(k + 1, k + 1).SetGramOfRows(rows);
        if (_isLine || !Cholesky.TryFactorIndependent(u, Degenerate))
        {
            return null;
        }

        if (residuals is not null)
        {
            var coefficients = Cholesky.Solve(u.Slice(0, k, 0, k), u.Slice(0, k, k, 1).Copy());
            rows.SliceRows(k, 1)
                .CopyTo(Dense.RowOf(residuals))
                .AddTransposeProduct(-1, coefficients, rows.SliceRows(0, k));
        }

        return u;
    }
}
