using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>Refuses options that contradict each other or do not suit the table, before any long work.</summary>
internal static class Preflight
{
    /// <summary>Checks the options, and returns them with their anchor placed in this table.</summary>
    public static BacktestOptions Prepare(DatedTable table, BacktestOptions options)
    {
        Check(table, options);
        if (options.Anchor is not { } anchor)
        {
            return options;
        }

        if (table.Dates.Count == 0 || anchor < table.Dates[0] || anchor > table.Dates[^1])
        {
            throw Guard.Unsuitable(
                nameof(options.Anchor),
                $"Anchor must be within the dates of the table ({table}), as windows are counted in its rows, but is "
                    + $"{anchor:O}. With one window pair, any day of refitting gives the same schedule."
            );
        }

        var rowsByThen = DatedTable.RowsBetween(table.DateSegment, DateOnly.MinValue, anchor).Count;
        return options with { AnchorClose = table is PriceTable ? rowsByThen - 1 : rowsByThen };
    }

    /// <summary>Checks all but the anchor and the table's length.</summary>
    public static void Check(DatedTable table, BacktestOptions options)
    {
        if (options.Benchmark is { } benchmark)
        {
            table.Index.Require(benchmark, nameof(options.Benchmark));
        }

        options.Limits.Validate(table.Tickers.Where(ticker => ticker != options.Benchmark));
        if (options.TradesTargets && options.HasOptimizerLimits)
        {
            throw Guard.Unsuitable(
                nameof(options.Rebalancer),
                "Caps keep only the limits on leverage and position. The others need the optimizer."
            );
        }

        CheckNoShort(table, options);
        CheckTradedValue(table, options);
        CheckChoice(options);
        CheckNamedTickers(table, options);
    }

    public static void CheckLength(ReturnTable returns, BacktestOptions options)
    {
        var warmUp = options.WarmUp;
        if (returns.Dates.Count <= warmUp)
        {
            throw Guard.Unsuitable(
                options.LongestTraining,
                $"Training on {warmUp} returns and trading one more needs {warmUp + 2L} rows of prices, "
                    + $"but there are only {returns.Dates.Count + 1}."
            );
        }
    }

    private static void CheckChoice(BacktestOptions options)
    {
        if (options.Choice is not { } choice)
        {
            return;
        }

        if (options.Cells.Count < 2)
        {
            throw Guard.Unsuitable(
                nameof(options.Choice),
                "There is nothing to choose among. Give several window pairs, or several numbers of factors or stocks."
            );
        }

        // An estimator that has no sizes is refused now, and not in the first fit.
        _ = options.Resized(choice.Sizes[0]);
    }

    private static void CheckNamedTickers(DatedTable table, BacktestOptions options)
    {
        foreach (var ticker in options.Sources.SelectMany(source => source.NamedTickers))
        {
            table.Index.Require(ticker, nameof(IStrategy.NamedTickers));
        }
    }

    /// <summary>A ban that misses its stock by the case of a letter would let it be sold short.</summary>
    private static void CheckNoShort(DatedTable table, BacktestOptions options)
    {
        var unknown = options
            .NoShort.Where(ticker => table.Index.Find(ticker) < 0)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (table.Tickers.Except(options.NoShort).FirstOrDefault(unknown.Contains) is { } missed)
        {
            throw Guard.Unsuitable(
                nameof(options.NoShort),
                $"NoShort must spell '{missed}' as the prices do, in the same case."
            );
        }
    }

    private static void CheckTradedValue(DatedTable table, BacktestOptions options)
    {
        if (options.TradedValue is not { } values)
        {
            Refuse(options.MaxParticipation is not null, nameof(options.MaxParticipation));
            Refuse(options.Capital is not null, nameof(options.Capital));
            Refuse(options.Impact is not (0 or 1), nameof(options.Impact));
            return;
        }

        var sharesTicker = table.Tickers.Any(ticker => values.Index.Find(ticker) >= 0);
        var sharesDate = table.Dates.Any(date => values.RowOf(date) >= 0);
        if (!sharesTicker || !sharesDate)
        {
            throw Guard.Unsuitable(
                nameof(options.TradedValue),
                $"The traded values ({values}) share no {(sharesTicker ? "date" : "ticker")} with the prices ({table})."
            );
        }

        static void Refuse(bool isSet, string option)
        {
            if (isSet)
            {
                throw Guard.Unsuitable(
                    option,
                    $"{option} has no meaning without traded values. Give them with TradedValue."
                );
            }
        }
    }
}
