using StatArb.Core.Data;
using StatArb.Core.Solvers;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Follows some spreads from close to close, and turns a policy's weights in them into weights in the legs.
/// </summary>
/// <remarks>
/// A spread is read only at a close where all its legs have a price: a stale leg would look like a signal. Once a leg
/// has stopped trading, the other legs are sold with it.
/// </remarks>
internal sealed class BasketRule
{
    private readonly IReadOnlyList<BasketSpread> _baskets;
    private readonly LinearPolicy _policy;
    private readonly List<string> _tickers;

    // By basket: its legs' positions among the tickers, its latest z, and the policy's weight in it.
    private readonly int[][] _legs;
    private readonly double[] _spreads;
    private readonly double[] _units;

    // By ticker: the log return since training ended, and the closes since it last had a price.
    private readonly double[] _moves;
    private readonly int[] _staleFor;
    private readonly bool[] _hasStopped;

    public BasketRule(IReadOnlyList<BasketSpread> baskets, LinearPolicy policy)
    {
        _baskets = baskets;
        _policy = policy;
        _tickers = [.. baskets.SelectMany(basket => basket.Tickers).Distinct()];
        _legs = [.. baskets.Select(basket => basket.Tickers.Select(ticker => _tickers.IndexOf(ticker)).ToArray())];
        _spreads = new double[baskets.Count];
        _units = new double[baskets.Count];
        _moves = new double[_tickers.Count];
        _staleFor = new int[_tickers.Count];
        _hasStopped = new bool[_tickers.Count];
    }

    public IReadOnlyList<string> Tickers => _tickers;

    public void Weights(TradingDay day, Span<double> weights)
    {
        Observe(day);
        for (var b = 0; b < _baskets.Count; b++)
        {
            if (Array.Exists(_legs[b], leg => _hasStopped[leg]))
            {
                _spreads[b] = 0;
            }
            else if (Array.TrueForAll(_legs[b], leg => _staleFor[leg] == 0))
            {
                _spreads[b] = _baskets[b].Last + _legs[b].Zip(_baskets[b].Vector, (leg, v) => v * _moves[leg]).Sum();
            }
        }

        _policy.Weights(_spreads, _units);
        for (var b = 0; b < _baskets.Count; b++)
        {
            if (Array.Exists(_legs[b], leg => _hasStopped[leg]))
            {
                continue;
            }

            for (var i = 0; i < _legs[b].Length; i++)
            {
                weights[_legs[b][i]] += _units[b] * _baskets[b].Vector[i];
            }
        }
    }

    /// <summary>
    /// Takes in the latest close. The first is the training window's last, which the spreads include.
    /// </summary>
    private void Observe(TradingDay day)
    {
        var returns = day.Returns;
        for (var leg = 0; leg < _tickers.Count; leg++)
        {
            var change = day.Elapsed == 0 ? 0 : returns[leg];
            _staleFor[leg] = day.ClosesWithoutPrice(leg);
            _hasStopped[leg] |= change == -1 || _staleFor[leg] > Coverage.MaxGap;
            _moves[leg] += Math.Log(1 + change);
        }
    }
}
