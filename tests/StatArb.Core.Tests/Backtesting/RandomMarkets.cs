using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using StatArb.Core.Data;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Backtesting;

public enum MarketKind
{
    /// <summary>Independent normal days.</summary>
    Normal,

    /// <summary>Student's t with five degrees of freedom, and spells of high volatility that last for weeks.</summary>
    Turbulent,

    /// <summary>
    /// Normal days, on which a quarter of the stocks list late, a quarter leave and a quarter have gaps.
    /// </summary>
    Ragged,
}

/// <summary>Markets of two factors in which every expected return is 0, so that no strategy has an edge.</summary>
internal static class RandomMarkets
{
    public static ReturnTable Draw(MarketKind kind, int stocks, int days, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        double Shock() =>
            kind == MarketKind.Turbulent ? StudentT.Sample(random, 0, 0.775, 5) : Normal.Sample(random, 0, 1);

        double[] marketBetas = [.. random.NextDoubles(stocks).Select(uniform => 0.6 + (0.8 * uniform))];
        double[] styleBetas = [.. Normal.Samples(random, 0, 1).Take(stocks)];
        var breaks = random.NextInt32s(stocks, 0, days / 2);
        bool IsMissing(int day, int stock) =>
            (stock % 4) switch
            {
                1 => day < breaks[stock],
                2 => day >= days - breaks[stock],
                3 => day % 97 == breaks[stock] % 97,
                _ => false,
            };

        var returns = new double?[days, stocks];
        var logVolatility = 0.0;
        for (var day = 0; day < days; day++)
        {
            logVolatility = (0.97 * logVolatility) + Normal.Sample(random, 0, 0.1);
            var scale = kind == MarketKind.Turbulent ? 0.01 * Math.Exp(logVolatility) : 0.01;
            var market = Shock();
            var style = 0.5 * Shock();
            for (var stock = 0; stock < stocks; stock++)
            {
                var change = scale * ((marketBetas[stock] * market) + (styleBetas[stock] * style) + Shock());
                returns[day, stock] =
                    kind == MarketKind.Ragged && IsMissing(day, stock) ? null : Math.Max(change, -0.9);
            }
        }

        var tickers = Enumerable.Range(0, stocks).Select(stock => $"S{stock}");
        return new(Enumerable.Range(0, days).Select(Fixture.Day), tickers, returns);
    }
}
