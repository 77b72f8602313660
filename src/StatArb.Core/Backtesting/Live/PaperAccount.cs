namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Carries one strategy's state forward in live use: its record, and the account that a backtest would have. The
/// account is kept only where the weights depend on what is held.
/// </summary>
internal sealed class PaperAccount
{
    private double[] _held;
    private double _wealth;
    private int _close;

    /// <summary>
    /// Starts where <paramref name="from"/> stands, or in cash and without a record at the first close.
    /// </summary>
    public PaperAccount(Signals signals, int strategy, Market market, AccountState? from)
    {
        Step = new(signals, strategy, market, from);
        _held = new double[market.Table.Tickers.Count];
        from?.Held.CopyTo(_held, 0);
        _wealth = from?.Wealth ?? 1;
        _close = from?.Close ?? 0;
    }

    public TradingStep Step { get; }

    public AccountState State =>
        new(_close, [.. Step.Blend.SizedParts.Select(part => part.Record.Copy())], _held, _wealth)
        {
            Cells = Step.Blend.Chooser?.Records,
        };

    /// <summary>Takes in the returns up to a close, having traded at the closes before it.</summary>
    public PaperAccount AdvanceTo(int close, CancellationToken cancellation)
    {
        var options = Step.Market.Options;
        while (!options.TradesTargets && Math.Max(_close, options.WarmUp) < close)
        {
            var ledger = new Ledger(Step, keepsPositions: false, new(_close, [], _held, _wealth)).RunTo(
                close,
                cancellation
            );

            // A ruined paper account starts again in cash, as the real one may well be alive.
            var isRuined = ledger.Wealth <= 0;
            _held = isRuined ? new double[_held.Length] : ledger.Held.ToArray();
            _wealth = isRuined ? 1 : ledger.Wealth;
            _close = ledger.Close;
        }

        foreach (var part in Step.Blend.SizedParts)
        {
            part.AdvanceTo(close);
        }

        Step.Blend.Chooser?.AdvanceTo(close);
        _close = close;
        return this;
    }

    /// <summary>The decision at the close that has been reached.</summary>
    public Book Decide()
    {
        Step.Decide(_close, Step.Market.Options.TradesTargets ? new double[_held.Length] : _held);
        return Step.Book;
    }
}
