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
public sealed record SpreadModelEstimator : IModelEstimator, IDescribed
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

    ModelSize IModelEstimator.Size => new() { Factors = Factors.Count, MaxStocks = MaxStocks };

    string IDescribed.Settings => "spread-model";

    IReadOnlyDictionary<string, object?> IDescribed.NamedSettings =>
        new Dictionary<string, object?>
        {
            ["factors"] = FactorsAsSaved(),
            ["maxStocks"] = (double)MaxStocks,
            ["stationarityTest"] = Described.SettingsOf(StationarityTest),
            ["maxPValue"] = MaxPValue,
            ["minRSquared"] = MinRSquared,
            ["factorCovariance"] = Described.SettingsOf(FactorCovariance),
            ["spreadCovariance"] = Described.SettingsOf(SpreadCovariance),
            ["hedgeRisk"] = HedgeRisk,
        };

    string IDescribed.Summary => $"{Factors}";

    /// <summary>A copy with that many <see cref="Eigenportfolios"/> as its factors, and that many stocks.</summary>
    IModelEstimator IModelEstimator.WithSize(ModelSize size) =>
        this with
        {
            Factors = size.Factors is { } count ? new Eigenportfolios(count) : Factors,
            MaxStocks = size.MaxStocks ?? MaxStocks,
        };

    /// <summary>Fits one window. Where no model can be had, the result says why.</summary>
    /// <param name="returns">
    /// The training window. Tickers with unusable prices are left out, each with its reason.
    /// </param>
    /// <param name="market">The benchmark, interest rate and bar length; null for the defaults.</param>
    /// <exception cref="ArgumentException">
    /// The table is too short for these settings, or lacks the benchmark or a factor.
    /// </exception>
    public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null)
    {
        market ??= new();
        var roles = ColumnRoles.Of(Guard.NotNull(returns), Factors.Inputs, market.Benchmark);
        var universe = roles.Universe;
        var needed = RequireRoom(roles);
        if (universe.Lacking(roles.Inputs) is { } lacking)
        {
            return roles.Untested(lacking, market);
        }

        var columns = roles.EligibleStocks();
        if (columns.Length < needed)
        {
            var shortage = $"Only {columns.Length} stocks have usable prices in this window; {needed} are needed.";
            return roles.Untested(shortage, market);
        }

        using var workspace = new Workspace(1, returns.Dates.Count, columns.Length);
        var stocks = new StockSample(universe, columns, workspace[0]);
        var factors = Factors.Build(stocks, roles.Inputs);
        if (stocks.Regress(factors) is not { } regression)
        {
            return roles.Untested(FactorRegression.Collinear, market);
        }

        var screen = new Screen(this, stocks, regression, market.PeriodsPerYear);
        var factorReturns = regression.FactorReturns;
        var failure = (string?)$"None of the {columns.Length} stocks has a spread that passes the tests.";
        SpreadDefinition? chosen = null;
        if (screen.Chosen.Length > 0)
        {
            var sigma0 = market.PeriodsPerYear * FactorCovariance.Estimate(factorReturns);
            var eta = FactorDrifts(roles, regression.FactorMeans, market);
            if (SpreadModel.TryCreate(Assemble(screen, sigma0, eta, market), out failure) is { } model)
            {
                var tickers = Array.ConvertAll(screen.Chosen, j => stocks.Tickers[j]);
                chosen = new(model, tickers, factors, Array.ConvertAll(screen.Chosen, screen.Alpha), screen.Spreads)
                {
                    Sigma0 = sigma0,
                    Eta = eta,
                };
            }
        }

        var reports = new StockReports(universe, roles.NotStocks, screen);
        return new(returns.Dates[^1], market.PeriodsPerYear, chosen, failure, reports.Build)
        {
            PassedCount = screen.Passed,

            // A strategy may hold the benchmark and the factors' own tickers as a hedge, so they need a β too.
            Loadings = () =>
                new FactorLoadings(stocks.Tickers, screen.Beta).WithRegressed(universe, roles.NotStocks, factorReturns),
        };
    }

    /// <summary>η: the market's annual mean return for the first factor, and the interest rate for the rest.</summary>
    private static double[] FactorDrifts(ColumnRoles roles, double[] factorMeans, MarketSettings market)
    {
        var marketMean = factorMeans[0];
        if (roles.Benchmark is { } benchmark && roles.Universe.HasPrices(benchmark))
        {
            marketMean = roles.Universe.Gather([benchmark]).CentreColumns()[0];
        }

        var eta = new double[factorMeans.Length];
        Array.Fill(eta, market.Rate);
        eta[0] = marketMean * market.PeriodsPerYear;
        return eta;
    }

    /// <summary>
    /// Checks the table's size against the settings, and returns the fewest stocks that a window needs.
    /// </summary>
    private int RequireRoom(ColumnRoles roles)
    {
        var window = roles.Universe.Window;
        var days = window.Dates.Count;
        var stocks = window.Tickers.Count - roles.NotStocks.Length;
        var factors = (long)roles.Inputs.Length + Factors.MinFactorsFromStocks;
        var needed = Factors.MinFactorsFromStocks + 1L;
        if (days < factors + 3)
        {
            throw Guard.Unsuitable(
                nameof(Factors),
                $"A training window for {factors} factors needs at least {factors + 3} returns, but has {days}."
            );
        }

        // One window may be short of stocks, but a backtest that never has enough is a mistake.
        if (stocks < needed && roles.Universe.IsOfBacktest)
        {
            throw Guard.Unsuitable(
                nameof(Factors),
                $"A model with {Factors} needs at least {needed} stocks, but the table has {stocks}. "
                    + "To trade a few tickers against each other, use --basket A,B or --pairs N (BasketStrategy)."
            );
        }

        if (Math.Min(MaxStocks, stocks) >= days)
        {
            throw Guard.Unsuitable(
                nameof(MaxStocks),
                $"MaxStocks must be below the {days} returns of a training window, "
                    + $"or the stocks' covariance is singular, but is {MaxStocks}."
            );
        }

        return (int)needed;
    }

    private ModelParts Assemble(Screen screen, Dense sigma0, double[] eta, MarketSettings market)
    {
        var chosen = screen.Chosen;
        using var workspace = new Workspace(1, screen.Spreads.Rows, chosen.Length);
        var residuals = screen.Spreads.CopyTo(workspace[0]);
        residuals.SliceRows(1, residuals.Rows - 1).Add(-1, screen.Spreads.SliceRows(0, residuals.Rows - 1));
        var sigma3 = market.PeriodsPerYear * SpreadCovariance.Estimate(residuals);
        var loadings = screen.Beta.SelectColumns(chosen);
        var sigma1 = sigma3.Copy().AddTransposeProduct(1, loadings, sigma0 * loadings).Symmetrize();

        var delta = new double[chosen.Length];
        var theta = new double[chosen.Length];
        var mu = loadings.TransposeTimes(eta);
        for (var i = 0; i < chosen.Length; i++)
        {
            var process = screen.Process(chosen[i])!;
            delta[i] = process.Delta;
            theta[i] = process.Theta;
            mu[i] += screen.Alpha(chosen[i]) + (delta[i] * theta[i]) - market.Rate;
            sigma1[i, i] += HedgeRisk * screen.ExplainedVariance(chosen[i]);
        }

        return new(sigma1, sigma3, sigma3, loadings.Transpose(), delta, theta, mu, market.Rate);
    }

    /// <summary>Where the factors' only setting is their count, summary.json has it as a number.</summary>
    private object FactorsAsSaved()
    {
        var settings = Described.SettingsOf(Factors);
        return Factors.Count is { } count && settings == $"{count}" ? (double)count : settings;
    }
}
