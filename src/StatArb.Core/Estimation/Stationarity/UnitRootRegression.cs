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

    private readonly double[] _levels;
    private readonly double[] _changes;
    private readonly Trend _trend;
    private readonly bool _isLine;

    public UnitRootRegression(ReadOnlySpan<double> series, Trend trend)
    {
        Guard.Finite(series);
        _trend = trend;
        _levels = series[..^1].ToArray();
        _changes = series[1..].ToArray();
        Vectors.AddScaled(-1, _levels, _changes);
        var n = _changes.Length;
        var slope = (series[^1] - series[0]) / n;
        _isLine = IsLine(Vectors.Dot(_changes, _changes), slope, n, Vectors.Dot(_levels, _levels));
        if (trend != Trend.None)
        {
            RemoveTrend(slope);
        }
    }

    /// <summary>The number of deterministic terms.</summary>
    private int Terms => (int)_trend;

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
                $"A unit-root test with trend {trend} and {lags} lags needs at least {needed} points, "
                    + $"but the series has {length}."
            );
        }
    }

    /// <summary>The most lags that <see cref="RequireLength"/> allows a series.</summary>
    public static int RoomForLags(int length, Trend trend)
    {
        var usable = trend == Trend.None ? length - 1 : length;
        return (usable / 2) - (int)trend - 1;
    }

    /// <summary>Schwert's rule, ⌈12(n/100)^¼⌉.</summary>
    public static int UsualLags(int length) => (int)Math.Ceiling(12 * Math.Pow(length / 100.0, 0.25));

    /// <summary>
    /// The number of lags, up to <paramref name="most"/>, that minimises n·ln(SSR) + penalty·lags on their common
    /// sample.
    /// </summary>
    public int? BestLags(int most, double penalty)
    {
        using var workspace = WorkspaceFor(most);
        var variables = Variables(most, workspace[0]);
        if (Factor(variables) is not { } u)
        {
            return null;
        }

        var best = most;
        var lowest = double.PositiveInfinity;
        var squares = 0.0;
        for (var lags = most; lags >= 0; lags--)
        {
            // What the next lag would explain, or at the most lags what none does.
            var left = u[Terms + 1 + lags, u.Columns - 1];
            squares += left * left;
            var criterion = (variables.Columns * Math.Log(squares)) + (penalty * lags);
            if (criterion <= lowest)
            {
                best = lags;
                lowest = criterion;
            }
        }

        return best;
    }

    /// <summary>The regression with this many lags; null for a degenerate series.</summary>
    public UnitRootFit? Fit(int lags)
    {
        using var workspace = WorkspaceFor(lags);
        var variables = Variables(lags, workspace[0]);
        if (Factor(variables) is not { } u)
        {
            return null;
        }

        var regressors = variables.Rows - 1;
        var root = u.Slice(0, regressors, 0, regressors);
        var coefficients = Cholesky.Solve(root, u.Slice(0, regressors, regressors, 1).Copy()).Column(0);
        var residuals = variables.Row(regressors).ToArray();
        MatrixVector.AddTransposeProduct(-1, variables.SliceRows(0, regressors), coefficients, residuals);

        // The level's element on the diagonal of (UᵀU)⁻¹ is the squared length of its column of U⁻ᵀ.
        var unit = new Dense(regressors, 1) { [Terms, 0] = 1 };
        var column = Cholesky.SolveTransposed(root, unit).Column(0);
        var variance = Vectors.Dot(residuals, residuals) / (residuals.Length - regressors);
        return new(coefficients[Terms], Math.Sqrt(variance * Vectors.Dot(column, column)), residuals);
    }

    /// <summary>
    /// Takes out what the trend's terms absorb anyway, so that a high level or a steep line costs no digits.
    /// </summary>
    private void RemoveTrend(double slope)
    {
        var mean = _levels.Average();
        var levelSlope = _trend == Trend.Linear ? slope : 0;
        var middle = 0.5 * (_levels.Length - 1);
        for (var t = 0; t < _levels.Length; t++)
        {
            _levels[t] -= mean + (levelSlope * (t - middle));
            _changes[t] -= slope;
        }
    }

    private Workspace WorkspaceFor(int lags) => new(1, Terms + lags + 2, _changes.Length - lags);

    /// <summary>Writes a row for each regressor, and Δxₜ as the last.</summary>
    private Dense Variables(int lags, Dense rows)
    {
        var n = rows.Columns;
        if (_trend != Trend.None)
        {
            rows.Row(0).Fill(1);
        }

        if (_trend == Trend.Linear)
        {
            for (var t = 0; t < n; t++)
            {
                rows[1, t] = t - (0.5 * n);
            }
        }

        _levels.AsSpan(lags).CopyTo(rows.Row(Terms));
        for (var lag = 1; lag <= lags; lag++)
        {
            _changes.AsSpan(lags - lag, n).CopyTo(rows.Row(Terms + lag));
        }

        _changes.AsSpan(lags).CopyTo(rows.Row(rows.Rows - 1));
        return rows;
    }

    /// <summary>U, where UᵀU is the variables' Gram matrix; null where they are collinear.</summary>
    private Dense? Factor(Dense variables)
    {
        var u = new Dense(variables.Rows, variables.Rows).SetGramOfRows(variables);
        return !_isLine && Cholesky.TryFactorIndependent(u, Degenerate) ? u : null;
    }
}

/// <summary>The coefficient of xₜ₋₁ with its standard error, and the regression's residuals.</summary>
internal sealed record UnitRootFit(double Coefficient, double StandardError, double[] Residuals)
{
    public double Statistic => Coefficient / StandardError;
}
