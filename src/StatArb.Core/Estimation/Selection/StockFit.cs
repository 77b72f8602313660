using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// What one training window says about one stock. The statistics are null where its prices kept it out of the
/// regression.
/// </summary>
public sealed class StockFit
{
    /// <summary>One line of <see cref="SpreadFit.Stocks"/>, for your own <see cref="IModelEstimator"/>.</summary>
    /// <param name="ticker">The stock.</param>
    /// <param name="verdict">Whether it was chosen, and if not, why.</param>
    /// <param name="reason">The verdict as a sentence.</param>
    public StockFit(string ticker, Verdict verdict, string reason)
    {
        Ticker = Guard.NotNull(ticker);
        Verdict = Guard.Defined(verdict);
        Reason = Guard.NotNull(reason);
    }

    /// <summary>The stock.</summary>
    public string Ticker { get; }

    /// <summary>Whether it was chosen, and if not, why.</summary>
    public Verdict Verdict { get; }

    /// <summary>The verdict as a sentence, with the figures behind it.</summary>
    public string Reason { get; }

    /// <summary>α: the annual intercept of its regression on the factors.</summary>
    public double? Alpha { get; init; }

    /// <summary>β: its loading on each factor. Empty where there was no regression.</summary>
    public IReadOnlyList<double> Beta
    {
        get;
        init => field = [.. Guard.NotNull(value, nameof(Beta))];
    } = [];

    /// <summary>The share of its variance that the factors explain.</summary>
    public double? RSquared { get; init; }

    /// <summary>The stationarity test of its spread.</summary>
    public UnitRootResult? UnitRoot { get; init; }

    /// <summary>The mean-reverting process fitted to its spread, where one fits.</summary>
    public OrnsteinUhlenbeck? Process { get; init; }

    /// <summary>The ticker and the reason.</summary>
    public override string ToString() => $"{Ticker}: {Reason}";
}
