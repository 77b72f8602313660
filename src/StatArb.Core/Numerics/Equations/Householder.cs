using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>Reflections I − vvᵀ, where vᵀv = 2; v = 0 is the identity.</summary>
internal static class Householder
{
    /// <summary>
    /// Overwrites x with the v that reflects x onto the first axis, and returns the coordinate it lands on.
    /// </summary>
    public static double Make(Span<double> x)
    {
        var length = Math.CopySign(Math.Sqrt(Vectors.Dot(x, x)), x[0]);
        if (Math.Abs(length) < 1e-145)
        {
            // The squares have lost their digits. Callers scale their matrices to about 1, so x is zero to them.
            var first = x[0];
            x.Clear();
            return first;
        }

        x[0] += length;
        Vectors.Scale(1 / Math.Sqrt(length * x[0]), x);
        return -length;
    }

    /// <summary>A = A(I − vvᵀ), in place.</summary>
    public static void ReflectRows(ReadOnlySpan<double> v, Dense a)
    {
        for (var i = 0; i < a.Rows; i++)
        {
            var row = a.Row(i);
            Vectors.AddScaled(-Vectors.Dot(row, v), v, row);
        }
    }

    /// <summary>A = (I − vvᵀ)A, in place.</summary>
    public static void ReflectColumns(ReadOnlySpan<double> v, Dense a)
    {
        var sum = a.TransposeTimes(v);
        for (var i = 0; i < a.Rows; i++)
        {
            Vectors.AddScaled(-v[i], sum, a.Row(i));
        }
    }
}
