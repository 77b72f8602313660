using StatArb.Core.Data;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// One strategy's decision at a close: blend its targets, and let the rebalancing rule turn them and the holdings into
/// weights. The backtest, the live trader and orders all decide through this.
/// </summary>
internal sealed class TradingStep
{
    private readonly Signals _signals;
    private readonly IRebalancer _rebalancer;
    private int _ratesClose = -1;

    public TradingStep(Signals signals, int strategy, Market market, AccountState? from = null)
    {
        _signals = signals;
        _rebalancer = market.Options.ChosenRebalancer.ForAccount();
        Market = market;
        Blend = new(signals, strategy, market.Table, market.Options, from);
        Book = new(market.Table);
    }

    public Market Market { get; }

    /// <summary>
    /// Whether the holdings are a real account's. A backtest writes off a position after a long gap in its prices. A
    /// real one stays, and counts towards the limits.
    /// </summary>
    public bool IsRealAccount { get; init; }

    public TargetBlend Blend { get; }

    /// <summary>The latest decision.</summary>
    public Book Book { get; }

    /// <summary>The close of the latest decision.</summary>
    public int Close { get; private set; }

    public DateOnly Date => Market.Table.Dates[Close - 1];

    /// <summary>Fills the <see cref="Book"/> for a close. Closes must not go back.</summary>
    /// <param name="close">The returns known.</param>
    /// <param name="heldColumns">Every column that may be held.</param>
    /// <param name="held">The weights before the trade, by column.</param>
    public void Decide(int close, ReadOnlySpan<int> heldColumns, ReadOnlySpan<double> held)
    {
        Close = close;
        _ratesClose = -1;
        Book.Open(_signals.RiskAt(close));
        Blend.Write(close, Book);
        foreach (var column in heldColumns)
        {
            Book.LineOf(column);
        }

        if (Market.HedgeColumnAt(close) is { } benchmark)
        {
            Book.LineOf(benchmark);
        }

        WriteHoldings(held);
        Book.Held.CopyTo(Book.Weights);
        _rebalancer.Rebalance(new(this), Book.Weights);
        CheckWeights();
    }

    /// <summary>The same from the weights alone, by column.</summary>
    public void Decide(int close, double[] held) =>
        Decide(close, [.. Enumerable.Range(0, held.Length).Where(column => held[column] != 0)], held);

    /// <summary>The costs of the book's lines, worked out when first asked for.</summary>
    public ReadOnlySpan<CostRates> Rates()
    {
        if (_ratesClose != Close)
        {
            Market.WriteRates(Close, Book.Columns, Book.Tickers, Book.Rates);
            _ratesClose = Close;
        }

        return Book.Rates;
    }

    /// <summary>The traded value of the book's lines over the capital; empty where there is none.</summary>
    public ReadOnlySpan<double> TradedValue() =>
        Market.TryWriteTradedValue(Close, Book.Columns, Book.TradedValue) ? Book.TradedValue : [];

    private void WriteHoldings(ReadOnlySpan<double> heldByColumn)
    {
        var returns = Market.Table.Cells.Row(Close - 1);
        var columns = Book.Columns;
        var unpriced = Book.Unpriced;
        var held = Book.Held;
        for (var line = 0; line < columns.Length; line++)
        {
            var column = columns[line];
            unpriced[line] = double.IsNaN(returns[column]);
            var isWrittenOff =
                unpriced[line] && !IsRealAccount && Market.ClosesWithoutPrice(Close, column) > Coverage.MaxGap;
            held[line] = isWrittenOff ? 0 : heldByColumn[column];
        }
    }

    /// <summary>Whatever the rule wrote, what has no price stays as it is.</summary>
    private void CheckWeights()
    {
        var weights = Book.Weights;
        var unpriced = Book.Unpriced;
        for (var line = 0; line < weights.Length; line++)
        {
            if (unpriced[line])
            {
                weights[line] = Book.Held[line];
            }
            else if (!double.IsFinite(weights[line]))
            {
                throw new InvalidOperationException(
                    $"On {Date:O} the rebalancing rule gave {Book.Tickers[line]} a weight that is not a finite number."
                );
            }
        }
    }
}
