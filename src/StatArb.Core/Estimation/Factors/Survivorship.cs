using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Numerics.Spectrum;
using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>
/// The paper's treatment of a panel that holds only survivors. It uses the whole sample, so it is for replication, not
/// for trading.
/// </summary>
public static class Survivorship
{
    /// <summary>
    /// Keeps the tickers that have a return on every date, and subtracts from the stocks' returns the intercept of
    /// their first eigenportfolio on the benchmark. The result carries a <see cref="DataFindingKind.LookAhead"/> note,
    /// which a backtest repeats.
    /// </summary>
    /// <param name="sample">The whole sample, as prices or returns.</param>
    /// <param name="benchmark">The market index's ticker. Its returns stay as they are.</param>
    /// <exception cref="ArgumentException">
    /// The benchmark is unknown, incomplete or constant, or no stock is complete.
    /// </exception>
    public static ReturnTable AdjustWithLookAhead(DatedTable sample, string benchmark)
    {
        var panel = Survivors.Of(sample, benchmark);
        var (intercept, _) = MathNet.Numerics.Fit.Line(panel.Cells.Column(panel.Market), panel.Eigenportfolio);
        var drift = new double[panel.Cells.Columns];
        Array.Fill(drift, intercept);
        drift[panel.Market] = 0;
        for (var t = 0; t < panel.Cells.Rows; t++)
        {
            Vectors.AddScaled(-1, drift, panel.Cells.Row(t));
        }

        var note =
            Invariant($"Look-ahead: only the {drift.Length - 1} stocks with a price on every day were kept, and a ")
            + Invariant($"drift of {1e4 * intercept:0.##} bp a period, fitted on the whole sample, was taken from ")
            + "their returns.";
        var all = panel.All;
        return new(all.DateSegment, all.Index.Select(panel.Columns), panel.Cells, all.Coverage.Select(panel.Columns))
        {
            Notes = [.. all.Notes, new(DataFindingKind.LookAhead, null, null, note)],
        };
    }

    /// <summary>The regression whose intercept <see cref="AdjustWithLookAhead"/> takes from every stock.</summary>
    /// <param name="sample">The whole sample, as prices or returns.</param>
    /// <param name="benchmark">The market index's ticker.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
    /// <exception cref="ArgumentException">
    /// The benchmark is unknown, incomplete or constant, or no stock is complete.
    /// </exception>
    public static SurvivorshipFit FitWithLookAhead(DatedTable sample, string benchmark, double periodsPerYear = 252)
    {
        Guard.Positive(periodsPerYear);
        var panel = Survivors.Of(sample, benchmark);
        var market = panel.Cells.Column(panel.Market);
        return new(panel.All.Dates, market, panel.Eigenportfolio, panel.Columns.Length - 1, periodsPerYear);
    }

    /// <summary>
    /// Multiplies by the correlation matrix without forming it or copying the table: one pass over the rows for each
    /// step.
    /// </summary>
    private static double[] FirstEigenportfolio(Dense returns, double[] means, double[] scales)
    {
        var weights = new double[means.Length];

        void Correlate(ReadOnlySpan<double> x, Span<double> y)
        {
            x.CopyTo(weights);
            Vectors.Scale(scales, weights);
            var mean = Vectors.Dot(means, weights);
            y.Clear();

            // A few rows at a time, which the second product finds in the cache.
            Span<double> portfolioReturns = stackalloc double[4];
            for (var t = 0; t < returns.Rows; t += portfolioReturns.Length)
            {
                var rows = returns.SliceRows(t, Math.Min(portfolioReturns.Length, returns.Rows - t));
                MatrixVector.Multiply(rows, weights, portfolioReturns);
                foreach (ref var value in portfolioReturns)
                {
                    value -= mean;
                }

                // These multipliers sum to zero over the table, so the rows need no centring.
                MatrixVector.AddTransposeProduct(1, rows, portfolioReturns, y);
            }

            Vectors.Scale(scales, y);
        }

        var pair = Lanczos.Largest(Correlate, means.Length, 1)
            ?? throw new ArgumentException("The stocks have no distinct first eigenportfolio.", nameof(returns));
        pair.Vectors.Row(0).CopyTo(weights);
        Vectors.Scale(scales, weights);
        Eigenportfolios.Normalize(weights);
        return weights;
    }

    /// <summary>The tickers that have a return on every date.</summary>
    /// <param name="All">The whole sample's returns.</param>
    /// <param name="Columns">The survivors' columns in it.</param>
    /// <param name="Cells">Their returns, which may be overwritten.</param>
    /// <param name="Market">The benchmark's column among those.</param>
    /// <param name="Eigenportfolio">The return of the other columns' first eigenportfolio on each date.</param>
    private sealed record Survivors(ReturnTable All, int[] Columns, Dense Cells, int Market, double[] Eigenportfolio)
    {
        public static Survivors Of(DatedTable sample, string benchmark)
        {
            var returns = Guard.NotNull(sample).AsReturns();
            var benchmarkColumn = returns.Index.Require(benchmark, nameof(benchmark));
            var days = Guard.AtLeast(returns.Dates.Count, 3, "The number of returns");
            bool IsComplete(int column) =>
                returns.Coverage.IsListed(column, 0) && returns.Coverage.LongestGap(column, days) == 0;
            int[] columns = [.. Enumerable.Range(0, returns.Tickers.Count).Where(IsComplete)];
            var market = Array.IndexOf(columns, benchmarkColumn);
            var universe = new Universe(returns);
            if (market < 0 || !universe.HasPrices(benchmarkColumn))
            {
                throw new ArgumentException(
                    "The survivorship adjustment needs a benchmark that moves and has a price on every day, "
                        + $"but {benchmark} does not.",
                    nameof(benchmark)
                );
            }

            // Returns just made from prices are ours to overwrite, which spares a second table.
            var memory = returns == sample ? new Dense(days, columns.Length) : returns.Cells;
            var cells = new ColumnPicker(columns).Copy(returns.Cells, memory.Slice(0, days, 0, columns.Length));

            // A scale of 0 keeps the benchmark and constant stocks out of the eigenportfolio.
            var moments = new ColumnMoments(cells);
            var scales = new double[columns.Length];
            for (var k = 0; k < columns.Length; k++)
            {
                var isStock = k != market && universe.HasPrices(columns[k]);
                scales[k] = isStock ? 1 / Math.Sqrt(moments.Squares[k]) : 0;
            }

            if (!scales.Any(scale => scale > 0))
            {
                throw new ArgumentException(
                    "The survivorship adjustment needs stocks that have a price on every day, but there is none.",
                    nameof(sample)
                );
            }

            var weights = FirstEigenportfolio(cells, moments.Means.ToArray(), scales);
            return new(returns, columns, cells, market, cells * weights);
        }
    }
}
