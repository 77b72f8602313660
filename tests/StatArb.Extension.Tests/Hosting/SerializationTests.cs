using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;

namespace StatArb.Extension.Tests.Hosting;

public class SerializationTests
{
    private static readonly Assembly Library = typeof(PriceTable).Assembly;

    /// <summary>What does work or is handed to it. Options and our own parts are told by rule, below.</summary>
    private static readonly Type[] NotResults =
    [
        typeof(FormatContext),
        typeof(SeriesSums),
        typeof(ModelSize),
        typeof(EngleGranger),
        typeof(Johansen),
        typeof(Kpss),
        typeof(PairScreen),
        typeof(Optimizer),
        typeof(PortfolioProblem),
        typeof(PortfolioLimits),
        typeof(OutsidePosition),
        typeof(CostRates),
        typeof(LiveTrader),
        typeof(SweepGrid),
        typeof(TrainingWindow),
        typeof(TradingRule),
        typeof(StrategyPart),
        typeof(RecordSizing),
    ];

    private static readonly JsonSerializerOptions WebWithNames = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(), new MatrixJsonConverter() },
    };

    private static readonly Dictionary<string, object> Examples = ExampleResults.All().ToDictionary();

    [Test]
    public void Every_public_result_is_written_whole_and_alike_by_reflection_and_by_a_generated_serializer()
    {
        var audit = new JsonAudit();
        foreach (var (name, result) in Examples)
        {
            var reflected = JsonSerializer.SerializeToElement(result);
            var generated = JsonSerializer.SerializeToElement(result, result.GetType(), ExampleResultsJson.Default);
            audit.Compare(result, reflected, name);
            Assert.That(JsonElement.DeepEquals(generated, reflected), name);
        }

        Assert.That(audit.Faults.Distinct(), Is.Empty);
        Assert.That(
            string.Join(", ", Library.ExportedTypes.Where(IsResult).Except(audit.Visited).Select(type => type.Name)),
            Is.Empty,
            "Add each of these to ExampleResults and ExampleResultsJson or, if it is no result, to NotResults."
        );
    }

    [Test]
    public void What_an_indexer_gives_is_written_too()
    {
        var table = JsonSerializer.SerializeToElement(Examples["prices with a gap"]);
        var weights = (TargetWeights)Examples["target weights"];
        var (ticker, weight) = weights["neutral-optimal"].First();
        var written = JsonSerializer.SerializeToElement(weights).GetProperty("ByStrategy");

        Assert.That(table.GetProperty("Rows").GetRawText(), Is.EqualTo("[[1,2],[null,3],[90,4]]"));
        Assert.That(written.GetProperty("neutral-optimal").GetProperty(ticker).GetDouble(), Is.EqualTo(weight));

        // A backtest's indexer picks from its Strategies. Any other needs a property, and a line above.
        Assert.That(
            Library.ExportedTypes.Where(type => type.IsDefined(typeof(DefaultMemberAttribute), inherit: false)),
            Is.EquivalentTo(
                new[] { typeof(DatedTable), typeof(TargetWeights), typeof(BacktestResult), typeof(CheckResult) }
            )
        );
    }

    [Test]
    public void Costs_and_estimators_are_described_in_any_culture()
    {
        var options = new BacktestOptions
        {
            Costs = Costs.BasisPoints(2.5),
            Estimator = new DetrendingEstimator(new SpreadModelEstimator { MinRSquared = 0.25 }),
        };

        var json = InGerman(() => JsonSerializer.SerializeToElement(options));

        Assert.That(json.GetProperty("Costs").GetString(), Does.Contain("2.5"));
        Assert.That(json.GetProperty("Estimator").GetString(), Does.Contain("MinRSquared = 0.25"));
    }

    [Test]
    public void A_fit_follows_the_hosts_names_and_converters()
    {
        var json = JsonSerializer.SerializeToElement(Examples["a fit"], WebWithNames);

        var verdicts = json.GetProperty("stocks").EnumerateArray().Select(stock => stock.GetProperty("verdict"));
        Assert.That(verdicts.Select(verdict => verdict.GetString()), Does.Contain("Selected"));
    }

    [Test]
    public void A_matrix_is_written_by_rows_and_read_back()
    {
        const string Json = """[[1,2,3],[4,"-Infinity",0.1]]""";
        var matrix = Matrix<double>.Build.DenseOfRowArrays([1, 2, 3], [4, double.NegativeInfinity, 0.1]);

        Assert.That(JsonSerializer.Serialize(matrix, WebWithNames), Is.EqualTo(Json));
        Assert.That(JsonSerializer.Deserialize<Matrix<double>>(Json, WebWithNames), Is.EqualTo(matrix));
    }

    [TestCase("[[1,2],[3]]", "rows of 2 and of 1")]
    [TestCase("[1,2]", "array of arrays")]
    [TestCase("[[1,null]]", "has null")]
    public void What_is_no_matrix_is_refused(string json, string reason) =>
        Assert.That(
            () => JsonSerializer.Deserialize<Matrix<double>>(json, WebWithNames),
            Throws.TypeOf<JsonException>().With.Message.Contains(reason)
        );

    private static bool IsResult(Type type)
    {
        Type[] otherKinds = [typeof(Enum), typeof(Delegate), typeof(Exception), typeof(JsonConverter)];
        var isOtherKind = type.IsAbstract || type.IsByRefLike || otherKinds.Any(type.IsSubclassOf);
        var isPart = type.GetInterfaces().Any(part => part.Assembly == Library);
        var isInput =
            type.Name.EndsWith("Options", StringComparison.Ordinal)
            || type.Name.EndsWith("Settings", StringComparison.Ordinal);
        return !isOtherKind && !isPart && !isInput && !NotResults.Contains(type);
    }

    private static T InGerman<T>(Func<T> work)
    {
        var culture = Thread.CurrentThread.CurrentCulture;
        Thread.CurrentThread.CurrentCulture = new("de-DE");
        try
        {
            return work();
        }
        finally
        {
            Thread.CurrentThread.CurrentCulture = culture;
        }
    }
}
