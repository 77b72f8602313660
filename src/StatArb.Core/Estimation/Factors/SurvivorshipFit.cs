using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>
/// The least-squares line ΔF/F = αΔt + β·ΔS/S + ε of the survivors' first eigenportfolio F on the benchmark S. Without
/// survivorship bias, the paper expects α to be 0.
/// </summary>
public sealed class SurvivorshipFit
{
    internal SurvivorshipFit(
        IReadOnlyList<DateOnly> dates,
        double[] benchmark,
        double[] eigenportfolio,
        int stockCount,
        double periodsPerYear
    )
    {
        Dates = dates;
        BenchmarkReturns = benchmark.AsReadOnly();
        EigenportfolioReturns = eigenportfolio.AsReadOnly();
        StockCount = stockCount;

        var (intercept, slope) = MathNet.Numerics.Fit.Line(benchmark, eigenportfolio);
        Alpha = intercept * periodsPerYear;
        Beta = slope;

        var days = benchmark.Length;
        var mean = benchmark.Average();
        var variation = benchmark.Sum(x => (x - mean) * (x - mean));
        var residuals = benchmark.Zip(eigenportfolio, (x, y) => y - intercept - (slope * x));
        var noise = residuals.Sum(residual => residual * residual) / (days - 2);
        AlphaStandardError = periodsPerYear * Math.Sqrt(noise * ((1.0 / days) + (mean * mean / variation)));
    }

    /// <summary>α: the annual intercept.</summary>
    public double Alpha { get; }

    /// <summary>The standard error of α, for residuals that are independent and of one variance.</summary>
    public double AlphaStandardError { get; }

    /// <summary>β: the slope on the benchmark.</summary>
    public double Beta { get; }

    /// <summary>The number of stocks that have a return on every date.</summary>
    public int StockCount { get; }

    /// <summary>The dates of the returns.</summary>
    public IReadOnlyList<DateOnly> Dates { get; }

    /// <summary>ΔF/F on each date, before any adjustment.</summary>
    public IReadOnlyList<double> EigenportfolioReturns { get; }

    /// <summary>ΔS/S on each date.</summary>
    public IReadOnlyList<double> BenchmarkReturns { get; }

    /// <summary>The line, such as "α 8.1% ± 1.2% a year, β 1.02, 375 stocks".</summary>
    public override string ToString() =>
        Invariant($"α {Alpha:0.0%} ± {AlphaStandardError:0.0%} a year, β {Beta:0.00}, {StockCount} stocks");
}
