using System.Globalization;
using StatArb.Core.Estimation;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The settings that decide the weights, as numbers and text. Saved files hold these names and spellings, so
/// they never change. A user's own component is "custom".
/// </summary>
internal static class SavedSettings
{
    public const string Anchor = "anchor";
    public const string Choice = "choice";

    /// <summary>The settings that act only between the targets and the trades.</summary>
    private static readonly string[] OfTrading = [.. Trading(new()).Keys, "maxLeverage", "maxPosition"];

    public static bool DecidesTargets(string name) => !OfTrading.Contains(name);

    public static OrderedDictionary<string, object?> Of(BacktestOptions options) =>
        new([.. Targets(options), .. Trading(options)]);

    private static OrderedDictionary<string, object?> Trading(BacktestOptions options) =>
        new()
        {
            ["costs"] = options.Costs.ToString(),
            ["rebalancer"] = options.ChosenRebalancer.ToString(),
            ["maxTurnover"] = options.MaxTurnover,
            ["maxNet"] = options.MaxNet,
            ["maxSector"] = options.MaxSector,
            ["maxParticipation"] = options.MaxParticipation,
            ["noShort"] = (double)options.NoShort.Count,
            ["exposureLimits"] = (double)options.ExposureLimits.Count,
            ["capital"] = options.CapitalInUse,
            ["impact"] = options.TradedValue is null ? null : options.Impact,
        };

    private static OrderedDictionary<string, object?> Targets(BacktestOptions options)
    {
        var detrending = options.Estimator as DetrendingEstimator;
        var estimator = (detrending?.Estimator ?? options.Estimator) as SpreadModelEstimator;
        return new()
        {
            ["benchmark"] = options.Benchmark,
            ["windows"] = string.Join(' ', options.Pairs.Select(pair => Invariant($"{pair.Train}/{pair.Test}"))),
            ["strategies"] = string.Join(", ", options.Strategies.Select(Describe)),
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
            [Anchor] = options.Anchor?.ToString("O", CultureInfo.InvariantCulture),
            ["horizon"] = options.Horizon,
            ["riskWindow"] = options.HasSizedParts ? options.RiskPair.ToString() : null,
            [Choice] = Name(options.Choice),
        };
    }

    private static string Describe(IStrategy strategy) =>
        strategy switch
        {
            SScoreStrategy => $"{strategy.Name} {Name(strategy)}",
            BasketStrategy baskets => baskets.ToString(),
            _ => strategy.Name,
        };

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
            PinnedSpreadTest => "pinned",
            SampleCovariance => "sample",
            LedoitWolf => "ledoit-wolf",
            SScoreStrategy rule => Invariant($"open={rule.Open} long={rule.CloseLong} short={rule.CloseShort} ")
                + Invariant($"size={rule.PositionSize} hedge={rule.Hedge}"),
            SettingsChoice choice => Invariant($"half-life={choice.HalfLife} probation={choice.Probation} ")
                + $"factors={string.Join(',', choice.Factors ?? [])} stocks={string.Join(',', choice.MaxStocks ?? [])}",
            _ => "custom",
        };
}
