using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

// Baskets and pairs.
public sealed partial record BacktestSettings
{
    /// <summary>
    /// Baskets of 2 to 12 tickers, traded as one strategy named baskets. It joins any <see cref="Strategies"/>, unless
    /// they or the <see cref="Blend"/> name it.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>>? Baskets { get; set; }

    /// <summary>Likewise, the number of each window's best pairs to trade as a strategy named pairs.</summary>
    public int? Pairs { get; set; }

    /// <inheritdoc cref="BasketStrategy.MaxPValue"/>
    public double? BasketPValue { get; set; }

    /// <inheritdoc cref="BasketStrategy.Lags"/>
    public int? BasketLags { get; set; }

    private List<IStrategy> BasketStrategies()
    {
        List<BasketStrategy> strategies = [];
        if (Baskets is { Count: > 0 })
        {
            strategies.Add(BasketStrategy.Of(Baskets));
        }

        if (Pairs is { } count)
        {
            strategies.Add(BasketStrategy.BestPairs(count));
        }

        if (strategies.Count == 0 && (BasketPValue ?? BasketLags) is not null)
        {
            var setting = BasketPValue is null ? nameof(BasketLags) : nameof(BasketPValue);
            throw Guard.Unsuitable(setting, $"{setting} has no meaning without Baskets or Pairs.");
        }

        return [.. strategies.Select(WithSettings)];
    }

    private BasketStrategy WithSettings(BasketStrategy strategy) =>
        strategy with
        {
            MaxPValue = Guard.Fraction(BasketPValue ?? strategy.MaxPValue, nameof(BasketPValue)),
            Lags = (int)Guard.Between(BasketLags ?? strategy.Lags, 0, PairScreen.MostLags, nameof(BasketLags)),
            HedgeRisk = HedgeRisk ?? strategy.HedgeRisk,
        };
}
