using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

public static partial class Strategy
{
    /// <summary>
    /// Half unconstrained-optimal and half <see cref="BroadStrategy"/>, named desk. <see cref="BacktestOptions.Desk"/>
    /// trades it.
    /// </summary>
    public static IStrategy Desk { get; } = Blend("desk", (Optimal(Constraint.None), 0.5), (new BroadStrategy(), 0.5));

    /// <summary>
    /// One strategy whose target is the sum of others' targets, each times its share. They are netted before any cap,
    /// limit or cost. The shares need not add up to 1.
    /// </summary>
    /// <exception cref="ArgumentException">There is no strategy, or a share is not finite.</exception>
    public static IStrategy Blend(string name, params IEnumerable<(IStrategy Strategy, double Share)> shares)
    {
        List<StrategyPart> parts = [];
        foreach (var (strategy, share) in Guard.NotNull(shares))
        {
            parts.AddRange(Guard.NotNull(strategy).Parts.Select(part => part with { Share = share * part.Share }));
        }

        return parts.Count > 0
            ? new CompositeStrategy(Guard.NotNull(name), parts)
            : throw new ArgumentException("A blend needs at least one strategy.", nameof(shares));
    }

    /// <summary>The strategy with its targets multiplied by a factor, under the same name.</summary>
    public static IStrategy Scale(this IStrategy strategy, double factor) =>
        Blend(Guard.NotNull(strategy).Name, (strategy, factor));

    /// <summary>The strategy under another name.</summary>
    public static IStrategy Rename(this IStrategy strategy, string name) => Blend(name, (strategy, 1));

    /// <summary>
    /// The strategy with each of its rules replaced, under the same name. In a blend that is each part's rule, before
    /// its share and any record. To act on the whole book, write an <see cref="IRebalancer"/>.
    /// </summary>
    /// <param name="strategy">Any strategy.</param>
    /// <param name="wrap">
    /// Makes a rule from the window and the strategy's own rule for it, usually by calling
    /// <see cref="TradingRule.WriteWeights"/> and changing the result. It is called from several threads at once.
    /// </param>
    public static IStrategy Wrap(this IStrategy strategy, Func<TrainingWindow, TradingRule, TradingRule> wrap)
    {
        Guard.NotNull(wrap);
        var parts = Guard.NotNull(strategy).Parts.Select(part => part with { Source = new Wrapped(part.Source, wrap) });
        return new CompositeStrategy(strategy.Name, parts);
    }

    private sealed class Wrapped(IStrategy inner, Func<TrainingWindow, TradingRule, TradingRule> wrap)
        : IStrategy,
            IDescribed
    {
        public string Name => inner.Name;

        public IReadOnlyCollection<string> NamedTickers => inner.NamedTickers;

        public string? Settings => Described.Of(inner).Settings;

        public string? Summary => Described.Of(inner).Summary;

        public string? Remark => Described.Of(inner).Remark;

        public TradingRule Prepare(TrainingWindow window) => wrap(window, inner.Prepare(window));
    }
}
