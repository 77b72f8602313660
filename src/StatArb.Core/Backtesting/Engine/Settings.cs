using StatArb.Core.Estimation;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The settings that decide the target weights, as numbers and text. Saved files hold these names and spellings, so
/// they never change. A user's own component is "custom".
/// </summary>
internal static class Settings
{
    public static OrderedDictionary<string, object?> Of(BacktestOptions options)
    {
        var detrending = options.Estimator as DetrendingEstimator;
        var estimator = (detrending?.Estimator ?? options.Estimator) as SpreadModelEstimator;
        return new()
        {
            ["benchmark"] = options.Benchmark,
            ["windows"] = string.Join(' ', options.Pairs.Select(pair => Invariant($"{pair.Train}/{pair.Test}"))),
            ["strategies"] = string.Join(
                ", ",
                options.Strategies.Select(strategy =>
                    strategy is SScoreStrategy ? $"{strategy.Name} {Name(strategy)}" : strategy.Name
                )
            ),
            ["gamma"] = options.Gamma,
            ["rate"] = options.Rate,
            ["periodsPerYear"] = options.PeriodsPerYear,
            ["delay"] = (double)options.Delay,
            ["maxLeverage"] = options.MaxLeverage,
            ["maxPosition"] = options.MaxPosition,
            ["membership"] = options.Membership is null ? null : "given",
            ["estimator"] = (estimator is null ? "custom" : "spread-model") + (detrending is null ? "" : " detrended"),
            ["factors"] = estimator?.Factors is Eigenportfolios { Count: { } count }
                ? (double)count
                : Name(estimator?.Factors),
            ["maxStocks"] = (double?)estimator?.MaxStocks,
            ["stationarityTest"] = Name(estimator?.StationarityTest),
            ["maxPValue"] = estimator?.MaxPValue,
            ["minRSquared"] = estimator?.MinRSquared,
            ["factorCovariance"] = Name(estimator?.FactorCovariance),
            ["spreadCovariance"] = Name(estimator?.SpreadCovariance),
            ["hedgeRisk"] = estimator?.HedgeRisk,
        };
    }

    private static string? Name(object? component) =>
        component switch
        {
            null => null,
            Eigenportfolios factors => Invariant($"explaining {factors.Share}"),
            NamedFactors factors => $"named {string.Join(' ', factors.Inputs)}",
            DickeyFuller test => Invariant(
                $"dickey-fuller trend={test.Trend} selection={test.LagSelection} lags={test.Lags}"
            ),
            PhillipsPerron test => Invariant($"phillips-perron trend={test.Trend} lags={test.Lags}"),
            SampleCovariance => "sample",
            LedoitWolf => "ledoit-wolf",
            SScoreStrategy rule => Invariant(
                $"open={rule.Open} long={rule.CloseLong} short={rule.CloseShort} size={rule.PositionSize} hedge={rule.Hedge}"
            ),
            _ => "custom",
        };
}
