using System.Data;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

public sealed class RecordTests
{
    private const string Expected = "date,A,B¶2020-01-14,1.5,3¶2020-01-15,2,";
    private static readonly DateOnly First = new(2020, 1, 14);
    private static readonly DateOnly Second = new(2020, 1, 15);
    private static readonly DatedValue[] Records = [new(First, "A", 1.5), new(First, "B", 3), new(Second, "A", 2)];

    [Test]
    public void Records_give_one_table_in_any_order([Range(0, 5)] int seed)
    {
        DatedValue[] records = [.. Records, Records[0], new(First, "B", null), new(Second, "B", null)];
        new Random(seed).Shuffle(records);

        Assert.That(Csv.Show(PriceTable.FromRecords(records)), Is.EqualTo(Expected));
        Assert.That(Csv.Show(ReturnTable.FromRecords(records)), Is.EqualTo(Expected));
        Assert.That(TradedValueTable.FromRecords(records).ToRecords(), Is.EqualTo(Records));
    }

    [TestCase("A", 1.6, "A has two values on 2020-01-14: 1.5 and 1.6")]
    [TestCase("C", 0, "C on 2020-01-14")]
    [TestCase("C", double.NaN, "use null")]
    [TestCase(" ", 1, "record 3")]
    public void A_bad_record_is_named(string ticker, double value, string message) =>
        Assert.That(
            () => PriceTable.FromRecords([.. Records, new(First, ticker, value)]),
            Throws.ArgumentException.With.Message.Contains(message)
        );

    [Test]
    public void A_query_may_hold_its_dates_in_any_type([Range(0, 4)] int kind)
    {
        object Date(DateOnly date) =>
            kind switch
            {
                0 => date,
                1 => date.ToDateTime(default),
                2 => new DateTimeOffset(date.ToDateTime(default), TimeSpan.FromHours(9)),
                3 => $"{date:O} 00:00:00",
                _ => 20200100L + date.Day,
            };
        using var reader = Query(
            "ticker,date,close",
            ["A", Date(Second), 2L],
            ["B", Date(Second), DBNull.Value],
            ["B", Date(First), 3.0],
            ["A", Date(First), 1.5m]
        );

        Assert.That(Csv.Show(PriceTable.FromReader(reader)), Is.EqualTo(Expected));
        Assert.That(reader.IsClosed, Is.False);
    }

    [Test]
    public void A_query_may_be_wide_or_have_unknown_names()
    {
        using var wide = Query("day,A,B", [Second, 2, DBNull.Value], [First, 1.5, 3]);
        using var unnamed = Query("x,y,z", [First, "A", 1.5], [First, "B", 3], [Second, "A", 2]);

        Assert.That(Csv.Show(TradedValueTable.FromReader(wide)), Is.EqualTo(Expected));
        Assert.That(Csv.Show(ReturnTable.FromReader(unnamed)), Is.EqualTo(Expected));
    }

    private static DataTableReader Query(string names, params object[][] rows)
    {
        var table = new DataTable();
        Array.ForEach(names.Split(','), name => table.Columns.Add(name, typeof(object)));
        Array.ForEach(rows, row => table.Rows.Add(row));
        return table.CreateDataReader();
    }
}
