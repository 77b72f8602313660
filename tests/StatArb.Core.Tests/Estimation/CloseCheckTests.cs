using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Tests.Fixtures;
using static StatArb.Core.Estimation.CloseWarningKind;

namespace StatArb.Core.Tests.Estimation;

public class CloseCheckTests
{
    private const int Rows = 150;
    private const int Last = Rows - 1;
    private const int Stocks = 40;

    // Weekdays to Friday, 2024-07-26.
    private static readonly DateOnly[] Dates = [.. Weekdays(new(2024, 1, 1)).Take(Rows)];
    private static readonly PriceTable Calm = Market(Stocks);

    [Test]
    public void Ordinary_closes_pass_in_a_table_of_any_size(
        [Values(1, 2, 6, Stocks)] int stocks,
        [Values(0, 1, 2, 3, 20, 31, Rows)] int rows
    ) => Assert.That(CloseCheck.Run(Market(stocks).Last(rows)).Warnings, Is.Empty);

    [Test]
    public void A_split_is_named([Values(1.25, 1.5, 2, 0.1)] double ratio, [Values(1, 3, 6, Stocks)] int stocks)
    {
        var report = CloseCheck.Run(Scaled(Market(stocks), 0, Last, 1 / ratio));
        var warning = report.Warnings.Single();
        Assert.That((warning.Kind, warning.Date, warning.SplitRatio), Is.EqualTo((Split, Dates[Last], ratio)));
        Assert.That(report.Suspects, Is.EqualTo(["S0"]));
    }

    [Test]
    public void A_warning_gives_the_move_against_the_factors_in_the_stocks_own_deviations()
    {
        var warning = CloseCheck.Run(Scaled(Market(Stocks, lastMarket: -0.1), 7, Last, 2.0 / 3)).Warnings.Single();
        Assert.That(warning.Move, Is.EqualTo(-1.0 / 3).Within(0.02));
        Assert.That(warning.Sigmas, Is.EqualTo(33.3).Within(25).Percent);
        Assert.That(
            warning.Message,
            Does.StartWith("S7 moved -").And.Contain("2024-07-26").And.Contain("3-for-2 split")
        );
    }

    [Test]
    public void One_wrong_price_taints_no_other_stock(
        [Values(1.2, 100, 1e-4, 1e9)] double error,
        [Values(16, Stocks)] int stocks
    )
    {
        var warning = CloseCheck.Run(Scaled(Market(stocks), 3, Last, error)).Warnings.Single();
        Assert.That((warning.Kind, warning.Ticker), Is.EqualTo((LargeMove, "S3")));
    }

    [Test]
    public void A_crash_of_the_whole_market_is_no_wrong_price([Values(6, Stocks)] int stocks) =>
        Assert.That(CloseCheck.Run(Market(stocks, lastMarket: -0.2)).Warnings, Is.Empty);

    [TestCase(0.01, 1.12, false, Description = "Many deviations, but under 15%.")]
    [TestCase(0.03, 1.19, false, Description = "Over 15%, but under 8 deviations.")]
    [TestCase(0.03, 0.8, true, Description = "Under 8 deviations, but a 5-for-4 split.")]
    [TestCase(0.06, 0.8, false, Description = "Like a split, but under 5 deviations.")]
    public void Each_threshold_matters(double noise, double factor, bool isSuspect)
    {
        var prices = Scaled(Market(Stocks, noise: noise, lastNoise: 0), 0, Last, factor);
        Assert.That(CloseCheck.Run(prices).Suspects, Has.Count.EqualTo(isSuspect ? 1 : 0));
    }

    [TestCase(0, Rows - 10, Description = "A new listing.")]
    [TestCase(Last - 3, Last, Description = "Just after a gap.")]
    [TestCase(50, 70, Description = "A long gap keeps it out of the risk model.")]
    public void A_stock_outside_the_risk_model_is_checked_too(int from, int to)
    {
        var gapped = Calm.Edit((t, j) => j == 0 && t >= from && t < to ? null : Calm[t, j]);
        Assert.That(CloseCheck.Run(gapped).Warnings, Is.Empty);
        Assert.That(CloseCheck.Run(Scaled(gapped, 0, Last, 0.5)).Warnings.Single().SplitRatio, Is.EqualTo(2));
    }

