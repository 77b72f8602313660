using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// The <see cref="EngleGranger"/> test of every pair in a table, on log prices and with a constant. The earlier column
/// is regressed on the later one: the better of the two directions would have a p-value that is too low.
/// </summary>
/// <remarks>
/// Each pair is tested on the dates that both stocks span. Dates on which half of the listed stocks or more have no
/// price are left out. A gap of up to five rows carries the last price, and a stock with a longer one is tested on its
/// longest stretch. The result's notes say where any of this happened.
/// </remarks>
public sealed record PairScreen
{
    internal const int MostLags = 250;

    /// <summary>The number of the spread's lagged changes in each test, up to 250. The default is 1.</summary>
    public int Lags
    {
        get;
        init => field = (int)Guard.Between(value, 0, MostLags, nameof(Lags));
    } = 1;

    /// <summary>
    /// The fewest prices that a pair must share, or all of them in a table that is shorter. The default is 60.
    /// </summary>
    public int MinOverlap
    {
        get;
        init => field = Guard.AtLeast(value, 1, nameof(MinOverlap));
    } = 60;

    /// <summary>The level at which the result counts the pairs that pass. The default is 0.05.</summary>
    public double Significance
    {
        get;
        init => field = Guard.Fraction(value, nameof(Significance));
    } = 0.05;

    /// <summary>The most threads to use; null for one on each processor. Results do not depend on it.</summary>
    public int? Threads
    {
        get;
        init => field = value is { } count ? Guard.AtLeast(count, 1, nameof(Threads)) : null;
    }

    /// <summary>Tests every pair. The result takes 44 bytes for each.</summary>
    /// <param name="table">Adjusted closes, or simple returns. Late listings, gaps and delistings may stay in.</param>
    /// <param name="progress">Hears the fraction done, from 0 to 1, on the worker threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public PairScreenResult Run(
        DatedTable table,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        using var activity = Tracing.Start("pairs");
        var sample = new PairSample(Guard.NotNull(table), MinOverlap);
        activity?.Count("tickers", table.Tickers.Count).Count("dates", table.Dates.Count);
        var statistics = new PairStatistics(sample, Lags);
        statistics.Compute(Threads, progress, cancellationToken);
        string[] notes = [.. LogPrices.Doubts(table, table.Tickers), .. sample.Notes];
        return new(new RankedPairs(statistics), Significance, notes);
    }
}
