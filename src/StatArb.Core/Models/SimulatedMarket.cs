using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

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
    private const double Dt = 1.0 / 252;
    private const double MarketDrift = 0.07;
    private const double MarketVolatility = 0.18;
    private const double StyleVolatility = 0.08;
    private const string Caveat = "Simulated data: these prices obey the model, and say nothing about real markets.";

    private readonly Dense _beta;
    private readonly double[] _delta;
    private readonly double[] _sigma;

    /// <summary>Draws the parameters and the prices.</summary>
    /// <param name="options">Null for the defaults.</param>
    public SimulatedMarket(SimulatedMarketOptions? options = null)
    {
        options ??= new();
        var random = new Xoshiro256StarStar(options.Seed, threadSafe: false);
        var cointegrated = Math.Round(options.CointegratedShare * options.Stocks);
        _beta = new(options.Stocks, options.Factors);
        _delta = new double[options.Stocks];
        _sigma = new double[options.Stocks];
        for (var i = 0; i < options.Stocks; i++)
        {
            Normal.Samples(random, 0, 1).Take(options.Factors).ToArray().CopyTo(_beta.Row(i));
            _beta[i, 0] = 0.6 + (0.8 * random.NextDouble());
            _sigma[i] = 0.12 + (0.12 * random.NextDouble());
            _delta[i] = i < cointegrated ? options.MeanDelta * (0.5 + random.NextDouble()) : 0;
        }

        var (prices, factors) = Draw(options.Days, random);
        var dates = new ArraySegment<DateOnly>([.. Enumerable.Range(0, options.Days + 1).Select(Weekday)]);
        var stockNames = Enumerable.Range(1, options.Stocks).Select(i => Invariant($"SIM{i:000}"));
        var factorNames = Enumerable.Range(1, options.Factors).Select(k => Invariant($"FACTOR{k}"));
        Prices = new(dates, new TickerIndex(stockNames.Append(Benchmark)), prices)
        {
            Notes = [new(DataFindingKind.Simulated, null, null, Caveat)],
        };
        FactorReturns = new(dates.Slice(1), new TickerIndex(factorNames), factors);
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
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Beta => _beta.ToMatrix();

    /// <summary>The true δ of each stock, per year; 0 where its spread is a random walk.</summary>
    public Vector<double> Delta => Vector<double>.Build.DenseOfArray(_delta);

    /// <summary>The true annual volatility σ of each stock's spread.</summary>
    public Vector<double> Sigma => Vector<double>.Build.DenseOfArray(_sigma);

    /// <summary>The date so many weekdays after Monday, 2010-01-04.</summary>
    private static DateOnly Weekday(int number) => new DateOnly(2010, 1, 4).AddDays(number + (number / 5 * 2));

    private (Dense Prices, Dense Factors) Draw(int days, Random random)
    {
        var n = _beta.Rows;
        var m = _beta.Columns;
        var prices = new Dense(days + 1, n + 1);
        var factors = new Dense(days, m);
        var normals = new double[n + m];
        var spreads = new double[n];
        double[] pull = [.. _delta.Select(speed => speed * SimulatedPath.Decay(speed, Dt))];
        double[] noise = [.. _delta.Select((speed, i) => _sigma[i] * Math.Sqrt(SimulatedPath.Decay(2 * speed, Dt)))];
        prices.Row(0).Fill(100);
        for (var t = 0; t < days; t++)
        {
            Normal.Samples(random, normals, 0, 1);
            factors[t, 0] = (MarketDrift * Dt) + (MarketVolatility * Math.Sqrt(Dt) * normals[n]);
            for (var k = 1; k < m; k++)
            {
                factors[t, k] = StyleVolatility * Math.Sqrt(Dt) * normals[n + k];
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
