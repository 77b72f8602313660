using System.Collections.ObjectModel;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting;

/// <summary>The wealth of one strategy, or of the benchmark, through a backtest, and its statistics.</summary>
public sealed class WealthCurve
{
    private readonly ArraySegment<DateOnly> _dates;
    private readonly double[] _returns;
    private readonly double[] _benchmarkReturns;
    private readonly double _rate;
    private readonly double _periodsPerYear;

    internal WealthCurve(
        string name,
        double[] returns,
        ReturnTable table,
        BacktestOptions options,
        WealthCurve? benchmark
    )
    {
        _dates = table.DateSegment.Slice(options.WarmUp - 1);
        _returns = returns;
        _rate = options.Rate;
        _periodsPerYear = options.PeriodsPerYear;

        // A benchmark that was itself ruined has fewer returns, and earns nothing afterwards.
        _benchmarkReturns = new double[benchmark is null ? 0 : _dates.Count];
        benchmark?._returns.CopyTo(_benchmarkReturns, 0);

        Name = name;
        Dates = new ReadOnlyCollection<DateOnly>(_dates);
        Wealth = Compound(_returns, _dates.Count).AsReadOnly();
        Performance = Measure(0, _returns.Length);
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

    /// <summary>The return that leads to each date after the first, up to and including any ruin.</summary>
    internal ReadOnlySpan<double> Returns => _returns;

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

    private static double[] Compound(double[] returns, int dates)
    {
        var wealth = new double[dates];
        wealth[0] = 1;
        for (var t = 0; t < returns.Length; t++)
        {
            wealth[t + 1] = wealth[t] * (1 + returns[t]);
        }

        return wealth;
    }

    private Performance Measure(int start, int count)
    {
        var benchmark = _benchmarkReturns.Length == 0 ? default : _benchmarkReturns.AsSpan(start, count);
        return new(_returns.AsSpan(start, count), _rate, _periodsPerYear, benchmark);
    }
}
