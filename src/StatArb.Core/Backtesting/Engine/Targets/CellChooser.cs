using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>Where a <see cref="CellChooser"/> stands at a close.</summary>
/// <param name="Sums">By cell: the fading sum of its returns above the interest rate.</param>
/// <param name="Squares">By cell: the fading sum of their squares.</param>
/// <param name="Rows">The rows recorded.</param>
/// <param name="Chosen">The cell that trades at this close; null during probation.</param>
internal sealed record CellRecords(double[] Sums, double[] Squares, int Rows, int? Chosen);

/// <summary>Keeps one strategy's record in every cell of a <see cref="SettingsChoice"/>, and picks the best.</summary>
internal sealed class CellChooser
{
    private readonly ISchedule[] _cells;
    private readonly (int Rule, double Share)[] _parts;
    private readonly ReturnTable _table;
    private readonly SettingsChoice _choice;
    private readonly int _delay;
    private readonly int _warmUp;
    private readonly double _interest;
    private readonly double[] _sums;
    private readonly double[] _squares;
    private int _rows;
    private int _close;

    /// <summary>Starts without a record at the table's first close, or where <paramref name="from"/> stands.</summary>
    public CellChooser(
        ISchedule[] cells,
        (int Rule, double Share)[] parts,
        ReturnTable table,
        BacktestOptions options,
        AccountState? from
    )
    {
        _cells = cells;
        _parts = parts;
        _table = table;
        _choice = options.Choice!;
        _delay = options.Delay;
        _warmUp = options.WarmUp;
        _interest = options.Rate / options.PeriodsPerYear;
        _close = from?.Close ?? 0;

        var records = from?.Cells ?? new(new double[cells.Length], new double[cells.Length], 0, null);
        if (records.Sums.Length != cells.Length)
        {
            throw new ArgumentException(
                $"The options have {cells.Length} cells to choose among, but {records.Sums.Length} were saved."
            );
        }

        _sums = [.. records.Sums];
        _squares = [.. records.Squares];
        _rows = records.Rows;
        Chosen = records.Chosen;
    }

    /// <summary>The cell that trades at the close reached; null during probation.</summary>
    public int? Chosen { get; private set; }

    public CellRecords Records => new([.. _sums], [.. _squares], _rows, Chosen);

    /// <summary>Takes the returns up to a close into the records, and chooses wherever a choice falls due.</summary>
    public void AdvanceTo(int close)
    {
        while (_close < close)
        {
            if (_close - _delay >= _warmUp)
            {
                Record(_close);
            }

            _close++;
            if (IsChoiceDue())
            {
                Chosen = Enumerable.Range(0, _cells.Length).MaxBy(Score);
            }
        }
    }

    private bool IsChoiceDue() =>
        Chosen is { } cell ? _cells[cell].Calendar.IsRefit(_close - _delay) : _rows >= _choice.Probation;

    /// <summary>
    /// Mean over root mean square, but for a factor that the cells share. It ranks as the Sharpe ratio does.
    /// </summary>
    private double Score(int cell) => _squares[cell] > 0 ? _sums[cell] / Math.Sqrt(_squares[cell]) : 0;

    private void Record(int close)
    {
        var memory = Math.Pow(0.5, 1 / _choice.HalfLife);
        for (var cell = 0; cell < _cells.Length; cell++)
        {
            var earned = ExcessReturn(_cells[cell], close);
            _sums[cell] = (memory * _sums[cell]) + earned;
            _squares[cell] = (memory * _squares[cell]) + (earned * earned);
        }

        _rows++;
    }

    /// <summary>πᵀ(R − rΔt) for the targets traded at a close, and the row that follows it.</summary>
    private double ExcessReturn(ISchedule cell, int close)
    {
        var returns = _table.Cells.Row(close);
        var window = cell.WindowAt(close - _delay);
        var day = cell.Calendar.DayOf(close - _delay);
        var earned = 0.0;
        foreach (var (rule, share) in _parts)
        {
            var columns = window.Rules[rule].Columns;
            var weights = window.Rules[rule].On(day);
            for (var i = 0; i < columns.Length; i++)
            {
                var change = double.IsNaN(returns[columns[i]]) ? 0 : returns[columns[i]];
                earned += share * weights[i] * (change - _interest);
            }
        }

        return earned;
    }
}
