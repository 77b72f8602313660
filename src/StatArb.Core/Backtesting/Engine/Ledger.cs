using System.Runtime.CompilerServices;
using StatArb.Core.Data;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>One day of a ledger. All are fractions of the wealth at the close that starts it.</summary>
internal readonly record struct LedgerEntry(
    double Return,
    double Interest,
    double Cost,
    double Leverage,
    double Turnover,
    ArraySegment<Position> Positions
);

/// <summary>
/// The account of one strategy, from a wealth of 1: growth = 1 + πᵀR + (1 − Σπ)rΔt − costs, after which π(1 + R)/growth
/// is held.
/// </summary>
/// <param name="table">The returns.</param>
/// <param name="options">The rate, the costs and the caps.</param>
/// <param name="keepsPositions">Whether each day's positions are kept.</param>
internal sealed class Ledger(ReturnTable table, BacktestOptions options, bool keepsPositions)
{
    private readonly TargetMix _target = new(table.Tickers.Count, options);
    private readonly double[] _held = new double[table.Tickers.Count];
    private readonly int[] _unpriced = new int[table.Tickers.Count],
        _columns = new int[table.Tickers.Count];
    private readonly string[] _tickers = [.. table.Tickers];

    // The days' positions lie end to end in large arrays; _free is where the next day's start.
    private Position[] _positions = new Position[table.Tickers.Count];
    private int _free,
        _count;

    public double Wealth { get; private set; } = 1;

    public List<LedgerEntry> Entries { get; } = new(table.Dates.Count - options.WarmUp);

    public List<BacktestEvent> Events { get; } = [];

    /// <summary>By column, in units of the initial wealth.</summary>
    public double[] Profits { get; } = new double[table.Tickers.Count];

    /// <summary>
    /// Trades the mean of the schedules' targets for one strategy, until the table ends or the account is ruined.
    /// </summary>
    public Ledger Trade(IReadOnlyList<Schedule> schedules, int strategy, CancellationToken cancellation)
    {
        Schedule[] members = [.. schedules];
        var warmUp = options.WarmUp;
        return Run(row =>
        {
            cancellation.ThrowIfCancellationRequested();
            var known = row - options.Delay;
            foreach (var member in known < warmUp ? [] : members)
            {
                var window = member.Pair.WindowAt(known);
                var (targets, day) = (member.Targets[window][strategy], known - member.Pair.StartOf(window));
                _target.Add(targets.Columns, targets.Weights.Row(day));
                if (targets.CashReason is { } reason && (day == 0 || known == warmUp))
                {
                    Record(row - 1, BacktestEventKind.Cash, null, $"The {member.Pair} window holds cash. {reason}");
                }
            }

            _target.Average(members.Length);
        });
    }

    /// <summary>Keeps all the wealth in one column.</summary>
    public Ledger Hold(int column)
    {
        int[] columns = [column];
        return Run(_ => _target.Add(columns, [1]));
    }

    private Ledger Run(Action<int> aim)
    {
        for (var row = options.WarmUp; row < table.Dates.Count && Wealth > 0; row++)
        {
            _target.Clear();
            aim(row);
            Earn(row, Rebalance(row - 1));
        }

        return this;
    }

    /// <summary>Trades at a close whatever has a price there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ArraySegment<Position> Rebalance(int close)
    {
        foreach (var column in _columns.AsSpan(0, _count))
        {
            _target.Include(column);
        }

        if (_free + _target.Columns.Length > _positions.Length)
        {
            (_positions, _free) = (
                new Position[Math.Max(_tickers.Length, Math.Min(4 * _positions.Length, 1 << 14))],
                0
            );
        }

        var returns = table.Cells.Row(close);
        _count = 0;
        foreach (var column in _target.Columns)
        {
            var (target, held, priced) = (_target[column], _held[column], !double.IsNaN(returns[column]));
            _unpriced[column] = priced || held == 0 ? 0 : _unpriced[column] + 1;
            if (target != 0 || held != 0)
            {
                var weight = priced ? target : Strand(close, column);
                (_positions[_free + _count], _columns[_count]) = (
                    new(_tickers[column], target, weight, priced ? target - held : 0),
                    column
                );
                _count++;
            }
        }

        var positions = new ArraySegment<Position>(_positions, _free, _count);
        _free += keepsPositions ? _count : 0;
        return positions;
    }

