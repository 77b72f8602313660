using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <summary>Chooses, fits and tests the baskets of one training window.</summary>
internal sealed class BasketWindow
{
    // A spread whose changes the others explain beyond this share adds no asset. The model would set it against them
    // with huge weights, to earn the errors in their fits.
    private const double MostExplained = 0.95;

    private readonly BasketStrategy _strategy;
    private readonly ReturnTable _returns;
    private readonly List<BasketFit> _fits = [];
    private readonly List<BasketSpread> _traded = [];

    // The traded spreads' centered changes, made orthonormal.
    private readonly List<double[]> _basis = [];
    private readonly string? _noPairs;

    /// <param name="strategy">The settings.</param>
    /// <param name="returns">The returns of the eligible tickers, without empty cells.</param>
    /// <param name="market">Names the benchmark.</param>
    public BasketWindow(BasketStrategy strategy, ReturnTable returns, MarketSettings market)
    {
        _strategy = strategy;
        _returns = returns;
        foreach (var basket in strategy.Baskets)
        {
            _fits.Add(Try(basket));
        }

        TestedCount = _fits.Count(fit => fit.Test.Failure is null);
        PassedCount = _fits.Count(fit => fit.Test.Failure is null && WhyNotPassed(fit.Test) is null);
        if (strategy.PairCount > 0)
        {
            _noPairs = ChoosePairs(market.Benchmark);
        }
    }

    public IReadOnlyList<BasketFit> Fits => _fits.AsReadOnly();

    public IReadOnlyList<BasketSpread> Traded => _traded;

    /// <summary>The named baskets that could be tested, or all the pairs of the screen.</summary>
    public int TestedCount { get; private set; }

    /// <summary>Those of them that passed, whether they are traded or not.</summary>
    public int PassedCount { get; private set; }

    /// <summary>Why nothing is traded, where nothing is.</summary>
    public string CashReason =>
        _noPairs ?? string.Join(' ', _fits.Select(fit => $"{string.Join(',', fit.Tickers)}: {fit.Failure}"));

    /// <summary>Takes the best pairs, and returns what to say if there was none.</summary>
    private string ChoosePairs(string? benchmark)
    {
        string[] stocks = [.. _returns.Tickers.Where(ticker => ticker != benchmark)];
        var candidates = stocks.Length < 2 ? _returns : _returns.Select(stocks);
        if (candidates.Tickers.Count < 2)
        {
            return "Fewer than two stocks have usable prices in this window.";
        }

        // Windows already run in parallel.
        var settings = new PairScreen
        {
            Lags = _strategy.Lags,
            Significance = _strategy.MaxPValue,
            Threads = 1,
        };
        var screen = settings.Run(candidates);
        TestedCount = screen.Pairs.Count;
        PassedCount = screen.PassedCount;
        var taken = new HashSet<string>();
        foreach (var pair in screen.Pairs.Take(screen.PassedCount))
        {
            if (pair.HedgeRatio <= 0 || taken.Contains(pair.First) || taken.Contains(pair.Second))
            {
                continue;
            }

            var fit = Try([pair.First, pair.Second]);
            if (fit.Failure is null)
            {
                _fits.Add(fit);
                taken.UnionWith(fit.Tickers);
            }

            if (_fits.Count == _strategy.PairCount)
            {
                break;
            }
        }

        return screen.Pairs.Count == 0
            ? string.Join(' ', ["No pair can be tested.", .. screen.Notes])
            : Invariant($"No hedged pair of the {candidates.Tickers.Count} stocks passes at {_strategy.MaxPValue}.");
    }

    /// <summary>Tests a basket, and adds it to those traded if it passes.</summary>
    private BasketFit Try(IReadOnlyList<string> tickers)
    {
        if (tickers.FirstOrDefault(ticker => !HasLogPrices(ticker)) is { } lacking)
        {
            var reason = $"{lacking} lacks usable prices in this window, or is not a member.";
            return new()
            {
                Tickers = tickers,
                Test = new() { Failure = reason },
                Failure = reason,
            };
        }

        var legs = LogPrices.Of(_returns, _returns.Index.Require(tickers));
        var test = new EngleGranger { Lags = _strategy.Lags }.TestNamed(legs, tickers);
        var fit = new BasketFit { Tickers = tickers, Test = test };
        if ((test.Failure ?? WhyNotPassed(test)) is { } failure)
        {
            return fit with { Failure = failure };
        }

        var spread = new BasketSpread(fit, legs);
        if (!TryExtendBasis(spread.CenteredChanges))
        {
            return fit with { Failure = "Its spread nearly repeats those of the baskets before it." };
        }

        _traded.Add(spread);
        return fit;
    }

    private bool HasLogPrices(string ticker)
    {
        var column = _returns.Index.Find(ticker);
        return column >= 0 && !_returns.Cells.Column(column).Contains(-1);
    }

    private string? WhyNotPassed(EngleGrangerResult test)
    {
        var level = _strategy.MaxPValue;
        if (test.PValue > level)
        {
            return Invariant($"Its Engle-Granger p-value is {test.PValue:G3}, above {level}.");
        }

        if (test is { PValue: null, CriticalValues: { } critical })
        {
            var needed = level switch
            {
                >= 0.10 => critical.TenPercent,
                >= 0.05 => critical.FivePercent,
                >= 0.01 => critical.OnePercent,
                _ => (double?)null,
            };
            if (needed is null)
            {
                return "A basket of more than six cannot be tested at a level below 0.01.";
            }

            if (test.Statistic > needed)
            {
                return Invariant($"Its Engle-Granger statistic is {test.Statistic:0.00}, above {needed:0.00}.");
            }
        }

        return test.HalfLifePeriods is null ? "Its spread's lag-one autocorrelation is not between 0 and 1." : null;
    }

    private bool TryExtendBasis(double[] changes)
    {
        double[] rest = [.. changes];
        foreach (var direction in _basis)
        {
            Vectors.AddScaled(-Vectors.Dot(direction, rest), direction, rest);
        }

        var squares = Vectors.Dot(rest, rest);
        if (!(squares > (1 - MostExplained) * Vectors.Dot(changes, changes)))
        {
            return false;
        }

        Vectors.Scale(1 / Math.Sqrt(squares), rest);
        _basis.Add(rest);
        return true;
    }
}
