using StatArb.Core.Data;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// A member's window that holds cash at this close, and whether this is the first close at which it does.
/// </summary>
internal readonly record struct CashWindow(WindowPair Pair, string Reason, bool IsNew);

/// <summary>
/// The tickers in play at one close, a line for each. It is used again at the next close, and its work is linear in
/// its lines and not in the table's tickers.
/// </summary>
internal sealed class Book
{
    private const int NoLine = -1;

    private readonly string[] _tickerOfColumn;
    private readonly int[] _lineOfColumn;
    private readonly int[] _columns;
    private readonly string[] _tickers;
    private readonly double[] _targets;
    private readonly double[] _held;
    private readonly double[] _weights;
    private readonly bool[] _unpriced;
    private readonly CostRates[] _rates;
    private readonly double[] _tradedValue;

    public Book(ReturnTable table)
    {
        var size = table.Tickers.Count;
        _tickerOfColumn = [.. table.Tickers];
        _lineOfColumn = new int[size];
        _columns = new int[size];
        _tickers = new string[size];
        _targets = new double[size];
        _held = new double[size];
        _weights = new double[size];
        _unpriced = new bool[size];
        _rates = new CostRates[size];
        _tradedValue = new double[size];
        Array.Fill(_lineOfColumn, NoLine);
    }

    public int Count { get; private set; }

    /// <summary>The risk model, whose stocks are the first lines.</summary>
    public WindowRisk? Risk { get; private set; }

    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, Count);

    public ReadOnlySpan<string> Tickers => _tickers.AsSpan(0, Count);

    public Span<double> Targets => _targets.AsSpan(0, Count);

    public Span<double> Held => _held.AsSpan(0, Count);

    /// <summary>The weights after the trade.</summary>
    public Span<double> Weights => _weights.AsSpan(0, Count);

    public Span<bool> Unpriced => _unpriced.AsSpan(0, Count);

    public Span<CostRates> Rates => _rates.AsSpan(0, Count);

    /// <summary>As a multiple of the capital.</summary>
    public Span<double> TradedValue => _tradedValue.AsSpan(0, Count);

    public List<CashWindow> CashWindows { get; } = [];

    /// <summary>The names of the limits that shaped the trade.</summary>
    public List<string> BindingLimits { get; } = [];

    /// <summary>What the rebalancing rule had to report.</summary>
    public List<BacktestEvent> Events { get; } = [];

    /// <summary>Starts a close with no targets, and lines for the risk model's stocks alone.</summary>
    public void Open(WindowRisk? risk)
    {
        // From one fit to the next the risk model's lines stay in place.
        var kept = risk is not null && ReferenceEquals(risk, Risk) ? risk.Columns.Length : 0;
        foreach (var column in Columns[kept..])
        {
            _lineOfColumn[column] = NoLine;
        }

        Count = kept;
        Risk = risk;
        Targets.Clear();
        foreach (var column in risk is null ? [] : risk.Columns.AsSpan(kept))
        {
            LineOf(column);
        }

        CashWindows.Clear();
        BindingLimits.Clear();
        Events.Clear();
    }

    /// <summary>A column's line, which is added if it has none.</summary>
    public int LineOf(int column)
    {
        if (_lineOfColumn[column] == NoLine)
        {
            _lineOfColumn[column] = Count;
            _columns[Count] = column;
            _tickers[Count] = _tickerOfColumn[column];
            _targets[Count] = 0;
            Count++;
        }

        return _lineOfColumn[column];
    }

    public void AddTargets(int[] columns, ReadOnlySpan<double> weights, double scale)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            var line = LineOf(columns[i]);
            _targets[line] += scale * weights[i];
        }
    }

    public void DivideTargets(double divisor)
    {
        foreach (ref var target in Targets)
        {
            target /= divisor;
        }
    }
}
