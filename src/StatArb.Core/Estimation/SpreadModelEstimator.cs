using StatArb.Core.Data;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// Li and Papanicolaou's estimation: build factors, regress each stock on them, sum the residuals into a spread, keep
/// the spreads that pass a stationarity test, and model those that revert fastest. The defaults are the paper's.
/// </summary>
/// <remarks>
/// Σ2 = Σ3 is the covariance of the residuals, Σ1 = βΣ0βᵀ + Σ3 + <see cref="HedgeRisk"/>·diag(explained variance), and
/// μ = α + βη + δθ − r. η₁ is the benchmark's mean return, or without one the first factor's; the other η are r.
/// </remarks>
public sealed record SpreadModelEstimator : IModelEstimator
{
    /// <summary>The factors. The default is six <see cref="Eigenportfolios"/>.</summary>
    public IFactorBuilder Factors
    {
        get;
        init => field = Guard.NotNull(value, nameof(Factors));
    } = new Eigenportfolios(6);

    /// <summary>The most stocks in the model. The default is 15.</summary>
    public int MaxStocks
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(MaxStocks));
    } = 15;

    /// <summary>The test of each spread. The default is <see cref="DickeyFuller"/> without trend or lags.</summary>
    public IStationarityTest StationarityTest
    {
        get;
        init => field = Guard.NotNull(value, nameof(StationarityTest));
    } = new DickeyFuller();

    /// <summary>
    /// The largest p-value that passes. The default is 0.01. On fitted residuals the test is a screen, not a proof.
    /// </summary>
    public double MaxPValue
    {
        get;
        init => field = Guard.Fraction(value, nameof(MaxPValue));
    } = 0.01;

    /// <summary>The least share of a stock's variance that the factors must explain. The default is 0.</summary>
    public double MinRSquared
    {
        get;
        init => field = Guard.Fraction(value, nameof(MinRSquared));
    }

    /// <summary>The estimator of Σ0, the factors' covariance. The default is <see cref="LedoitWolf"/>.</summary>
    public ICovarianceEstimator FactorCovariance
    {
        get;
        init => field = Guard.NotNull(value, nameof(FactorCovariance));
    } = new LedoitWolf();

    /// <summary>
    /// The estimator of Σ3, the residuals' covariance. The default is <see cref="SampleCovariance"/>.
    /// </summary>
    public ICovarianceEstimator SpreadCovariance
    {
        get;
        init => field = Guard.NotNull(value, nameof(SpreadCovariance));
    } = new SampleCovariance();

    /// <summary>
    /// Risk that neither reverts nor can be hedged, as a multiple of the variance that each stock's factors explain.
    /// The default, 1, is this library's calibration to the paper's tables. At 0, the literal reading, leverage is
    /// ruinous.
    /// </summary>
    public double HedgeRisk
    {
        get;
        init => field = Guard.Between(value, 0, 1e6, nameof(HedgeRisk));
    } = 1;

    /// <inheritdoc/>
    public IReadOnlyList<string> Inputs => Factors.Inputs;

    /// <summary>Fits one window. Where no model can be had, the result says why.</summary>
    /// <param name="returns">
    /// The training window. Tickers with unusable prices are left out, each with its reason.
    /// </param>
    /// <param name="market">The benchmark, interest rate and bar length; null for the defaults.</param>
    /// <exception cref="ArgumentException">
    /// The table is too short for these settings, or lacks the benchmark or a factor.
    /// </exception>
    public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null) =>
        ((IModelEstimator)this).Fit(new Universe(Guard.NotNull(returns)), market ?? new());

    SpreadFit IModelEstimator.Fit(Universe universe, MarketSettings market)
    {
        var window = universe.Window;
        var inputs = window.Index.Require(Factors.Inputs);
        var benchmark = market.Benchmark is null
            ? -1
            : window.Index.Require(market.Benchmark, nameof(market.Benchmark));
        int[] others = benchmark < 0 || inputs.Contains(benchmark) ? inputs : [.. inputs, benchmark];
        var columns = Array.FindAll(universe.Eligible, column => Array.IndexOf(others, column) < 0);
        var needed = RequireRoom(universe, window.Tickers.Count - others.Length, inputs.Length);
        SpreadFit Fail(string why) =>
            new(window.Dates[^1], market.PeriodsPerYear, null, why, new StockReports(universe, others, why).Build);
        if (universe.Lacking(inputs) is { } lacking)
        {
            return Fail(lacking);
        }

        if (columns.Length < needed)
        {
            return Fail($"Only {columns.Length} stocks have usable prices in this window; {needed} are needed.");
        }

        using var workspace = new Workspace(1, window.Dates.Count, columns.Length);
        var stocks = new StockSample(universe, columns, workspace[0]);
        var factors = Factors.Build(stocks, inputs);
        var (factorReturns, factorMeans) = factors.Returns(stocks);
        if (FactorRegression.Regress(factorReturns, stocks.Values) is not { } beta)
        {
            return Fail(FactorRegression.Collinear);
        }

        var screen = new Screen(this, stocks, beta, factorMeans, market.PeriodsPerYear);
        var marketMean =
            benchmark >= 0 && universe.HasPrices(benchmark)
                ? universe.Gather([benchmark]).CentreColumns()[0]
                : factorMeans[0];
        string? failure = $"None of the {columns.Length} stocks has a spread that passes the tests.";
        var model =
            screen.Chosen.Length == 0
                ? null
                : SpreadModel.TryCreate(Assemble(screen, factorReturns, marketMean, market), out failure);
        var chosen = model is null
            ? null
            : new SpreadDefinition(
                model,
                Array.ConvertAll(screen.Chosen, j => stocks.Tickers[j]),
                factors,
                Array.ConvertAll(screen.Chosen, screen.Alpha),
                screen.Spreads
            );
        return new(
            window.Dates[^1],
            market.PeriodsPerYear,
            chosen,
            failure,
            new StockReports(universe, others, screen).Build
        )
        {
            PassedCount = screen.Passed,
            Loadings = () =>
                WithOthers(
                    new(stocks.Tickers, screen.Beta),
                    universe,
                    Array.FindAll(others, universe.HasPrices),
                    factorReturns
                ),
        };
    }

    /// <summary>
    /// Adds β of the benchmark and of the factors' own tickers, which a strategy may hold as a hedge.
    /// </summary>
    private static FactorLoadings WithOthers(
        FactorLoadings stocks,
        Universe universe,
        int[] others,
        Dense factorReturns
    )
    {
        var (returns, beta) = (
            universe.Gather(others),
            new Dense(stocks.Beta.Rows, stocks.Beta.Columns + others.Length)
        );
        returns.CentreColumns();
        stocks.Beta.CopyTo(beta.Slice(0, beta.Rows, 0, stocks.Beta.Columns));
        FactorRegression
            .Regress(factorReturns, returns)
            ?.CopyTo(beta.Slice(0, beta.Rows, stocks.Beta.Columns, others.Length));
        return new([.. stocks.Tickers, .. others.Select(column => universe.Window.Tickers[column])], beta);
    }

    /// <summary>
    /// Checks the table's size against the settings, and returns the fewest stocks that a window needs.
    /// </summary>
    private int RequireRoom(Universe universe, int stocks, int inputs)
    {
        var days = universe.Window.Dates.Count;
        var (factors, needed) = Factors is Eigenportfolios built
            ? (built.Count ?? 1, (built.Count ?? 1) + 1L)
            : (inputs, 1);
        if (days < factors + 3L)
        {
            throw Guard.Unsuitable(
                nameof(Factors),
                $"A training window for {factors} factors needs at least {factors + 3L} returns, but has {days}."
            );
        }

        // One window may be short of stocks, but a backtest that never has enough is a mistake.
        if (stocks < needed && universe.IsOfBacktest)
        {
            throw Guard.Unsuitable(
                nameof(Factors),
                $"A model with {Factors} needs at least {needed} stocks, but the table has {stocks}."
            );
        }

        return Math.Min(MaxStocks, stocks) < days
            ? (int)needed
            : throw Guard.Unsuitable(
                nameof(MaxStocks),
                $"MaxStocks must be below the {days} returns of a training window, or the stocks' covariance is singular, but is {MaxStocks}."
            );
    }

    private ModelParts Assemble(Screen screen, Dense factorReturns, double marketMean, MarketSettings market)
    {
        var (chosen, rate) = (screen.Chosen, market.Rate);
        using var workspace = new Workspace(1, screen.Spreads.Rows, chosen.Length);
        var residuals = screen.Spreads.CopyTo(workspace[0]);
        residuals.SliceRows(1, residuals.Rows - 1).Add(-1, screen.Spreads.SliceRows(0, residuals.Rows - 1));
        var sigma0 = market.PeriodsPerYear * FactorCovariance.Estimate(factorReturns);
        var sigma3 = market.PeriodsPerYear * SpreadCovariance.Estimate(residuals);
        var loadings = screen.Beta.SelectColumns(chosen);
        var sigma1 = sigma3.Copy().AddTransposeProduct(1, loadings, sigma0 * loadings).Symmetrize();

        var eta = new double[loadings.Rows];
        Array.Fill(eta, rate);
        eta[0] = marketMean * market.PeriodsPerYear;
        double[] delta = new double[chosen.Length],
            theta = new double[chosen.Length],
            mu = loadings.TransposeTimes(eta);
        for (var i = 0; i < chosen.Length; i++)
        {
            var process = screen.Process(chosen[i])!;
            (delta[i], theta[i]) = (process.Delta, process.Theta);
            mu[i] += screen.Alpha(chosen[i]) + (delta[i] * theta[i]) - rate;
            sigma1[i, i] += HedgeRisk * screen.ExplainedVariance(chosen[i]);
        }

        return new(sigma1, sigma3, sigma3, loadings.Transpose(), delta, theta, mu, rate);
    }
}
