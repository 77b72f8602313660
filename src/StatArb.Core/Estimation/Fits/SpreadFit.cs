using System.Diagnostics.CodeAnalysis;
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
public sealed class SpreadFit
{
    private readonly Lazy<IReadOnlyList<StockFit>> _stocks;

    /// <summary>
    /// Assembles the result of your own <see cref="IModelEstimator"/>. The spreads start from 0 before the window's
    /// first return.
    /// </summary>
    /// <param name="training">The training window, with the stocks' and the factors' tickers.</param>
    /// <param name="tickers">The model's d stocks, in its order.</param>
    /// <param name="model">The model.</param>
    /// <param name="factors">The model's m factors.</param>
    /// <param name="alpha">α: each stock's annual intercept.</param>
    /// <param name="periodsPerYear">1/Δt.</param>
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
            Define(tickers, model, factors, alpha, training.Dates.Count),
            null,
            () => []
        )
    {
        new SpreadTracker(Definition, periodsPerYear, training.Index, new double[model.StockCount]).Advance(
            training.Cells,
            Definition.Path
        );
    }

    internal SpreadFit(
        DateOnly date,
        double periodsPerYear,
        SpreadDefinition? definition,
        string? failure,
        Func<IReadOnlyList<StockFit>> stocks
    )
    {
        (Date, PeriodsPerYear, Chosen, Failure, _stocks) = (date, periodsPerYear, definition, failure, new(stocks));
        Tickers = (definition?.Tickers ?? []).AsReadOnly();
        PassedCount = Tickers.Count;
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

    /// <summary>The number of stocks that passed every test, chosen or not.</summary>
    public int PassedCount { get; internal init; }

    /// <summary>Every stock of the table, with its statistics and why it was or was not chosen.</summary>
    public IReadOnlyList<StockFit> Stocks => _stocks.Value;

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

    internal double PeriodsPerYear { get; }

    internal SpreadDefinition? Chosen { get; }

    /// <summary>Gives β of every ticker with usable prices, where the estimator has it.</summary>
    internal Func<FactorLoadings>? Loadings { get; init; }

    internal SpreadDefinition Definition =>
        Chosen ?? throw new InvalidOperationException($"The window that ends on {Date:O} has no model. {Failure}");

    private ReadOnlySpan<double> LastSpreads => Definition.Path.Row(Definition.Path.Rows - 1);

    /// <summary>The result of your own <see cref="IModelEstimator"/> for a window without a model.</summary>
    /// <param name="training">The training window.</param>
    /// <param name="reason">Why, as a sentence.</param>
    public static SpreadFit Failed(ReturnTable training, string reason) =>
        new(LastDate(training), 1, null, Guard.NotNull(reason), () => []);

    /// <summary>Reads a fit that <see cref="Save"/> wrote, in this or an earlier release.</summary>
    /// <exception cref="InvalidDataException">
    /// The file is damaged, of another kind, or from a later release.
    /// </exception>
    public static SpreadFit Load(string path) => SavedFit.Read(path);

    /// <summary>Writes the whole fit as versioned JSON. A failure leaves an existing file as it was.</summary>
    public void Save(string path) => SavedFit.Write(this, path);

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

    internal static SpreadDefinition Define(
        IEnumerable<string> tickers,
        SpreadModel model,
        FactorSet factors,
        Vector<double> alpha,
        int days
    )
    {
        string[] names = [.. new TickerIndex(tickers).Names];
        Guard.Range(
            Guard.NotNull(model).StockCount == names.Length,
            model.StockCount,
            $"{names.Length}, one for each ticker"
        );
        Guard.Range(
            model.FactorCount == Guard.NotNull(factors).Count,
            model.FactorCount,
            $"{factors.Count}, one for each factor"
        );
        return new(model, names, factors, Guard.Copy(alpha, names.Length), new(days, names.Length));
    }

    internal SpreadTracker Track(TickerIndex columns) => new(Definition, PeriodsPerYear, columns, LastSpreads);

    private static DateOnly LastDate(ReturnTable training) =>
        training.Dates[Guard.AtLeast(Guard.NotNull(training).Dates.Count, 1) - 1];
}
