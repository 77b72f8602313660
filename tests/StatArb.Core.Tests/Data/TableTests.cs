using StatArb.Core.Data;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Data;

public class TableTests
{
    [Test]
    public void A_return_after_a_gap_spans_it()
    {
        var returns = Prices([10, null, 11, 22]).Returns();

        Assert.That(returns.Dates, Is.EqualTo(new[] { Day(1), Day(2), Day(3) }));
        Assert.That(returns[0, 0], Is.Null);
        Assert.That(new[] { returns[1, 0], returns[Day(3), "A"] }, Is.EqualTo(new[] { 0.1, 1 }).Within(1e-15));
    }

    [Test]
    public void A_table_does_not_change_with_the_array_it_came_from()
    {
        double?[,] cells =
        {
            { 1 },
            { 2 },
        };
        var table = new PriceTable([Day(0), Day(1)], ["A"], cells);
        cells[0, 0] = 5;
        Assert.That(table[0, 0], Is.EqualTo(1));
    }

    [Test]
    public void Slices_take_inclusive_dates_and_the_order_asked_for()
    {
        var slice = Prices([1, 2, 3, 4], [5, 6, 7, 8]).Between(Day(1), Day(9)).Last(2).Select("B", "A");
        Assert.That(slice.ToMatrix(), Is.EqualTo(Matrices.Rows([7, 3], [8, 4])));
    }

    [TestCase(0)]
    [TestCase(double.NaN)]
    [TestCase(double.PositiveInfinity)]
    public void A_bad_price_is_refused_with_its_place(double price) =>
        Assert.That(() => Prices([1, 2], [3, price]), Throws.ArgumentException.With.Message.Contain("B on 2024-01-02"));

    [Test]
    public void Dates_must_ascend_and_tickers_differ()
    {
        Assert.That(
            () => Table([Day(1), Day(1)], ["A"], (_, _) => 1),
            Throws.ArgumentException.With.Message.Contain("ascending")
        );
        Assert.That(
            () => Table([Day(1)], ["A", "A"], (_, _) => 1),
            Throws.ArgumentException.With.Message.Contain("columns 0 and 1")
        );
    }

    [Test]
    public void A_join_compounds_the_returns_of_dates_that_it_drops()
    {
        var mine = new ReturnTable(
            [Day(-1), Day(0), Day(1), Day(3), Day(4), Day(5)],
            ["A"],
            new double?[,]
            {
                { 0 },
                { 0 },
                { 1 },
                { 3 },
                { 4 },
                { 5 },
            }
        ).Last(5);
        var other = new ReturnTable(
            [Day(0), Day(1), Day(2), Day(3), Day(5)],
            ["F"],
            new double?[,]
            {
                { 9 },
                { 0.01 },
                { 0.1 },
                { 0.2 },
                { 0.5 },
            }
        );

        var joined = mine.Join(other);

        Assert.That(joined.Tickers, Is.EqualTo(new[] { "A", "F" }));
        Assert.That(
            new[] { joined[0, 1], joined[1, 1], joined[2, 1], joined[4, 1], joined[4, 0] },
            Is.EqualTo(new[] { 9, 0.01, 0.32, 0.5, 5 }).Within(1e-15)
        );
        Assert.That(joined[3, 1], Is.Null);
        Assert.That(joined.Coverage.LongestGap(1, 5), Is.EqualTo(1));
    }

    [Test]
    public void A_join_of_shorter_bars_leaves_the_first_row_empty()
    {
        var joined = Table([Day(0), Day(2), Day(4)], ["W"], (_, _) => 1)
            .Returns()
            .Join(Prices([1, 2, 3, 4, 6]).Returns());
        Assert.That(new[] { joined[0, 1], joined[1, 1] }, Is.EqualTo(new double?[] { null, 1 }).Within(1e-15));
    }
}