    [Test]
    public void What_the_market_did_during_a_gap_is_no_move()
    {
        var fallen = Calm.Edit((t, j) => Calm[t, j] * (t >= Last - 1 ? 0.78 : 1));
        var gapped = fallen.Edit((t, j) => j == 0 && t == Last - 1 ? null : fallen[t, j]);
        Assert.That(CloseCheck.Run(gapped).Warnings, Is.Empty);
    }

    [Test]
    public void An_old_fault_does_not_hide_a_new_one([Values(3, Stocks)] int stocks)
    {
        var prices = Scaled(Scaled(Market(stocks), 0, 60, 100), 0, Last, 0.75);
        Assert.That(CloseCheck.Run(prices).Suspects, Is.EqualTo(["S0"]));
    }

    [TestCase(1, true)]
    [TestCase(5, true)]
    [TestCase(6, false)]
    public void A_recent_split_is_reported_but_the_stock_is_not_suspect(int rowsAgo, bool isReported)
    {
        var report = CloseCheck.Run(Scaled(Calm, 0, Last - rowsAgo, 0.5));
        (CloseWarningKind, DateOnly)[] expected = isReported ? [(EarlierSplit, Dates[Last - rowsAgo])] : [];
        Assert.That(report.Warnings.Select(warning => (warning.Kind, warning.Date)), Is.EqualTo(expected));
        Assert.That(report.Suspects, Is.Empty);
    }

    [Test]
    public void A_move_that_undoes_the_one_before_points_to_that_close()
    {
        var warning = CloseCheck.Run(Scaled(Scaled(Calm, 0, Last - 1, 2), 0, Last, 0.5)).Warnings.Single();
        Assert.That(warning.Kind, Is.EqualTo(LargeMove));
        Assert.That(warning.Message, Does.Contain("the close of 2024-07-25 may be wrong"));
    }

    [Test]
    public void Accepting_clears_a_stock()
    {
        var prices = Scaled(Scaled(Calm, 1, Last, 0.5), 2, Last, 0.5);
        Assert.That(CloseCheck.Run(prices, new() { Accept = ["S1"] }).Suspects, Is.EqualTo(["S2"]));
        Assert.That(CloseCheck.Run(prices, new() { AcceptAll = true }).Warnings, Is.Empty);
        Assert.That(
            () => CloseCheck.Run(prices, new() { Accept = ["s1"] }),
            Throws.ArgumentException.With.Message.Contains("'s1' is not among")
        );
    }

    [Test]
    public void Returns_give_the_same_warnings_and_suspects_can_be_blanked()
    {
        var prices = Scaled(Calm, 1, Last, 0.5);
        var report = CloseCheck.Run(prices);
        Assert.That(CloseCheck.Run(prices.Returns(), [], new()).Warnings, Is.EqualTo(report.Warnings).And.Not.Empty);
        Assert.That(
            report.WithoutSuspects(prices).On(Dates[Last]).Keys,
            Is.EquivalentTo(prices.Tickers.Except(["S1"]))
        );
    }

    [TestCase(RepeatedCloses, 20, false)]
    [TestCase(RepeatedCloses, 21, true)]
    [TestCase(RepeatedCloses, Stocks, true)]
    [TestCase(MissingCloses, 4, false)]
    [TestCase(MissingCloses, 5, true)]
    [TestCase(MissingCloses, Stocks, true)]
    public void A_stale_or_thin_row_is_reported(CloseWarningKind kind, int count, bool isReported)
    {
        double? Faulty(int column) => kind == RepeatedCloses ? Calm[Last - 1, column] : null;
        var prices = Calm.Edit((t, j) => t == Last && j < count ? Faulty(j) : Calm[t, j]);
        (CloseWarningKind, int?)[] expected = isReported ? [(kind, count)] : [];
        var warnings = CloseCheck.Run(prices).Warnings;
        Assert.That(warnings.Select(warning => (warning.Kind, warning.Count)), Is.EqualTo(expected));
    }

