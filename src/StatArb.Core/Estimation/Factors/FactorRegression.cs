using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// The least-squares fit R = αΔt + βF + ε of every stock on the same factors, which may be correlated.
/// </summary>
public sealed class FactorRegression
{
    private readonly double[] _alpha;
    private readonly double[] _rSquared;
    private readonly Dense _beta;
    private readonly Dense _residuals;

    private FactorRegression(double[] alpha, Dense beta, double[] rSquared, Dense residuals)
    {
        _alpha = alpha;
        _beta = beta;
        _rSquared = rSquared;
        _residuals = residuals;
    }

    /// <summary>α: each stock's annual intercept.</summary>
    public Vector<double> Alpha => Vector<double>.Build.DenseOfArray(_alpha);

    /// <summary>β: a row for each stock and a column for each factor.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Beta => _beta.Transpose().ToMatrix();

    /// <summary>The share of each stock's variance that the factors explain; 0 for a constant stock.</summary>
    public Vector<double> RSquared => Vector<double>.Build.DenseOfArray(_rSquared);

    /// <summary>ε: a row for each date and a column for each stock.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Residuals => _residuals.ToMatrix();

    /// <summary>Z: the running sums of the residuals. They end at 0, because the regression has an intercept.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Spreads => _residuals.Copy().Accumulate().ToMatrix();

    /// <summary>Regresses every column of a table.</summary>
    /// <param name="stocks">The returns. An empty cell counts as 0.</param>
    /// <param name="factorReturns">
    /// F: a row for each of the table's dates, as from <see cref="FactorSet.Returns(ReturnTable)"/>.
    /// </param>
    /// <param name="periodsPerYear">1/Δt.</param>
    /// <exception cref="ArgumentException">
    /// The sizes disagree, there are too few rows, or the factors are collinear.
    /// </exception>
    public static FactorRegression Fit(ReturnTable stocks, Matrix<double> factorReturns, double periodsPerYear = 252)
    {
        ArgumentNullException.ThrowIfNull(stocks);
        Guard.Positive(periodsPerYear);
        var factors = Guard.Copy(factorReturns, stocks.Dates.Count);
        Guard.AtLeast(stocks.Dates.Count, factors.Columns + 2);
        var x = new ColumnPicker([.. Enumerable.Range(0, stocks.Tickers.Count)]).Copy(stocks.Cells);
        var total = new ColumnMoments(x);
        var means = x.CentreColumns();
        var factorMeans = factors.CentreColumns();
        var beta = Regress(factors, x) ?? throw new ArgumentException(Collinear, nameof(factorReturns));
        var left = new ColumnMoments(x);
        var rSquared = new double[x.Columns];
        for (var j = 0; j < rSquared.Length; j++)
        {
            var isConstant = total.ChangeSquares[j] == 0;
            rSquared[j] = isConstant ? 0 : 1 - (left.Squares[j] / total.Squares[j]);
        }

        return new(Intercepts(means, factorMeans, beta, periodsPerYear), beta, rSquared, x);
    }

    internal static string Collinear => "The factors are collinear: one is constant, or a combination of the others.";

    /// <summary>The annual α of each stock, from the mean returns and βᵀ.</summary>
    internal static double[] Intercepts(double[] means, double[] factorMeans, Dense beta, double periodsPerYear)
    {
        double[] alpha = [.. means];
        MatrixVector.AddTransposeProduct(-1, beta, factorMeans, alpha);
        Vectors.Scale(periodsPerYear, alpha);
        return alpha;
    }

    /// <summary>
    /// Overwrites centred returns with their residuals and returns βᵀ; null where the centred factors are collinear.
    /// </summary>
    internal static Dense? Regress(Dense factors, Dense returns)
    {
        var root = new Dense(factors.Columns, factors.Columns).SetGramOfColumns(factors);
        if (!Cholesky.TryFactorIndependent(root, 1e-12))
        {
            return null;
        }

        var orthonormal = Cholesky.SolveTransposed(root, factors.Transpose());
        var loadings = orthonormal * returns;
        returns.AddTransposeProduct(-1, orthonormal, loadings);
        return Cholesky.Solve(root, loadings);
    }
}
