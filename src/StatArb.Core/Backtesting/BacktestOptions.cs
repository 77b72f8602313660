using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// The settings of a backtest, a sweep or a live trader. The defaults are the paper's four portfolios, without
/// frictions.
/// </summary>
public sealed partial record BacktestOptions
{
    /// <summary>The ticker of the market index, which results are set beside. It is not modelled as a stock.</summary>
    public string? Benchmark
    {
        get => Market.Benchmark;
        init => Market = Market with { Benchmark = value };
    }

    /// <inheritdoc cref="MarketSettings.Rate"/>
    public double Rate
    {
        get => Market.Rate;
        init => Market = Market with { Rate = value };
    }

    /// <inheritdoc cref="MarketSettings.PeriodsPerYear"/>
    public double PeriodsPerYear
    {
        get => Market.PeriodsPerYear;
        init => Market = Market with { PeriodsPerYear = value };
    }

    /// <summary>The returns in each training window. The default is 220.</summary>
    public int Train
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(Train));
    } = 220;

    /// <summary>The returns traded on each fit. The default is 15.</summary>
    public int Test
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(Test));
    } = 15;

    /// <summary>
    /// Window pairs to use in place of <see cref="Train"/> and <see cref="Test"/>, such as
    /// <see cref="WindowPair.PaperGrid"/>. Each keeps its own schedule. The mean of their target weights is traded,
    /// from the day on which the last is trained.
    /// </summary>
    public IReadOnlyList<WindowPair>? Ensemble
    {
        get;
        init => field = value is null ? null : Guard.Distinct(value, pair => pair, nameof(Ensemble));
    }

    /// <summary>
    /// If set, each strategy trades one of the <see cref="Ensemble"/>'s members at a time, chosen by its past record,
    /// in place of their mean. The choice can take in the numbers of factors and stocks too.
    /// </summary>
    public SettingsChoice? Choice { get; init; }

    /// <summary>
    /// γ of the utility w^γ/γ, below 1. Relative risk aversion is 1 − γ. The default is the paper's −70.
    /// </summary>
    public double Gamma
    {
        get;
        init
        {
            Guard.Range(
                value is < 1 and >= -1e12,
                value,
                value < 0 ? "-1e12 or more" : "a finite number below 1",
                nameof(Gamma)
            );
            field = value;
        }
    } = -70;

    /// <summary>
    /// Fits each window, once for all the strategies. The default is <see cref="SpreadModelEstimator"/>.
    /// </summary>
    public IModelEstimator Estimator
    {
        get;
        init => field = Guard.NotNull(value, nameof(Estimator));
    } = new SpreadModelEstimator();

    /// <summary>The strategies, with distinct names. The default is <see cref="Strategy.Paper"/>.</summary>
    public IReadOnlyList<IStrategy> Strategies
    {
        get;
        init => field = Guard.Distinct(value, strategy => strategy.Name, nameof(Strategies));
    } = Strategy.Paper;

    /// <summary>What trading and holding cost. The default is <see cref="Backtesting.Costs.None"/>.</summary>
    public ICostModel Costs
    {
        get;
        init => field = Guard.NotNull(value, nameof(Costs));
    } = Backtesting.Costs.None;

    /// <summary>
    /// The closes between computing weights and trading them. The default, 0, trades at the very close that gave the
    /// signal.
    /// </summary>
    public int Delay
    {
        get;
        init => field = Guard.AtLeast(value, 0, nameof(Delay));
    }

    /// <summary>
    /// A day of refitting, from which every schedule's windows are counted in both directions, so that dropping old
    /// rows does not move them. It must lie within the table's dates; one without a row means the row before it. The
    /// default, null, counts from the first row.
    /// </summary>
    public DateOnly? Anchor { get; init; }

    /// <summary>
    /// If set, a window takes only the stocks that are members on its last training day, and keeps them until the next
    /// fit.
    /// </summary>
    public Membership? Membership { get; init; }

    /// <summary>The most threads to use; null for one on each processor. Results do not depend on it.</summary>
    public int? Threads
    {
        get;
        init => field = value is { } count ? Guard.AtLeast(count, 1, nameof(Threads)) : null;
    }

    internal MarketSettings Market { get; private init; } = new();

    internal IReadOnlyList<WindowPair> Pairs => Ensemble ?? [new(Train, Test)];

    /// <summary>The members: each pair, in each of the sizes that there are to choose among.</summary>
    internal IReadOnlyList<ChoiceCell> Cells =>
        [.. Pairs.SelectMany(pair => (Choice?.Sizes ?? [null]).Select(size => new ChoiceCell(pair, size)))];

    /// <summary>
    /// The close of <see cref="Anchor"/> in the table at hand, counted with the <see cref="DroppedRows"/>.
    /// </summary>
    internal int? AnchorClose { get; init; }

    /// <summary>The returns that a live trader has dropped from the start of the table at hand.</summary>
    internal int DroppedRows { get; init; }

    /// <summary>The closes by which a check has put off every refit.</summary>
    internal int RefitShift { get; init; }

    /// <summary>
    /// The first close at which every schedule has a window: the returns known before anything is traded.
    /// </summary>
    internal int WarmUp => AllPairs.Max(pair => CalendarOf(pair).First);

    /// <summary>The members' pairs, and the risk model's if one is needed.</summary>
    internal IEnumerable<WindowPair> AllPairs => NeedsRisk ? Pairs.Append(RiskPair) : Pairs;

    /// <summary>These options with their estimator in another size; null leaves it as it is.</summary>
    internal BacktestOptions Resized(ModelSize? size)
    {
        if (size is null)
        {
            return this;
        }

        var estimator = Estimator.WithSize(size)
            ?? throw Guard.Unsuitable(
                nameof(Estimator),
                $"To choose among factors or stocks, the estimator must implement {nameof(IModelEstimator.WithSize)}, "
                    + $"as {nameof(SpreadModelEstimator)} does."
            );
        return this with { Estimator = estimator };
    }

    internal RefitCalendar CalendarOf(WindowPair pair)
    {
        long refit = Anchor is null ? pair.Train : AnchorClose ?? pair.Train;
        return RefitCalendar.Through(pair, refit + RefitShift - DroppedRows);
    }
}
