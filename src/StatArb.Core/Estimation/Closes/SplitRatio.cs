namespace StatArb.Core.Estimation;

/// <summary>A split that gives <paramref name="New"/> shares for <paramref name="Old"/>.</summary>
internal sealed record SplitRatio(int New, int Old)
{
    private static readonly int[] Multiples = [2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50];

    private static readonly SplitRatio[] Common =
    [
        new(5, 4),
        new(4, 3),
        new(3, 2),
        new(5, 2),
        new(2, 3),
        .. Multiples.Select(multiple => new SplitRatio(multiple, 1)),
        .. Multiples.Select(multiple => new SplitRatio(1, multiple)),
    ];

    public double Value => (double)New / Old;

    /// <summary>The common split that best explains a move.</summary>
    public static SplitRatio Nearest(double move) => Common.MinBy(split => split.Unexplained(move))!;

    /// <summary>The size of the logarithmic return that is left once a move is adjusted for this split.</summary>
    public double Unexplained(double move) => Math.Abs(Math.Log((1 + move) * Value));

    public override string ToString() => New > Old ? $"{New}-for-{Old} split" : $"{New}-for-{Old} reverse split";
}
