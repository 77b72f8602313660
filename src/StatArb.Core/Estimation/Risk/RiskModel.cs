using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// The covariance of one row's returns as Σ = BBᵀ + diag(σ²): loadings B on uncorrelated factors of unit variance, and
/// each stock's specific risk σ. Σ itself is never formed, so all work is linear in the number of stocks.
/// </summary>
public sealed class RiskModel
{
    private const int MostFactorsOnStack = 128;

    private readonly double[] _specific;
    private readonly double[] _specificVariances;
    private readonly double[] _specificPrecisions;

    // G in Woodbury's Σ⁻¹ = diag(σ⁻²) − GᵀG.
    private readonly Dense _hedges;

    /// <summary>A model from figures of your own, which it copies.</summary>
    /// <param name="tickers">The n distinct tickers.</param>
    /// <param name="loadings">
    /// B, n×m. For loadings X on factors with the covariance LLᵀ, pass XL. There may be no columns.
    /// </param>
    /// <param name="specificRisk">σ: the n standard deviations of one row's residual returns, each above 0.</param>
    /// <exception cref="ArgumentException">A ticker repeats, the sizes disagree or a value is out of range.</exception>
    public RiskModel(IEnumerable<string> tickers, Matrix<double> loadings, Vector<double> specificRisk)
        : this(Checked(tickers, loadings, specificRisk)) { }

    /// <summary>Takes ownership of its arguments. Both matrices have a row for each factor.</summary>
    internal RiskModel(IReadOnlyList<string> tickers, Dense loadings, double[] specific, Dense? portfolios)
    {
        Tickers = tickers;
        LoadingRows = loadings;
        _specific = specific;
        _specificVariances = Array.ConvertAll(specific, deviation => deviation * deviation);
        _specificPrecisions = Array.ConvertAll(_specificVariances, variance => 1 / variance);

        var scaled = loadings.Copy().Scale([], _specificPrecisions);
        var inner = Dense.Identity(loadings.Rows).AddProductTranspose(1, scaled, loadings);
        if (!Cholesky.TryFactor(inner))
        {
            throw new ArgumentException("The specific risks are too small beside the loadings: Σ has no inverse.");
        }

        _hedges = Cholesky.SolveTransposed(inner, scaled);
        PortfolioRows = portfolios ?? Cholesky.Solve(inner, _hedges.Copy());
    }

    private RiskModel((IReadOnlyList<string> Tickers, Dense Loadings, double[] Specific) parts)
        : this(parts.Tickers, parts.Loadings, parts.Specific, portfolios: null) { }

    /// <summary>The stocks, in the order of every vector that this model takes or gives.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>m: the number of factors.</summary>
    public int FactorCount => LoadingRows.Rows;

    /// <summary>B: a row for each ticker and a column for each factor.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Loadings => LoadingRows.Transpose().ToMatrix();

    /// <summary>σ: the standard deviation of each stock's residual return over one row.</summary>
    public Vector<double> SpecificRisk => Vector<double>.Build.DenseOfArray(_specific);

    internal ReadOnlySpan<double> SpecificSpan => _specific;

    /// <summary>Bᵀ: a row for each factor. Never written to.</summary>
    internal Dense LoadingRows { get; }

    /// <summary>
    /// A row for each factor: the weights whose return is that factor. They are the scaled eigenportfolios of a fitted
    /// model, and otherwise the best linear estimate BᵀΣ⁻¹. Never written to.
    /// </summary>
    internal Dense PortfolioRows { get; }

    /// <summary>
    /// Fits a model to every column that is listed throughout, has no gap above five days and is not constant. The
    /// factors are the largest eigenportfolios, and an empty cell counts as a return of 0.
    /// </summary>
    /// <param name="returns">The rows to fit on, without a benchmark or any other column that is no stock.</param>
    /// <param name="options">By default, up to 15 factors.</param>
    /// <exception cref="ArgumentException">There are fewer than two such columns.</exception>
    public static RiskModel Fit(ReturnTable returns, RiskModelOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(returns);
        var universe = new Universe(returns);
        return Fit(universe, universe.Eligible, options ?? new())
            ?? throw new ArgumentException(
                "A risk model needs two stocks that are listed throughout, have no gap above five days and are not "
                    + $"constant, but the table has {universe.Eligible.Length} among its {returns.Tickers.Count}.",
                nameof(returns)
            );
    }

