using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>
/// A walk-forward schedule: fit on the last <see cref="Train"/> returns, trade the next <see cref="Test"/>, and slide
/// by that many.
/// </summary>
public sealed record WindowPair
{
    /// <summary>Sets both lengths, in rows.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A length is below 1.</exception>
    public WindowPair(int train, int test)
    {
        Train = Guard.AtLeast(train, 1, nameof(Train));
        Test = Guard.AtLeast(test, 1, nameof(Test));
    }

    /// <summary>
    /// The paper's 28 pairs: training on 190 to 250 returns in steps of 10, and trading for 10, 12, 14 or 16.
    /// </summary>
    public static IReadOnlyList<WindowPair> PaperGrid { get; } =
    [
        .. from train in Enumerable.Range(19, 7)
        from test in Enumerable.Range(5, 4)
        select new WindowPair(10 * train, 2 * test),
    ];

    /// <summary>The returns in each training window.</summary>
    public int Train { get; }

    /// <summary>The returns traded on each fit.</summary>
    public int Test { get; }

    /// <summary>The pair as "220/15".</summary>
    public override string ToString() => $"{Train}/{Test}";
}