    [Test]
    public void Stocks_that_were_delisted_are_not_missing() =>
        Assert.That(
            CloseCheck.Run(Calm.Edit((t, j) => t >= Last - 5 && j < 20 ? null : Calm[t, j])).Warnings,
            Is.Empty
        );

    [TestCase("2024-07-29", 0)]
    [TestCase("2024-07-30", 1)]
    [TestCase("2024-08-05", 5)]
    public void Skipped_weekdays_are_counted(string last, int skipped) =>
        Assert.That(Skipped([.. Dates, DateOnly.ParseExact(last, "O")]), Is.EqualTo(skipped));

    [Test]
    public void The_tables_own_rhythm_decides_what_is_skipped()
    {
        DateOnly[] fridays = [.. Dates.Where(date => date.DayOfWeek == DayOfWeek.Friday)];
        Assert.That(Skipped([.. fridays, new(2024, 8, 1)]), Is.Zero);
        Assert.That(Skipped([.. fridays, new(2024, 8, 9)]), Is.EqualTo(1));
        Assert.That(Skipped([.. Enumerable.Range(1, 14).Select(month => Fixture.Day(-1).AddMonths(month))]), Is.Zero);

        DateOnly[] sundayToThursday = [.. Dates.Select(date => date.AddDays(-1))];
        Assert.That(Skipped([.. sundayToThursday, new(2024, 7, 28)]), Is.Zero);
        Assert.That(Skipped([.. sundayToThursday, new(2024, 7, 29)]), Is.EqualTo(1));
    }

    [TestCase("2022-04-15", "2023-04-07", "2024-03-29")]
    [TestCase("2022-01-17", "2023-01-16", "2024-01-15")]
    [TestCase("2020-05-25", "2021-05-31", "2022-05-30")]
    [TestCase("2022-07-04", "2023-07-04", "2024-07-04")]
    public void A_holiday_passes_once_two_years_show_it_or_it_is_named(string first, string second, string third)
    {
        var holidays = Array.ConvertAll([first, second, third], text => DateOnly.ParseExact(text, "O"));
        var next = Weekdays(holidays[2].AddDays(1)).First();
        DateOnly[] dates = [.. Weekdays(holidays[0].AddDays(-9)).TakeWhile(date => date <= next).Except(holidays)];
        DateOnly[] fewer = [.. dates.Where(date => date > holidays[0])];

        Assert.That(Skipped(dates), Is.Zero);
        Assert.That(Skipped(fewer), Is.EqualTo(1));
        Assert.That(Skipped(fewer, new() { Holidays = holidays }), Is.Zero);
    }

    private static int Skipped(DateOnly[] dates, CloseCheckOptions? options = null) =>
        CloseCheck.Run(Fixture.Table(dates, ["A"], (t, _) => 1000 + t), options).Warnings.SingleOrDefault()?.Count ?? 0;

    private static IEnumerable<DateOnly> Weekdays(DateOnly from) =>
        Enumerable
            .Range(0, 1000)
            .Select(from.AddDays)
            .Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));

    /// <summary>One stock's prices, multiplied from a row on.</summary>
    private static PriceTable Scaled(PriceTable prices, int column, int from, double factor) =>
        prices.Edit((t, j) => prices[t, j] * (j == column && t >= from ? factor : 1));

    /// <summary>Every stock follows the market, with 1% of its own noise; the first with as much as is given.</summary>
    private static PriceTable Market(int stocks, double lastMarket = 0, double noise = 0.01, double lastNoise = 0.005)
    {
        var draws = Matrices.Gaussian(Rows, stocks + 1, new(5));
        var prices = new double[stocks];
        Array.Fill(prices, 100);
        return Fixture.Table(Dates, prices.Select((_, j) => $"S{j}"), (t, j) =>
        {
            var own = j == 0 ? noise : 0.01;
            var market = t == Last ? lastMarket : 0.012 * draws[t, stocks];
            prices[j] *= (1 + market) * (1 + ((t == Last ? lastNoise : own) * draws[t, j]));
            return prices[j];
        });
    }
}
