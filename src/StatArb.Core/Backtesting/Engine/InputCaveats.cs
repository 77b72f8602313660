using StatArb.Core.Data;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Where costs, sectors, membership, limits or traded values do not match the prices, and what was done.
/// </summary>
internal sealed class InputCaveats
{
    private readonly ReturnTable _table;
    private readonly BacktestOptions _options;
    private readonly List<string> _warnings = [];

    private InputCaveats(ReturnTable table, BacktestOptions options)
    {
        _table = table;
        _options = options;
    }

    public static List<string> Of(ReturnTable table, BacktestOptions options)
    {
        var caveats = new InputCaveats(table, options);
        caveats.CheckCosts();
        caveats.CheckLimits();
        caveats.CheckMembership();
        caveats.CheckTradedValue();
        return caveats._warnings;
    }

    private void CheckCosts()
    {
        var costs = _options.Costs;
        HashSet<string> named = [.. costs.Tickers];
        NoteUnknown("The costs name", named);
        if (named.Count > 0)
        {
            NoteMissing("The costs by ticker", named, "They pay the general rates");
        }

        if (_options.ChosenRebalancer != Rebalancer.Optimizer || _table.Dates.Count == 0)
        {
            return;
        }

        if (!costs.AddRates(_table.Dates[0], 1 / _options.PeriodsPerYear, [], []))
        {
            _warnings.Add(
                $"Not all of the costs ({costs}) are stated as rates by ticker. The rest is charged, but the optimizer "
                    + "trades as if it were free."
            );
        }
    }

    private void CheckLimits()
    {
        NoteUnknown("The ban on short sales names", _options.NoShort);
        foreach (var limit in _options.ExposureLimits)
        {
            NoteUnknown($"The exposure limit '{limit.Name}' names", limit.Coefficients.Keys);
        }

        if (_options.Sectors is { } sectors)
        {
            NoteUnknown("The sectors name", sectors.Keys);
            NoteMissing(
                "The sectors",
                [.. sectors.Keys],
                $"They make up one more sector, '{PortfolioLimits.NoSector}'"
            );
        }
    }

    private void CheckMembership()
    {
        if (_options.Membership is { } membership)
        {
            NoteUnknown(
                "The membership names",
                membership.Tickers,
                "If they were members within its dates, the table holds only survivors"
            );
            NoteMissing("The membership's spells", [.. membership.Tickers], "They are never traded");
        }
    }

    private void CheckTradedValue()
    {
        if (_options.TradedValue is not { } values)
        {
            return;
        }

        var told = values.Findings.Where(finding => finding.Kind != DataFindingKind.Convention);
        _warnings.AddRange(told.Take(5).Select(finding => finding.Message));
        NoteUnknown("The traded values name", values.Tickers);
        NoteMissing("The traded values", [.. values.Tickers], "Each day they take the median stock's");

        List<DateOnly> absent = [.. _table.Dates.Where(date => values.RowOf(date) < 0)];
        var early = absent.Count(date => date < values.Dates[0]);
        if (early > _options.WarmUp - 1)
        {
            _warnings.Add(
                $"The traded values start on {values.Dates[0]:O}, after trading does. Until then there is no market "
                    + "impact and no limit on participation, which flatters the result."
            );
        }

        if (absent.Count > early)
        {
            _warnings.Add(
                $"The traded values lack {absent.Count - early} of the dates, "
                    + $"from {absent[early]:O} to {absent[^1]:O}. "
                    + "Means are over the dates that they have, and the last mean stands where there is none."
            );
        }

        NoteEmptyCells(values);
    }

    private void NoteEmptyCells(TradedValueTable values)
    {
        int[] sources = [.. _table.Tickers.Select(values.Index.Find)];
        var counts = new int[sources.Length];
        for (var row = 0; row < _table.Dates.Count; row++)
        {
            var sourceRow = values.RowOf(_table.Dates[row]);
            for (var j = 0; sourceRow >= 0 && j < sources.Length; j++)
            {
                var isEmpty = sources[j] >= 0 && double.IsNaN(values.Cells[sourceRow, sources[j]]);
                counts[j] += isEmpty && !double.IsNaN(_table.Cells[row, j]) ? 1 : 0;
            }
        }

        List<string> tickers = [.. _table.Tickers.Where((ticker, j) => counts[j] > 0 && ticker != _options.Benchmark)];
        if (tickers.Count > 0)
        {
            _warnings.Add(
                $"Some days have a price but no traded value for {Caveats.List(tickers)}. "
                    + "Means are over the other days. "
                    + "With none, the last mean stands, or else the median stock's."
            );
        }
    }

    private void NoteUnknown(string subject, IEnumerable<string> tickers, string hint = "Names must match in case too")
    {
        List<string> unknown =
        [
            .. tickers.Where(ticker => _table.Index.Find(ticker) < 0).Order(StringComparer.Ordinal),
        ];
        if (unknown.Count > 0)
        {
            var which =
                unknown.Count == 1
                    ? $"'{unknown[0]}', which is not in the table. It was"
                    : $"{unknown.Count} tickers that are not in the table, such as '{unknown[0]}'. They were";
            _warnings.Add($"{subject} {which} ignored. {hint}.");
        }
    }

    private void NoteMissing(string subject, HashSet<string> named, string effect)
    {
        List<string> missing =
        [
            .. _table.Tickers.Where(ticker => !named.Contains(ticker) && ticker != _options.Benchmark),
        ];
        if (missing.Count > 0)
        {
            _warnings.Add($"{subject} lack {missing.Count} of the stocks: {Caveats.List(missing)}. {effect}.");
        }
    }
}
