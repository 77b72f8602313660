using System.Globalization;
using System.Runtime.CompilerServices;

namespace StatArb.Core.Data.Quality;

/// <summary>
/// One row-major pass over a table that collects its findings. Ordinary cells take a few instructions each.
/// </summary>
internal sealed class Inspection(DatedTable table)
{
    private const int StaleRows = 10;

    private readonly bool _prices = table is PriceTable;
    private readonly Column[] _columns = new Column[table.Cells.Columns];
    private readonly int[] _filled = new int[table.Cells.Rows];
    private readonly List<DataFinding> _findings = [];

    public IEnumerable<DataFinding> Run()
    {
        Array.Fill(
            _columns,
            new Column
            {
                First = -1,
                Last = -1,
                Value = double.NaN,
            }
        );
        for (var row = 0; row < _filled.Length; row++)
        {
            _filled[row] = Scan(row, table.Cells.Row(row));
        }

        var nearEmpty = FindNearEmptyRows();
        Dictionary<ulong, int> byHash = [];
        for (var j = 0; j < _columns.Length; j++)
        {
            EndStaleRun(j);
            if (_columns[j].First < 0)
            {
                Add(DataFindingKind.EmptyColumn, j, null, $"{table.Tickers[j]} has no value on any date.");
            }
            else if (!byHash.TryAdd(_columns[j].Hash, j) && byHash[_columns[j].Hash] is var twin && SameValues(twin, j))
            {
                Add(
                    DataFindingKind.TwinColumns,
                    j,
                    null,
                    $"{table.Tickers[j]} has the same values as {table.Tickers[twin]}."
                );
            }

            ReportGaps(j, nearEmpty);
        }

        FindMissingSpans();
        return _findings.OrderBy(finding => finding.Kind);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Scan(int row, ReadOnlySpan<double> values)
    {
        var (columns, prices, filled) = (_columns, _prices, 0);
        for (var j = 0; j < values.Length; j++)
        {
            var value = values[j];
            if (double.IsNaN(value))
            {
                continue;
            }

            ref var column = ref columns[j];
            var (change, scale) = prices ? (value - column.Value, column.Value) : (value, 1);
            if (
                !(change > DataQuality.OrdinaryLoss * scale && change < DataQuality.OrdinaryGain * scale && change != 0)
                || column.Repeats > 0
                || column.Last != row - 1
                || column.First < 0
            )
            {
                Examine(row, j, change / scale);
            }

            column.Hash =
                (ulong.RotateLeft(column.Hash, 23) + BitConverter.DoubleToUInt64Bits(value) + (ulong)row)
                * 0x9E3779B97F4A7C15;
            column.Value = value;
            column.Last = row;
            filled++;
        }

        return filled;
    }

    private void Examine(int row, int j, double move)
    {
        ref var column = ref _columns[j];
        if (column.First < 0)
        {
            column.First = row;
        }
        else if (column.Last != row - 1)
        {
            (column.Gaps ??= []).Add(new(column.Last + 1, row));
        }

        if (move != 0)
        {
            EndStaleRun(j);
        }
        else if (column.Repeats++ == 0)
        {
            column.StaleFrom = _prices ? column.Last : row;
        }

        if (DataQuality.ExplainJump(move) is { } cause)
        {
            Add(
                DataFindingKind.Jump,
                j,
                row,
                $"{table.Tickers[j]} moves by {move:+0.0%;-0.0%} on {table.Dates[row]:O}, which looks like {cause}."
            );
        }
    }

    private void EndStaleRun(int j)
    {
        ref var column = ref _columns[j];
        if (column.Repeats + 1 >= StaleRows)
        {
            var (from, to) = (table.Dates[column.StaleFrom], table.Dates[column.Last]);
            Add(
                DataFindingKind.StaleRun,
                j,
                column.StaleFrom,
                $"{table.Tickers[j]} does not move from {from:O} to {to:O}."
            );
        }

        column.Repeats = 0;
    }

    /// <summary>Reports the near-empty rows, and returns how many of them lie before each row.</summary>
    private int[] FindNearEmptyRows()
    {
        var change = new int[_filled.Length + 1];
        foreach (var column in _columns)
        {
            if (column.First >= 0)
            {
                change[column.First]++;
                change[column.Last + 1]--;
            }
        }

        var before = new int[_filled.Length + 1];
        for (int row = 0, listed = 0; row < _filled.Length; row++)
        {
            listed += change[row];
            before[row + 1] = before[row];
            if (_filled[row] * 10L <= listed)
            {
                before[row + 1]++;
                var who =
                    _filled[row] == 0
                        ? "No ticker has"
                        : $"Only {_filled[row]} of {listed} listed tickers {(_filled[row] == 1 ? "has" : "have")}";
                Add(DataFindingKind.NearEmptyRow, null, row, $"{who} a value on {table.Dates[row]:O}.");
            }
        }

        return before;
    }

    /// <summary>
    /// One finding for all of a ticker's gaps. Near-empty rows have their own, and do not count against each ticker.
    /// </summary>
    private void ReportGaps(int j, int[] nearEmptyBefore)
    {
        var (total, longest, start) = (0, 0, 0);
        foreach (var gap in _columns[j].Gaps ?? [])
        {
            var rows = gap.End - gap.Start - (nearEmptyBefore[gap.End] - nearEmptyBefore[gap.Start]);
            total += rows;
            (longest, start) = rows > longest ? (rows, gap.Start) : (longest, start);
        }

        if (total > 0)
        {
            var when =
                total == 1
                    ? $"{table.Dates[start]:O}"
                    : $"{total} dates; the longest gap is {longest} from {table.Dates[start]:O}";
            Add(DataFindingKind.Gap, j, start, $"{table.Tickers[j]} has no value on {when}.");
        }
    }

    /// <summary>Finds steps between dates of more than five times the median step, and more than ten days.</summary>
    private void FindMissingSpans()
    {
        var dates = table.DateSegment;
        var steps = new int[Math.Max(0, dates.Count - 1)];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = dates[i + 1].DayNumber - dates[i].DayNumber;
        }

        int[] sorted = [.. steps];
        Array.Sort(sorted);
        for (var i = 0; i < steps.Length; i++)
        {
            if (steps[i] > Math.Max(10, 5 * sorted[sorted.Length / 2]))
            {
                Add(DataFindingKind.Gap, null, i, $"There is no row between {dates[i]:O} and {dates[i + 1]:O}.");
            }
        }
    }

    private bool SameValues(int a, int b) => table.Cells.Column(a).AsSpan().SequenceEqual(table.Cells.Column(b));

    private void Add(DataFindingKind kind, int? column, int? row, FormattableString message) =>
        _findings.Add(
            new(
                kind,
                column is { } j ? table.Tickers[j] : null,
                row is { } i ? table.Dates[i] : null,
                message.ToString(CultureInfo.InvariantCulture)
            )
        );

    /// <summary>
    /// What is known of a column so far: its first and last rows with a value, that last value, and its current stale
    /// run.
    /// </summary>
    private struct Column
    {
        public int First,
            Last,
            Repeats,
            StaleFrom;
        public double Value;
        public ulong Hash;
        public List<Coverage.Gap>? Gaps;
    }
}
