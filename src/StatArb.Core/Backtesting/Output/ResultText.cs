using StatArb.Core.Estimation;
using static System.FormattableString;
using static StatArb.Core.Backtesting.Output.TextTable;

namespace StatArb.Core.Backtesting.Output;

/// <summary>A backtest as text for a console or a log. The HTML report shows the same sentences and tables.</summary>
internal static class ResultText
{
    public static string Of(BacktestResult result) =>
        Page(
            [
                Heading(result),
                ByStrategy(Statistics(result)),
                ByStrategy(DeskText.Figures(result)),
                Lines(Remarks(result)),
            ],
            result.Warnings
        );

    /// <summary>A row of names, then a row for each statistic.</summary>
    public static string[][] Statistics(BacktestResult result)
    {
        WealthCurve[] benchmark = result.Benchmark is null ? [] : [result.Benchmark];
        WealthCurve[] curves = [.. result.Strategies.Select(strategy => strategy.Curve), .. benchmark];
        var rows = new List<string[]>();
        void AddFigure(string label, Func<Performance, string> cell) =>
            rows.Add([label, .. curves.Select(curve => cell(curve.Performance))]);
        void AddFromBooks(string label, Func<StrategyResult, string> cell) =>
            rows.Add([label, .. result.Strategies.Select(cell), .. benchmark.Select(_ => "-")]);

        rows.Add(["", .. curves.Select(curve => curve.Name)]);
        AddFigure("Profit", figures => figures.IsRuined ? "ruined" : Percent(figures.Profit));
        AddFigure("  a year", figures => Percent(AnnualGrowth(figures, result.Options)));

        // The mean return of an account that lost everything can be high.
        AddFigure("Expected return", figures => figures.IsRuined ? "-" : Percent(figures.ExpectedReturn));
        AddFigure("Volatility", figures => Percent(figures.Volatility));
        AddFigure("Sharpe ratio", figures => Number(figures.Sharpe));
        AddFigure("  standard error", figures => Number(figures.SharpeStandardError));
        AddFigure("Max drawdown", figures => Percent(figures.MaxDrawdown));
        if (result.Benchmark is not null)
        {
            AddFigure("Beta", figures => Number(figures.Beta));
        }

        AddFromBooks("Mean leverage", strategy => Number(strategy.MeanLeverage));
        AddFromBooks("  peak", strategy => Number(strategy.PeakLeverage));
        AddFromBooks($"Turnover a {Period(result.Options)}", strategy => Number(strategy.MeanTurnover));
        AddFromBooks("Break-even cost", BreakEven);
        return [.. rows];
    }

    /// <summary>What a reader needs beside the <see cref="Statistics"/>, as sentences.</summary>
    public static IEnumerable<string> Remarks(BacktestResult result)
    {
        if (result.RealizedReversion is { } reversion)
        {
            yield return $"Realized reversion: {reversion} of what the fits predicted arrived out of sample.";
        }

        var parts = result.Options.Sources.Append<object>(result.Options.Estimator);
        foreach (var remark in parts.Select(part => Described.Of(part).Remark).OfType<string>().Distinct())
        {
            yield return remark;
        }

        if (result.Options is { TradedValue: not null, Impact: > 0 })
        {
            yield return "Profit is compounded, but market impact is that of a constant capital. "
                + "An account that kept its profits would pay more.";
        }
    }

    public static string BreakEven(StrategyResult strategy) =>
        strategy.BreakEvenBasisPoints is { } cost ? Number(cost, "0.0") + " bp" : "-";

