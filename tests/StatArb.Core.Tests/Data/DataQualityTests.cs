using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

public sealed class DataQualityTests
{
    private static readonly DateOnly Start = new(2024, 1, 1);

    [TestCase(-0.505, "an unadjusted 2-for-1 split")]
    [TestCase(-0.333, "an unadjusted 3-for-2 split")]
    [TestCase(-0.86, "an unadjusted 7-for-1 split")]
    [TestCase(-0.9524, "an unadjusted 20-for-1 split")]
    [TestCase(-0.947, "an unadjusted 20-for-1 split")]
    [TestCase(-0.9795, "an unadjusted 50-for-1 split")]
    [TestCase(9.1, "an unadjusted 1-for-10 reverse split")]
    [TestCase(-0.9901, "a change of unit, such as pence for pounds")]
    [TestCase(97, "a change of unit, such as pence for pounds")]
    [TestCase(-0.6, "a corporate action or a wrong price")]
    [TestCase(-1, "a corporate action or a wrong price")]
    [TestCase(-0.42, null)]
    [TestCase(0.8, null)]
    [TestCase(0.01, null)]
    [TestCase(double.NaN, null)]
    public void A_jump_is_explained_by_its_ratio(double move, string? expected) =>
        Assert.That(DataQuality.ExplainJump(move), Is.EqualTo(expected));

    [Test]
    public void Each_planted_fault_is_found_once_and_nothing_else()
    {
        static double? Price(int i, int j) =>
            (i, j) switch
            {
                (_, 5) => null,
                (30, not 0) => null,
                (_, 1) when i >= 10 => Drift(i, j) / 2,
                (_, 2) when i is >= 5 and < 15 => Drift(5, j),
                (_, 6) when i is >= 5 and < 14 => Drift(5, j),
                (7 or 20 or 21, 3) => null,
                (_, 4) => Drift(i, 8),
                (_, 7) when i is < 12 or > 35 => null,
                _ => Drift(i, j),
            };
        var table = Table(40, 20, Price);

        string[] expected =
        [
            "T1 moves by -49.5% on 2024-01-11, which looks like an unadjusted 2-for-1 split.",
            "T2 does not move from 2024-01-06 to 2024-01-15.",
            "T3 has no value on 3 dates; the longest gap is 2 from 2024-01-21.",
            "T8 has the same values as T4.",
            "T5 has no value on any date.",
            "Only 1 of 19 listed tickers has a value on 2024-01-31.",
        ];
        Assert.That(DataQuality.Inspect(table).Select(finding => finding.ToString()), Is.EqualTo(expected));
        Assert.That(
            DataQuality.Inspect(table.Returns()).Select(finding => (finding.Kind, finding.Ticker)),
            Is.EqualTo(DataQuality.Inspect(table).Select(finding => (finding.Kind, finding.Ticker)))
        );
    }

    [Test]
    public void A_month_without_rows_is_a_gap()
    {
        var table = new PriceTable(
            [Start, Start.AddDays(1), Start.AddDays(2), Start.AddDays(33)],
            ["A"],
            new double?[,]
            {
                { 10 },
                { 11 },
                { 12 },
                { 13 },
            }
        );
        Assert.That(
            DataQuality.Inspect(table).Single().Message,
            Is.EqualTo("There is no row between 2024-01-03 and 2024-02-03.")
        );
    }

    [Test]
    public void The_known_corporate_action_errors_of_a_real_panel_are_found()
    {
        var findings = DataQuality.Inspect(PriceFile.Read(Paths.Shared("data/sp500.csv.gz")));
        var jumps = findings
            .Where(finding => finding.Kind == DataFindingKind.Jump)
            .Select(jump => $"{jump.Ticker} {jump.Date:O}")
            .ToList();
        Assert.That(
            jumps,
            Is.SupersetOf(new[] { "KSU 2000-07-13", "JCI 2007-07-02", "WY 2010-07-20", "DHR 2016-07-05" })
        );
        Assert.That(findings.Select(finding => finding.Kind), Has.None.EqualTo(DataFindingKind.LeadLag));
        Assert.That(jumps, Has.Count.LessThan(50), "of 2.4 million returns");
    }

    [TestCase("Adj Close", 5, "a real move")]
    [TestCase("Close", 5, "2-for-1 split")]
    [TestCase("Adj Close", 0.1, "a change of unit")]
    public void A_crash_in_adjusted_prices_is_no_split(string column, double price, string words)
    {
        var table = Csv.Read(FormattableString.Invariant($"Date,{column}¶2020-01-14,10¶2020-01-15,{price}"));
        Assert.That(DataQuality.Inspect(table.Select("X").Returns())[^1].Message, Does.Contain(words));
    }

    [Test]
    public void Prices_that_agree_for_a_day_or_two_are_no_twins([Values(1, 2)] int rows) =>
        Assert.That(DataQuality.Inspect(Table(rows, 30, (row, _) => Drift(row, 0))), Is.Empty);

    [TestCase(0, 0, "")]
    [TestCase(1, 1, "next")]
    [TestCase(1, -1, "previous")]
    [TestCase(10, 1, "next")]
    public void Tickers_that_are_a_day_off_are_found(int count, int days, string direction)
    {
        var random = new Random(3);
        double[] Walk()
        {
            var level = 0.0;
            return [.. Enumerable.Range(0, 502).Select(_ => level += 0.03 * (random.NextDouble() - 0.5))];
        }

        var market = Walk();
        var own = Enumerable.Range(0, 20).Select(_ => Walk()).ToArray();
        var table = Table(500, 20, (row, j) => Math.Exp(market[row + 1 + (j < count ? days : 0)] + own[j][row]));

        // Where half are off, nothing tells which half is right.
        var findings = DataQuality.Inspect(table);
        Assert.That(findings, Has.Count.EqualTo(count == 10 ? 20 : count));
        Assert.That(findings.Take(count).Select(finding => finding.Ticker), Is.EqualTo(table.Tickers.Take(count)));
        Assert.That(findings.Take(count).Select(finding => finding.Message), Is.All.Contains($"{direction} day"));
        var warnings = Backtest.Run(table.Last(240)).Warnings;
        Assert.That(
            warnings.Count(warning => warning.Contains("sees the future", StringComparison.Ordinal)),
            Is.EqualTo(Math.Min(count, 1))
        );
    }

    private static double Drift(int row, int column) => (10 + column) * Math.Pow(1.01, row);

    private static PriceTable Table(int rows, int columns, Func<int, int, double?> price)
    {
        var prices = new double?[rows, columns];
        for (var cell = 0; cell < prices.Length; cell++)
        {
            prices[cell / columns, cell % columns] = price(cell / columns, cell % columns);
        }

        return new(
            Enumerable.Range(0, rows).Select(Start.AddDays),
            Enumerable.Range(0, columns).Select(j => $"T{j}"),
            prices
        );
    }
}
