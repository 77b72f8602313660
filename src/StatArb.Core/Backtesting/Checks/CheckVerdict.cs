using static System.FormattableString;
using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>A check's findings in sentences. docs/check.md states these rules, and must change with them.</summary>
internal static class CheckVerdict
{
    public const double Significance = 0.05;

    // The least p-value is 1/(shuffles + 1).
    private const int LeastShuffles = 19;

    // Of fewer stocks than this, five earn half the profit even where all are equally good.
    private const int ManyStocks = 20;

    public static string Of(StrategyCheck strategy, WealthCurve curve)
    {
        var name = strategy.Name;
        if (curve.RuinDate is { } date)
        {
            return $"{name} fails: it was ruined on {date:O}.";
        }

        if (strategy.Performance.Sharpe is not { } sharpe)
        {
            return $"{name} fails: it took no risk, so there is nothing to judge.";
        }

        if (sharpe <= 0)
        {
            return $"{name} fails: it earned no more than cash.";
        }

        if (strategy.Placebos.Count < LeastShuffles)
        {
            return $"{name} is not judged: a pass needs at least {LeastShuffles} shuffles.";
        }

        if (!strategy.Passes)
        {
            return $"{name} cannot be told from luck: {List(Failures(strategy))}.";
        }

        var beaten = strategy.Placebos.Count - strategy.PlacebosAsGood;
        var passes =
            $"{name} passes: it beat {beaten} of {strategy.Placebos.Count} shuffles, "
            + "and its interval and every phase are above 0.";
        string[] weaknesses = [.. Weaknesses(strategy, curve, sharpe)];
        return weaknesses.Length == 0 ? passes : $"{passes} But {List(weaknesses)}.";
    }

    /// <summary>What holds for all the strategies.</summary>
    public static IEnumerable<string> OfAll(CheckResult result)
    {
        if (result is { PassRate: { } rate, ChancePassRate: { } chance })
        {
            var tested = result.Backtest.Windows.Any(window => window.WasFitted) ? "stocks" : "spreads";
            yield return $"The screen passed {Percent(rate)} of the {tested}, and {Percent(chance)} on shuffled days.";
        }

        if (result.RealizedReversion is { } reversion)
        {
            var byChance = result.ChanceReversion is { } slope ? $", and {Percent(slope)} on shuffled days" : "";
            yield return $"Realized reversion: {reversion} of what the fits predicted{byChance}.";
        }

        if (result.Strategies.Any(strategy => strategy.Passes))
        {
            var costs = result.Backtest.Options.Costs == Costs.None ? "costs, for " : "";
            yield return $"A pass does not allow for {costs}other settings that you tried, "
                + "or for a table of survivors.";
        }
    }

    private static IEnumerable<string> Failures(StrategyCheck strategy)
    {
        if (!(strategy.Interval?.Low > 0))
        {
            yield return "its interval includes 0";
        }

        if (strategy.PlaceboP > Significance)
        {
            yield return $"{strategy.PlacebosAsGood} of {strategy.Placebos.Count} shuffles did as well";
        }

        if (strategy.LosingPhases > 0)
        {
            yield return $"it did not beat cash at {strategy.LosingPhases} of {strategy.Phases.Count} phases";
        }
    }

    private static IEnumerable<string> Weaknesses(StrategyCheck strategy, WealthCurve curve, double sharpe)
    {
        bool Halves(Performance other) => !(other.Sharpe >= sharpe / 2);
        static string Leaves(Performance other) =>
            other.IsRuined ? "ruins it" : $"leaves a Sharpe ratio of {Number(other.Sharpe ?? 0)}";

        if (strategy.Phases.Any(Halves))
        {
            yield return $"the worst phase {Leaves(strategy.Phases.MinBy(phase => phase.Sharpe)!)}";
        }

        if (strategy.AtCosts.FirstOrDefault(trial => trial.BasisPoints > 0 && Halves(trial.Performance)) is { } costly)
        {
            yield return Invariant($"a cost of {costly.BasisPoints} bp {Leaves(costly.Performance)}");
        }

        if (Halves(strategy.Delayed))
        {
            yield return $"trading one close later {Leaves(strategy.Delayed)}";
        }

        if (Quarters.Fading(curve) is { } fall)
        {
            yield return $"its ratio fell from {Number(fall.Before)} to {Number(fall.Last)} in the last quarter";
        }

        if (strategy.BestStocksShare > 0.5 && strategy.TickersHeld >= ManyStocks)
        {
            yield return $"five stocks made {Number(strategy.BestStocksShare, "0%")} of the profit";
        }

        if (strategy.BestDaysShare > 0.5)
        {
            yield return $"ten days made {Number(strategy.BestDaysShare, "0%")} of the profit";
        }
    }

    private static string List(IEnumerable<string> clauses)
    {
        string[] all = [.. clauses];
        return all.Length == 1 ? all[0] : $"{string.Join("; ", all[..^1])}; and {all[^1]}";
    }
}
