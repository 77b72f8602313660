using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The rules of one window, stepped from close to close. The backtest and the live trader both run on this.
/// </summary>
internal sealed class WindowRun
{
    private readonly TrainingWindow _window;
    private readonly IReadOnlyList<IStrategy> _sources;
    private readonly TradingRule[] _rules;
    private Dictionary<TradingRule, (ColumnPicker Picker, double[] Returns)>? _readers;
    private ReturnTable _table;
    private int _start;
    private SpreadTracker? _tracker;
    private int _trackedRows;

    public WindowRun(TrainingWindow window, WindowWork work, ReturnTable table, int expectedDays)
    {
        _window = window;
        _sources = work.Sources;
        _table = table;
        _rules = new TradingRule[_sources.Count];
        var targets = new RuleTargets[_rules.Length];
        for (var s = 0; s < _rules.Length; s++)
        {
            var rule = _sources[s].Prepare(window) ?? throw Fault(s, window.Date, "returned no rule");
            var columns = ColumnsOf(rule);
            var unknown = Array.IndexOf(columns, -1);
            if (unknown >= 0)
            {
                throw Fault(s, window.Date, $"asked for '{rule.Tickers[unknown]}', which is not in the table");
            }

            _rules[s] = rule;
            targets[s] = new(columns, rule.CashReason, expectedDays);
        }

        Targets = new(targets, work.KeepsRisk ? window.RiskWithColumns : null);
    }

    /// <summary>The weights of every close so far.</summary>
    public WindowTargets Targets { get; }

    /// <summary>The closes from the end of training to the latest close.</summary>
    public int Elapsed { get; private set; } = -1;

    public DateOnly Date => _table.Dates[LatestRow];

    private int LatestRow => _start + Elapsed - 1;

    /// <summary>Moves to the next close and adds its weights.</summary>
    /// <param name="table">
    /// The returns. Between calls it may gain rows and columns at the end, and lose rows at the start.
    /// </param>
    /// <param name="start">The table's first row after the training window.</param>
    public void Step(ReturnTable table, int start)
    {
        _table = table;
        _start = start;
        Elapsed++;
        for (var s = 0; s < _rules.Length; s++)
        {
            var weights = Targets.Rules[s].AddDay();
            _rules[s].WriteWeights(new(this, _rules[s]), weights);
            for (var i = 0; i < weights.Length; i++)
            {
                if (!double.IsFinite(weights[i]))
                {
                    throw Fault(s, Date, $"gave {_rules[s].Tickers[i]} a weight that is not a finite number");
                }
            }
        }
    }

    public ReadOnlySpan<double> Spreads()
    {
        _tracker ??= _window.Fit.Track(_table.Index);
        if (_trackedRows < Elapsed)
        {
            _tracker.Advance(_table.Cells.SliceRows(_start + _trackedRows, Elapsed - _trackedRows));
            _trackedRows = Elapsed;
        }

        return _tracker.Spreads;
    }

    /// <summary>The latest returns of a rule's tickers, with 0 for those without a price.</summary>
    public ReadOnlySpan<double> Returns(TradingRule rule)
    {
        _readers ??= [];
        if (!_readers.TryGetValue(rule, out var reader))
        {
            var columns = _table.Index.Require(rule.Tickers);
            reader = (new ColumnPicker(columns), new double[columns.Length]);
            _readers[rule] = reader;
        }

        reader.Picker.Copy(_table.Cells.SliceRows(LatestRow, 1), Numerics.Dense.RowOf(reader.Returns));
        return reader.Returns;
    }

    /// <summary>Counted no further back than the training window, which is all that a live trader keeps.</summary>
    public int ClosesWithoutPrice(string ticker)
    {
        var column = _table.Index.Find(ticker);
        var count = 0;
        while (count < _window.Train + Elapsed && double.IsNaN(_table.Cells[LatestRow - count, column]))
        {
            count++;
        }

        return count;
    }

    /// <summary>The table's notes are left behind, since they may tell of later days.</summary>
    public ReturnTable History()
    {
        var past = _table.Slice(_start - _window.Train, _window.Train + Elapsed).Select(_window.Columns);
        return new(past.DateSegment, past.Index, past.Cells, past.Coverage);
    }

    private int[] ColumnsOf(TradingRule rule) => [.. rule.Tickers.Select(_table.Index.Find)];

    private InvalidOperationException Fault(int source, DateOnly date, string what) =>
        new($"On {date:O} the strategy '{_sources[source].Name}' {what}.");
}
