using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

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
    private readonly RunningSums _spreads;
    private readonly double _periodsPerYear;
    private readonly double[] _alpha;
    private readonly Verdict[] _verdicts;

    // The tests that needed a whole spread. Those that need only its sums are cheaper to repeat than to keep.
    private UnitRootResult?[]? _keptTests;

    /// <param name="rules">The thresholds.</param>
    /// <param name="stocks">Its values are the regression's residuals. Only the constructor reads them.</param>
    /// <param name="regression">Its β is rescaled in place.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
    public Screen(SpreadModelEstimator rules, StockSample stocks, SampleRegression regression, double periodsPerYear)
    {
        _rules = rules;
        _stocks = stocks;
        _periodsPerYear = periodsPerYear;
        _spreads = new(stocks.Values);
        Beta = regression.Beta.Scale([], stocks.Deviations);
        _alpha = FactorRegression.Intercepts(stocks.Means, regression.FactorMeans, Beta, periodsPerYear);

        _verdicts = new Verdict[stocks.Columns.Length];
        for (var stock = 0; stock < _verdicts.Length; stock++)
        {
            _verdicts[stock] = Judge(stock);
        }

        var passed = Ranked();
        Passed = passed.Length;
        Chosen = Choose(passed);
        var deviations = Array.ConvertAll(Chosen, stock => stocks.Deviations[stock]);
        Spreads = stocks.Values.SelectColumns(Chosen).Accumulate().Scale([], deviations);

        // What is left of the last row is rounding.
        Spreads.Row(Days - 1).Clear();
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
        (1 - Unexplained(stock)) * _stocks.Deviations[stock] * _stocks.Deviations[stock] * _periodsPerYear;

    public OrnsteinUhlenbeck? Process(int stock)
    {
        if (_verdicts[stock] == Verdict.Degenerate || !OrnsteinUhlenbeck.Reverts(Autocorrelation(stock)))
        {
            return null;
        }

        var mean = _stocks.Deviations[stock] * _spreads.Mean(stock);
        var deviation = _stocks.Deviations[stock] * Math.Sqrt(_spreads.Squares(stock) / Days);
        return OrnsteinUhlenbeck.FromMoments(mean, deviation, Autocorrelation(stock), Days, _periodsPerYear);
    }

    public StockFit Describe(int stock)
    {
        var test = _keptTests?[stock] ?? TestFromSums(stock) ?? UnitRootRegression.Failed;
        return new(_stocks.Tickers[stock], _verdicts[stock], Reason(stock, test.PValue))
        {
            Alpha = _alpha[stock],
            Beta = Beta.Column(stock).AsReadOnly(),
            RSquared = 1 - Unexplained(stock),
            UnitRoot = test,
            Process = Process(stock),
        };
    }

    /// <summary>1 − R²: the variance of the standardised stock's residuals.</summary>
    private double Unexplained(int stock) =>
        (_spreads.ChangeSquares(stock) + (_spreads.First(stock) * _spreads.First(stock))) / (Days - 1);

    private double Autocorrelation(int stock) => _spreads.LagProducts(stock) / _spreads.Squares(stock);

    /// <summary>A stock that passes is outranked until <see cref="Choose"/> comes to it.</summary>
    private Verdict Judge(int stock)
    {
        var test = TestFromSums(stock) ?? TestWholeSpread(stock);
        if (test.PValue is not { } pValue)
        {
            return Verdict.Degenerate;
        }

        if (_rules.MinRSquared > 0 && 1 - Unexplained(stock) < _rules.MinRSquared)
        {
            return Verdict.LowRSquared;
        }

        if (!(pValue <= _rules.MaxPValue))
        {
            return Verdict.NotStationary;
        }

        return OrnsteinUhlenbeck.Reverts(Autocorrelation(stock)) ? Verdict.Outranked : Verdict.NotMeanReverting;
    }

    private UnitRootResult? TestFromSums(int stock)
    {
        if (!(Unexplained(stock) > UnitRootRegression.Degenerate))
        {
            return UnitRootRegression.Failed;
        }

        var sums = new SeriesSums(
            Days,
            _spreads.First(stock),
            _spreads.Last(stock),
            _spreads.Mean(stock),
            _spreads.Squares(stock),
            _spreads.ChangeSquares(stock)
        );
        return _rules.StationarityTest.TestFromSums(sums);
    }

    private UnitRootResult TestWholeSpread(int stock)
    {
        var spread = _stocks.Values.Column(stock);
        for (var t = 1; t < spread.Length; t++)
        {
            spread[t] += spread[t - 1];
        }

        Vectors.Scale(_stocks.Deviations[stock], spread);
        var test = _rules.StationarityTest.Test(spread) ?? UnitRootRegression.Failed;
        _keptTests ??= new UnitRootResult?[_verdicts.Length];
        _keptTests[stock] = test;
        return test;
    }

    private string Reason(int stock, double? pValue)
    {
        var delta = Process(stock)?.Delta;
        var rank = Array.IndexOf(Chosen, stock) + 1;
        return _verdicts[stock] switch
        {
            Verdict.Degenerate => "Left out: the factors explain it exactly, or its spread has no noise to test.",
            Verdict.LowRSquared => Invariant(
                $"Left out: R² is {1 - Unexplained(stock):G3}, below {_rules.MinRSquared}."
            ),
            Verdict.NotStationary => Invariant(
                $"Left out: its spread's p-value is {pValue:G3}, above {_rules.MaxPValue}."
            ),
            Verdict.NotMeanReverting => Invariant(
                $"Left out: its spread's autocorrelation is {Autocorrelation(stock):G3}, not between 0 and 1."
            ),
            Verdict.Outranked => Invariant(
                $"Passed with δ = {delta:G3}, but {Chosen.Length} faster stocks fill the model."
            ),
            Verdict.Redundant => "Passed, but its spread repeats those already chosen: "
                + "it is a twin, or the window has no room for more.",
            _ => Invariant(
                $"Selected: δ = {delta:G3} ranks {rank} of {Chosen.Length}, and the p-value is {pValue:G3}."
            ),
        };
    }

    /// <summary>
    /// The stocks that passed, fastest first. Speeds equal but for rounding go by ticker, never by column.
    /// </summary>
    private int[] Ranked()
    {
        var passed = new List<(double Key, int Stock)>();
        for (var stock = 0; stock < _verdicts.Length; stock++)
        {
            if (_verdicts[stock] == Verdict.Outranked)
            {
                passed.Add((Math.Round(1e11 * Autocorrelation(stock)), stock));
            }
        }

        var names = _stocks.Tickers;
        passed.Sort(
            (a, b) => a.Key != b.Key ? a.Key.CompareTo(b.Key) : string.CompareOrdinal(names[a.Stock], names[b.Stock])
        );
        return [.. passed.Select(entry => entry.Stock)];
    }

    /// <summary>
    /// Takes stocks in order while Gram–Schmidt finds something new in their residuals, so that Σ3 is not singular.
    /// </summary>
    private int[] Choose(int[] ranked)
    {
        var chosen = new List<int>();
        using var workspace = new Workspace(1, Math.Min(ranked.Length, _rules.MaxStocks), Days);
        var basis = workspace[0];
        for (var rank = 0; rank < ranked.Length && chosen.Count < basis.Rows; rank++)
        {
            var stock = ranked[rank];
            var residuals = basis.Row(chosen.Count);
            _stocks.Values.CopyColumn(stock, residuals);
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
