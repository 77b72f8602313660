using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>
/// A seeded problem with any mix of costs and limits, and often a degenerate one: twin stocks, limits that imply each
/// other, free trading, or scales far from the usual.
/// </summary>
internal sealed class RandomProblem
{
    private readonly Random _random;

    /// <param name="seed">It decides everything.</param>
    /// <param name="feasible">Whether the weights held meet every limit, so that all can hold.</param>
    public RandomProblem(int seed, bool feasible)
    {
        _random = new(seed);
        var count = Pick(1, 2, 3, 5, 8, 13, 30, 60);
        Tickers = [.. Enumerable.Range(0, count).Select(i => $"S{i}")];
        Risk = DrawRisk();
        Kappa = Pick(355.0, 355, 355, 5, 5000);
        var size = Pick(0.05, 0.05, 0.001, 1);
        var held = Each(() => Chance(0.3) ? 0 : Normal.Sample(_random, 0, size));
        var limits = DrawLimits(size);
        Limits = feasible ? Admit(limits, held) : limits;
        Problem = new()
        {
            Held = held,
            Target = Array.ConvertAll(held, weight => Pick(0, weight, Normal.Sample(_random, size, 3 * size), -weight)),
            Costs = DrawCosts(),
            TradedValue = Each(() => Chance(0.1) ? 0 : 200 * size * _random.NextDouble()),
            Frozen = Chance(0.3) ? Each(() => Chance(0.2)) : [],
        };
    }

    public string[] Tickers { get; }

    public RiskModel Risk { get; }

    public double Kappa { get; }

    public PortfolioLimits Limits { get; }

    public PortfolioProblem Problem { get; }

    public Optimizer Optimizer => new(Risk, Kappa, Limits);

    /// <summary>Σ in full.</summary>
    public Matrix<double> Covariance =>
        Risk.Loadings.TransposeAndMultiply(Risk.Loadings)
        + Matrix<double>.Build.DenseOfDiagonalVector(Risk.SpecificRisk.PointwisePower(2));

    /// <summary>Every linear limit, written out from its definition.</summary>
    public IEnumerable<(LimitKind Kind, string? Name, double[] Row, double Max)> LinearLimits()
    {
        if (Limits.MaxNet is { } net)
        {
            yield return (LimitKind.Net, null, Each(() => 1.0), net);
        }

        if (Limits.MaxSector is { } max)
        {
            foreach (var sector in Tickers.Select(SectorOf).Distinct())
            {
                yield return (LimitKind.Sector, sector, [.. Tickers.Select(t => SectorOf(t) == sector ? 1.0 : 0)], max);
            }
        }

        foreach (var limit in Limits.Exposures)
        {
            yield return (LimitKind.Exposure, limit.Name, [.. Tickers.Select(t => limit.Coefficients[t])], limit.Max);
        }
    }

    private string SectorOf(string ticker) => Limits.Sectors!.GetValueOrDefault(ticker, PortfolioLimits.NoSector);

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private T[] Each<T>(Func<T> draw) => [.. Tickers.Select(_ => draw())];

    private double? Sometimes(params double[] choices) => Chance(0.55) ? Pick(choices) : null;

    private RiskModel DrawRisk()
    {
        var loadings = Matrix<double>.Build.Dense(Tickers.Length, Pick(1, 2, 5, 15), (_, factor) =>
            factor == 0 ? Normal.Sample(_random, 0.01, 0.003) : Normal.Sample(_random, 0, 0.003)
        );
        var least = Pick(0.008, 0.008, 0.0005);
        var specific = Each(() => least * Math.Pow(0.03 / least, _random.NextDouble()));
        if (Chance(0.2))
        {
            loadings.SetRow(0, loadings.Row(Tickers.Length - 1));
            specific[0] = specific[^1];
        }

        return new(Tickers, loadings, Matrices.Vec(specific));
    }

    private CostRates[] DrawCosts()
    {
        var proportional = Pick(0, 1e-3, 1e-3, 0.05);
        var impact = Pick(0, 0, 0.02, 1);
        var borrow = Pick(0, 2e-3);
        double Share() => Pick(0, 1, _random.NextDouble(), _random.NextDouble());
        return Each(() => new CostRates(proportional * Share(), impact * Share(), borrow * Share()));
    }

    private PortfolioLimits DrawLimits(double size)
    {
        var book = size * Tickers.Length;
        var unit = Pick(1, 1, 1000, 0.001);
        var isLikeNet = Chance(0.2);
        var beta = Tickers.ToDictionary(ticker => ticker, _ => unit * (isLikeNet ? 1 : Normal.Sample(_random, 1, 0.7)));
        return new()
        {
            MaxPosition = Sometimes(size / 2, 2 * size),
            MaxLeverage = Sometimes(book / 10, book / 2, book),
            MaxTurnover = Sometimes(book / 100, book / 5, book),
            MaxParticipation = Sometimes(0.001, 0.02),
            MaxNet = Sometimes(0, size / 5),
            MaxSector = Sometimes(0, size / 5),
            Sectors = Tickers.Where((_, i) => i % 7 != 6).ToDictionary(ticker => ticker, _ => Pick("a", "b", "c")),
            NoShort = Chance(0.4) ? [.. Tickers.Where(_ => Chance(0.4))] : [],
            Exposures = Chance(0.4) ? [new("beta", beta, Pick(0, unit * size))] : [],
        };
    }

    /// <summary>Loosens limits just enough to admit the weights held. Some stay neutral, and those become 0.</summary>
    private PortfolioLimits Admit(PortfolioLimits limits, double[] held)
    {
        if (Chance(0.3))
        {
            Array.Clear(held);
        }

        var byTicker = Tickers.Zip(held).ToDictionary();
        var sectors = byTicker.GroupBy(pair => limits.Sectors!.GetValueOrDefault(pair.Key, ""), pair => pair.Value);
        static double? AtLeast(double? limit, double sum) => limit < Math.Abs(sum) ? Math.Abs(sum) : limit;
        ExposureLimit Loosened(ExposureLimit limit)
        {
            var sum = Tickers.Sum(ticker => limit.Coefficients[ticker] * byTicker[ticker]);
            return new(limit.Name, limit.Coefficients, Math.Max(limit.Max, Math.Abs(sum)));
        }

        return limits with
        {
            MaxPosition = AtLeast(limits.MaxPosition, held.Max(Math.Abs)),
            MaxLeverage = AtLeast(limits.MaxLeverage, held.Sum(Math.Abs)),
            MaxNet = AtLeast(limits.MaxNet, held.Sum()),
            MaxSector = AtLeast(limits.MaxSector, sectors.Max(sector => Math.Abs(sector.Sum()))),
            NoShort = [.. limits.NoShort.Where(ticker => byTicker[ticker] >= 0)],
            Exposures = [.. limits.Exposures.Select(Loosened)],
        };
    }
}
