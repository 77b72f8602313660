using System.Text.Json;
using System.Text.Json.Serialization;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Both cointegration tests of some tickers, on their log prices and with a constant. <see cref="ToString"/> is a
/// readable page of it.
/// </summary>
public sealed partial class CointegrationReport
{
    /// <summary>Tests the tickers on the dates on which all of them have a price.</summary>
    /// <param name="table">Adjusted closes, or simple returns.</param>
    /// <param name="tickers">From 2 to 12 of its tickers. Engle–Granger regresses the first on the others.</param>
    /// <param name="lags">The number of lagged changes in each test.</param>
    /// <exception cref="ArgumentException">
    /// A ticker is unknown or repeated, or there are too few or too many.
    /// </exception>
    public CointegrationReport(DatedTable table, IEnumerable<string> tickers, int lags = 1)
    {
        Guard.NotNull(table);
        Guard.AtLeast(lags, 0);
        Tickers = SeriesCheck.RequireTickers(tickers, nameof(tickers));
        var levels = LogPrices.Of(table, table.Index.Require(Tickers));
        var total = LogPrices.Rows(table);
        int[] rows = [.. Enumerable.Range(0, total).Where(t => levels.All(series => !double.IsNaN(series[t])))];
        var shared = Array.ConvertAll(levels, series => Array.ConvertAll(rows, row => series[row]));

        Overlap = rows.Length;
        First = rows.Length > 0 ? LogPrices.DateOf(table, rows[0]) : null;
        Last = rows.Length > 0 ? LogPrices.DateOf(table, rows[^1]) : null;
        EngleGranger = new EngleGranger { Lags = lags }.TestNamed(shared, Tickers);
        Johansen = new Johansen { Lags = lags }.TestNamed(shared, Tickers);
        JohansenWithoutDrift = new Johansen { Lags = lags, Trend = JohansenTrend.RestrictedConstant }.TestNamed(
            shared,
            Tickers
        );
        Notes = [.. LogPrices.Doubts(table, Tickers), .. Omissions(rows, total), .. Jumps(table, shared, rows)];
    }

    /// <summary>The tickers, in the order of every vector.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>The number of dates on which all the tickers have a price.</summary>
    public int Overlap { get; }

    /// <summary>The first of those dates, if there is one.</summary>
    public DateOnly? First { get; }

    /// <summary>The last of those dates, if there is one.</summary>
    public DateOnly? Last { get; }

    /// <summary>The test of the first ticker regressed on the others, as statsmodels' <c>coint</c> makes it.</summary>
    public EngleGrangerResult EngleGranger { get; }

    /// <summary>
    /// The test with <see cref="JohansenTrend.UnrestrictedConstant"/>, which is statsmodels' constant.
    /// </summary>
    public JohansenResult Johansen { get; }

    /// <summary>
    /// The test with <see cref="JohansenTrend.RestrictedConstant"/>. A few years of stock prices drift little beside
    /// their noise, and then this one keeps to its level where the other passes too often.
    /// </summary>
    public JohansenResult JohansenWithoutDrift { get; }

    /// <summary>Doubts about the prices, and the dates that were left out.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Every property as indented JSON, with names in camel case.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, ReportJson.Default.CointegrationReport);

    /// <summary>The statistics, their critical values, the vectors and the notes.</summary>
    public override string ToString() => CointegrationText.Of(this);

    private static IEnumerable<string> Omissions(int[] rows, int total)
    {
        if (rows.Length < total)
        {
            var within = rows.Length == 0 ? 0 : rows[^1] - rows[0] + 1 - rows.Length;
            var joined = within == 0 ? "" : $" Of these, {within} lie between dates that are taken as consecutive.";
            yield return $"Dates left out, as some ticker has no price: {total - rows.Length}.{joined}";
        }
    }

    /// <summary>Each ticker's first move that looks like a fault. One is enough to make or break a test.</summary>
    private IEnumerable<string> Jumps(DatedTable table, double[][] levels, int[] rows)
    {
        for (var j = 0; j < levels.Length; j++)
        {
            for (var t = 1; t < rows.Length; t++)
            {
                var move = Math.Exp(levels[j][t] - levels[j][t - 1]) - 1;
                if (DataQuality.ExplainJump(move, table, table.Index.Find(Tickers[j])) is { } cause)
                {
                    var date = LogPrices.DateOf(table, rows[t]);
                    yield return FormattableString.Invariant(
                        $"{Tickers[j]} moved {move:+0%;-0%} on {date:O}, which looks like {cause}."
                    );
                    break;
                }
            }
        }
    }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, WriteIndented = true)]
    [JsonSerializable(typeof(CointegrationReport))]
    private sealed partial class ReportJson : JsonSerializerContext;
}
