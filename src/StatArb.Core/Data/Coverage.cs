using System.Runtime.CompilerServices;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data;

/// <summary>
/// When each column of a return table was listed, and its runs of rows without a price. A slice keeps its parent's, so
/// a gap that began before the slice still has its true length. No answer depends on a row after the ones asked about.
/// </summary>
/// <param name="listed">For each column, the first row whose period starts on or after the first price.</param>
/// <param name="gaps">For each column, its gaps after listing, ascending; null for none.</param>
/// <param name="origin">The row of <paramref name="listed"/> and <paramref name="gaps"/> that is row 0 here.</param>
internal sealed class Coverage(int[] listed, Coverage.Gap[]?[] gaps, int origin)
{
    /// <summary>The most consecutive days that a stock may lack a price and still be modelled or held.</summary>
    public const int MaxGap = 5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Coverage Of(Dense cells, int[]? listed)
    {
        listed ??= FirstValues(cells);
        var gaps = new List<Gap>?[cells.Columns];
        for (var i = 0; i < cells.Rows; i++)
        {
            var row = cells.Row(i);
            for (var j = 0; j < row.Length; j++)
            {
                if (double.IsNaN(row[j]) && i >= listed[j])
                {
                    var runs = gaps[j] ??= [];
                    if (runs.Count > 0 && runs[^1].End == i)
                    {
                        runs[^1] = runs[^1] with { End = i + 1 };
                    }
                    else
                    {
                        runs.Add(new(i, i + 1));
                    }
                }
            }
        }

        return new(listed, Array.ConvertAll(gaps, runs => runs?.ToArray()), 0);
    }

    /// <summary>Columns that have a price on every row.</summary>
    public static Coverage Complete(int columns) => new(new int[columns], new Gap[]?[columns], 0);

    public Coverage From(int row) => new(listed, gaps, origin + row);

    public Coverage Select(int[] columns) =>
        new(Array.ConvertAll(columns, j => listed[j]), Array.ConvertAll(columns, j => gaps[j]), origin);

    /// <summary>These columns, followed by those of a table that starts at the same row and is not a slice.</summary>
    public Coverage Append(Coverage other)
    {
        var (otherListed, otherGaps) = other.Shifted(origin);
        return new([.. listed, .. otherListed], [.. gaps, .. otherGaps], origin);
    }

    /// <summary>
    /// The first row whose period starts on or after the column's first price; negative where that is before row 0.
    /// </summary>
    public int ListedFrom(int column) => listed[column] - origin;

    /// <summary>Whether the column had a price by the close at which this row's period starts.</summary>
    public bool IsListed(int column, int row) => listed[column] <= origin + row;

    /// <summary>
    /// The longest gap, as known at the last of the first <paramref name="rows"/> rows, that touches one of their
    /// closes or the close before them.
    /// </summary>
    public int LongestGap(int column, int rows)
    {
        var runs = gaps[column] ?? [];
        var longest = 0;
        for (var i = FirstEndingAtOrAfter(runs, origin); i < runs.Length && runs[i].Start < origin + rows; i++)
        {
            longest = Math.Max(longest, Math.Min(runs[i].End, origin + rows) - runs[i].Start);
        }

        return longest;
    }

    private (int[] Listed, Gap[][] Gaps) Shifted(int rows) =>
        (
            Array.ConvertAll(listed, row => row + rows),
            Array.ConvertAll(gaps, runs =>
                Array.ConvertAll(runs ?? [], gap => new Gap(gap.Start + rows, gap.End + rows))
            )
        );

    private static int FirstEndingAtOrAfter(Gap[] runs, int row)
    {
        var low = 0;
        var high = runs.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (runs[middle].End < row)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private static int[] FirstValues(Dense cells)
    {
        var first = new int[cells.Columns];
        for (var j = 0; j < first.Length; j++)
        {
            while (first[j] < cells.Rows && double.IsNaN(cells[first[j], j]))
            {
                first[j]++;
            }
        }

        return first;
    }

    /// <summary>Rows without a price, from Start up to but not including End.</summary>
    public readonly record struct Gap(int Start, int End);
}
