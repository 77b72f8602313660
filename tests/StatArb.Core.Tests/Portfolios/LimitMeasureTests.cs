using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;

namespace StatArb.Core.Tests.Portfolios;

/// <summary>Limits measured against a book by hand: 0.3 in A and −0.5 in B, from 0.1 in each.</summary>
public class LimitMeasureTests
{
    private static readonly string[] Tickers = ["A", "B"];
    private static readonly Dictionary<string, string> OnlyA = new() { ["A"] = "energy" };
    private static readonly Dictionary<string, double> Betas = new() { ["A"] = 2, ["B"] = -4 };

    private static IEnumerable<TestCaseData> Breached()
    {
        yield return new(new PortfolioLimits { MaxPosition = 0.25 }, "Position A 0.05, Position B 0.25");
        yield return new(new PortfolioLimits { MaxPosition = 0.5, NoShort = ["A", "B"] }, "NoShort B 0.5");
        yield return new(new PortfolioLimits { MaxParticipation = 0.1 }, "Participation B 0.2");
        yield return new(new PortfolioLimits { MaxLeverage = 0.7, MaxTurnover = 0.8 }, "Leverage  0.1");
        yield return new(new PortfolioLimits { MaxLeverage = 0.8, MaxTurnover = 0.5 }, "Turnover  0.3");
        yield return new(new PortfolioLimits { MaxNet = 0.05 }, "Net  0.15");
        yield return new(new PortfolioLimits { MaxSector = 0.3, Sectors = OnlyA }, "Sector (no sector) 0.2");
        yield return new(new PortfolioLimits { Exposures = [new("beta", Betas, 1)] }, "Exposure beta 1.6");
    }

    [TestCaseSource(nameof(Breached))]
    public void Each_breach_has_its_kind_name_and_excess(PortfolioLimits limits, string expected)
    {
        var breaches = limits.Breaches(Tickers, [0.3, -0.5], held: [0.1, 0.1], tradedValue: [2, 4]);
        var told = breaches.Select(breach =>
            FormattableString.Invariant($"{breach.Kind} {breach.Name} {breach.Excess:0.####}")
        );
        Assert.That(string.Join(", ", told), Is.EqualTo(expected));
    }

    [Test]
    public void A_sale_that_volume_holds_above_0_is_bound_by_participation_and_not_by_the_ban_on_shorts()
    {
        var limits = new PortfolioLimits { NoShort = ["A"], MaxParticipation = 0.01 };
        var risk = new RiskModel(["A"], CreateMatrix.Dense<double>(1, 0), CreateVector.Dense([0.01]));
        double[] one = [1];
        var problem = new PortfolioProblem
        {
            Target = new double[1],
            Held = one,
            TradedValue = one,
        };

        var binding = new Optimizer(risk, 355, limits).Solve(problem).Binding;

        Assert.That(binding.Select(limit => limit.Kind), Is.EqualTo(new[] { LimitKind.Participation }));
    }

    [Test]
    public void Without_holdings_nothing_counts_as_traded() =>
        Assert.That(new PortfolioLimits { MaxTurnover = 0.1 }.Breaches(Tickers, [0.3, -0.5]), Is.Empty);

    [Test]
    public void Bad_limits_books_and_holdings_are_refused()
    {
        var none = new PortfolioLimits();
        var blank = new Dictionary<string, double> { [" "] = 1 };
        var unknown = new Dictionary<string, double> { ["A"] = double.NaN };
        (Action Call, string Message)[] cases =
        [
            (() => none.Breaches(Tickers, [1]), "weights"),
            (() => none.Breaches(Tickers, [1, 1], [1]), "held"),
            (() => none.Breaches(Tickers, [1, double.NaN], [1, 1]), "weights"),
            (() => none.Breaches(Tickers, [1, 1], [1, double.NaN]), "held"),
            (() => none.Breaches(Tickers, [1, 1], [1, 1], [1]), "tradedValue"),
            (() => none.Breaches(Tickers, [1, 1], [1, 1], [0, -1]), "tradedValue of B"),
            (
                () => (none with { MaxSector = 1, Sectors = new Dictionary<string, string>() }).Validate(),
                "needs Sectors"
            ),
            (() => (none with { Sectors = new Dictionary<string, string> { ["A"] = " " } }).Validate(), "A a blank"),
            (() => (none with { NoShort = ["A", ""] }).Validate(), "no blank ticker"),
            (() => (none with { Exposures = [new("x", Betas, 1), new("x", Betas, 2)] }).Validate(), "Exposures"),
            (() => _ = new ExposureLimit(" ", Betas, 1), "name"),
            (() => _ = new ExposureLimit("beta", unknown, 1), "A in beta"),
            (() => _ = new Holdings(blank, 0), "blank"),
            (() => _ = new Holdings(unknown, 0), "shares of A"),
            (() => new Holdings(Betas, 0).Wealth(blank), "A is held"),
            (() => new Holdings(Betas, 0).Wealth(Betas), "price of B"),
        ];

        foreach (var (call, message) in cases)
        {
            Assert.That(call, Throws.InstanceOf<ArgumentException>().With.Message.Contain(message));
        }
    }

    [Test]
    public void Limits_of_0_that_leave_some_book_are_taken()
    {
        var longOnly = new PortfolioLimits { NoShort = Tickers };
        PortfolioLimits[] taken =
        [
            new() { MaxNet = 0, NoShort = ["A"] },
            longOnly with
            {
                MaxNet = 0.1,
            },
            longOnly with
            {
                Exposures = [new("beta", Betas, 0)],
            },
            longOnly with
            {
                Exposures = [new("size", new Dictionary<string, double>(), 0)],
            },
            new()
            {
                MaxSector = 0,
                Sectors = Tickers.ToDictionary(ticker => ticker, _ => "one"),
                NoShort = ["A"],
            },
        ];
        Assert.That(() => Array.ForEach(taken, limits => limits.Validate(Tickers)), Throws.Nothing);
    }
}
