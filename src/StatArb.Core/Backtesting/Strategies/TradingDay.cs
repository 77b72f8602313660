using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting;

/// <summary>All that a rule is told at one close. Nothing in it is later than that close.</summary>
public readonly ref struct TradingDay
{
    private readonly WindowRun _run;
    private readonly TradingRule _rule;

    internal TradingDay(WindowRun run, TradingRule rule)
    {
        _run = run;
        _rule = rule;
    }

    /// <summary>The date of the close. The weights earn the return that follows it.</summary>
    public DateOnly Date => _run.Date;

    /// <summary>The closes since the training window ended: 0 at the first call.</summary>
    public int Elapsed => _run.Elapsed;

    /// <summary>The returns up to this close of the rule's own tickers, with 0 for one without a price.</summary>
    public ReadOnlySpan<double> Returns => _run.Returns(_rule);

    /// <summary>Z of the stocks of <see cref="TrainingWindow.Fit"/> at this close.</summary>
    /// <exception cref="InvalidOperationException">The fit has no model.</exception>
    public ReadOnlySpan<double> Spreads => _run.Spreads();

    /// <summary>
    /// The closes in a row, up to this one, at which one of the rule's tickers had no price: 0 where it has one now.
    /// </summary>
    /// <param name="ticker">Its position among the rule's <see cref="TradingRule.Tickers"/>.</param>
    public int ClosesWithoutPrice(int ticker) => _run.ClosesWithoutPrice(_rule.Tickers[ticker]);

    /// <summary>
    /// A copy of the returns of the training window's tickers, from its first day to this one. Days without a price are
    /// empty.
    /// </summary>
    public ReturnTable History() => _run.History();

    internal TradingDay For(TradingRule rule) => new(_run, rule);
}
