using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

// What the settings mean.
public sealed partial record BacktestSettings
{
    private static readonly IStrategy[] KnownStrategies =
    [
        .. Strategy.Paper,
        Strategy.FiniteHorizon(Constraint.None),
        Strategy.FiniteHorizon(Constraint.MarketNeutral),
        new SScoreStrategy(),
        new BroadStrategy(),
        Strategy.Desk,
    ];

    /// <summary>The strategies that <see cref="Strategies"/> and <see cref="Blend"/> may name.</summary>
    public static IReadOnlyList<string> StrategyNames { get; } = [.. KnownStrategies.Select(strategy => strategy.Name)];

    /// <summary>Reads the files that the settings name, and builds the options.</summary>
    /// <param name="files">How to read those files, as with more formats; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="ArgumentException">A setting is out of range, or two contradict each other.</exception>
    /// <exception cref="PriceFileException">A file cannot be read.</exception>
    public BacktestOptions ToOptions(PriceFileOptions? files = null, CancellationToken cancellationToken = default)
    {
        var defaults = Desk ? BacktestOptions.Desk : new();
        var options = defaults with
        {
            Benchmark = Benchmark,
            Strategies = ChosenStrategies() ?? defaults.Strategies,
            Train = Train ?? defaults.Train,
            Test = Test ?? defaults.Test,
            Ensemble = EnsemblePairs(),
            Choice = Choice(),
            RiskWindow = RiskPair() ?? defaults.RiskWindow,
            Anchor = Anchor,
            Gamma = Gamma ?? defaults.Gamma,
            Estimator = Estimator(),
            Rate = Rate ?? defaults.Rate,
            PeriodsPerYear = PeriodsPerYear ?? defaults.PeriodsPerYear,
            Costs = ToCosts(files),
            Delay = Delay ?? defaults.Delay,
            Horizon = Horizon ?? defaults.Horizon,
            Rebalancer = Optimize ? Rebalancer.Optimizer : defaults.Rebalancer,
            Capital = Capital,
            Impact = Impact ?? defaults.Impact,
            MaxLeverage = MaxLeverage,
            MaxPosition = MaxPosition ?? defaults.MaxPosition,
            MaxTurnover = MaxTurnover,
            MaxNet = MaxNet,
            MaxSector = MaxSector,
            MaxParticipation = MaxParticipation,
            Threads = Threads,
        };
        return options with
        {
            Membership = MembershipFile is null ? null : SideFile.ReadMembership(MembershipFile, files),
            Sectors = SectorsFile is null ? null : SideFile.ReadSectors(SectorsFile, files),
            NoShort = [.. NoShort ?? [], .. NoShortFile is null ? [] : SideFile.ReadTickers(NoShortFile, files)],
            TradedValue = TradedValueFile is null
                ? null
                : SideFile.ReadTradedValue(TradedValueFile, files, cancellationToken),
        };
    }

    /// <summary>
    /// The cost model alone, as for <see cref="SweepGrid.Costs"/> or <see cref="BacktestResult.Replay"/>.
    /// </summary>
    /// <param name="files">How to read <see cref="CostsFile"/>; null for the defaults.</param>
    /// <exception cref="ArgumentException">A cost is out of range.</exception>
    /// <exception cref="PriceFileException">The file cannot be read.</exception>
    public ICostModel ToCosts(PriceFileOptions? files = null)
    {
        var byTicker = CostsFile is null ? new Dictionary<string, TickerCosts>() : SideFile.ReadCosts(CostsFile, files);
        Dictionary<string, double> Listed(Func<TickerCosts, double?> figure) =>
            byTicker
                .Where(pair => figure(pair.Value) is not null)
                .ToDictionary(pair => pair.Key, pair => figure(pair.Value)!.Value);

        var basisPoints = Guard.Between(
            CostBps ?? (Desk ? BacktestOptions.DeskBasisPoints : 0),
            0,
            1e4,
            nameof(CostBps)
        );
        var fee = Guard.Between(BorrowFee ?? 0, 0, 1e4, nameof(BorrowFee));
        var spread = Guard.Between(FinancingSpread ?? 0, 0, 1e4, nameof(FinancingSpread));
        List<ICostModel> models = [];
        if (Listed(costs => costs.CostBps) is { Count: > 0 } ownCosts)
        {
            models.Add(Costs.BasisPoints(ownCosts, basisPoints));
        }
        else if (basisPoints > 0)
        {
            models.Add(Costs.BasisPoints(basisPoints));
        }

        if (Listed(costs => costs.BorrowFee) is { Count: > 0 } ownFees)
        {
            models.Add(Costs.BorrowFee(ownFees, fee));
        }
        else if (fee > 0)
        {
            models.Add(Costs.BorrowFee(fee));
        }

        if (spread > 0)
        {
            models.Add(Costs.FinancingSpread(spread));
        }

        return models.Count == 0 ? Costs.None : Costs.Sum(models);
    }

