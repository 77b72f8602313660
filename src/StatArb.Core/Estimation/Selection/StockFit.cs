namespace StatArb.Core.Estimation;

/// <summary>
/// What one training window says about one stock. The statistics are null where its prices kept it out of the
/// regression.
/// </summary>
public sealed class StockFit
{
    internal StockFit(string ticker, Verdict verdict, string reason) =>
        (Ticker, Verdict, Reason) = (ticker, verdict, reason);

    /// <summary>The stock.</summary>
    public string Ticker { get; }

    /// <summary>Whether it was chosen, and if not, why.</summary>
    public Verdict Verdict { get; }

    /// <summary>The verdict as a sentence, with the figures behind it.</summary>
    public string Reason { get; }

    /// <summary>α: the annual intercept of its regression on the factors.</summary>
    public double? Alpha { get; internal init; }

    /// <summary>β: its loading on each factor. Empty where there was no regression.</summary>
    public IReadOnlyList<double> Beta { get; internal init; } = [];

    /// <summary>The share of its variance that the factors explain.</summary>
    public double? RSquared { get; internal init; }

    /// <summary>The stationarity test of its spread.</summary>
    public UnitRootResult? UnitRoot { get; internal init; }

    /// <summary>The mean-reverting process fitted to its spread, where one fits.</summary>
    public OrnsteinUhlenbeck? Process { get; internal init; }

    /// <summary>The ticker and the reason.</summary>
    public override string ToString() => $"{Ticker}: {Reason}";
}
