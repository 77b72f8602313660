using System.Collections.Concurrent;
using System.Diagnostics;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Extension.Tests.Hosting;

public class TracingTests
{
    [Test]
    public void A_listener_sees_the_stages_under_its_own_activity_with_their_sizes()
    {
        var stopped = new ConcurrentQueue<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "StatArb",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = stopped.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        using var folder = new TempFolder();
        PriceFile.Write(Market.Prices, folder["prices.csv"]);

        using var host = new Activity("host").Start();
        Backtest.Run(PriceFile.Read(folder["prices.csv"]), Market.Options).Export(folder.Path);

        var ours = stopped.Where(activity => activity.TraceId == host.TraceId).ToList();
        string[] expected =
        [
            "host > statarb.read",
            "statarb.backtest > statarb.fit",
            "statarb.backtest > statarb.trade",
            "host > statarb.backtest",
            "host > statarb.export",
        ];
        Assert.That(
            ours.Select(activity => $"{activity.Parent!.OperationName} > {activity.OperationName}"),
            Is.EqualTo(expected)
        );

        // Sixteen stocks and their index. After 60 returns of training, the other 70 or so make windows of 10.
        Assert.That(ours[3].GetTagItem("statarb.tickers"), Is.EqualTo(17));
        Assert.That(ours[1].GetTagItem("statarb.windows"), Is.EqualTo(7));
    }
}
