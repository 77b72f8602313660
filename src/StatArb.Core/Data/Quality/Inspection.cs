using System.Globalization;
using System.Runtime.CompilerServices;

namespace StatArb.Core.Data.Quality;

/// <summary>
/// One row-major pass over a table that collects its findings. Ordinary cells take a few instructions each.
/// </summary>
internal sealed class Inspection(DatedTable table)
{
    private const int StaleRows = 10;

    /// <summary>Among thousands of tickers, some share a price or two by chance.</summary>
    private const int FewestTwinValues = 3;

    private readonly bool _prices = table is PriceTable;
    private readonly Column[] _columns = new Column[table.Cells.Columns];
    private readonly int[] _filled = new int[table.Cells.Rows];
    private readonly List<DataFinding> _findings = [];

    public IEnumerable<DataFinding> Run()
    {
        Array.Fill(_columns, new());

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
            else if (!byHash.TryAdd(_columns[j].Hash, j) && AreTwins(byHash[_columns[j].Hash], j))
            {
                var twin = table.Tickers[byHash[_columns[j].Hash]];
                Add(DataFindingKind.TwinColumns, j, null, $"{table.Tickers[j]} has the same values as {twin}.");
            }

            ReportGaps(j, nearEmpty);
        }

        FindMissingSpans();
        return _findings.OrderBy(finding => finding.Kind);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Scan(int row, ReadOnlySpan<double> values)
    {
        var filled = 0;
        for (var j = 0; j < values.Length; j++)
        {
            var value = values[j];
            if (double.IsNaN(value))
            {
                continue;
            }

            ref var column = ref _columns[j];
            var change = _prices ? value - column.Value : value;
            var scale = _prices ? column.Value : 1;
            var isOrdinary = change > DataQuality.OrdinaryLoss * scale && change < DataQuality.OrdinaryGain * scale;
            if (!isOrdinary || change == 0 || column.Repeats > 0 || column.Last != row - 1 || column.First < 0)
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

        var ticker = table.Tickers[j];
        if (DataQuality.ExplainJump(move, table, j) is { } cause)
        {
            var date = table.Dates[row];
            Add(
                DataFindingKind.Jump,
                j,
                row,
                $"{ticker} moves by {move:+0.0%;-0.0%} on {date:O}, which looks like {cause}."
            );
        }
    }

    private void EndStaleRun(int j)
    {
        ref var column = ref _columns[j];
        if (column.Repeats + 1 >= StaleRows)
        {
            var span = $"from {table.Dates[column.StaleFrom]:O} to {table.Dates[column.Last]:O}";
            Add(DataFindingKind.StaleRun, j, column.StaleFrom, $"{table.Tickers[j]} does not move {span}.");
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
        var listed = 0;
        for (var row = 0; row < _filled.Length; row++)
        {
            listed += change[row];
            before[row + 1] = before[row];
            if (_filled[row] * 10L <= listed)
            {
                before[row + 1]++;
                var few = $"Only {_filled[row]} of {listed} listed tickers {(_filled[row] == 1 ? "has" : "have")}";
                var who = _filled[row] == 0 ? "No ticker has" : few;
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
        var total = 0;
        var longest = 0;
        var start = 0;
        foreach (var gap in _columns[j].Gaps ?? [])
        {
            var rows = gap.End - gap.Start - (nearEmptyBefore[gap.End] - nearEmptyBefore[gap.Start]);
            total += rows;
            start = rows > longest ? gap.Start : start;
            longest = Math.Max(longest, rows);
        }

        if (total > 0)
        {
            var from = $"{table.Dates[start]:O}";
            var when = total == 1 ? from : $"{total} dates; the longest gap is {longest} from {from}";
            Add(DataFindingKind.Gap, j, start, $"{table.Tickers[j]} has no value on {when}.");
        }
    }

    /// <summary>Finds steps between dates of more than five times the median step, and more than ten days.</summary>
    private void FindMissingSpans()
    {
        var dates = table.DateSegment;
        int[] steps = [.. dates.Zip(dates.Skip(1), (before, after) => after.DayNumber - before.DayNumber)];
        int[] sorted = [.. steps.Order()];
        for (var i = 0; i < steps.Length; i++)
        {
            if (steps[i] > Math.Max(10, 5 * sorted[sorted.Length / 2]))
            {
                Add(DataFindingKind.Gap, null, i, $"There is no row between {dates[i]:O} and {dates[i + 1]:O}.");
            }
        }
    }

    private bool AreTwins(int a, int b)
    {
        var values = table.Cells.Column(a);
        var distinct = values.Where(value => !double.IsNaN(value)).Distinct();
        return distinct.Skip(FewestTwinValues - 1).Any() && values.AsSpan().SequenceEqual(table.Cells.Column(b));
    }

    private void Add(DataFindingKind kind, int? column, int? row, FormattableString message)
    {
        var ticker = column is { } j ? table.Tickers[j] : null;
        DateOnly? date = row is { } i ? table.Dates[i] : null;
        _findings.Add(new(kind, ticker, date, message.ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>
    /// What is known of a column so far: its first and last rows with a value, that value, and its stale run.
    /// </summary>
    private struct Column()
    {
        public int First = -1;
        public int Last = -1;
        public int Repeats;
        public int StaleFrom;
        public double Value = double.NaN;
        public ulong Hash;
        public List<Coverage.Gap>? Gaps;
    }
}
