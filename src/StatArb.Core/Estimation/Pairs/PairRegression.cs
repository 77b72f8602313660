using System.Numerics;
using System.Runtime.CompilerServices;

namespace StatArb.Core.Estimation;

/// <summary>
/// The Engle–Granger tests of a few pairs, one in each lane of a vector, in time that does not depend on the number of
/// rows.
/// </summary>
/// <remarks>
/// With the spread e = x − a − b·y and p lags, the unit-root regression needs the products of eₜ₋₁ and Δeₜ … Δeₜ₋ₚ.
/// Each follows from the distances D(i, j) = Σ(eₜ₋ᵢ − eₜ₋ⱼ)². A distance is the sum of squares of the spread's
/// differences of order j − i, less a few terms at either end. That sum is Σx² − 2bΣxy + b²Σy² in the stocks'
/// differences, where only Σxy, an entry of a Gram matrix, belongs to the pair.
/// </remarks>
internal sealed class PairRegression(int lags)
{
    private readonly int _size = lags + 2;

    // The spreads' first and last values, each counted from its end, and their sums of squares of each order.
    private readonly Vector<double>[] _head = new Vector<double>[lags + 1];
    private readonly Vector<double>[] _tail = new Vector<double>[lags + 1];
    private readonly Vector<double>[] _squares = new Vector<double>[lags + 2];

    private readonly Vector<double>[] _distances = new Vector<double>[(lags + 2) * (lags + 2)];
    private readonly Vector<double>[] _products = new Vector<double>[(lags + 2) * (lags + 2)];

    // The lanes in which nothing has yet proved degenerate.
    private Vector<long> _sound;

    /// <summary>The stocks that are regressed.</summary>
    public SideOfPairs X { get; } = new(lags);

    /// <summary>The stocks that they are regressed on.</summary>
    public SideOfPairs Y { get; } = new(lags);

    /// <summary>For each order, the product of the two stocks' series.</summary>
    public Vector<double>[] Cross { get; } = new Vector<double>[lags + 2];

    /// <summary>The slopes b of the latest test.</summary>
    public Vector<double> HedgeRatios { get; private set; }

    /// <summary>The lag-one autocorrelations of the latest test's spreads.</summary>
    public Vector<double> Autocorrelations =>
        Vector<double>.One - ((_squares[1] + Square(_head[0]) + Square(_tail[0])) / (2 * _squares[0]));

    /// <summary>
    /// The statistics, or <see cref="PairStatistics.Untested"/> where a stock is constant on the shared rows or the
    /// spread has no noise. A lane that was not loaded gives a number without meaning.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<double> Test()
    {
        _sound = Vector<long>.AllBitsSet;
        FitSpreads();
        FillDistances();
        FillProducts();
        var statistics = Statistics();
        return Vector.ConditionalSelect(_sound, statistics, new Vector<double>(PairStatistics.Untested));
    }

    private static Vector<double> Square(Vector<double> value) => value * value;

    private void RequireAbove(Vector<double> value, Vector<double> floor) => _sound &= Vector.GreaterThan(value, floor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitSpreads()
    {
        var meanX = X.Total / X.Count;
        var meanY = Y.Total / Y.Count;
        var xx = X.Squares(0) - (meanX * X.Total);
        var yy = Y.Squares(0) - (meanY * Y.Total);
        var xy = Cross[0] - (meanX * Y.Total);
        var slope = xy / yy;
        var intercept = meanX - (slope * meanY);
        HedgeRatios = slope;

        _squares[0] = xx - (slope * xy);
        for (var order = 1; order < _squares.Length; order++)
        {
            _squares[order] = X.Squares(order) + (slope * ((slope * Y.Squares(order)) - (2 * Cross[order])));
        }

        for (var i = 0; i < _head.Length; i++)
        {
            _head[i] = X.Head(i) - intercept - (slope * Y.Head(i));
            _tail[i] = X.Tail(i) - intercept - (slope * Y.Tail(i));
        }

        RequireAbove(X.Squares(1), Vector<double>.Zero);
        RequireAbove(Y.Squares(1), Vector<double>.Zero);
        RequireAbove(_squares[0], SeriesCheck.LeastUnexplained * xx);
    }

    /// <summary>D(i, j) over the regression's rows, t = p + 1 onwards. The diagonal stays zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillDistances()
    {
        for (var order = 1; order < _size; order++)
        {
            var distance = _squares[order];
            for (var t = order; t <= lags; t++)
            {
                distance -= Square(_head[t] - _head[t - order]);
            }

            // One more lag on both sides gains a term at the head and loses one at the tail.
            for (var i = 0; i + order < _size; i++)
            {
                var j = i + order;
                _distances[(i * _size) + j] = distance;
                _distances[(j * _size) + i] = distance;
                if (j <= lags)
                {
                    distance += Square(_head[lags - i] - _head[lags - j]) - Square(_tail[i] - _tail[j]);
                }
            }
        }
    }

    /// <summary>The lower triangle of the products of Δeₜ, eₜ₋₁ and Δeₜ₋₁ … Δeₜ₋ₚ, in that order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillProducts()
    {
        var levelSquares = _squares[0] - Square(_tail[0]);
        for (var t = 0; t < lags; t++)
        {
            levelSquares -= Square(_head[t]);
        }

        Product(0, 0) = Changes(0, 0);
        Product(1, 0) = LevelTimesChange(0);
        Product(1, 1) = levelSquares;
        for (var lag = 1; lag <= lags; lag++)
        {
            Product(lag + 1, 0) = Changes(lag, 0);
            Product(lag + 1, 1) = LevelTimesChange(lag);
            for (var other = 1; other <= lag; other++)
            {
                Product(lag + 1, other + 1) = Changes(lag, other);
            }
        }
    }

    /// <summary>Takes the lags out of the products, last first, and reads the t statistic off what is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<double> Statistics()
    {
        var rounding = UnitRootRegression.Degenerate * Product(0, 0);
        for (var lag = _size - 1; lag > 1; lag--)
        {
            RequireAbove(Product(lag, lag), rounding);
            var inverse = Vector<double>.One / Product(lag, lag);
            for (var i = 0; i < lag; i++)
            {
                var share = Product(lag, i) * inverse;
                for (var j = 0; j <= i; j++)
                {
                    Product(i, j) -= share * Product(lag, j);
                }
            }
        }

        var levels = Product(1, 1);
        var unexplained = (Product(0, 0) * levels) - Square(Product(1, 0));
        RequireAbove(levels, Vector<double>.Zero);
        RequireAbove(unexplained, rounding * levels);
        var degreesOfFreedom = X.Count - new Vector<double>(2 * (lags + 1));
        return Product(1, 0) * Vector.SquareRoot(degreesOfFreedom / unexplained);
    }

    /// <summary>Σ Δeₜ₋ᵢ·Δeₜ₋ⱼ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Changes(int i, int j) =>
        0.5 * (Distance(i, j + 1) + Distance(i + 1, j) - Distance(i, j) - Distance(i + 1, j + 1));

    /// <summary>Σ eₜ₋₁·Δeₜ₋ᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> LevelTimesChange(int i) =>
        0.5 * (Square(_tail[i]) - Square(_head[lags - i]) + Distance(1, i + 1) - Distance(1, i));

    private Vector<double> Distance(int i, int j) => _distances[(i * _size) + j];

    private ref Vector<double> Product(int i, int j) => ref _products[(i * _size) + j];
}
