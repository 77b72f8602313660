using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Models;

/// <summary>
/// A seeded market with known parameters, in which only some stocks are co-integrated with the factors: R = βF + ΔZ,
/// where each Z takes exact Ornstein–Uhlenbeck steps about 0 or is a random walk.
/// </summary>
/// <remarks>
/// The market factor drifts 7% a year with 18% volatility; the others have no drift and 8% volatility.
/// </remarks>
public sealed class SimulatedMarket
{
    private const double Dt = 1.0 / 252,
        MarketDrift = 0.07,
        MarketVolatility = 0.18,
        StyleVolatility = 0.08;

    private readonly Dense _beta;
    private readonly double[] _delta,
        _sigma;

    /// <summary>Draws the parameters and the prices.</summary>
    /// <param name="options">Null for the defaults.</param>
    public SimulatedMarket(SimulatedMarketOptions? options = null)
    {
        options ??= new();
        var (n, m, random) = (options.Stocks, options.Factors, new Xoshiro256StarStar(options.Seed, threadSafe: false));
        (_beta, _delta, _sigma) = (new(n, m), new double[n], new double[n]);
        for (var i = 0; i < n; i++)
        {
            Normal.Samples(random, 0, 1).Take(m).ToArray().CopyTo(_beta.Row(i));
            _beta[i, 0] = 0.6 + (0.8 * random.NextDouble());
            _sigma[i] = 0.12 + (0.12 * random.NextDouble());
            _delta[i] =
                i < Math.Round(options.CointegratedShare * n) ? options.MeanDelta * (0.5 + random.NextDouble()) : 0;
        }

        var (prices, factors) = Draw(options.Days, random);
        DateOnly[] dates =
        [
            .. Enumerable
                .Range(0, options.Days + 1)
                .Select(day => new DateOnly(2010, 1, 4).AddDays(day + (day / 5 * 2))),
        ];
        var tickers = Enumerable
            .Range(1, n)
            .Select(i => string.Create(CultureInfo.InvariantCulture, $"SIM{i:000}"))
            .Append(Benchmark);
        DataFinding[] notes =
        [
            new(
                DataFindingKind.Simulated,
                null,
                null,
                "Simulated data: these prices obey the model, and say nothing about real markets."
            ),
        ];
        Prices = new(new ArraySegment<DateOnly>(dates), new TickerIndex(tickers), prices) { Notes = notes };
        FactorReturns = new(
            new ArraySegment<DateOnly>(dates, 1, options.Days),
            new TickerIndex(Enumerable.Range(1, m).Select(k => $"FACTOR{k}")),
            factors
        );
    }

    /// <summary>The ticker of the market factor's index, "MARKET".</summary>
    public static string Benchmark => "MARKET";

    /// <summary>
    /// The prices, from 100: SIM001, SIM002 and so on, the co-integrated stocks first, and then the
    /// <see cref="Benchmark"/>.
    /// </summary>
    public PriceTable Prices { get; }

    /// <summary>The true factors' returns: FACTOR1, which is the market, FACTOR2 and so on.</summary>
    public ReturnTable FactorReturns { get; }

    /// <summary>The true β: a row for each stock and a column for each factor.</summary>
    public Matrix<double> Beta => _beta.ToMatrix();

    /// <summary>The true δ of each stock, per year; 0 where its spread is a random walk.</summary>
    public Vector<double> Delta => Vector<double>.Build.DenseOfArray(_delta);

    /// <summary>The true annual volatility σ of each stock's spread.</summary>
    public Vector<double> Sigma => Vector<double>.Build.DenseOfArray(_sigma);

    private (Dense Prices, Dense Factors) Draw(int days, Random random)
    {
        var (n, m) = (_beta.Rows, _beta.Columns);
        Dense prices = new(days + 1, n + 1),
            factors = new(days, m);
        double[] normals = new double[n + m],
            spreads = new double[n];
        double[] pull = [.. _delta.Select(speed => speed * SimulatedPath.Decay(speed, Dt))];
        double[] noise = [.. _delta.Select((speed, i) => _sigma[i] * Math.Sqrt(SimulatedPath.Decay(2 * speed, Dt)))];
        prices.Row(0).Fill(100);
        for (var t = 0; t < days; t++)
        {
            Normal.Samples(random, normals, 0, 1);
            for (var k = 0; k < m; k++)
            {
                factors[t, k] =
                    (k == 0 ? MarketDrift * Dt : 0)
                    + ((k == 0 ? MarketVolatility : StyleVolatility) * Math.Sqrt(Dt) * normals[n + k]);
            }

            prices[t + 1, n] = prices[t, n] * (1 + factors[t, 0]);
            for (var i = 0; i < n; i++)
            {
                var change = (noise[i] * normals[i]) - (pull[i] * spreads[i]);
                spreads[i] += change;
                prices[t + 1, i] = prices[t, i] * (1 + Vectors.Dot(_beta.Row(i), factors.Row(t)) + change);
            }
        }

        return (prices, factors);
    }
}
