using System.Runtime.CompilerServices;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The strategies' rules for one window, stepped from close to close. The backtest and the live trader both run on
/// this.
/// </summary>
internal sealed class WindowRun
{
    private readonly TrainingWindow _window;
    private readonly IReadOnlyList<IStrategy> _strategies;
    private readonly TradingRule[] _rules;
    private ReturnTable _table;
    private int _start,
        _tracked;
    private SpreadTracker? _tracker;

    public WindowRun(TrainingWindow window, IReadOnlyList<IStrategy> strategies, ReturnTable table)
    {
        (_window, _strategies, _table) = (window, strategies, table);
        (_rules, Columns, Weights) = (
            new TradingRule[strategies.Count],
            new int[strategies.Count][],
            new double[strategies.Count][]
        );
        for (var s = 0; s < _rules.Length; s++)
        {
            _rules[s] = strategies[s].Prepare(window) ?? throw Fault(s, window.Date, "returned no rule");
            (Columns[s], Weights[s]) = (new int[_rules[s].Tickers.Count], new double[_rules[s].Tickers.Count]);
            for (var i = 0; i < Columns[s].Length; i++)
            {
                Columns[s][i] = table.Index.Find(_rules[s].Tickers[i]) is var column and >= 0
                    ? column
                    : throw Fault(s, window.Date, $"asked for '{_rules[s].Tickers[i]}', which is not in the table");
            }
        }
    }

    /// <summary>For each strategy, the table's columns that it may hold.</summary>
    public int[][] Columns { get; }

    /// <summary>For each strategy, its weights at the latest close.</summary>
    public double[][] Weights { get; }

    /// <summary>The closes from the end of training to the latest close.</summary>
    public int Elapsed { get; private set; } = -1;

    public DateOnly Date => _table.Dates[_start + Elapsed - 1];

    public string? CashReason(int strategy) => _rules[strategy].CashReason;

    /// <summary>Moves to the next close and sets the weights.</summary>
    /// <param name="table">
    /// The returns. Between calls it may gain rows and columns at the end, and lose rows at the start.
    /// </param>
    /// <param name="start">The table's first row after the training window.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ReturnTable table, int start)
    {
        (_table, _start) = (table, start);
        Elapsed++;
        for (var s = 0; s < _rules.Length; s++)
        {
            var weights = Weights[s];
            Array.Clear(weights);
            _rules[s].Weights(new(this), weights);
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
        if (_tracked < Elapsed)
        {
            _tracker.Advance(_table.Cells.SliceRows(_start + _tracked, Elapsed - _tracked));
            _tracked = Elapsed;
        }

        return _tracker.Spreads;
    }

    /// <summary>The table's notes are left behind, since they may tell of later days.</summary>
    public ReturnTable History()
    {
        var past = _table.Slice(_start - _window.Train, _window.Train + Elapsed).Select(_window.Columns);
        return new(past.DateSegment, past.Index, past.Cells, past.Coverage);
    }

    private InvalidOperationException Fault(int strategy, DateOnly date, string what) =>
        new($"On {date:O} the strategy '{_strategies[strategy].Name}' {what}.");
}

/// <summary>One strategy's target weights through one window: a row for each close.</summary>
internal sealed record WindowTargets(int[] Columns, Dense Weights, string? CashReason);
