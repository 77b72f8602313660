using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Reporting.Tests;

public class CheckReportTests
{
    [Test]
    public void The_page_shows_the_verdict_every_run_and_the_backtest()
    {
        var check = Check.Run(Samples.Market, Samples.Options with { Test = 5 }, new() { Shuffles = 4 });
        var last = check.Strategies[^1];

        var report = Written.Of(check);

        Assert.That(report.Card("Verdict"), Does.Contain(last.Verdict).And.Contain("on shuffled days"));
        Assert.That(report.Rows("Could it be luck?", "Placebo p-value")[0][^1], Is.EqualTo("0.20"));
        var dots = report.Charts("Beside chance")[0];
        Assert.That(dots.Select(series => series.Y.Length), Is.EqualTo(new[] { 4, 4 * 5, 4 * 4 }));
        Assert.That(dots[2].Y[^4..], Is.EqualTo(last.Placebos.Select(placebo => placebo.Sharpe)).Within(1e-5));
        Assert.That(dots[2].X[^4..], Is.All.EqualTo(last.Name));
        Assert.That(report.Body, Does.Contain("Does it survive?").And.Contain("The book"));
    }

    [Test]
    public void Cancelling_stops_the_reports_refit_at_the_next_window()
    {
        using var source = new CancellationTokenSource();
        using var folder = new TempFolder();
        var estimator = new Watched();
        var result = Backtest.Run(Samples.Market, Samples.Options with { Estimator = estimator, Threads = 1 });
        var refits = 0;
        estimator.OnFit = () =>
        {
            refits++;
            source.Cancel();
        };

        Assert.That(
            () => HtmlReport.Write(result, folder["report.html"], source.Token),
            Throws.InstanceOf<OperationCanceledException>()
        );
        Assert.That(refits, Is.EqualTo(1));
        Assert.That(File.Exists(folder["report.html"]), Is.False);
    }

    private sealed class Watched : IModelEstimator
    {
        public Action? OnFit { get; set; }

        public SpreadFit Fit(ReturnTable returns, MarketSettings? market = null)
        {
            OnFit?.Invoke();
            return Samples.Options.Estimator.Fit(returns, market);
        }
    }
}
