using System.Globalization;
using StatArb.Core.Estimation;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The settings that decide the weights, as numbers and text. Saved files hold these names and spellings, so
/// they never change. Each part spells its own, through <see cref="IDescribed"/>.
/// </summary>
internal static class SavedSettings
{
    public const string Anchor = "anchor";
    public const string Choice = "choice";
    public const string Parts = "parts";

    /// <summary>Every file has these, as null where the estimator lacks them.</summary>
    private static readonly string[] OfEveryEstimator =
    [
        "factors",
        "maxStocks",
        "stationarityTest",
        "maxPValue",
        "minRSquared",
        "factorCovariance",
        "spreadCovariance",
        "hedgeRisk",
    ];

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
        OrderedDictionary<string, object?> settings = new()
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
            ["estimator"] = Described.SettingsOf(options.Estimator),
        };
        var ofEstimator = Described.Of(options.Estimator).NamedSettings;
        foreach (var name in OfEveryEstimator)
        {
            settings[name] = ofEstimator.GetValueOrDefault(name);
        }

        foreach (var name in ofEstimator.Keys.Except(OfEveryEstimator))
        {
            settings[$"estimator.{name}"] = ofEstimator[name];
        }

        settings[Anchor] = options.Anchor?.ToString("O", CultureInfo.InvariantCulture);
        settings["horizon"] = options.Horizon;
        settings["riskWindow"] = options.HasSizedParts ? options.RiskPair.ToString() : null;
        settings[Choice] = options.Choice is { } choice ? Describe(choice) : null;
        settings[Parts] = DescribeParts(options.Strategies);
        return settings;
    }

    private static string Describe(IStrategy strategy) =>
        Described.Of(strategy).Settings is { } settings ? $"{strategy.Name} {settings}" : strategy.Name;

    private static string Describe(SettingsChoice choice) =>
        Invariant($"half-life={choice.HalfLife} probation={choice.Probation} ")
        + $"factors={string.Join(',', choice.Factors ?? [])} stocks={string.Join(',', choice.MaxStocks ?? [])}";

    /// <summary>The terms of the strategies that are run through others; null where there is none.</summary>
    private static string? DescribeParts(IEnumerable<IStrategy> strategies)
    {
        var blends = strategies.Where(strategy => !strategy.Parts.SequenceEqual([new(strategy)])).ToList();
        var sums = blends.Select(blend => $"{blend.Name} = {string.Join(" + ", blend.Parts.Select(Describe))}");
        return blends.Count > 0 ? string.Join(", ", sums) : null;
    }

    private static string Describe(StrategyPart part)
    {
        var sizing = part.Sizing is { } record
            ? Invariant($" record-half-life={record.HalfLife} probation={record.Probation}")
            : "";
        return Invariant($"{part.Share} ({Describe(part.Source)}{sizing})");
    }
}
