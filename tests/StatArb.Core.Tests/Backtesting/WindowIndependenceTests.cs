using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;

namespace StatArb.Core.Tests.Backtesting;

/// <summary>A window's fit owes nothing to the windows before it, so no error can build up over a long table.</summary>
public class WindowIndependenceTests
{
    private const int Train = 40;
    private const int Factors = 3;

    private static readonly ReturnTable TwentyYears = new SimulatedMarket(
        new() { Stocks = 48, Days = 20 * 252 }
    ).Prices.Returns();

    private static readonly SpreadModelEstimator Estimator = new()
    {
        Factors = new Eigenportfolios(Factors),
        MaxStocks = 5,
        MaxPValue = 0.1,
    };

    private static readonly Lazy<BacktestResult> Ensemble = new(() =>
        Backtest.Run(
            TwentyYears,
            new()
            {
                Estimator = Estimator,
                Ensemble = [new(Train, 20), new(Train, 30)],
                Strategies = [Strategy.Paper[0]],
            }
        )
    );

    [Test]
    public void Every_window_of_twenty_years_is_bit_for_bit_its_fit_alone()
    {
        var windows = Ensemble.Value.Windows;
        Assert.That(windows.Count(window => window.Delta.Count > 0), Is.GreaterThan(400));
        foreach (var window in windows.Reverse())
        {
            var alone = Estimator.Fit(Rows(window));
            Assert.That(window.Delta, Is.EqualTo(alone.Model.Delta.ToArray()), $"{window.Date:O}");
        }
    }

    [Test]
    public void The_last_window_is_as_close_to_a_plain_calculation_as_the_first()
    {
        var windows = Ensemble.Value.Windows;
        foreach (var window in new[] { windows.MinBy(w => w.Date)!, windows.MaxBy(w => w.Date)! })
        {
            var rows = Rows(window);
            var speeds = PlainSpeeds(rows.ToMatrix());
            var expected = window.Tickers.Select(ticker => speeds[rows.Tickers.ToList().IndexOf(ticker)]).ToArray();
            Assert.That(expected, Is.Not.Empty);
            Assert.That(window.Delta, Is.EqualTo(expected).Within(1e-8).Percent);
        }
    }

    [Test]
    public void Cells_that_share_a_fit_get_the_policies_of_their_own_gamma()
    {
        var table = TwentyYears.Last(120);
        var grid = new SweepGrid
        {
            Train = [Train],
            Test = [10, 20],
            Gamma = [-20, -70],
        };
        var cells = Sweep.Run(table, new() { Estimator = Estimator }, grid).Cells;
        Assert.That(cells, Has.Count.EqualTo(4));
        foreach (var cell in cells)
        {
            var alone = Backtest.Run(table, cell.Options).Strategies.Select(strategy => strategy.Curve.Wealth);
            Assert.That(cell.Curves.Select(curve => curve.Wealth), Is.EqualTo(alone), cell.ToString());
        }
    }

    private static ReturnTable Rows(BacktestWindow window) =>
        TwentyYears.Between(DateOnly.MinValue, window.Date).Last(Train);

    /// <summary>Each stock's δ by a full decomposition and QR.</summary>
    private static double[] PlainSpeeds(Matrix<double> returns)
    {
        var stocks = returns.ToColumnArrays();
        var vectors = Correlation.PearsonMatrix(stocks).Evd(Symmetricity.Symmetric).EigenVectors;
        var weights = vectors
            .SubMatrix(0, stocks.Length, stocks.Length - Factors, Factors)
            .MapIndexed((i, _, value) => value / stocks[i].StandardDeviation());
        var design = (returns * weights).InsertColumn(0, Vector<double>.Build.Dense(Train, 1));
        var residuals = returns - (design * design.QR().Solve(returns));
        var spreads = Matrix<double>.Build.Dense(Train, Train, (t, s) => s <= t ? 1 : 0) * residuals;
        return [.. spreads.EnumerateColumns().Select(spread => Speed(spread - spread.Average()))];
    }

    private static double Speed(Vector<double> y) =>
        -252 * Math.Log(y.SubVector(0, Train - 1) * y.SubVector(1, Train - 1) / (y * y));
}
