using System.Runtime.CompilerServices;
using StatArb.Core.Backtesting;
using StatArb.Reporting;

namespace StatArb.Cli;

/// <summary>
/// The only calls into StatArb.Reporting. They are never inlined, so a run with --no-report does not load it.
/// </summary>
internal static class Report
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Write(BacktestResult result, string path, CancellationToken cancellation) =>
        HtmlReport.Write(result, path, cancellation);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Write(CheckResult result, string path, CancellationToken cancellation) =>
        HtmlReport.Write(result, path, cancellation);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Write(SweepResult result, string path, CancellationToken cancellation) =>
        HtmlReport.Write(result, path, cancellation);
}