    /// <summary>
    /// The rows from <see cref="From"/> to <see cref="To"/>, adjusted where <see cref="Paper"/> says so. The options
    /// cannot hold these three, so pass the result to the backtest.
    /// </summary>
    /// <exception cref="ArgumentException">No row is left, or the adjustment has no benchmark.</exception>
    public DatedTable SelectRows(DatedTable table)
    {
        Guard.NotNull(table);
        var rows = table;
        if (From is not null || To is not null)
        {
            var first = From ?? DateOnly.MinValue;
            var last = To ?? DateOnly.MaxValue;
            if (!table.Dates.Any(date => date >= first && date <= last))
            {
                throw Guard.Unsuitable(
                    From is null ? nameof(To) : nameof(From),
                    $"No row of the table ({table}) is from {first:O} to {last:O}."
                );
            }

            rows = table is PriceTable prices ? prices.Between(first, last) : table.AsReturns().Between(first, last);
        }

        if (!Paper)
        {
            return rows;
        }

        return Benchmark is null
            ? throw Guard.Unsuitable(
                nameof(Paper),
                "Paper measures survivorship drift against the market, so add Benchmark with its ticker, such as SPY."
            )
            : Survivorship.AdjustWithLookAhead(rows, Benchmark);
    }

    private static IStrategy Named(string name, List<IStrategy> baskets, string setting) =>
        KnownStrategies.Concat(baskets).FirstOrDefault(known => known.Name == name)
        ?? throw Guard.Unsuitable(
            setting,
            $"{setting} does not know '{name}'. Choose from {string.Join(", ", StrategyNames)}. "
                + "The names baskets and pairs need Baskets or Pairs."
        );

    /// <summary>Null where no setting names any.</summary>
    private List<IStrategy>? ChosenStrategies()
    {
        var baskets = BasketStrategies();
        List<IStrategy> chosen = [.. (Strategies ?? []).Select(name => Named(name, baskets, nameof(Strategies)))];
        if (Blend is { Count: > 0 })
        {
            // A fixed order keeps the last bits of the sum the same, however the shares were listed.
            var shares = Blend.OrderBy(pair => pair.Key, StringComparer.Ordinal);
            var parts = shares.Select(pair => (Named(pair.Key, baskets, nameof(Blend)), pair.Value));
            chosen.Add(Strategy.Blend("blend", parts));
        }

        HashSet<string> named = [.. Strategies ?? [], .. Blend?.Keys ?? []];
        chosen.AddRange(baskets.Where(strategy => !named.Contains(strategy.Name)));
        return chosen.Count > 0 ? chosen : null;
    }

    private SettingsChoice? Choice()
    {
        if (ChooseFactors is not null && ChosenFactors() is not null)
        {
            throw Guard.Unsuitable(
                nameof(Choose),
                "The numbers of factors to choose among contradict another setting of the factors. Give only one."
            );
        }

        if (ChooseMaxStocks is not null && MaxStocks is not null)
        {
            throw Guard.Unsuitable(
                nameof(Choose),
                "The numbers of stocks to choose among contradict a fixed number. Give only one."
            );
        }

        var isOn = Choose || ChooseFactors is not null || ChooseMaxStocks is not null;
        return isOn ? new() { Factors = ChooseFactors, MaxStocks = ChooseMaxStocks } : null;
    }

    private WindowPair[]? EnsemblePairs()
    {
        if (!Ensemble && !Desk && Choice() is null && EnsembleTrain is null && EnsembleTest is null)
        {
            return null;
        }

        var paper = new SweepGrid();
        var grid = new SweepGrid
        {
            Train = EnsembleTrain ?? (Train is { } train ? [train] : paper.Train),
            Test = EnsembleTest ?? (Test is { } test ? [test] : paper.Test),
        };
        return [.. grid.Train.SelectMany(_ => grid.Test, (training, trading) => new WindowPair(training, trading))];
    }

    private WindowPair? RiskPair() =>
        RiskWindow switch
        {
            null => null,
            [> 0 and var train, > 0 and var test] => new(train, test),
            _ => throw Guard.Unsuitable(nameof(RiskWindow), "RiskWindow must be two lengths above 0, such as 220,15."),
        };

    private SpreadModelEstimator Estimator()
    {
        var defaults = new SpreadModelEstimator();
        return new()
        {
            Factors = ChosenFactors() ?? defaults.Factors,
            MaxStocks = MaxStocks ?? defaults.MaxStocks,
            StationarityTest = ChosenScreen(),
            MinRSquared = MinRSquared ?? defaults.MinRSquared,
            HedgeRisk = HedgeRisk ?? defaults.HedgeRisk,
        };
    }

    private IStationarityTest ChosenScreen() =>
        Screen switch
        {
            null or "dickey-fuller" => new DickeyFuller(),
            "pinned" => new PinnedSpreadTest(),
            _ => throw Guard.Unsuitable(nameof(Screen), $"Screen must be dickey-fuller or pinned, but is '{Screen}'."),
        };

    private IFactorBuilder? ChosenFactors()
    {
        List<(string Setting, IFactorBuilder Model)> choices = [];
        if (Factors is { } count)
        {
            choices.Add((nameof(Factors), new Eigenportfolios(Guard.AtLeast(count, 1, nameof(Factors)))));
        }

        if (ExplainedVariance is { } share)
        {
            choices.Add((nameof(ExplainedVariance), Eigenportfolios.Explaining(share)));
        }

        if (FactorTickers is not null)
        {
            choices.Add((nameof(FactorTickers), new NamedFactors(FactorTickers)));
        }

        if (choices is [var (first, _), var (second, _), ..])
        {
            throw Guard.Unsuitable(first, $"{first} and {second} both choose the factors. Give only one.");
        }

        return choices.Count > 0 ? choices[0].Model : null;
    }
}
