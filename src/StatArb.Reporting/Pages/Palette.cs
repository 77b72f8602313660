namespace StatArb.Reporting.Pages;

/// <summary>
/// A strategy has one colour throughout. The paper's four come as two pairs: light for myopic and dark for optimal.
/// </summary>
internal static class Palette
{
    public const string Benchmark = "#6b7280";
    public const string Model = "#0f766e";

    private static readonly string[] Strategies =
    [
        "#5aa9e6",
        "#14539a",
        "#f0a53c",
        "#b8480f",
        "#2a9d6f",
        "#8856a7",
        "#d6609a",
        "#7d7a12",
    ];

    private static readonly int[] DarkFirst = [1, 3, 5, 7, 0, 2, 6, 4];

    public static string Of(int strategy) => Strategies[strategy % Strategies.Length];

    /// <summary>The legs of a basket start with the dark colours, which are easiest to tell apart.</summary>
    public static string OfLeg(int leg) => Strategies[DarkFirst[leg % DarkFirst.Length]];
}
