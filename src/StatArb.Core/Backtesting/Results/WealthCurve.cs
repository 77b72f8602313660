using System.Collections.ObjectModel;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting;

/// <summary>The wealth of one strategy, or of the benchmark, through a backtest, and its statistics.</summary>
public sealed class WealthCurve
{
    private readonly ArraySegment<DateOnly> _dates;
    private readonly double[] _returns,
        _benchmark;
    private readonly double _rate,
        _periodsPerYear;

    internal WealthCurve(string name, Ledger ledger, ReturnTable table, BacktestOptions options, WealthCurve? benchmark)
    {
        (Name, _dates, _rate, _periodsPerYear) = (
            name,
            table.DateSegment.Slice(options.WarmUp - 1),
            options.Rate,
            options.PeriodsPerYear
        );
        (_returns, _benchmark) = (new double[ledger.Entries.Count], new double[benchmark is null ? 0 : _dates.Count]);
        benchmark?._returns.CopyTo(_benchmark, 0);
        var wealth = new double[_dates.Count];
        wealth[0] = 1;
        for (var t = 0; t < _returns.Length; t++)
        {
            _returns[t] = ledger.Entries[t].Return;
            wealth[t + 1] = wealth[t] * (1 + _returns[t]);
        }

        (Dates, Wealth, Performance) = (
            new ReadOnlyCollection<DateOnly>(_dates),
            wealth.AsReadOnly(),
            Measure(0, _returns.Length)
        );
        RuinDate = Performance.IsRuined ? _dates[_returns.Length] : null;
    }

    /// <summary>The strategy's name, or the benchmark's ticker.</summary>
    public string Name { get; }

    /// <summary>The close at which training first ends, and every later one.</summary>
    public IReadOnlyList<DateOnly> Dates { get; }

    /// <summary>The wealth on each date, from 1. It is 0 from any ruin on.</summary>
    public IReadOnlyList<double> Wealth { get; }

    /// <summary>The statistics of the whole span.</summary>
    public Performance Performance { get; }

    /// <summary>The date on which everything was lost, or null.</summary>
    public DateOnly? RuinDate { get; }

    /// <summary>
    /// The statistics of the returns dated from <paramref name="first"/> to <paramref name="last"/>, both inclusive;
    /// null where there is none, as after ruin.
    /// </summary>
    public Performance? PerformanceBetween(DateOnly first, DateOnly last)
    {
        var (start, count) = DatedTable.RowsBetween(_dates.AsSpan(1, _returns.Length), first, last);
        return count > 0 ? Measure(start, count) : null;
    }

    /// <summary>The name and the statistics.</summary>
    public override string ToString() => $"{Name}: {Performance}";

    private Performance Measure(int start, int count) =>
        new(
            _returns.AsSpan(start, count),
            _rate,
            _periodsPerYear,
            _benchmark.Length == 0 ? default : _benchmark.AsSpan(start, count)
        );
}
