using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using static StatArb.Core.Tests.Fixtures.Fixture;

namespace StatArb.Core.Tests.Estimation;

/// <summary>The figures behind the check of closes, on tables small enough to work by hand.</summary>
public class CloseArithmeticTests
{
    [Test]
    public void A_short_history_counts_three_more_returns_of_2_percent()
    {
        // (0.03² + 0.01² + 3·0.02²)/5 = 0.00044.
        var warning = Warnings(Alone(0.03, -0.01, 0.6)).Single();

        Assert.That(warning.Move, Is.EqualTo(0.6).Within(1e-12));
        Assert.That(warning.Sigmas, Is.EqualTo(0.6 / Math.Sqrt(0.00044)).Within(1e-9));
    }

    [Test]
    public void A_move_over_a_gap_of_three_rows_has_twice_the_deviation() =>
        Assert.That(
            Warnings(Alone(0.02, double.NaN, double.NaN, double.NaN, 0.6)).Single().Sigmas,
            Is.EqualTo(15).Within(1e-9)
        );

    [Test]
    public void So_has_a_move_over_three_skipped_weekdays()
    {
        var prices = Table([Day(0), Day(1), Day(7)], ["A"], (t, _) => new[] { 100, 102, 163.2 }[t]);
        var warnings = CloseCheck.Run(prices).Warnings;

        Assert.That(warnings[0].Message, Does.Contain("3 weekdays from 2024-01-03 to 2024-01-05"));
        Assert.That(warnings[1].Sigmas, Is.EqualTo(15).Within(1e-9));
    }

    [TestCase(5, 0.1, 1.76 / 1.1)]
    [TestCase(4, 0.1, 1.76)]
    [TestCase(5, 0.3, 1.76 / 1.25)]
    [TestCase(5, -0.3, 1.76 / 0.75)]
    public void Among_five_stocks_a_move_is_against_the_median_up_to_a_quarter(int stocks, double others, double growth)
    {
        var cells = Matrix<double>.Build.Dense(1, stocks, (_, j) => j == 0 ? 0.76 : others);
        var table = new ReturnTable([Day(0)], "ABCDE"[..stocks].Select(letter => $"{letter}"), cells);
        Assert.That(Warnings(table).Single().Move, Is.EqualTo(growth - 1).Within(1e-12));
    }

    [TestCase(0.005, 0.029, true)]
    [TestCase(0.005, 0.031, false)]
    [TestCase(0.015, 0.044, true)]
    [TestCase(0.015, 0.047, false)]
    [TestCase(0.04, 0.059, true)]
    [TestCase(0.04, 0.061, false)]
    public void A_split_is_blurred_by_three_deviations_within_3_and_6_percent(double noise, double off, bool isSplit)
    {
        var warning = Warnings(Alone([.. Noise(noise), (0.5 * Math.Exp(off)) - 1])).Single();
        Assert.That(warning.SplitRatio, Is.EqualTo(isSplit ? 2 : null));
    }

    [TestCase(0.01, 2.0 / 3, 0.029, true)]
    [TestCase(0.01, 2.0 / 3, -0.031, false)]
    [TestCase(0.01, 0.75, 0, false)]
    [TestCase(0.05, 2.0 / 3, 0, false)]
    public void An_earlier_split_must_be_large_exact_and_rare(double noise, double factor, double off, bool isTold) =>
        Assert.That(
            Warnings(Alone([.. Noise(noise), (factor * Math.Exp(off)) - 1, 0.01])).Select(one => one.SplitRatio),
            Is.EqualTo(isTold ? new[] { 1.5 } : [])
        );

    [TestCase(0.76, true)]
    [TestCase(0.74, false)]
    public void A_move_undoes_one_of_three_quarters_of_its_size(double share, bool undoes) =>
        Assert.That(
            Warnings(Alone([.. Noise(0.01), Math.Exp(-0.5 * share) - 1, Math.Exp(0.5) - 1]))[0].Message,
            undoes ? Does.Contain("undoes") : Does.Not.Contain("undoes")
        );

    [Test]
    public void The_thresholds_can_be_set()
    {
        var table = Alone([.. Noise(0.02), 0.12]);

        Assert.That(Warnings(table, new() { MaxMove = 0.11, MaxSigmas = 5.9 }), Has.Count.EqualTo(1));
        Assert.That(Warnings(table, new() { MaxMove = 0.11, MaxSigmas = 6.1 }), Is.Empty);
        Assert.That(Warnings(table, new() { MaxMove = 0.13, MaxSigmas = 5.9 }), Is.Empty);
    }

