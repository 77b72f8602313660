namespace StatArb.Core.Portfolios;

/// <summary>The answer of an <see cref="Optimizer"/>.</summary>
public sealed class OptimizedPortfolio
{
    internal OptimizedPortfolio(DualLayout layout) => Layout = layout;

    /// <summary>The risk model's tickers.</summary>
    public IReadOnlyList<string> Tickers => Layout.Risk.Tickers;

    /// <summary>π: the weight of each of the <see cref="Tickers"/> after trading.</summary>
    public ReadOnlyMemory<double> Weights { get; internal init; }

    /// <summary>κ/2·(π − t)ᵀΣ(π − t), plus the costs.</summary>
    public double Objective { get; internal init; }

    /// <summary>The limits that the book has reached.</summary>
    public IReadOnlyList<BindingLimit> Binding { get; internal init; } = [];

    /// <summary>The limits that could not be met. Empty where all of them hold.</summary>
    public IReadOnlyList<LimitBreach> Breaches { get; internal init; } = [];

    /// <summary>
    /// Whether the weights passed the check of the optimality conditions. Where they did not, they are the safe answer:
    /// the weights held, with only the trades that the position and no-short limits demand.
    /// </summary>
    public bool IsOptimal { get; internal init; }

    internal DualLayout Layout { get; }

    /// <summary>Where the next solve may start, in the order of <see cref="Layout"/>.</summary>
    internal double[] Multipliers { get; init; } = [];

    /// <summary>How many times the stocks' weights were computed: the measure of the work done.</summary>
    internal int Evaluations { get; init; }
}
