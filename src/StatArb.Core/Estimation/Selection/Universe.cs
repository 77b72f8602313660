using System.Runtime.CompilerServices;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Universe(ReturnTable window, Membership? membership = null)
    {
        Window = window;
        _exclusions = new Verdict?[window.Cells.Columns];
        var eligible = new List<int>(_exclusions.Length);
        for (var j = 0; j < _exclusions.Length; j++)
        {
            _exclusions[j] =
                !window.Coverage.IsListed(j, 0) ? Verdict.NotListed
                : window.Coverage.LongestGap(j, window.Cells.Rows) > Coverage.MaxGap ? Verdict.Gap
                : IsConstant(window.Cells, j) ? Verdict.Constant
                : membership?.Contains(window.Tickers[j], window.Dates[^1]) == false ? Verdict.NotMember
                : null;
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
    public string? Lacking(int[] inputs) =>
        Array.FindIndex(inputs, column => !HasPrices(column)) is var i and >= 0
            ? $"The factor {Window.Tickers[inputs[i]]} lacks usable prices in this window."
            : null;

    public Dense Gather(int[] columns) => new ColumnPicker(columns).Copy(Window.Cells);

    /// <summary>
    /// Some columns as a table without empty cells, and without the notes, which may tell of later days.
    /// </summary>
    public ReturnTable ToTable(int[] columns) => new(Window.DateSegment, Window.Index.Select(columns), Gather(columns));

    /// <summary>The eligible columns, and the benchmark's if it has prices.</summary>
    public int[] EligibleWith(string? benchmark) =>
        benchmark is not null
        && Window.Index.Require(benchmark, nameof(MarketSettings.Benchmark)) is var column
        && _exclusions[column] == Verdict.NotMember
            ? [.. Eligible, column]
            : Eligible;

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
