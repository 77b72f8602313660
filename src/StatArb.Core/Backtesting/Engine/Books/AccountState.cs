namespace StatArb.Core.Backtesting.Engine;

/// <summary>All that one strategy carries from the past into a close, before it trades there.</summary>
/// <param name="Close">The close.</param>
/// <param name="Records">The record of each part that one sizes. They are copied before use.</param>
/// <param name="Held">The weights held, by column. Columns that have joined since hold nothing.</param>
/// <param name="Wealth">As a multiple of the initial wealth.</param>
internal sealed record AccountState(int Close, TrackRecord[] Records, double[] Held, double Wealth)
{
    /// <summary>The record of each cell, where settings are chosen.</summary>
    public CellRecords? Cells { get; init; }

    public static AccountState InCash(int close, int records) =>
        new(close, [.. Enumerable.Range(0, records).Select(_ => new TrackRecord())], [], 1);

    /// <summary>The same state in a table that has dropped rows, or lacks columns that joined later.</summary>
    public AccountState MovedTo(int close, int columns)
    {
        TrackRecord Cut(TrackRecord record) =>
            TrackRecord.Of([.. record.Lingering.Take(columns)], record.Payoff, record.Variance, record.Rows);

        return new(close, Array.ConvertAll(Records, Cut), [.. Held.Take(columns)], Wealth) { Cells = Cells };
    }
}
