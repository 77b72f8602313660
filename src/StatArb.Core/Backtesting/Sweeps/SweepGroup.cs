using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// The cells of a sweep that have one estimator and one training length, and so can share their fits.
/// </summary>
internal sealed class SweepGroup
{
    private SweepGroup() { }

    /// <summary>Cells that differ only in costs or capital have the same signals.</summary>
    public List<(BacktestOptions Options, Signals Signals)> Cells { get; } = [];

    /// <summary>What is left to fill once the earlier groups' schedules are.</summary>
    public List<Schedule> Schedules { get; } = [];

    /// <summary>Lays out every cell of a grid, in the order of the result.</summary>
    public static Queue<SweepGroup> Plan(ReturnTable returns, BacktestOptions options, SweepGrid grid)
    {
        RefuseWhatIsChosen(options, grid);
        var groups = new Queue<SweepGroup>();
        foreach (var estimator in Estimators(options.Estimator, grid))
        {
            var sharedRisk = options.RiskWindow is null && options.Ensemble is null ? null : new SharedRiskSchedules();
            foreach (var sameTraining in Windows(options with { Estimator = estimator }, grid))
            {
                var group = new SweepGroup();
                foreach (var windows in sameTraining)
                {
                    foreach (var gamma in grid.Gamma ?? [options.Gamma])
                    {
                        group.Add(returns, windows with { Gamma = gamma }, grid, sharedRisk);
                    }
                }

                groups.Enqueue(group);
            }
        }

        return groups;
    }

    private static void RefuseWhatIsChosen(BacktestOptions options, SweepGrid grid)
    {
        if (options.Choice is not { } choice)
        {
            return;
        }

        var sharesWindows = options.Ensemble is not null && !grid.VariesOnlyOtherThanWindows;
        var sharesFactors = choice.Factors is not null && grid.Factors is not null;
        var sharesStocks = choice.MaxStocks is not null && grid.MaxStocks is not null;
        if (sharesWindows || sharesFactors || sharesStocks)
        {
            throw Guard.Unsuitable(
                nameof(options.Choice),
                "A setting cannot be both swept and chosen for each window. Sweep only what the choice leaves fixed."
            );
        }
    }

    /// <summary>
    /// The options with each of the grid's window pairs, by training length; or with their own ensemble.
    /// </summary>
    private static IEnumerable<IEnumerable<BacktestOptions>> Windows(BacktestOptions options, SweepGrid grid)
    {
        if (options.Ensemble is not null && grid.VariesOnlyOtherThanWindows)
        {
            return
            [
                [options],
            ];
        }

        if (options is { Ensemble: not null, RiskWindow: null })
        {
            throw Guard.Unsuitable(
                nameof(options.Ensemble),
                "A sweep tries its window pairs one by one, so it cannot take an ensemble as well. "
                    + "Backtest the ensemble, "
                    + "or sweep only gamma, factors, stocks, costs or capital."
            );
        }

        return grid.Train.Select(train =>
            grid.Test.Select(test => options with { Ensemble = null, Train = train, Test = test })
        );
    }

    private static List<IModelEstimator> Estimators(IModelEstimator given, SweepGrid grid)
    {
        if (grid is { Factors: null, MaxStocks: null })
        {
            return [given];
        }

        var estimators = new List<IModelEstimator>();
        foreach (var factors in grid.Factors?.Cast<int?>() ?? [null])
        {
            foreach (var stocks in grid.MaxStocks?.Cast<int?>() ?? [null])
            {
                var resized = given.WithSize(new() { Factors = factors, MaxStocks = stocks });
                estimators.Add(resized ?? throw CannotResize());
            }
        }

        return estimators;
    }

    private static ArgumentException CannotResize() =>
        Guard.Unsuitable(
            nameof(BacktestOptions.Estimator),
            $"To sweep factors or stocks, the estimator must implement {nameof(IModelEstimator.WithSize)}, "
                + $"as {nameof(SpreadModelEstimator)} does."
        );

    private void Add(ReturnTable returns, BacktestOptions options, SweepGrid grid, SharedRiskSchedules? sharedRisk)
    {
        var plan = new BacktestPlan(returns, options, sharedRisk);
        Schedules.AddRange(plan.Schedules);
        foreach (var costs in grid.Costs ?? [options.Costs])
        {
            foreach (var capital in grid.Capital?.Cast<double?>() ?? [options.Capital])
            {
                Cells.Add((options with { Costs = costs, Capital = capital }, plan.Signals));
            }
        }
    }
}
