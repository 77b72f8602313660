using System.Diagnostics.CodeAnalysis;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Numerics;
using StatArb.Reporting.Pages;
using StatArb.Reporting.Sections;

namespace StatArb.Reporting;

/// <summary>
/// Writes a result as one interactive HTML file. The file holds all that it needs, and asks the network for nothing.
/// </summary>
public static class HtmlReport
{
    /// <summary>
    /// Writes the report of a backtest. It replays the target weights with other costs, and calls the estimator again:
    /// on up to 48 windows for the spreads, and for the factor exposures on any in which a stock outside the model was
    /// held (in an ensemble, on the first member's).
    /// </summary>
    /// <param name="result">The backtest.</param>
    /// <param name="path">
    /// The file, in a folder that exists. It appears whole or not at all, and replaces any earlier one.
    /// </param>
    /// <param name="cancellationToken">Stops the work, and leaves an earlier file as it was.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(BacktestResult result, string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, new("Backtest report", cancellationToken), page =>
        {
            OverviewSection.Write(page, result);
            Details(page, result);
        });
    }

    /// <summary>Writes the report of a check: its verdict and evidence, within the report of its backtest.</summary>
    /// <param name="result">The check.</param>
    /// <param name="path">
    /// The file, in a folder that exists. It appears whole or not at all, and replaces any earlier one.
    /// </param>
    /// <param name="cancellationToken">Stops the work, and leaves an earlier file as it was.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The result's type tells the overloads apart.")]
    public static void Write(CheckResult result, string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, new("Check report", cancellationToken), page =>
        {
            OverviewSection.Lead(page, result.Backtest);
            CheckSection.Write(page, result);
            page.Section("The backtest", () => OverviewSection.Cards(page, result.Backtest));
            Details(page, result.Backtest);
        });
    }

    /// <summary>
    /// Writes the report of a sweep: the spread across its cells, heat maps, wealth curves and sub-period tables.
    /// It backtests each strategy's median cell again, to replay it with other costs.
    /// </summary>
    /// <param name="result">The sweep.</param>
    /// <param name="path">
    /// The file, in a folder that exists. It appears whole or not at all, and replaces any earlier one.
    /// </param>
    /// <param name="cancellationToken">Stops the work, and leaves an earlier file as it was.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(SweepResult result, string path, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(path, new("Sweep report", cancellationToken), page =>
        {
            SweepOverviewSection.Write(page, result);
            SurvivalSection.Write(page, result);
            SweepCellsSection.Write(page, result);
            SweepPeriodsSection.Write(page, result);
            FindingsSection.Write(page, result);
        });
    }

    private static void Details(Page page, BacktestResult result)
    {
        SurvivalSection.Write(page, result);
        ReturnsSection.Write(page, result);
        BookSection.Write(page, result);
        DeskSection.Write(page, result);
        BasketSection.Write(page, result);
        ModelSection.Write(page, result);
        FindingsSection.Write(page, result);
    }

    private static void Write(string path, Page page, Action<Page> compose)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using var activity = Tracing.Start("report");
        compose(page);
        AtomicFile.WriteText(path, page.WriteTo);
    }
}
