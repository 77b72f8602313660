using StatArb.Core.Backtesting;

namespace StatArb.Benchmarks;

/// <summary>What a check costs, in warm backtests of the same table.</summary>
internal static class CheckComparison
{
    private const int Shuffles = 99;

    [Comparison("check", Order = 3)]
    public static void AgainstOneBacktest(Bench bench)
    {
        Table.Start("A check, in warm backtests", "work", "threads", "time", "one backtest", "backtests");
        foreach (var threads in new[] { 1, Environment.ProcessorCount }.Distinct())
        {
            var options = bench.Options with { Threads = threads };
            double OneBacktest() => Clock.Best(() => Backtest.Run(bench.Returns, options), budget: 4);
            double CheckWith(int shuffles) =>
                Clock.Best(
                    () => Check.Run(bench.Returns, options, new() { Shuffles = shuffles }),
                    budget: 0,
                    atLeast: 1
                );

            var backtest = OneBacktest();
            var allButShuffles = CheckWith(1);
            var whole = CheckWith(Shuffles);
            backtest = Math.Min(backtest, OneBacktest());

            void Row(string work, double seconds) =>
                Table.Row(
                    work,
                    $"{threads}",
                    Clock.Show(seconds),
                    Clock.Show(backtest),
                    Table.Ratio(seconds / backtest)
                );
            Row($"{Shuffles} shuffles", (whole - allButShuffles) * Shuffles / (Shuffles - 1));
            Row("the whole check: those, 15 phases, 4 replays and the bootstrap", whole);
        }
    }
}
