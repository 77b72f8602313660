using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting;

// How targets become trades: the rebalancing rule, its risk model, its limits and the market's depth.
public sealed partial record BacktestOptions
{
    internal const double DefaultCapital = 1e7;
    internal const double DeskBasisPoints = 5;

    private static readonly WindowPair StandardRiskWindow = new(220, 15);

    /// <summary>
    /// <see cref="Strategy.Desk"/> on the paper's ensemble, through the optimizer, with costs of 5 bp and positions of
    /// up to 0.1. Change the rest with <c>with</c>.
    /// </summary>
    public static BacktestOptions Desk =>
        new()
        {
            Strategies = [Strategy.Desk],
            Ensemble = WindowPair.PaperGrid,
            RiskWindow = StandardRiskWindow,
            Rebalancer = Backtesting.Rebalancer.Optimizer,
            Costs = Backtesting.Costs.BasisPoints(DeskBasisPoints),
            MaxPosition = 0.1,
        };

    /// <summary>
    /// Turns targets and holdings into trades. The default, null, is <see cref="Rebalancer.Caps"/>, or
    /// <see cref="Rebalancer.Optimizer"/> where a limit is set that only it can keep.
    /// </summary>
    public IRebalancer? Rebalancer { get; init; }

    /// <summary>H: the rows in which a trade must repay its cost, at least 1. The default is 5.</summary>
    public double Horizon
    {
        get;
        init => field = Guard.Between(value, 1, 1e6, nameof(Horizon));
    } = 5;

    /// <summary>
    /// The risk model's schedule. The default, null, is 220/15 with an <see cref="Ensemble"/>, and otherwise
    /// <see cref="Train"/> and <see cref="Test"/>.
    /// </summary>
    public WindowPair? RiskWindow { get; init; }

    /// <summary>How the risk model is fitted.</summary>
    public RiskModelOptions RiskModel
    {
        get;
        init => field = Guard.NotNull(value, nameof(RiskModel));
    } = new();

    /// <summary>
    /// A cap on Σ|π|; null for none. Without the optimizer all weights shrink by one factor, so a neutral portfolio
    /// stays neutral.
    /// </summary>
    public double? MaxLeverage
    {
        get => Limits.MaxLeverage;
        init => Limits = Limits with { MaxLeverage = Positive(value, nameof(MaxLeverage)) };
    }

    /// <summary>A cap on each |π|, met in the same way as <see cref="MaxLeverage"/>; null for none.</summary>
    public double? MaxPosition
    {
        get => Limits.MaxPosition;
        init => Limits = Limits with { MaxPosition = Positive(value, nameof(MaxPosition)) };
    }

    /// <inheritdoc cref="PortfolioLimits.MaxTurnover"/>
    public double? MaxTurnover
    {
        get => Limits.MaxTurnover;
        init => Limits = Limits with { MaxTurnover = value };
    }

    /// <inheritdoc cref="PortfolioLimits.MaxNet"/>
    public double? MaxNet
    {
        get => Limits.MaxNet;
        init => Limits = Limits with { MaxNet = value };
    }

    /// <inheritdoc cref="PortfolioLimits.Sectors"/>
    public IReadOnlyDictionary<string, string>? Sectors
    {
        get => Limits.Sectors;
        init => Limits = Limits with { Sectors = value };
    }

    /// <inheritdoc cref="PortfolioLimits.MaxSector"/>
    public double? MaxSector
    {
        get => Limits.MaxSector;
        init => Limits = Limits with { MaxSector = value };
    }

    /// <inheritdoc cref="PortfolioLimits.NoShort"/>
    public IReadOnlyCollection<string> NoShort
    {
        get => Limits.NoShort;
        init => Limits = Limits with { NoShort = value };
    }

    /// <inheritdoc cref="PortfolioLimits.MaxParticipation"/>
    public double? MaxParticipation
    {
        get => Limits.MaxParticipation;
        init => Limits = Limits with { MaxParticipation = value };
    }

    /// <inheritdoc cref="PortfolioLimits.Exposures"/>
    public IReadOnlyList<ExposureLimit> ExposureLimits
    {
        get => Limits.Exposures;
        init => Limits = Limits with { Exposures = value };
    }

    /// <summary>
    /// The money traded in each stock on each day. With it, every trade pays market impact on top of
    /// <see cref="Costs"/>: <see cref="Impact"/> · s · √(capital/V) · |trade|^1.5, for the stock's recent volatility s
    /// and mean traded value V.
    /// </summary>
    public TradedValueTable? TradedValue { get; init; }

    /// <summary>
    /// The money behind a wealth of 1, in the currency of <see cref="TradedValue"/>. It stays constant, as if profits
    /// were withdrawn. The default, null, is 10 million in a backtest, and the account's wealth for orders.
    /// </summary>
    public double? Capital
    {
        get;
        init => field = Positive(value, nameof(Capital));
    }

    /// <summary>The strength of market impact; 0 for none. The default is 1.</summary>
    public double Impact
    {
        get;
        init => field = Guard.Between(value, 0, 1e6, nameof(Impact));
    } = 1;

    /// <summary>The rows behind the volatility and the mean traded value that set impact. The default is 63.</summary>
    public int LiquidityRows
    {
        get;
        init => field = Guard.AtLeast(value, 2, nameof(LiquidityRows));
    } = 63;

    internal PortfolioLimits Limits { get; private init; } = new();

    /// <summary>A backtest's capital; null where no traded values give it a meaning.</summary>
    internal double? CapitalInUse => TradedValue is null ? null : Capital ?? DefaultCapital;

    internal double RiskAversion => (1 - Gamma) * Horizon;

    internal WindowPair RiskPair => RiskWindow ?? (Ensemble is null ? new(Train, Test) : StandardRiskWindow);

    /// <summary>The option to blame for a table that is too short.</summary>
    internal string LongestTraining =>
        NeedsRisk && RiskPair.Train > Pairs.Max(pair => pair.Train) ? nameof(RiskWindow) : nameof(Train);

    internal bool HasOptimizerLimits =>
        (MaxTurnover ?? MaxNet ?? MaxSector ?? MaxParticipation) is not null
        || NoShort.Count > 0
        || ExposureLimits.Count > 0;

    internal IRebalancer ChosenRebalancer =>
        Rebalancer ?? (HasOptimizerLimits ? Backtesting.Rebalancer.Optimizer : Backtesting.Rebalancer.Caps);

    /// <summary>Whether the weights are the capped targets, and so do not depend on what is held.</summary>
    internal bool TradesTargets => ChosenRebalancer == Backtesting.Rebalancer.Caps;

    internal bool HasSizedParts => Strategies.Any(strategy => strategy.Parts.Any(part => part.Sizing is not null));

    internal IEnumerable<IStrategy> Sources =>
        Strategies.SelectMany(strategy => strategy.Parts).Select(part => part.Source);

    internal bool TradesBenchmark => Sources.Any(source => source.NamedTickers.Contains(Benchmark));

    internal bool NeedsRisk => ChosenRebalancer.UsesRiskModel || HasSizedParts;

    private static double? Positive(double? value, string name) =>
        value is { } number ? Guard.Positive(number, name) : null;
}
