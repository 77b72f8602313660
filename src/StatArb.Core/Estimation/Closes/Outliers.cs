namespace StatArb.Core.Estimation;

/// <summary>
/// Keeps an old split or wrong price from inflating a standard deviation, and so hiding the next one.
/// </summary>
internal static class Outliers
{
    private const double MeanSizesKept = 12;
    private const double AlwaysKept = 0.15;
    private const int Passes = 8;

    /// <summary>
    /// The size at which to clip one stock's returns: twelve times their mean size once clipped, and at least 15%.
    /// </summary>
    /// <param name="returns">NaN is a day without a price.</param>
    public static double Limit(ReadOnlySpan<double> returns)
    {
        var limit = double.PositiveInfinity;
        for (var pass = 0; pass < Passes; pass++)
        {
            var sum = 0.0;
            var largest = 0.0;
            var count = 0;
            foreach (var value in returns)
            {
                if (!double.IsNaN(value))
                {
                    var size = Math.Min(Math.Abs(value), limit);
                    sum += size;
                    largest = Math.Max(largest, size);
                    count++;
                }
            }

            limit = Math.Max(MeanSizesKept * sum / Math.Max(count, 1), AlwaysKept);
            if (largest <= limit)
            {
                break;
            }
        }

        return limit;
    }
}
