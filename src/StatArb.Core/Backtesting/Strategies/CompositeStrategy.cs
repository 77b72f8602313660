namespace StatArb.Core.Backtesting;

/// <summary>A named sum of parts.</summary>
internal sealed class CompositeStrategy(string name, IEnumerable<StrategyPart> parts) : IStrategy
{
    public string Name => name;

    public IReadOnlyList<StrategyPart> Parts { get; } = parts.ToArray().AsReadOnly();

    public IReadOnlyCollection<string> NamedTickers =>
        [.. Parts.SelectMany(part => part.Source.NamedTickers).Distinct()];

    public static InvalidOperationException NeedsRecord(IStrategy strategy) =>
        new(
            $"'{strategy.Name}' is sized by its record across windows, so one window cannot give its rule. "
                + $"Use {nameof(Strategy)}.{nameof(Strategy.Wrap)}, or pass on its {nameof(Parts)}."
        );

    /// <summary>The engine runs the parts. This is for a user's strategy that prepares this one.</summary>
    public TradingRule Prepare(TrainingWindow window)
    {
        if (Parts.Any(part => part.Sizing is not null))
        {
            throw NeedsRecord(this);
        }

        TradingRule[] rules = [.. Parts.Select(part => part.Source.Prepare(window))];
        if (rules.All(rule => rule.CashReason is not null))
        {
            return rules[0];
        }

        List<string> tickers = [.. rules.SelectMany(rule => rule.Tickers).Distinct()];
        int[][] places = [.. rules.Select(rule => rule.Tickers.Select(ticker => tickers.IndexOf(ticker)).ToArray())];
        var buffer = new double[tickers.Count];
        return new(tickers, (day, sum) =>
        {
            for (var p = 0; p < rules.Length; p++)
            {
                var weights = buffer.AsSpan(0, places[p].Length);
                rules[p].WriteWeights(day, weights);
                for (var i = 0; i < weights.Length; i++)
                {
                    sum[places[p][i]] += Parts[p].Share * weights[i];
                }
            }
        });
    }

    public override string ToString() => Name;
}
