using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>Lays out a <see cref="CointegrationReport"/> as plain text, the same in every culture.</summary>
internal static class CointegrationText
{
    public static string Of(CointegrationReport report)
    {
        var span = report.Overlap == 0 ? "" : $", {report.First:O} to {report.Last:O}";
        string[] lines =
        [
            $"Log prices of {string.Join(", ", report.Tickers)} on {report.Overlap} dates{span}.",
            .. report.Notes,
            "",
            $"Engle-Granger: {report.Tickers[0]} regressed on the others, with a constant",
            .. OfEngleGranger(report.EngleGranger, report.Tickers).Select(Indent),
            "",
            "Johansen, with an unrestricted constant",
            .. OfJohansen(report).Select(Indent),
        ];
        return string.Join(Environment.NewLine, lines);
    }

    /// <summary>A combination of tickers, such as "KO - 0.812 PEP".</summary>
    public static string Spread(IReadOnlyList<string> tickers, IEnumerable<double> vector)
    {
        var terms = tickers.Zip(vector, (ticker, weight) =>
            Invariant($"{(weight < 0 ? '-' : '+')} {Math.Abs(weight):0.000} {ticker}")
        );
        var text = string.Join(' ', terms);
        return text.StartsWith("+ 1.000 ", StringComparison.Ordinal) ? text["+ 1.000 ".Length..] : text;
    }

    private static string Indent(string line) => $"  {line}";

    private static IEnumerable<string> OfEngleGranger(EngleGrangerResult result, IReadOnlyList<string> tickers)
    {
        if (result is not { Statistic: { } statistic, CriticalValues: { } critical })
        {
            yield return $"No test. {result.Failure}";
            yield break;
        }

        var pValue = result.PValue is { } p ? Invariant($"asymptotic p-value {p:G2}") : "no p-value beyond six series";
        yield return Invariant($"Statistic {statistic:0.000}, {pValue}, lags {result.Lags}.");
        yield return Invariant($"Critical values {critical.OnePercent:0.000} at 1%, ")
            + Invariant($"{critical.FivePercent:0.000} at 5% and {critical.TenPercent:0.000} at 10%.");
        yield return $"Spread: {Spread(tickers, [1, .. result.HedgeRatios.Select(ratio => -ratio)])}";
        if (result.HalfLifePeriods is { } halfLife)
        {
            yield return Invariant($"Half-life: {halfLife:0.0} rows.");
        }

        yield return statistic < critical.FivePercent
            ? "Cointegrated at 5%, if these tickers were chosen before their prices were seen."
            : "No evidence of cointegration at 5%.";
    }

    private static IEnumerable<string> OfJohansen(CointegrationReport report)
    {
        var result = report.Johansen;
        if (result.Rank is not { } rank)
        {
            yield return $"No test. {result.Failure}";
            yield break;
        }

        yield return Row("rank <=", "eigenvalue", "trace", "5% value", "max-eigen", "5% value");
        for (var r = 0; r < result.Eigenvalues.Count; r++)
        {
            yield return Row(
                Invariant($"{r}"),
                Invariant($"{result.Eigenvalues[r]:0.000000}"),
                Invariant($"{result.Trace[r]:0.00}"),
                Invariant($"{result.TraceCriticalValues[r].FivePercent:0.00}"),
                Invariant($"{result.MaxEigenvalue[r]:0.00}"),
                Invariant($"{result.MaxEigenvalueCriticalValues[r].FivePercent:0.00}")
            );
        }

        yield return $"Rank {rank} by the trace at 5%. These values assume drift, and pass too often without it.";
        if (report.JohansenWithoutDrift.Rank is { } withoutDrift)
        {
            yield return $"Rank {withoutDrift} if the prices do not drift (a restricted constant).";
        }

        if (rank == result.Eigenvalues.Count)
        {
            yield return "Full rank would mean that each price is stationary by itself, which is a reason for doubt.";
        }

        foreach (var vector in result.Vectors.Take(rank))
        {
            yield return $"Spread: {Spread(report.Tickers, vector)}";
        }
    }

    private static string Row(string rank, params string[] cells) =>
        rank.PadLeft(7) + string.Concat(cells.Select(cell => cell.PadLeft(12)));
}
