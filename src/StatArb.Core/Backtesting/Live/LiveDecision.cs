namespace StatArb.Core.Backtesting.Engine;

/// <summary>What a live trader makes of its latest close.</summary>
internal sealed class LiveDecision
{
    private readonly LiveEngine _engine;
    private readonly LiveState _state;
    private readonly Market _market;

    public LiveDecision(LiveEngine engine, LiveState state)
    {
        _engine = engine;
        _state = state;
        _market = engine.MarketOf(state.WholeHistory());
    }

    public bool IsTrained => ClosesToGo <= 0;

    private int ClosesToGo => _market.Options.WarmUp + _market.Options.Delay - _market.Table.Dates.Count;

    public TargetWeights Weights(IEnumerable<string> doubts)
    {
        var table = _market.Table;
        var options = _market.Options;
        List<string> warnings =
        [
            .. doubts,
            .. Caveats.OfTable(table, options),
            .. LiveCaveats.OfHistory(table, options),
        ];
        if (!IsTrained)
        {
            warnings.Add($"Holding cash: training needs {ClosesToGo} more closes.");
        }

        var byStrategy = new OrderedDictionary<string, IReadOnlyDictionary<string, double>>();
        foreach (var (s, strategy) in options.Strategies.Index())
        {
            var weights = IsTrained ? WeightsOf(s, warnings) : [];
            byStrategy[strategy.Name] = weights.AsReadOnly();
            warnings.AddRange(weights.Keys.SelectMany(ticker => LiveCaveats.OfPrices(table, table.Index.Find(ticker))));
            warnings.AddRange(LiveCaveats.OfWeights(strategy.Name, weights));
        }

        return new(_state.Date, byStrategy, [.. warnings.Distinct()]);
    }

    private Dictionary<string, double> WeightsOf(int strategy, List<string> warnings)
    {
        var book = _engine.AccountAt(_market, _state, strategy).Decide();
        warnings.AddRange(LiveCaveats.OfBook(_market.Options.Strategies[strategy].Name, book));

        // Without an account nothing is known to be held, so a ticker without a price shows its target.
        var chosen = _market.Options.TradesTargets ? book.Targets : book.Weights;
        var weights = new Dictionary<string, double>();
        for (var line = 0; line < chosen.Length; line++)
        {
            if (chosen[line] != 0)
            {
                weights[book.Tickers[line]] = chosen[line];
            }
        }

        return weights;
    }
}