    [Test]
    public void Outliers_are_cut_at_twelve_mean_sizes_of_what_is_kept()
    {
        // L = 12(239·0.02 + L)/240 has the root 4.78/19, and each pass comes twenty times nearer to it.
        double[] calm = [.. Enumerable.Repeat(-0.02, 239), double.NaN];

        Assert.That(Outliers.Limit([.. calm, 50]), Is.EqualTo(4.78 / 19).Within(1e-8));
        Assert.That(Outliers.Limit(calm), Is.EqualTo(0.24).Within(1e-12));
        Assert.That(Outliers.Limit([0.001]), Is.EqualTo(0.15));
    }

    [TestCase(1, 1, true)]
    [TestCase(2, 1, false)]
    [TestCase(2, 2, true)]
    public void One_stock_without_a_close_is_a_fault_only_if_it_is_the_table(int stocks, int missing, bool isTold)
    {
        var prices = Table([Day(0), Day(1), Day(2)], "AB"[..stocks].Select(letter => $"{letter}"), (t, j) =>
            t == 2 && j < missing ? null : 100 + t
        );
        Assert.That(CloseCheck.Run(prices).Warnings, Has.Count.EqualTo(isTold ? 1 : 0));
    }

    // Good Friday and Ascension Day, also in years whose full moon needs Gauss's exceptions; then Thanksgiving.
    [TestCase("2018-03-30", "2019-04-19", "2020-04-10")]
    [TestCase("2047-04-12", "2048-04-03", "2049-04-16")]
    [TestCase("2074-04-13", "2075-04-05", "2076-04-17")]
    [TestCase("2009-05-21", "2010-05-13", "2011-06-02")]
    [TestCase("2017-11-23", "2018-11-22", "2019-11-28")]
    public void A_moving_holiday_is_learnt_and_the_day_before_it_is_not(string first, string second, string third)
    {
        DateOnly[] holidays = [.. new[] { first, second, third }.Select(Parse)];

        Assert.That(SkippedDays.Check(WeekdaysAround(holidays), []), Is.Null);
        Assert.That(
            SkippedDays.Check(WeekdaysAround([.. holidays[..2], holidays[2].AddDays(-1)]), [])?.Count,
            Is.EqualTo(1)
        );
    }

    [TestCase("2019-07-03", false)]
    [TestCase("2018-07-03", true)]
    public void A_date_on_which_the_market_was_open_within_four_years_is_no_holiday(string open, bool isHoliday)
    {
        // The 3rd of July was a weekday in 2018, 2019, 2020, 2023, 2024 and 2025. Four years before 2023 is 2019.
        DateOnly[] shut = [.. Enumerable.Range(2017, 7).Select(year => new DateOnly(year, 7, 3)).Except([Parse(open)])];
        Assert.That(SkippedDays.Check(WeekdaysAround(shut), []), isHoliday ? Is.Null : Is.Not.Null);
    }

    private static DateOnly Parse(string date) => DateOnly.Parse(date, CultureInfo.InvariantCulture);

    /// <summary>The weekdays that are not shut, from before the first shut day to the next after the last.</summary>
    private static DateOnly[] WeekdaysAround(DateOnly[] shut)
    {
        DateOnly[] open =
        [
            .. Enumerable
                .Range(-9, 3000)
                .Select(shut[0].AddDays)
                .Where(date => date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
                .Except(shut),
        ];
        return open[..(Array.FindIndex(open, date => date > shut[^1]) + 1)];
    }

    private static IEnumerable<double> Noise(double size) =>
        Enumerable.Range(0, 200).Select(t => t % 2 == 0 ? size : -size);

    private static ReturnTable Alone(params double[] returns)
    {
        var cells = new double?[returns.Length, 1];
        for (var t = 0; t < returns.Length; t++)
        {
            cells[t, 0] = double.IsNaN(returns[t]) ? null : returns[t];
        }

        return new(returns.Select((_, t) => Day(t)), ["A"], cells);
    }

    private static IReadOnlyList<CloseWarning> Warnings(ReturnTable table, CloseCheckOptions? options = null) =>
        CloseCheck.Run(table, [], options ?? new()).Warnings;
}