    /// <summary>The span and the settings, in a sentence.</summary>
    public static string Heading(BacktestResult result)
    {
        var options = result.Options;
        var windows = options switch
        {
            { Choice: not null } => $"the best so far of {options.Cells.Count} settings",
            { Ensemble: { } pairs } => $"an ensemble of {pairs.Count} window pairs",
            _ => $"{Counted(result.Windows.Count, "window")} of {options.Pairs[0]}",
        };
        List<string?> settings = [windows];
        if (result.Windows.Any(window => window.WasFitted))
        {
            var counts = options.Choice?.Factors;
            var stocks = options.Choice?.MaxStocks is { } tried
                ? string.Join(" or ", tried)
                : $"{options.Estimator.Size.MaxStocks}";
            settings.Add(
                counts is null ? Described.Of(options.Estimator).Summary : $"{string.Join(" or ", counts)} factors"
            );
            settings.Add(stocks.Length > 0 ? $"up to {stocks} stocks" : null);
        }

        settings.AddRange(options.Sources.Select(source => Described.Of(source).Summary));
        settings.Add(Invariant($"gamma {options.Gamma}"));
        settings.Add(Frictions(options));
        return $"{Span(result.Returns.Tickers.Count, result.Dates)}: {string.Join(", ", settings.OfType<string>())}.";
    }

    public static string Span(int tickers, IReadOnlyList<DateOnly> dates) =>
        $"{tickers} tickers, {dates[0]:O} to {dates[^1]:O}";

    /// <summary>The costs, the delay and the limits, as a list.</summary>
    public static string Frictions(BacktestOptions options, bool withCosts = true, bool withCapital = true)
    {
        static string? UpTo(string what, double? limit) => limit is null ? null : Invariant($"{what} up to {limit}");

        var capital = withCapital ? Invariant($" on a capital of {options.CapitalInUse:#,0}") : "";
        string?[] frictions =
        [
            withCosts ? $"{options.Costs}" : "various costs",
            options is { TradedValue: not null, Impact: > 0 } ? $"market impact{capital}" : null,
            options.Delay > 0 ? $"a delay of {options.Delay}" : null,
            options.Membership is null ? null : "members only",
            options.ChosenRebalancer == Rebalancer.Optimizer ? "through the optimizer" : null,
            UpTo("leverage", options.MaxLeverage),
            UpTo("positions", options.MaxPosition),
            UpTo("turnover", options.MaxTurnover),
            UpTo("net exposure", options.MaxNet),
            UpTo("sectors", options.MaxSector),
            UpTo("participation", options.MaxParticipation),
            options.NoShort.Count > 0 ? $"no short sales of {Counted(options.NoShort.Count, "ticker")}" : null,
        ];
        return string.Join(", ", frictions.OfType<string>());
    }

    /// <summary>What one row of the table is called.</summary>
    public static string Period(BacktestOptions options) => options.PeriodsPerYear >= 200 ? "day" : "period";

    /// <summary>
    /// Lays out a table whose first row is of names. To save width, each breaks after its first hyphen.
    /// </summary>
    public static string ByStrategy(string[][] rows)
    {
        if (rows.Length == 0)
        {
            return "";
        }

        string[] firstHalves = [.. rows[0].Select(name => name[..(name.IndexOf('-') + 1)])];
        string[] secondHalves = [.. rows[0].Select(name => name[(name.IndexOf('-') + 1)..])];
        return Render([firstHalves, secondHalves, .. rows[1..]], headerRows: 2);
    }

    /// <summary>The blocks that are not empty and then the warnings, with a blank line between them.</summary>
    public static string Page(string[] blocks, IReadOnlyList<string> warnings)
    {
        var all = blocks.Append(Lines(warnings.Select(warning => $"Warning: {warning}")));
        return string.Join(Environment.NewLine + Environment.NewLine, all.Where(block => block.Length > 0));
    }

    public static string Lines(IEnumerable<string> lines) => string.Join(Environment.NewLine, lines);

    /// <summary>Null for less than a year, which compounding would turn into a forecast.</summary>
    private static double? AnnualGrowth(Performance figures, BacktestOptions options) =>
        figures.IsRuined || figures.Periods < options.PeriodsPerYear ? null : figures.AnnualGrowth;
}
