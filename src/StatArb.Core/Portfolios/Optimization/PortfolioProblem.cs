namespace StatArb.Core.Portfolios;

/// <summary>
/// One close's input to an <see cref="Optimizer"/>. Each list is in the order of the risk model's tickers, and is read
/// only during the call.
/// </summary>
public sealed record PortfolioProblem
{
    /// <summary>t: the weights that would be best if trading were free and unlimited.</summary>
    public required ReadOnlyMemory<double> Target { get; init; }

    /// <summary>h: the weights now held.</summary>
    public required ReadOnlyMemory<double> Held { get; init; }

    /// <summary>Each stock's costs. Empty, the default, means that trading is free.</summary>
    public ReadOnlyMemory<CostRates> Costs { get; init; }

    /// <summary>
    /// Each stock's traded value as a multiple of capital. Only <see cref="PortfolioLimits.MaxParticipation"/> needs
    /// it.
    /// </summary>
    public ReadOnlyMemory<double> TradedValue { get; init; }

    /// <summary>Which stocks cannot be traded, as for want of a price. Empty, the default, means none.</summary>
    public ReadOnlyMemory<bool> Frozen { get; init; }

    /// <summary>The positions in stocks that the risk model lacks. They use up part of the limits.</summary>
    public IReadOnlyList<OutsidePosition> Outside { get; init; } = [];
}
