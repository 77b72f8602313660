using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Models;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// The result of one training window: the chosen stocks, their model, and how their spreads go on from here, ΔZ = R −
/// αΔt − βF. A window without a model has a <see cref="Failure"/>, and the members that need one throw
/// <see cref="InvalidOperationException"/>.
/// </summary>
[JsonConverter(typeof(SpreadFitJsonConverter))]
public sealed class SpreadFit
{
    private readonly Lazy<IReadOnlyList<StockFit>> _stocks;
    private readonly Lazy<FactorLoadings?> _loadings;

    /// <summary>
    /// Assembles the result of your own <see cref="IModelEstimator"/>. The spreads start from 0 before the window's
    /// first return. The properties that can be set are optional.
    /// </summary>
    /// <param name="training">The training window, with the stocks' and the factors' tickers.</param>
    /// <param name="tickers">The model's d stocks, in its order.</param>
    /// <param name="model">The model.</param>
    /// <param name="factors">The model's m factors.</param>
    /// <param name="alpha">α: each stock's annual intercept.</param>
    /// <param name="periodsPerYear">1/Δt: pass on <see cref="MarketSettings.PeriodsPerYear"/>.</param>
    /// <exception cref="ArgumentException">The sizes disagree, or the window is empty or lacks a ticker.</exception>
    public SpreadFit(
        ReturnTable training,
        IEnumerable<string> tickers,
        SpreadModel model,
        FactorSet factors,
        Vector<double> alpha,
        double periodsPerYear = 252
    )
        : this(
            LastDate(training),
            Guard.Positive(periodsPerYear),
            SpreadDefinition.Checked(tickers, model, factors, alpha, training.Dates.Count),
            null,
            () => []
        )
    {
        var tracker = new SpreadTracker(Definition, periodsPerYear, training.Index, new double[model.StockCount]);
        tracker.Advance(training.Cells, Definition.Path);
        _loadings = new(() => FactorLoadings.OfWindow(training, Definition));
    }

    /// <summary>The result of your own <see cref="IModelEstimator"/> for a window without a model.</summary>
    /// <param name="training">The training window.</param>
    /// <param name="failure">Why, as a sentence.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
    public SpreadFit(ReturnTable training, string failure, double periodsPerYear)
        : this(LastDate(training), Guard.Positive(periodsPerYear), null, Guard.NotNull(failure), () => []) { }

    internal SpreadFit(
        DateOnly date,
        double periodsPerYear,
        SpreadDefinition? definition,
        string? failure,
        Func<IReadOnlyList<StockFit>> stocks
    )
    {
        Date = date;
        PeriodsPerYear = periodsPerYear;
        Chosen = definition;
        Failure = failure;
        Tickers = (definition?.Tickers ?? []).AsReadOnly();
        PassedCount = Tickers.Count;
        _stocks = new(stocks);
        _loadings = new(() => FactorLoadings.OfReports(Stocks, definition));
    }

    /// <summary>The date of the window's last return.</summary>
    public DateOnly Date { get; }

    /// <summary>Whether there is a model.</summary>
    [MemberNotNullWhen(false, nameof(Failure))]
    public bool HasModel => Chosen is not null;

    /// <summary>Why there is no model, or null where there is one.</summary>
    public string? Failure { get; }

    /// <summary>
    /// The model's stocks, in its order: for the library's estimators, fastest first. Empty without a model.
    /// </summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>1/Δt: the rows in a year, by which α and the model were annualised.</summary>
    public double PeriodsPerYear { get; }

    /// <summary>The number of stocks that passed every test, chosen or not. By default, the number chosen.</summary>
    public int PassedCount
    {
        get;
        init => field = Guard.AtLeast(value, Tickers.Count, nameof(PassedCount));
    }

    /// <summary>
    /// Every stock of the table, with its statistics and why it was or was not chosen. By default, empty.
    /// </summary>
    public IReadOnlyList<StockFit> Stocks
    {
        get => _stocks.Value;
        init
        {
            var isEmpty = Guard.NotNull(value, nameof(Stocks)).Count == 0;
            var copy = isEmpty ? [] : Guard.Distinct(value, stock => stock.Ticker, nameof(Stocks));
            _stocks = new(copy);
        }
    }

    /// <summary>
    /// β of every ticker with usable prices, chosen or not, from which a backtest works out factor exposures. By
    /// default the model's stocks have the model's β, and the window's other tickers that of least squares on the
    /// factors. Null where the fit failed before it had factors.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The loadings are for another number of factors, or lack one of the model's stocks.
    /// </exception>
    public FactorLoadings? FactorLoadings
    {
        get => _loadings.Value;
        init
        {
            if (value is null)
            {
                return;
            }

            value.RequireCovers(Chosen);
            _loadings = new(value);
            HasGivenLoadings = true;
        }
    }

    /// <summary>
    /// Σ0, m×m: the factors' annual covariance. Null without a model, or where the estimator did not give it.
    /// </summary>
    public Matrix<double>? FactorCovariance
    {
        get => Chosen?.Sigma0?.ToMatrix();
        init
        {
            if (value is not null)
            {
                var sigma0 = Guard.CopySymmetric(value, Factors.Count, nameof(FactorCovariance));
                Chosen = Definition with { Sigma0 = sigma0 };
            }
        }
    }

    /// <summary>η: each factor's annual drift. Null without a model, or where the estimator did not give it.</summary>
    public Vector<double>? FactorDrifts
    {
        get => Chosen?.Eta is { } eta ? Vector<double>.Build.DenseOfArray(eta) : null;
        init
        {
            if (value is not null)
            {
                Chosen = Definition with { Eta = Guard.Copy(value, Factors.Count, nameof(FactorDrifts)) };
            }
        }
    }

