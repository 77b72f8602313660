using System.Runtime.CompilerServices;

namespace StatArb.Core.Estimation;

/// <summary>
/// The Engle–Granger test of one pair after another, in time that does not depend on the number of rows.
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

    // The spread's first and last values, each counted from its end, and its sum of squares of each order.
    private readonly double[] _head = new double[lags + 1];
    private readonly double[] _tail = new double[lags + 1];
    private readonly double[] _squares = new double[lags + 2];

    private readonly double[] _distances = new double[(lags + 2) * (lags + 2)];
    private readonly double[] _products = new double[(lags + 2) * (lags + 2)];

    /// <summary>The slope b of the latest pair.</summary>
    public double HedgeRatio { get; private set; }

    /// <summary>The lag-one autocorrelation of the latest pair's spread.</summary>
    public double Autocorrelation
    {
        get
        {
            var ends = (_head[0] * _head[0]) + (_tail[0] * _tail[0]);
            return 1 - ((_squares[1] + ends) / (2 * _squares[0]));
        }
    }

    /// <summary>The statistic; null where a stock is constant on the shared rows, or the spread has no noise.</summary>
    /// <param name="x">The stock that is regressed.</param>
    /// <param name="y">The stock that it is regressed on. The two must share enough rows for the lags.</param>
    /// <param name="cross">For each order, the product of the two stocks' series.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? Test(StockSums x, StockSums y, ReadOnlySpan<double> cross)
    {
        if (!FitSpread(x, y, cross))
        {
            return null;
        }

        var rows = Math.Min(x.End, y.End) - Math.Max(x.Start, y.Start) - 1 - lags;
        FillDistances();
        FillProducts();
        return Statistic(rows);
    }

    private static double Square(double value) => value * value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FitSpread(StockSums x, StockSums y, ReadOnlySpan<double> cross)
    {
        var start = Math.Max(x.Start, y.Start);
        var end = Math.Min(x.End, y.End);
        var startCut = Math.Max(x.StartCut, y.StartCut);
        var endCut = Math.Min(x.EndCut, y.EndCut);
        if (!(x.Squares(1, startCut, endCut) > 0 && y.Squares(1, startCut, endCut) > 0))
        {
            return false;
        }

        var count = end - start;
        var meanX = x.Total(startCut, endCut) / count;
        var meanY = y.Total(startCut, endCut) / count;
        var xx = x.Squares(0, startCut, endCut) - (count * meanX * meanX);
        var yy = y.Squares(0, startCut, endCut) - (count * meanY * meanY);
        var xy = cross[0] - (count * meanX * meanY);
        var slope = xy / yy;
        var intercept = meanX - (slope * meanY);
        HedgeRatio = slope;

        _squares[0] = xx - (slope * xy);
        for (var order = 1; order < _squares.Length; order++)
        {
            var hedge = (slope * y.Squares(order, startCut, endCut)) - (2 * cross[order]);
            _squares[order] = x.Squares(order, startCut, endCut) + (slope * hedge);
        }

        for (var i = 0; i < _head.Length; i++)
        {
            _head[i] = x.Levels[start + i] - intercept - (slope * y.Levels[start + i]);
            _tail[i] = x.Levels[end - 1 - i] - intercept - (slope * y.Levels[end - 1 - i]);
        }

        return _squares[0] > SeriesCheck.LeastUnexplained * xx;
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
    private double? Statistic(int rows)
    {
        var rounding = UnitRootRegression.Degenerate * Product(0, 0);
        for (var lag = _size - 1; lag > 1; lag--)
        {
            if (!(Product(lag, lag) > rounding))
            {
                return null;
            }

            var inverse = 1 / Product(lag, lag);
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
        if (!(levels > 0 && unexplained > rounding * levels))
        {
            return null;
        }

        return Product(1, 0) * Math.Sqrt((rows - lags - 1) / unexplained);
    }

    /// <summary>Σ Δeₜ₋ᵢ·Δeₜ₋ⱼ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Changes(int i, int j) =>
        0.5 * (Distance(i, j + 1) + Distance(i + 1, j) - Distance(i, j) - Distance(i + 1, j + 1));

    /// <summary>Σ eₜ₋₁·Δeₜ₋ᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LevelTimesChange(int i) =>
        0.5 * (Square(_tail[i]) - Square(_head[lags - i]) + Distance(1, i + 1) - Distance(1, i));

    private double Distance(int i, int j) => _distances[(i * _size) + j];

    private ref double Product(int i, int j) => ref _products[(i * _size) + j];
}
