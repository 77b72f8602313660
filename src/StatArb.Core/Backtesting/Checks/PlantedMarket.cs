using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

/// <summary>
/// A simulated market with an edge planted in it, and the strategy of someone who was told the truth about it. The gap
/// between that strategy and an estimated one is the price of having to estimate.
/// </summary>
public sealed class PlantedMarket
{
    private const double MarketDrift = 0.07;
    private const double MarketVolatility = 0.18;
    private const double StyleVolatility = 0.08;

    private readonly SimulatedMarket _market;
    private readonly int _planted;

    /// <summary>Draws the market.</summary>
    /// <param name="options">
    /// Null for ten years of 100 stocks, in 10 of which the spread reverts fast enough to be found in 220 days.
    /// </param>
    /// <exception cref="ArgumentException">The options make no stock's spread revert.</exception>
    public PlantedMarket(SimulatedMarketOptions? options = null)
    {
        options ??= new() { CointegratedShare = 0.1, MeanDelta = 40 };
        _market = new(options);
        _planted = _market.Delta.Count(speed => speed > 0);
        if (_planted == 0)
        {
            throw new ArgumentException("A planted market needs at least one co-integrated stock.", nameof(options));
        }

        var message =
            $"Simulated data with a planted edge: {_planted} of the {options.Stocks} stocks were made to revert. "
            + "These figures say nothing about real markets.";
        var prices = _market.Prices;
        Prices = new(prices.DateSegment, prices.Index, prices.Cells)
        {
            Notes = [new(DataFindingKind.Simulated, null, null, message)],
        };
        TrueParameters = new Informed(this);
    }

    /// <inheritdoc cref="SimulatedMarket.Prices"/>
    public PriceTable Prices { get; }

    /// <summary>
    /// The strategy named true-parameters: unconstrained-optimal with the default hedge risk, but told which stocks
    /// revert, their parameters and their spreads so far. It can trade only this market's <see cref="Prices"/>.
    /// </summary>
    public IStrategy TrueParameters { get; }

    /// <summary>Z of the planted stocks on each date of the prices: the running sum of R − βF.</summary>
    private double[][] TrueSpreads()
    {
        var returns = Prices.Returns().ToMatrix();
        var changes =
            returns.SubMatrix(0, returns.RowCount, 0, _planted)
            - _market.FactorReturns.ToMatrix().TransposeAndMultiply(PlantedBeta());
        var spreads = new List<Vector<double>> { Vector<double>.Build.Dense(_planted) };
        foreach (var change in changes.EnumerateRows())
        {
            spreads.Add(spreads[^1] + change);
        }

        return [.. spreads.Select(row => row.ToArray())];
    }

    private Matrix<double> PlantedBeta() => _market.Beta.SubMatrix(0, _planted, 0, _market.Beta.ColumnCount);

    private SpreadModel TrueModel(double rate)
    {
        var beta = PlantedBeta();
        var factorCovariance = Matrix<double>.Build.DenseDiagonal(beta.ColumnCount, beta.ColumnCount, factor =>
            Math.Pow(factor == 0 ? MarketVolatility : StyleVolatility, 2)
        );
        var explained = beta * factorCovariance * beta.Transpose();
        var hedgeRisk = Matrix<double>.Build.DenseOfDiagonalVector(explained.Diagonal());
        var sigma3 = Matrix<double>.Build.DenseOfDiagonalVector(_market.Sigma.SubVector(0, _planted).PointwisePower(2));
        return new(
            explained + sigma3 + hedgeRisk,
            sigma3,
            sigma3,
            beta,
            _market.Delta.SubVector(0, _planted),
            theta: Vector<double>.Build.Dense(_planted),
            mu: (beta.Column(0) * MarketDrift) - rate,
            rate
        );
    }

    private sealed class Informed(PlantedMarket market) : IStrategy, IDescribed
    {
        private readonly double[][] _spreads = market.TrueSpreads();

        public string Name => "true-parameters";

        public string Remark =>
            $"{Name} is unconstrained-optimal, told which stocks revert and how. The others had to estimate that.";

        public TradingRule Prepare(TrainingWindow window)
        {
            var model = market.TrueModel(Guard.NotNull(window).Market.Rate);
            try
            {
                var policy = Hjb.SolveSteadyState(model, window.Gamma).Policy;
                return new(market.Prices.Tickers.Take(market._planted), (day, weights) =>
                    policy.Weights(SpreadsOn(day.Date), weights)
                );
            }
            catch (NoSolutionException cause)
            {
                return TradingRule.Cash(cause.Message);
            }
        }

        public override string ToString() => Name;

        private double[] SpreadsOn(DateOnly date)
        {
            var row = market.Prices.RowOf(date);
            return row >= 0
                ? _spreads[row]
                : throw new ArgumentException($"{Name} can trade only its own market, which has no row for {date:O}.");
        }
    }
}
