using StatArb.Core.Data;
using StatArb.Core.Estimation;

namespace StatArb.Core.Backtesting;

/// <summary>What one training window chose. <see cref="BacktestResult.Refit"/> gives the whole fit.</summary>
public sealed class BacktestWindow
{
    private readonly FactorLoadings? _loadings;
    private TickerIndex? _loaded;

    internal BacktestWindow(WindowPair pair, DateOnly date, SpreadFit? fit, bool keepLoadings)
    {
        (Pair, Date, Tickers, PassedCount, Failure) = (pair, date, fit?.Tickers ?? [], fit?.PassedCount ?? 0, fit?.Failure);
        Delta = (fit?.Chosen?.Model.Parts.Delta ?? []).AsReadOnly();
        if (keepLoadings)
        {
            _loadings = fit?.Loadings?.Invoke()
                ?? (fit?.Chosen is { } chosen ? new(chosen.Tickers, chosen.Model.Parts.Beta.Transpose()) : null);
        }
    }

    /// <summary>The schedule that the window belongs to.</summary>
    public WindowPair Pair { get; }

    /// <summary>The date of its last training return.</summary>
    public DateOnly Date { get; }

    /// <summary>The stocks chosen, fastest first. Empty where the fit failed, or no strategy asked for one.</summary>
    public IReadOnlyList<string> Tickers { get; }

    /// <summary>δ of each stock chosen, per year.</summary>
    public IReadOnlyList<double> Delta { get; }

    /// <inheritdoc cref="SpreadFit.PassedCount"/>
    public int PassedCount { get; }

    /// <summary>Why the fit has no model, or null.</summary>
    public string? Failure { get; }

    /// <summary>βᵀπ. A ticker that the window did not regress adds nothing.</summary>
    internal double[] Exposure(ReadOnlySpan<Position> positions)
    {
        if (_loadings is null)
        {
            return [];
        }

        var (index, exposure) = (_loaded ??= new(_loadings.Tickers), new double[_loadings.Beta.Rows]);
        foreach (var position in positions)
        {
            for (int k = 0, stock = index.Find(position.Ticker); stock >= 0 && k < exposure.Length; k++)
            {
                exposure[k] += _loadings.Beta[k, stock] * position.Weight;
            }
        }

        return exposure;
    }
}
