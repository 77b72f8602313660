namespace StatArb.Core.Portfolios;

/// <summary>
/// Finds a point just short of the minimum of a convex function on [0, 1]. It goes by slopes, which stay accurate long
/// after differences of the function's values are lost in rounding.
/// </summary>
internal static class LineSearch
{
    private const int MostTries = 60;

    /// <summary>A point whose slope is between a tenth of the first and 0. It is the last one evaluated.</summary>
    /// <param name="slopeAt">The function's slope at a point.</param>
    /// <param name="firstSlope">The slope at 0, which is negative.</param>
    /// <param name="lastSlope">The slope at 1, which is positive.</param>
    public static double Find(Func<double, double> slopeAt, double firstSlope, double lastSlope)
    {
        var wanted = 0.05 * firstSlope;
        var near = (Length: 0.0, Miss: firstSlope - wanted);
        var far = (Length: 1.0, Miss: lastSlope - wanted);
        var length = 1.0;
        for (var tries = 0; tries < MostTries; tries++)
        {
            // Interpolation creeps along a flat stretch before a steep one, so every other try halves the bracket.
            var share = tries % 2 == 0 || tries == 1 ? near.Miss / (near.Miss - far.Miss) : 0.5;
            length = near.Length + (share * (far.Length - near.Length));
            var miss = slopeAt(length) - wanted;
            if (!(Math.Abs(miss) > -wanted))
            {
                break;
            }

            if (miss < 0)
            {
                near = (length, miss);
            }
            else
            {
                far = (length, miss);
            }
        }

        return length;
    }
}