    /// <summary>wᵀΣw: the variance of a portfolio's return over one row.</summary>
    /// <param name="weights">A fraction of wealth for each of the <see cref="Tickers"/>.</param>
    /// <exception cref="ArgumentException">The number of weights is wrong.</exception>
    public double Variance(ReadOnlySpan<double> weights)
    {
        Guard.Length(weights.Length, _specific.Length, nameof(weights));
        var exposures = FactorCount <= MostFactorsOnStack ? stackalloc double[FactorCount] : new double[FactorCount];
        MatrixVector.Multiply(LoadingRows, weights, exposures);
        return Vectors.Dot(exposures, exposures) + Vectors.WeightedSquares(_specificVariances, weights);
    }

    /// <summary>Bᵀw: a portfolio's return when a factor moves by one standard deviation, for each factor.</summary>
    /// <inheritdoc cref="Variance" path="/param|/exception"/>
    public Vector<double> FactorExposures(ReadOnlySpan<double> weights)
    {
        Guard.Length(weights.Length, _specific.Length, nameof(weights));
        var exposures = new double[FactorCount];
        MatrixVector.Multiply(LoadingRows, weights, exposures);
        return Vector<double>.Build.Dense(exposures);
    }

    /// <summary>
    /// wᵢ(Σw)ᵢ / wᵀΣw: each position's share of a portfolio's variance. The shares add up to 1, and a hedge's is
    /// negative. Those of an empty portfolio are all 0.
    /// </summary>
    /// <inheritdoc cref="Variance" path="/param|/exception"/>
    public Vector<double> RiskShares(ReadOnlySpan<double> weights)
    {
        var variance = Variance(weights);
        var shares = new double[weights.Length];
        if (variance != 0)
        {
            Times(weights, shares);
            Vectors.Scale(weights, shares);
            Vectors.Scale(1 / variance, shares);
        }

        return Vector<double>.Build.Dense(shares);
    }

    /// <summary>The size, such as "375 stocks, 15 factors".</summary>
    public override string ToString() => $"{Tickers.Count} stocks, {FactorCount} factors";

    /// <summary>Fits to some of a window's eligible columns; null where there are fewer than two.</summary>
    internal static RiskModel? Fit(Universe universe, int[] columns, RiskModelOptions options) =>
        columns.Length < 2 ? null : RiskModelFit.Fit(universe, columns, options);

    /// <summary>into = Σx. The two may be the same span.</summary>
    internal void Times(ReadOnlySpan<double> x, Span<double> into) =>
        Apply(_specificVariances, 1, LoadingRows, LoadingRows, x, into);

    /// <summary>into = Σ⁻¹x. The two may be the same span.</summary>
    internal void Solve(ReadOnlySpan<double> x, Span<double> into) =>
        Apply(_specificPrecisions, -1, _hedges, _hedges, x, into);

    /// <summary>
    /// into = R − BF, with no intercept. No return may be NaN. The two may be the same span.
    /// </summary>
    internal void Residuals(ReadOnlySpan<double> returns, Span<double> into) =>
        Apply([], -1, LoadingRows, PortfolioRows, returns, into);

    /// <summary>
    /// Replaces rows of returns by their residuals, faster than one by one. A row's last bits may depend on the number
    /// of rows, so use it only for a block that is always the same, such as the training rows.
    /// </summary>
    internal void Residuals(Dense rows)
    {
        using var workspace = new Workspace(1, rows.Rows, FactorCount);
        var factors = workspace[0].Clear().AddProductTranspose(1, rows, PortfolioRows);
        rows.AddProduct(-1, factors, LoadingRows);
    }

    private static (IReadOnlyList<string>, Dense, double[]) Checked(
        IEnumerable<string> tickers,
        Matrix<double> loadings,
        Vector<double> specificRisk
    )
    {
        var names = new TickerIndex(tickers).Names;
        Guard.AtLeast(names.Count, 1, "The number of tickers");
        var specific = Guard.Copy(specificRisk, names.Count);
        for (var i = 0; i < specific.Length; i++)
        {
            Guard.Positive(specific[i], $"The specific risk of {names[i]}");
        }

        return (names, Guard.Copy(loadings, names.Count).Transpose(), specific);
    }

    /// <summary>into = diagonal∘x + sign·leftᵀ·right·x. An empty diagonal stands for ones.</summary>
    private void Apply(
        ReadOnlySpan<double> diagonal,
        double sign,
        Dense left,
        Dense right,
        ReadOnlySpan<double> x,
        Span<double> into
    )
    {
        var factors = FactorCount <= MostFactorsOnStack ? stackalloc double[FactorCount] : new double[FactorCount];
        MatrixVector.Multiply(right, x, factors);
        into = into[.._specific.Length];
        x[..into.Length].CopyTo(into);
        if (!diagonal.IsEmpty)
        {
            Vectors.Scale(diagonal, into);
        }

        MatrixVector.AddTransposeProduct(sign, left, factors, into);
    }
}
