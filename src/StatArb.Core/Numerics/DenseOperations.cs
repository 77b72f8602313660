using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics;

/// <summary>
/// Operations beyond those of <see cref="Dense"/>. A method named Set overwrites and returns its first argument.
/// </summary>
internal static class DenseOperations
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>C = scale·A·B.</summary>
    public static Dense SetProduct(this Dense c, Dense a, Dense b, double scale = 1) =>
        c.Clear().AddProduct(scale, a, b);

    /// <summary>C = Aᵀ.</summary>
    public static Dense SetTranspose(this Dense c, Dense a)
    {
        for (var i = 0; i < c.Rows; i++)
        {
            a.CopyColumn(i, c.Row(i));
        }

        return c;
    }

    /// <summary>A = diag(rows)·A·diag(columns), in place. An empty span stands for the identity.</summary>
    public static Dense Scale(this Dense a, ReadOnlySpan<double> rows, ReadOnlySpan<double> columns)
    {
        for (var i = 0; i < a.Rows; i++)
        {
            if (!rows.IsEmpty)
            {
                Vectors.Scale(rows[i], a.Row(i));
            }

            if (!columns.IsEmpty)
            {
                Vectors.Scale(columns, a.Row(i));
            }
        }

        return a;
    }

    /// <summary>The Frobenius norm, also where the squares of the entries would overflow or vanish.</summary>
    public static double Norm(this Dense a)
    {
        var norm = a.FrobeniusNorm();
        if (norm is > 1e-140 and < 1e140)
        {
            return norm;
        }

        var unit = Math.ScaleB(1, norm < 1 ? -600 : 600);
        return unit * (1 / unit * a).FrobeniusNorm();
    }

    /// <summary>‖A‖/‖B‖; 0 where A is 0.</summary>
    public static double NormOver(this Dense a, Dense b)
    {
        var norm = a.Norm();
        return norm == 0 ? 0 : norm / b.Norm();
    }

    /// <summary>The matrix of absolute values.</summary>
    public static Dense Absolute(this Dense a)
    {
        var result = a.Copy();
        for (var i = 0; i < a.Rows; i++)
        {
            foreach (ref var value in result.Row(i))
            {
                value = Math.Abs(value);
            }
        }

        return result;
    }

    /// <summary>The largest sum of a row's absolute values: the ∞-norm.</summary>
    public static double LargestRowSum(this Dense a)
    {
        var largest = 0.0;
        for (var i = 0; i < a.Rows; i++)
        {
            largest = Math.Max(largest, AbsoluteSum(a.Row(i)));
        }

        return largest;
    }

    /// <summary>A diagonal D with −D ⪯ A ⪯ D, for a symmetric A.</summary>
    public static Dense DiagonalBound(this Dense a)
    {
        var bound = new Dense(a.Rows, a.Rows);
        for (var i = 0; i < a.Rows; i++)
        {
            bound[i, i] = AbsoluteSum(a.Row(i));
        }

        return bound;
    }

    public static double Trace(this Dense a)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Rows; i++)
        {
            sum += a[i, i];
        }

        return sum;
    }

    /// <summary>Σ AᵢⱼBᵢⱼ, which is tr(AB) where either is symmetric.</summary>
    public static double Inner(this Dense a, Dense b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Rows; i++)
        {
            sum += Vectors.Dot(a.Row(i), b.Row(i));
        }

        return sum;
    }

    /// <summary>Aᵀx.</summary>
    public static double[] TransposeTimes(this Dense a, ReadOnlySpan<double> x)
    {
        var y = new double[a.Columns];
        MatrixVector.AddTransposeProduct(1, a, x, y);
        return y;
    }

    /// <summary>Σ |xᵢ|.</summary>
    public static double AbsoluteSum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += Math.Abs(value);
        }

        return sum;
    }
}
