// Screens every pair on the first two years, tests the best one, and trades it on the years that follow.
using MathNet.Numerics.Distributions;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;

var prices = args is [var path] ? PriceFile.Read(path) : PlantedPair();
var options = new BacktestOptions { Costs = Costs.BasisPoints(5) };

// A pair that is picked on the dates on which it is traded would flatter the backtest.
var choosing = Math.Min(504, prices.Dates.Count);
var past = prices.Between(prices.Dates[0], prices.Dates[choosing - 1]);
var screen = new PairScreen().Run(past);
Console.WriteLine(screen);
screen.WriteCsv(Console.Out, top: 3);

string[] best = [screen.Pairs[0].First, screen.Pairs[0].Second];
Console.WriteLine();
Console.WriteLine(new CointegrationReport(past, best));

// The first training window ends with the screen's last date.
var later = prices.Select(best).Last(prices.Dates.Count - choosing + options.Train + 1);
Console.WriteLine();
Console.WriteLine(Backtest.Run(later, options with { Strategies = [BasketStrategy.Of(best)] }));

// Ten random walks, but for A: its log price is 0.8 times B's, plus a spread with a half-life of about four days.
static PriceTable PlantedPair()
{
    const int days = 1500;
    string[] tickers = ["A", "B", "C", "D", "E", "F", "G", "H", "I", "J"];
    var noise = new Normal(0, 0.01, new Random(1));
    var levels = new double[tickers.Length];
    var spread = 0.0;
    var closes = new double?[days, tickers.Length];
    for (var day = 0; day < days; day++)
    {
        for (var stock = 1; stock < tickers.Length; stock++)
        {
            levels[stock] += 2 * noise.Sample();
        }

        spread = (0.85 * spread) + noise.Sample();
        levels[0] = (0.8 * levels[1]) + spread;
        for (var stock = 0; stock < tickers.Length; stock++)
        {
            closes[day, stock] = 100 * Math.Exp(levels[stock]);
        }
    }

    var monday = new DateOnly(2018, 1, 1);
    var weekdays = Enumerable.Range(0, days).Select(day => monday.AddDays(day + (2 * (day / 5))));
    return new(weekdays, tickers, closes);
}
