using StatArb.Core.Backtesting.Checks;
using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting;

/// <summary>What one training window chose. <see cref="BacktestResult.Refit"/> gives the whole fit.</summary>
public sealed class BacktestWindow
{
    internal BacktestWindow(WindowPair pair, DateOnly date, SpreadFit? fit)
    {
        Pair = pair;
        Date = date;
        Tickers = fit?.Tickers ?? [];
        Delta = (fit?.Chosen?.Model.Parts.Delta ?? []).AsReadOnly();
        PassedCount = fit?.PassedCount ?? 0;
        Failure = fit?.Failure;
        WasFitted = fit is not null;
        ModelLoadings = fit?.ModelLoadings;
    }

    /// <summary>The schedule that the window belongs to.</summary>
    public WindowPair Pair { get; }

    /// <summary>
    /// Its numbers of factors and stocks, where a <see cref="SettingsChoice"/> varies them; else null.
    /// </summary>
    public ModelSize? Size { get; internal init; }

    /// <summary>The date of its last training return.</summary>
    public DateOnly Date { get; }

    /// <summary>The stocks chosen, fastest first. Empty where the fit failed, or no strategy asked for one.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>
    /// δ of each stock chosen, per year, as fitted. Choosing the fastest overstates it: see
    /// <see cref="BacktestResult.RealizedReversion"/>.
    /// </summary>
    public IReadOnlyList<double> Delta { get; }

    /// <summary>
    /// The number of stocks that passed the stationarity test. Where only baskets or pairs were fitted, the number of
    /// those that passed.
    /// </summary>
    public int PassedCount { get; internal init; }

    /// <summary>Why the fit has no model, or null.</summary>
    public string? Failure { get; }

    internal bool WasFitted { get; }

    /// <inheritdoc cref="SpreadFit.ModelLoadings"/>
    internal FactorLoadings? ModelLoadings { get; }

    /// <summary>The member that the window belongs to.</summary>
    internal ChoiceCell Cell => new(Pair, Size);

    /// <summary>The stocks from which <see cref="PassedCount"/> passed.</summary>
    internal int ScreenedCount { get; init; }

    /// <summary>How its spreads moved while it was traded; null without a model.</summary>
    internal ReversionSample? Reversion { get; init; }
}