    /// <summary>
    /// The weight of a ticker without a price: what was held, until its gap is too long to be carried.
    /// </summary>
    private double Strand(int close, int column)
    {
        if (_unpriced[column] == 1)
        {
            Record(
                close,
                BacktestEventKind.NoPrice,
                column,
                $"{_tickers[column]} has no price, so it cannot be traded and keeps its last value."
            );
        }
        else if (_unpriced[column] > Coverage.MaxGap)
        {
            Record(
                close,
                BacktestEventKind.ForcedClose,
                column,
                Invariant(
                    $"{_tickers[column]} has had no price for over {Coverage.MaxGap} days. Its weight of {_held[column]:0.####} was closed at its last value."
                )
            );
            return 0;
        }

        return _held[column];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Earn(int row, ArraySegment<Position> positions)
    {
        var returns = table.Cells.Row(row);
        double gain = 0,
            invested = 0,
            leverage = 0,
            turnover = 0,
            years = 1 / options.PeriodsPerYear;
        for (var i = 0; i < _count; i++)
        {
            var (position, change) = (positions[i], OrZero(returns[_columns[i]]));
            (gain, invested) = (gain + (position.Weight * change), invested + position.Weight);
            (leverage, turnover) = (leverage + Math.Abs(position.Weight), turnover + Math.Abs(position.Trade));
            if (position.Weight != 0 && DataQuality.ExplainJump(change) is { } cause)
            {
                RecordJump(row, _columns[i], position.Weight, cause);
            }
        }

        var (interest, cost) = (
            (1 - invested) * options.Rate * years,
            Charge(new(table.Dates[row - 1], positions, Wealth, years))
        );
        var total = gain + interest - cost;

        // No more than everything can be lost, so on the day of ruin each part shrinks in proportion.
        var share = total < -1 ? -1 / total : 1;
        for (var i = 0; i < _count; i++)
        {
            var (weight, change) = (positions[i].Weight, OrZero(returns[_columns[i]]));
            Profits[_columns[i]] += Wealth * share * weight * change;
            _held[_columns[i]] = weight * (1 + change) / (1 + total);
        }

        Entries.Add(
            new(
                Math.Max(total, -1),
                share * interest,
                share * cost,
                leverage,
                turnover,
                keepsPositions ? positions : default
            )
        );
        Wealth *= Math.Max(1 + total, 0);
        if (total <= -1)
        {
            RecordRuin(row, total, leverage);
        }
    }

    private static double OrZero(double change) => double.IsNaN(change) ? 0 : change;

    private double Charge(Rebalance rebalance) =>
        options.Costs.Charge(rebalance) is var cost && double.IsFinite(cost)
            ? cost
            : throw new InvalidOperationException(
                $"On {rebalance.Date:O} the cost model gave a cost that is not a finite number."
            );

    private void RecordJump(int row, int column, double weight, string cause) =>
        Record(
            row,
            BacktestEventKind.SuspectJump,
            column,
            Invariant(
                $"{_tickers[column]} moved {table.Cells[row, column]:+0%;-0%} while held at a weight of {weight:0.####}. That looks like {cause}."
            )
        );

    private void RecordRuin(int row, double loss, double leverage) =>
        Record(
            row,
            BacktestEventKind.Ruin,
            null,
            Invariant($"Ruin: a return of {loss:0%} at a gross leverage of {leverage:0.#}.")
        );

    private void Record(int row, BacktestEventKind kind, int? column, string message) =>
        Events.Add(new(table.Dates[row], kind, column is { } j ? _tickers[j] : null, message));
}
