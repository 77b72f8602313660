namespace StatArb.Core.Backtesting;

/// <summary>What happened in a <see cref="BacktestEvent"/>.</summary>
public enum BacktestEventKind
{
    /// <summary>A window had nothing to trade, or its fit or its solver failed.</summary>
    Cash,

    /// <summary>A held ticker had no price, on the first close of a gap.</summary>
    NoPrice,

    /// <summary>A held ticker's gap passed five days, and it was closed, free of cost, at its last value.</summary>
    ForcedClose,

    /// <summary>A held ticker moved as an unadjusted split or a wrong price would. The move is in the result.</summary>
    SuspectJump,

    /// <summary>The wealth was lost.</summary>
    Ruin,

    /// <summary>
    /// The limits could not all hold, as after a jump or for want of volume. The message has the excess.
    /// </summary>
    LimitBreach,

    /// <summary>The rebalancing rule could not follow much of the target, as it lay outside the risk model.</summary>
    TargetDropped,

    /// <summary>The optimizer's answer failed its own check, and a safe one was traded in its place.</summary>
    OptimizerFallback,
}

/// <summary>Something that happened to one strategy, other than its ordinary trading.</summary>
/// <param name="Date">The close at which it happened.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Ticker">The ticker concerned, if any.</param>
/// <param name="Message">The details, as a sentence.</param>
public sealed record BacktestEvent(DateOnly Date, BacktestEventKind Kind, string? Ticker, string Message)
{
    /// <summary>The date and the message.</summary>
    public override string ToString() => $"{Date:O} {Message}";
}
