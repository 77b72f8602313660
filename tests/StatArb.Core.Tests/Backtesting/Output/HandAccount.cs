using StatArb.Core.Backtesting;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>
/// Two periods of a tenth of a year, worked by hand. A cap halves the targets to 1.75 in A and −0.25 in B, so half of
/// wealth is borrowed. Each period pays 0.005 in interest, 0.01 in borrow fees and 0.003 for financing.
/// </summary>
internal static class HandAccount
{
    public const double FirstReturn = 0.175 + 0.025 - 0.005 - 0.015;
    public const double SecondTradeInA = 1.75 - (1.925 / 1.18);
    public const double SecondTradeInB = -0.25 + (0.225 / 1.18);
    public const double SecondTurnover = SecondTradeInA - SecondTradeInB;
    public const double SecondCost = (0.001 * SecondTurnover) + 0.013;
    public const double SecondReturn = -0.175 - 0.05 - 0.005 - SecondCost;

    public static BacktestResult Result =>
        Backtest.Run(
            Fixture.Prices([100, 100, 110, 99], [50, 50, 45, 54], [10, 10, 11, 11]),
            Custom.Holding(3.5, -0.5) with
            {
                Benchmark = "C",
                PeriodsPerYear = 10,
                Rate = 0.1,
                MaxLeverage = 2,
                Costs = Costs.Sum(Costs.BasisPoints(10), Costs.BorrowFee(0.4), Costs.FinancingSpread(0.06)),
                Sectors = new Dictionary<string, string> { ["A"] = "energy" },
            }
        );
}
