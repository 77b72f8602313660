using System.Globalization;
using System.Runtime.CompilerServices;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Estimation;

/// <summary>
/// Every stock's regression, spread statistics and verdict in one window, kept as arrays across the stocks. Objects for
/// each stock are made only if someone asks.
/// </summary>
internal sealed class Screen
{
    // A spread adds nothing when those already chosen explain all but this share of its changes' variance.
    private const double Redundancy = 1e-8;

    private readonly SpreadModelEstimator _rules;
    private readonly StockSample _stocks;
    private readonly ColumnMoments _moments;
    private readonly double _periodsPerYear;
    private readonly double[] _alpha,
        _unexplained,
        _autocorrelation;
    private readonly UnitRootResult?[] _tests;
    private readonly Verdict[] _verdicts;

    /// <param name="rules">The thresholds.</param>
    /// <param name="stocks">Its values are the regression's residuals. They become the spreads.</param>
    /// <param name="beta">βᵀ for the standardised stocks. It is rescaled in place.</param>
    /// <param name="factorMeans">The factors' mean returns.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Screen(
        SpreadModelEstimator rules,
        StockSample stocks,
        Dense beta,
        double[] factorMeans,
        double periodsPerYear
    )
    {
        (_rules, _stocks, _periodsPerYear, Beta) = (rules, stocks, periodsPerYear, beta.Scale([], stocks.Deviations));
        var (spreads, count) = (stocks.Values.Accumulate(), stocks.Columns.Length);
        _moments = new(spreads);
        _alpha = FactorRegression.Intercepts(stocks.Means, factorMeans, Beta, periodsPerYear);

        _unexplained = new double[count];
        _autocorrelation = new double[count];
        _tests = new UnitRootResult?[count];
        _verdicts = new Verdict[count];
        for (var j = 0; j < count; j++)
        {
            _unexplained[j] = (_moments.ChangeSquares[j] + (spreads[0, j] * spreads[0, j])) / (spreads.Rows - 1);
            _autocorrelation[j] = _moments.LagProducts[j] / _moments.Squares[j];
            _tests[j] = _unexplained[j] > UnitRootRegression.Degenerate ? Test(spreads, j) : null;
            var pValue = _tests[j]?.PValue;
            _verdicts[j] =
                pValue is null ? Verdict.Degenerate
                : rules.MinRSquared > 0 && 1 - _unexplained[j] < rules.MinRSquared ? Verdict.LowRSquared
                : !(pValue <= rules.MaxPValue) ? Verdict.NotStationary
                : !OrnsteinUhlenbeck.Reverts(_autocorrelation[j]) ? Verdict.NotMeanReverting
                : Verdict.Outranked;
        }

        var passed = Ranked();
        Passed = passed.Length;
        Chosen = Choose(passed, spreads);
        Spreads = spreads.SelectColumns(Chosen).Scale([], Array.ConvertAll(Chosen, j => stocks.Deviations[j]));

        // What is left of the last row is rounding.
        Spreads.Row(Spreads.Rows - 1).Clear();
    }

    /// <summary>βᵀ of all the stocks.</summary>
    public Dense Beta { get; }

    /// <summary>The number of stocks that passed every test.</summary>
    public int Passed { get; }

    /// <summary>The stocks in the model, fastest first.</summary>
    public int[] Chosen { get; }

    /// <summary>The chosen stocks' spreads.</summary>
    public Dense Spreads { get; }

    private int Days => _stocks.Values.Rows;

    public double Alpha(int stock) => _alpha[stock];

    /// <summary>The annual variance of a stock that the factors explain.</summary>
    public double ExplainedVariance(int stock) =>
        (1 - _unexplained[stock]) * _stocks.Deviations[stock] * _stocks.Deviations[stock] * _periodsPerYear;

    public OrnsteinUhlenbeck? Process(int stock) =>
        _verdicts[stock] != Verdict.Degenerate && OrnsteinUhlenbeck.Reverts(_autocorrelation[stock])
            ? new(
                _stocks.Deviations[stock] * _moments.Means[stock],
                _stocks.Deviations[stock] * Math.Sqrt(_moments.Squares[stock] / Days),
                _autocorrelation[stock],
                Days,
                _periodsPerYear
            )
            : null;

    public StockFit Describe(int stock)
    {
        var test = _tests[stock] ?? UnitRootRegression.Failed;
        var (process, rSquared) = (Process(stock), 1 - _unexplained[stock]);
        FormattableString reason = _verdicts[stock] switch
        {
            Verdict.Degenerate => $"Left out: the factors explain it exactly, or its spread has no noise to test.",
            Verdict.LowRSquared => $"Left out: R² is {rSquared:G3}, below {_rules.MinRSquared}.",
            Verdict.NotStationary => $"Left out: its spread's p-value is {test.PValue:G3}, above {_rules.MaxPValue}.",
            Verdict.NotMeanReverting =>
                $"Left out: its spread's autocorrelation is {_autocorrelation[stock]:G3}, not between 0 and 1.",
            Verdict.Outranked =>
                $"Passed with δ = {process?.Delta:G3}, but {Chosen.Length} faster stocks fill the model.",
            Verdict.Redundant =>
                $"Passed, but its spread repeats those already chosen: it is a twin, or the window has no room for more.",
            _ =>
                $"Selected: δ = {process?.Delta:G3} ranks {Array.IndexOf(Chosen, stock) + 1} of {Chosen.Length}, and the p-value is {test.PValue:G3}.",
        };
        return new(_stocks.Tickers[stock], _verdicts[stock], reason.ToString(CultureInfo.InvariantCulture))
        {
            Alpha = _alpha[stock],
            Beta = Beta.Column(stock).AsReadOnly(),
            RSquared = rSquared,
            UnitRoot = test,
            Process = process,
        };
    }

    private UnitRootResult Test(Dense spreads, int stock)
    {
        var sums = new SeriesSums(
            spreads.Rows,
            spreads[0, stock],
            spreads[spreads.Rows - 1, stock],
            _moments.Means[stock],
            _moments.Squares[stock],
            _moments.ChangeSquares[stock]
        );
        if (_rules.StationarityTest.TestFromSums(sums) is { } result)
        {
            return result;
        }

        var series = spreads.Column(stock);
        Vectors.Scale(_stocks.Deviations[stock], series);
        return _rules.StationarityTest.Test(series);
    }

    /// <summary>
    /// The stocks that passed, fastest first. Speeds equal but for rounding go by ticker, never by column.
    /// </summary>
    private int[] Ranked()
    {
        var passed = Enumerable.Range(0, _verdicts.Length).Where(j => _verdicts[j] == Verdict.Outranked).ToArray();
        var names = _stocks.Tickers;
        double Key(int stock) => Math.Round(1e11 * _autocorrelation[stock]);
        Array.Sort(passed, (i, j) =>
            Key(i) != Key(j) ? Key(i).CompareTo(Key(j)) : string.CompareOrdinal(names[i], names[j])
        );
        return passed;
    }

    /// <summary>
    /// Takes stocks in order while Gram–Schmidt finds something new in their residuals, so that Σ3 is not singular.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Choose(int[] ranked, Dense spreads)
    {
        var chosen = new List<int>();
        using var workspace = new Workspace(1, Math.Min(ranked.Length, _rules.MaxStocks), spreads.Rows);
        var basis = workspace[0];
        for (var rank = 0; rank < ranked.Length && chosen.Count < basis.Rows; rank++)
        {
            var stock = ranked[rank];
            var residuals = basis.Row(chosen.Count);
            for (var t = 0; t < residuals.Length; t++)
            {
                residuals[t] = spreads[t, stock] - (t > 0 ? spreads[t - 1, stock] : 0);
            }

            var before = Vectors.Dot(residuals, residuals);
            for (var k = 0; k < chosen.Count; k++)
            {
                Vectors.AddScaled(-Vectors.Dot(basis.Row(k), residuals), basis.Row(k), residuals);
            }

            var after = Vectors.Dot(residuals, residuals);
            _verdicts[stock] = after > Redundancy * before ? Verdict.Selected : Verdict.Redundant;
            if (_verdicts[stock] == Verdict.Selected)
            {
                Vectors.Scale(1 / Math.Sqrt(after), residuals);
                chosen.Add(stock);
            }
        }

        return [.. chosen];
    }
}
