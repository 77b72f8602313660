using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Trades cointegrated baskets: those that you name, or each window's best pairs. In each training window it fits and
/// tests every basket by <see cref="EngleGranger"/> on log prices. Each spread that passes is one asset of a
/// <see cref="Models.SpreadModel"/>, whose steady-state optimal weights are mapped back to the legs. It needs no
/// factors.
/// </summary>
public sealed record BasketStrategy : IStrategy, IDescribed
{
    private BasketStrategy(string name) => Name = name;

    /// <summary>The name in results. The default is "baskets", or "pairs" for <see cref="BestPairs"/>.</summary>
    public string Name
    {
        get;
        init => field = Guard.NotNull(value, nameof(Name));
    }

    /// <summary>The baskets that were named; empty for <see cref="BestPairs"/>.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Baskets { get; private init; } = [];

    /// <inheritdoc/>
    public IReadOnlyCollection<string> NamedTickers => [.. Baskets.SelectMany(basket => basket).Distinct()];

    /// <summary>The most pairs that a window chooses; 0 where the baskets were named.</summary>
    public int PairCount { get; private init; }

    /// <summary>The number of the spread's lagged changes in each test, up to 250. The default is 1.</summary>
    public int Lags
    {
        get;
        init => field = (int)Guard.Between(value, 0, PairScreen.MostLags, nameof(Lags));
    } = 1;

    /// <summary>
    /// The largest p-value that passes. The default is 0.05. A basket of more than six has only critical values, and
    /// must pass at the highest of 1%, 5% and 10% that is not above this.
    /// </summary>
    public double MaxPValue
    {
        get;
        init => field = Guard.Fraction(value, nameof(MaxPValue));
    } = 0.05;

    /// <summary>
    /// Risk that the legs part for good, as a multiple of the variance that the spread would have if they were
    /// unrelated. The default is 1, as for <see cref="SpreadModelEstimator.HedgeRisk"/>. At 0 the fitted spread is
    /// taken at its word, and leverage is ruinous.
    /// </summary>
    public double HedgeRisk
    {
        get;
        init => field = Guard.Between(value, 0, 1e6, nameof(HedgeRisk));
    } = 1;

    string IDescribed.Settings
    {
        get
        {
            var named = string.Join(' ', Baskets.Select(basket => string.Join(',', basket)));
            var traded = PairCount > 0 ? $"best={PairCount}" : named;
            return FormattableString.Invariant($"{traded} lags={Lags} p={MaxPValue} hedge-risk={HedgeRisk}");
        }
    }

    string IDescribed.Summary =>
        PairCount switch
        {
            > 1 => $"the best {PairCount} pairs",
            1 => "the best pair",
            _ when Baskets.Count > 1 => $"{Baskets.Count} baskets",
            _ => $"the basket {string.Join('/', Baskets[0])}",
        };

    /// <summary>Trades these baskets together, in each window those that pass.</summary>
    /// <param name="baskets">Each has 2 to 12 tickers, and its first is regressed on the others.</param>
    /// <exception cref="ArgumentException">A basket has too few or too many tickers, or something repeats.</exception>
    public static BasketStrategy Of(params IEnumerable<IEnumerable<string>> baskets)
    {
        var copies = Guard.NotNull(baskets).Select(basket => SeriesCheck.RequireTickers(basket, nameof(baskets)));
        return new("baskets")
        {
            Baskets = Guard.Distinct(
                copies,
                basket => string.Join(',', basket.Order(StringComparer.Ordinal)),
                nameof(baskets)
            ),
        };
    }

    /// <summary>
    /// Trades the pairs that lead each window's <see cref="PairScreen"/>, with no stock twice. A pair must pass, and
    /// have a hedge ratio above 0. The benchmark is left out, unless there is no pair without it.
    /// </summary>
    /// <param name="pairs">The most pairs in a window.</param>
    /// <remarks>The best of thousands of pairs pass by chance, so their p-values prove nothing.</remarks>
    public static BasketStrategy BestPairs(int pairs) => new("pairs") { PairCount = Guard.AtLeast(pairs, 1) };

    /// <summary>The baskets of one window: every one that was named, or the pairs that it chooses.</summary>
    /// <param name="returns">The training window. Tickers with unusable prices take no part.</param>
    /// <param name="market">The benchmark, interest rate and bar length; null for the defaults.</param>
    public IReadOnlyList<BasketFit> Fit(ReturnTable returns, MarketSettings? market = null)
    {
        var universe = new Universe(Guard.NotNull(returns));
        return new BasketWindow(this, universe.ToTable(universe.Eligible), market ?? new()).Fits;
    }

    /// <summary>
    /// The baskets of one of a backtest's windows, as that backtest fitted them. It does not keep them.
    /// </summary>
    /// <param name="result">A backtest.</param>
    /// <param name="window">One of its <see cref="BacktestResult.Windows"/>.</param>
    /// <exception cref="ArgumentException">The window is from another backtest.</exception>
    public IReadOnlyList<BasketFit> Refit(BacktestResult result, BacktestWindow window)
    {
        if (!Guard.NotNull(result).Windows.Contains(Guard.NotNull(window)))
        {
            throw new ArgumentException("The window is not one of this backtest's.", nameof(window));
        }

        var known = result.Returns.RowOf(window.Date) + 1;
        var training = new TrainingWindow(result.Returns, known, window.Pair.Train, window.Pair.Test, result.Options);
        return new BasketWindow(this, training.Returns, training.Market).Fits;
    }

    /// <inheritdoc/>
    public TradingRule Prepare(TrainingWindow window)
    {
        var baskets = new BasketWindow(this, Guard.NotNull(window).Returns, window.Market);
        window.Baskets ??= baskets;
        if (baskets.Traded.Count == 0)
        {
            return TradingRule.Cash(baskets.CashReason);
        }

        try
        {
            var model = BasketModel.Of(baskets.Traded, HedgeRisk, window.Market);
            var rule = new BasketRule(baskets.Traded, Hjb.SolveSteadyState(model, window.Gamma).Policy);
            return new(rule.Tickers, rule.Weights);
        }
        catch (NoSolutionException cause)
        {
            return TradingRule.Cash(cause.Message);
        }
    }

    /// <summary>The name and every setting.</summary>
    public override string ToString() => $"{Name} {Described.SettingsOf(this)}";

    /// <summary>The basket strategies that a backtest traded, alone or in a blend, each with its books.</summary>
    internal static IEnumerable<(StrategyResult Book, BasketStrategy Strategy)> Within(BacktestResult result) =>
        result.Options.Strategies.SelectMany(
            strategy => strategy.Parts.Select(part => part.Source).OfType<BasketStrategy>(),
            (strategy, source) => (result[strategy.Name], source)
        );
}