    /// <summary>The model of the chosen stocks.</summary>
    public SpreadModel Model => Definition.Model;

    /// <summary>The factors F.</summary>
    public FactorSet Factors => Definition.Factors;

    /// <summary>α: each chosen stock's annual intercept.</summary>
    public Vector<double> Alpha => Vector<double>.Build.DenseOfArray(Definition.Alpha);

    /// <summary>
    /// Z at the close of <see cref="Date"/>. The paper's regression makes it 0, so that θ carries the signal.
    /// </summary>
    public Vector<double> Spreads => Vector<double>.Build.Dense(LastSpreads.ToArray());

    /// <summary>Z in the window: a row for each date and a column for each chosen stock.</summary>
    public Matrix<double> TrainingSpreads => Definition.Path.ToMatrix();

    internal SpreadDefinition? Chosen { get; private init; }

    /// <summary>Gives <see cref="FactorLoadings"/> when they are first asked for, which few windows' are.</summary>
    internal Func<FactorLoadings?> Loadings
    {
        get => () => FactorLoadings;
        init => _loadings = new(value);
    }

    /// <summary>
    /// The part of <see cref="FactorLoadings"/> for the model's stocks, which is small and costs nothing to work out.
    /// Null without a model, or where the estimator gave loadings of its own.
    /// </summary>
    internal FactorLoadings? ModelLoadings =>
        Chosen is { } chosen && !HasGivenLoadings ? FactorLoadings.OfModel(chosen) : null;

    internal SpreadDefinition Definition =>
        Chosen ?? throw new InvalidOperationException($"The window that ends on {Date:O} has no model. {Failure}");

    private bool HasGivenLoadings { get; init; }

    private ReadOnlySpan<double> LastSpreads => Definition.Path.Row(Definition.Path.Rows - 1);

    /// <summary>The result of your own <see cref="IModelEstimator"/> for a window without a model.</summary>
    /// <param name="training">The training window.</param>
    /// <param name="reason">Why, as a sentence.</param>
    public static SpreadFit Failed(ReturnTable training, string reason) =>
        new(training, Guard.NotNull(reason), new MarketSettings().PeriodsPerYear);

    /// <summary>Reads a fit that <see cref="Save"/> wrote, in this or an earlier release.</summary>
    /// <exception cref="InvalidDataException">
    /// The file is damaged, of another kind, or from a later release.
    /// </exception>
    public static SpreadFit Load(string path) => SavedFit.Read(path);

    /// <summary>Writes the whole fit as versioned JSON. A failure leaves an existing file as it was.</summary>
    public void Save(string path) => SavedFit.Write(this, path);

    /// <summary>
    /// The same stocks and factors with other parameters, for an estimator that refines another's fit. The spreads
    /// follow the new α, and all else stays.
    /// </summary>
    /// <param name="model">The new model. It must have this one's β, which the spreads depend on.</param>
    /// <param name="alpha">α: each stock's annual intercept.</param>
    /// <exception cref="ArgumentException">A size differs, or β does.</exception>
    public SpreadFit WithModel(SpreadModel model, Vector<double> alpha)
    {
        var old = Definition;
        if (!Guard.NotNull(model).Beta.Equals(old.Model.Beta))
        {
            throw new ArgumentException(
                "model must have the fit's β. For other loadings, construct a new SpreadFit.",
                nameof(model)
            );
        }

        var intercepts = Guard.Copy(alpha, old.Alpha.Length);
        var path = old.Path.Copy();
        for (var t = 0; t < path.Rows; t++)
        {
            var years = (t + 1) / PeriodsPerYear;
            for (var i = 0; i < path.Columns; i++)
            {
                path[t, i] -= (intercepts[i] - old.Alpha[i]) * years;
            }
        }

        var changed = old with { Model = model, Alpha = intercepts, Path = path };
        return new(Date, PeriodsPerYear, changed, null, () => Stocks)
        {
            PassedCount = PassedCount,
            Loadings = () => FactorLoadings,
            HasGivenLoadings = HasGivenLoadings,
        };
    }

    /// <summary>
    /// Z out of sample: a row for each of the table's dates after <see cref="Date"/>. An empty cell counts as a return
    /// of 0.
    /// </summary>
    /// <param name="returns">
    /// A table that has the row of <see cref="Date"/>, so that no later one can have been skipped.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The table lacks that row, or one of the stocks or of the factors' tickers.
    /// </exception>
    public Matrix<double> SpreadsOver(ReturnTable returns)
    {
        if (Guard.NotNull(returns).RowOf(Date) < 0)
        {
            throw new ArgumentException(
                $"The spreads go on from {Date:O}, so the table must have that row, but it is {returns}.",
                nameof(returns)
            );
        }

        var later = returns.Between(Date.AddDays(1), DateOnly.MaxValue);
        var path = new Dense(later.Dates.Count, Tickers.Count);
        Track(later.Index).Advance(later.Cells, path);
        return path.ToMatrix();
    }

    /// <summary>The date and the chosen tickers, or the failure.</summary>
    public override string ToString() =>
        $"{Date:O}: {Failure ?? $"{Tickers.Count} of {PassedCount} passing stocks: {string.Join(", ", Tickers)}"}";

    internal SpreadTracker Track(TickerIndex columns) => new(Definition, PeriodsPerYear, columns, LastSpreads);

    private static DateOnly LastDate(ReturnTable training)
    {
        Guard.AtLeast(Guard.NotNull(training).Dates.Count, 1, "The number of training returns");
        return training.Dates[^1];
    }
}
