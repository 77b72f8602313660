namespace StatArb.Core.Backtesting.Output;

/// <summary>A figure of a <see cref="Performance"/>, with its names in CSV and in JSON.</summary>
internal sealed record Statistic(string Column, string Property, Func<Performance, double?> Value)
{
    public static IReadOnlyList<Statistic> All { get; } =
    [
        new("profit", "profit", p => p.Profit),
        new("volatility", "volatility", p => p.Volatility),
        new("expected_return", "expectedReturn", p => p.ExpectedReturn),
        new("sharpe", "sharpe", p => p.Sharpe),
        new("max_drawdown", "maxDrawdown", p => p.MaxDrawdown),
        new("paper_sharpe", "paperSharpe", p => p.PaperSharpe),
        new("sharpe_standard_error", "sharpeStandardError", p => p.SharpeStandardError),
        new("annual_growth", "annualGrowth", p => p.AnnualGrowth),
        new("sortino", "sortino", p => p.Sortino),
        new("calmar", "calmar", p => p.Calmar),
        new("alpha", "alpha", p => p.Alpha),
        new("beta", "beta", p => p.Beta),
    ];
}
