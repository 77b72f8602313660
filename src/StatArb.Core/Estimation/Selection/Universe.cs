using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// The columns of a training window that can be modelled, decided from that window and its past alone.
/// </summary>
internal sealed class Universe
{
    // Returns computed from prices carry rounding of about 1e-16.
    private const double SameReturn = 1e-12;

    private readonly Verdict?[] _exclusions;

    public Universe(ReturnTable window, Membership? membership = null)
    {
        Window = window;
        _exclusions = new Verdict?[window.Cells.Columns];
        var eligible = new List<int>(_exclusions.Length);
        for (var j = 0; j < _exclusions.Length; j++)
        {
            _exclusions[j] = FindExclusion(window, j, membership);
            if (_exclusions[j] is null)
            {
                eligible.Add(j);
            }
        }

        Eligible = [.. eligible];
    }

    /// <summary>The window's rows, with every column.</summary>
    public ReturnTable Window { get; }

    public int[] Eligible { get; }

    /// <summary>
    /// Whether the columns are those of a whole backtest, in which the very names of later listings are news from the
    /// future.
    /// </summary>
    public bool IsOfBacktest { get; init; }

    public Verdict? Exclusion(int column) => _exclusions[column];

    /// <summary>Whether a column can serve as a benchmark or a factor, which need not be members.</summary>
    public bool HasPrices(int column) => _exclusions[column] is null or Verdict.NotMember;

    /// <summary>Why factors cannot be had from these columns; null where they can.</summary>
    public string? Lacking(int[] inputs)
    {
        var first = Array.FindIndex(inputs, column => !HasPrices(column));
        return first < 0 ? null : $"The factor {Window.Tickers[inputs[first]]} lacks usable prices in this window.";
    }

    public Dense Gather(int[] columns) => new ColumnPicker(columns).Copy(Window.Cells);

    /// <summary>
    /// Some columns as a table without empty cells, and without the notes, which may tell of later days.
    /// </summary>
    public ReturnTable ToTable(int[] columns) => new(Window.DateSegment, Window.Index.Select(columns), Gather(columns));

    /// <summary>The eligible columns, and the benchmark's if it has prices.</summary>
    public int[] EligibleWith(string? benchmark)
    {
        if (benchmark is null)
        {
            return Eligible;
        }

        var column = Window.Index.Require(benchmark, nameof(MarketSettings.Benchmark));
        return _exclusions[column] == Verdict.NotMember ? [.. Eligible, column] : Eligible;
    }

    private static Verdict? FindExclusion(ReturnTable window, int column, Membership? membership)
    {
        if (!window.Coverage.IsListed(column, 0))
        {
            return Verdict.NotListed;
        }

        if (window.Coverage.LongestGap(column, window.Cells.Rows) > Coverage.MaxGap)
        {
            return Verdict.Gap;
        }

        if (IsConstant(window.Cells, column))
        {
            return Verdict.Constant;
        }

        var isMember = membership?.Contains(window.Tickers[column], window.Dates[^1]) ?? true;
        return isMember ? null : Verdict.NotMember;
    }

    private static bool IsConstant(Dense cells, int column)
    {
        double At(int row) => double.IsNaN(cells[row, column]) ? 0 : cells[row, column];
        var row = 1;
        while (row < cells.Rows && Math.Abs(At(row) - At(0)) <= SameReturn)
        {
            row++;
        }

        return row >= cells.Rows;
    }
}
