using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>What a live trader makes of its latest close.</summary>
internal sealed class LiveDecision : IDisposable
{
    private readonly LiveEngine _engine;
    private readonly LiveState _state;
    private readonly CloseReport _report;
    private readonly LiveHistory _asFed;
    private readonly LiveHistory _history;
    private readonly Market _market;

    public LiveDecision(LiveEngine engine, LiveState state, LiveOptions live)
    {
        _engine = engine;
        _state = state;
        _asFed = state.WholeHistory();
        _report = CloseCheck.Run(
            _asFed.Table,
            _asFed.EarlierDates,
            live.Checks with
            {
                Accept = [.. live.Checks.Accept, .. state.Accepted],
            }
        );
        _history = _asFed;
        if (live.WithholdSuspects && _report.Suspects.Count > 0)
        {
            _history = _asFed.WithoutLatest(_report.Suspects);
            engine.Forget();
        }

        _market = engine.MarketOf(_history);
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
            .. _report.Warnings.Select(warning => warning.Message),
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

        return new(_state.Date, byStrategy, [.. warnings.Distinct()], _report.Warnings);
    }

    public OrderList Orders(
        int strategy,
        Holdings holdings,
        OrderOptions sizes,
        IReadOnlyDictionary<string, double>? prices
    )
    {
        var table = _market.Table;
        OrderWriter.RequireTrained(table.Dates.Count, _market.Options);
        var account = new ValuedHoldings(holdings, table.Index, _history.Prices ?? TrustedPrices(prices!));
        var step = _engine.StepOf(account.MarketOf(table, _market.Options), _state, strategy);
        return new OrderWriter(step, strategy, account, sizes).Write(_report);
    }

    /// <summary>Windows that have seen a close with its suspects left out must not go on to the next close.</summary>
    public void Dispose()
    {
        if (!ReferenceEquals(_history, _asFed))
        {
            _engine.Forget();
        }
    }

    /// <summary>A caller's prices by column. A suspect's is put back to what it was before its last return.</summary>
    private double[] TrustedPrices(IReadOnlyDictionary<string, double> prices)
    {
        var table = _asFed.Table;
        double[] trusted = [.. table.Tickers.Select(ticker => prices.GetValueOrDefault(ticker, double.NaN))];
        foreach (var column in table.Index.Require(_report.Suspects))
        {
            trusted[column] /= 1 + table.Cells[_asFed.Close - 1, column];
        }

        return trusted;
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
