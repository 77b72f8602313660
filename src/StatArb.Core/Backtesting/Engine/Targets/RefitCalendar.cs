namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The closes of one table at which a window pair is fitted. Throughout the engine a close goes by the number of
/// returns that are known at it, so the weights set at close n earn the return in row n.
/// </summary>
/// <param name="Pair">The lengths of training and trading.</param>
/// <param name="First">The close of the first fit.</param>
internal readonly record struct RefitCalendar(WindowPair Pair, int First)
{
    /// <summary>
    /// The calendar that counts windows in both directions from a close, which may lie outside the table.
    /// </summary>
    public static RefitCalendar Through(WindowPair pair, long close)
    {
        var wait = (((close - pair.Train) % pair.Test) + pair.Test) % pair.Test;
        return new(pair, (int)Math.Min(pair.Train + wait, int.MaxValue));
    }

    /// <summary>The number of the window that trades at a close, from 0.</summary>
    public int WindowAt(int close) => (close - First) / Pair.Test;

    /// <summary>The close at which a window is fitted.</summary>
    public int StartOf(int window) => First + (window * Pair.Test);

    /// <summary>The closes since the latest fit.</summary>
    public int DayOf(int close) => (close - First) % Pair.Test;

    /// <summary>The number of windows that are fitted before a close.</summary>
    public int CountBefore(int close) => close > First ? WindowAt(close - 1) + 1 : 0;

    public bool IsRefit(int close) => close >= First && DayOf(close) == 0;
}
