using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>Cholesky's factorisation with pivoting, which also serves for singular matrices.</summary>
internal static class Semidefinite
{
    /// <summary>
    /// F, with as many rows as W has rank, such that FᵀF = W to within rounding if W is positive semi-definite.
    /// </summary>
    public static Dense Factor(Dense w)
    {
        var n = w.Rows;
        var rest = w.Copy();
        var factor = new Dense(n, n);
        var floor = DenseOperations.Epsilon * w.Norm();
        var rank = 0;
        while (rank < n)
        {
            var pivot = 0;
            for (var i = 1; i < n; i++)
            {
                if (rest[i, i] > rest[pivot, pivot])
                {
                    pivot = i;
                }
            }

            if (!(rest[pivot, pivot] > floor))
            {
                break;
            }

            var row = factor.SliceRows(rank, 1);
            Vectors.AddScaled(1 / Math.Sqrt(rest[pivot, pivot]), rest.Row(pivot), row.Row(0));
            rest.AddTransposeProduct(-1, row, row);
            rank++;
        }

        return factor.SliceRows(0, rank);
    }

    /// <summary>Whether W is positive semi-definite to within rounding, whatever the units of its rows.</summary>
    public static bool IsPositive(Dense w)
    {
        var units = new double[w.Rows];
        for (var i = 0; i < units.Length; i++)
        {
            if (w[i, i] <= 0 && w.Row(i).ContainsAnyExcept(0.0))
            {
                return false;
            }

            units[i] = w[i, i] > 0 ? 1 / Math.Sqrt(w[i, i]) : 0;
        }

        return Cholesky.TryFactor(w.Copy().Scale(units, units).AddToDiagonal(16 * w.Rows * DenseOperations.Epsilon));
    }
}
