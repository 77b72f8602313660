using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>
/// One stock's order while it is being rounded. It never goes against the trade that is wanted, so it is known by its
/// size in shares: 0, the size that closes the position, or whole lots worth at least the smallest order.
/// </summary>
internal sealed class DraftOrder
{
    // A difference in weights below this comes from converting between weights and shares.
    private const double Noise = 1e-13;

    private readonly WantedPosition _position;
    private readonly double _weightOfShare;
    private readonly double _lot;
    private readonly double _slack;
    private readonly double _smallest;

    // 1 to buy, −1 to sell, and 0 where no trade is wanted.
    private readonly int _side;

    // The size that closes the position; 0 where the trade adds to it.
    private readonly double _closing;

    private double _least;
    private double _most;

    public DraftOrder(WantedPosition position, double wealth, OrderOptions options)
    {
        _position = position;
        _weightOfShare = Guard.Positive(position.Price, $"The price of {position.Ticker}") / wealth;
        _lot = options.Lot;
        _slack = Math.Min(Noise / _weightOfShare, _lot / 1000);
        _smallest = LotsAbove(options.MinOrder / position.Price);
        HeldWeight = position.Held * _weightOfShare;
        WantedWeight = position.IsFrozen ? HeldWeight : Guard.Finite(position.Weight, $"{position.Ticker}'s weight");

        var trade = WantedWeight - HeldWeight;
        _side = Math.Abs(trade) > Noise || WantedWeight == 0 ? Math.Sign(trade) : 0;
        _closing = Math.Max(-_side * position.Held, 0);
        IsFixed = _side == 0 || WantedWeight == 0;
        Size = IsFixed ? _closing : Nearest(Math.Abs(trade) / _weightOfShare);
    }

    public double HeldWeight { get; }

    public double WantedWeight { get; }

    /// <summary>Whether it closes the position or leaves it alone, as was wanted. Repairs change neither.</summary>
    public bool IsFixed { get; }

    /// <summary>The shares to trade, without their sign.</summary>
    public double Size { get; set; }

    public double Weight => WeightAt(Size);

    public double WeightAt(double size) => (_position.Held + (_side * size)) * _weightOfShare;

    /// <summary>Confines the order to the stock's own limits, as far as the wanted weight meets them.</summary>
    /// <param name="floor">The lowest weight.</param>
    /// <param name="cap">The highest weight.</param>
    /// <param name="maxTrade">The largest change of weight. It prevails where no size meets all three.</param>
    public void KeepWithin(double floor, double cap, double maxTrade)
    {
        if (IsFixed)
        {
            return;
        }

        // Seen from the side of the trade, every weight rises with the size.
        var held = _side * HeldWeight;
        var wanted = _side * WantedWeight;
        var near = _side > 0 ? floor : -cap;
        var far = _side > 0 ? cap : -floor;

        var mostTrade = Math.Min(Math.Max(far, wanted) - held, Math.Max(maxTrade, wanted - held));
        _most = AtMost(mostTrade / _weightOfShare);
        if (wanted < 0)
        {
            // Rounding must not turn a position around.
            _most = Math.Min(_most, _closing);
        }

        var mustTrade = near - held > LimitSet.Tolerance && near - wanted <= LimitSet.Tolerance;
        _least = mustTrade ? Math.Min(AtLeast((near - held) / _weightOfShare), _most) : 0;
        Size = Math.Clamp(Size, _least, _most);
    }

    /// <summary>The nearest allowed size that trades at least this much more weight, or else the largest.</summary>
    public double Larger(double weight) => Math.Min(AtLeast(Size + SharesOfStep(weight)), _most);

    /// <summary>The nearest allowed size that trades at least this much less weight, or else the smallest.</summary>
    public double Smaller(double weight) => Math.Max(AtMost(Size - SharesOfStep(weight)), _least);

    public Order ToOrder() =>
        new(_position.Ticker, _position.Price, _position.Held, Size == 0 ? 0 : _side * Size, Weight);

    private double SharesOfStep(double weight) => Math.Max(weight / _weightOfShare, 4 * _slack);

    private double Nearest(double size)
    {
        var rounded = _lot == 0 ? size : InShares(Math.Round(size / _lot, MidpointRounding.AwayFromZero));
        var nearest = _closing > 0 && Math.Abs(_closing - size) < Math.Abs(rounded - size) ? _closing : rounded;
        return nearest < _smallest ? 0 : nearest;
    }

    private double AtLeast(double size)
    {
        var lots = Math.Max(LotsAbove(size), _smallest);
        return _closing > 0 && _closing >= size - _slack ? Math.Min(lots, _closing) : lots;
    }

    private double AtMost(double size)
    {
        var rounded = _lot == 0 ? size : InShares(Math.Floor((size + _slack) / _lot));
        var lots = rounded < _smallest ? 0 : rounded;
        return _closing <= size + _slack ? Math.Max(lots, _closing) : lots;
    }

    private double LotsAbove(double size) => _lot == 0 ? size : InShares(Math.Ceiling((size - _slack) / _lot));

    // Dividing gives three lots of 0.1 as 0.3, where multiplying gives 0.30000000000000004.
    private double InShares(double lots) => _lot < 1 ? lots / (1 / _lot) : lots * _lot;
}
