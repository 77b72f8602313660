using StatArb.Core.Backtesting.Checks;

namespace StatArb.Core.Backtesting;

/// <summary>
/// A finished <see cref="Check"/>. <see cref="ToString"/> is a readable table of it, and the verdict.
/// </summary>
public sealed class CheckResult
{
    internal CheckResult(BacktestResult backtest, CheckOptions options, CheckRuns runs, int bootstrapSeed)
    {
        Backtest = backtest;
        Options = options;
        Parts = Quarters.Of(backtest.Dates).AsReadOnly();
        Strategies = [.. backtest.Strategies.Select((_, s) => new StrategyCheck(backtest, s, runs, bootstrapSeed))];
        PassRate = CheckRun.PassRateOf(backtest.Windows);
        ChancePassRate = runs.Placebos.Average(run => run.PassRate);
        ChanceReversion = runs.Placebos.Average(run => run.Reversion?.Slope);
        Verdict = [.. Strategies.Select(strategy => strategy.Verdict), .. CheckVerdict.OfAll(this)];
    }

    /// <summary>The backtest that was checked.</summary>
    public BacktestResult Backtest { get; }

    /// <summary>The number of shuffles and the seed.</summary>
    public CheckOptions Options { get; }

    /// <summary>The findings, in the order of <see cref="BacktestOptions.Strategies"/>.</summary>
    public IReadOnlyList<StrategyCheck> Strategies { get; }

    /// <summary>The four equal parts of the span, or fewer where it has fewer returns.</summary>
    public IReadOnlyList<SweepPeriod> Parts { get; }

    /// <summary>
    /// The share of the eligible stocks that passed the screen, over all the windows. Null where no strategy asked for
    /// a fit.
    /// </summary>
    public double? PassRate { get; }

    /// <summary>The mean of <see cref="PassRate"/> over the shuffles, in which nothing reverts.</summary>
    public double? ChancePassRate { get; }

    /// <inheritdoc cref="BacktestResult.RealizedReversion"/>
    public RealizedReversion? RealizedReversion => Backtest.RealizedReversion;

    /// <summary>
    /// The mean slope of <see cref="RealizedReversion"/> over the shuffles. It is a little below 0, because the error
    /// in a fitted α carries a spread on in the way that it has been going.
    /// </summary>
    public double? ChanceReversion { get; }

    /// <summary>Each strategy's verdict, and then what holds for them all.</summary>
    public IReadOnlyList<string> Verdict { get; }

    /// <summary>The findings for the strategy with this name.</summary>
    /// <exception cref="ArgumentException">There is no such strategy.</exception>
    public StrategyCheck this[string name] => Strategies.Single(strategy => strategy.Name == Backtest[name].Name);

    /// <summary>Writes check.json into a folder, which is created. It appears whole or not at all.</summary>
    public void Export(string folder) => CheckFile.Write(this, folder);

    /// <summary>The figures, the verdict and the backtest's warnings.</summary>
    public override string ToString() => CheckText.Of(this);
}
