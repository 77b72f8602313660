using StatArb.Core.Backtesting;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Cli;

/// <summary>
/// Reading a file keeps one core busy. Meanwhile a tiny backtest on another has the JIT compile what the real one
/// needs.
/// </summary>
internal static class WarmUp
{
    public static void Start(int? threads)
    {
        if (Environment.ProcessorCount > 1 && threads != 1)
        {
            _ = Task.Run(() =>
            {
                var prices = new SimulatedMarket(
                    new()
                    {
                        Stocks = 70,
                        Days = 100,
                        CointegratedShare = 1,
                        MeanDelta = 100,
                    }
                ).Prices;
                var returns = Survivorship.AdjustWithLookAhead(prices, SimulatedMarket.Benchmark);
                return Backtest
                    .Run(
                        returns,
                        new()
                        {
                            Benchmark = SimulatedMarket.Benchmark,
                            Train = 64,
                            Test = 36,
                            Threads = 1,
                        }
                    )
                    .ToString();
            });
        }
    }
}
