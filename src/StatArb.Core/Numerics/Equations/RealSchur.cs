using System.Numerics;
using System.Runtime.CompilerServices;
using static StatArb.Core.Numerics.DenseOperations;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// A = WᵀTW, with W orthogonal and T upper triangular but for 2×2 blocks on its diagonal. Math.NET offers no Schur
/// form.
/// </summary>
internal readonly record struct RealSchur(Dense T, Dense W)
{
    /// <exception cref="NoSolutionException">A is not finite, or the QR iteration does not converge.</exception>
    public static RealSchur Of(Dense a)
    {
        var n = a.Rows;
        var norm = a.Norm();
        var unit = double.IsNormal(norm) ? Math.ScaleB(1, Math.ILogB(norm)) : 1;
        var schur = new RealSchur(1 / unit * a, Dense.Identity(n));
        schur.ReduceToHessenberg();
        var last = n - 1;
        var sweeps = 0;
        while (last > 0)
        {
            var first = schur.Deflate(last, sweeps);
            if (last - first < 2)
            {
                last = first - 1;
                sweeps = 0;
            }
            else if (++sweeps < 300)
            {
                schur.Sweep(first, last, exceptional: sweeps % 10 == 0);
            }
            else
            {
                throw new NoSolutionException(
                    NoSolutionKind.IllConditioned,
                    "The QR iteration for the eigenvalues did not converge."
                );
            }
        }

        return new(unit * schur.T, schur.W);
    }

    /// <summary>
    /// The eigenvalues in the order of T's diagonal. Each is exactly real or has its exact conjugate beside it.
    /// </summary>
    public Complex[] Eigenvalues()
    {
        var values = new Complex[T.Rows];
        for (var i = 0; i < values.Length; i++)
        {
            if (i + 1 == values.Length || T[i + 1, i] == 0)
            {
                values[i] = T[i, i];
                continue;
            }

            (values[i], values[i + 1]) = EigenvaluesOfBlock(T.Slice(i, 2, i, 2));
            i++;
        }

        return values;
    }

    private static (Complex First, Complex Second) EigenvaluesOfBlock(Dense block)
    {
        // In units of the block's norm, so that the squares neither overflow nor vanish.
        var unit = block.Norm();
        var half = (block[0, 0] - block[1, 1]) / (2 * unit);
        var cross = block[0, 1] / unit * (block[1, 0] / unit);
        var discriminant = (half * half) + cross;
        var root = Math.Sqrt(Math.Abs(discriminant));
        if (discriminant < 0)
        {
            var value = new Complex((block[0, 0] + block[1, 1]) / 2, unit * root);
            return (value, Complex.Conjugate(value));
        }

        // The nearer root comes from the farther, since a difference would cancel.
        var far = half + Math.CopySign(root, half);
        var near = far == 0 ? 0 : unit * cross / far;
        return (block[1, 1] + (unit * far), block[1, 1] - near);
    }

    private void ReduceToHessenberg()
    {
        var n = T.Rows;
        for (var k = 1; k < n - 1; k++)
        {
            var column = T.Slice(k, n - k, k - 1, 1);
            var v = column.Column(0);
            column.Clear();
            column[0, 0] = Householder.Make(v);
            Householder.ReflectColumns(v, T.Slice(k, n - k, k, n - k));
            Householder.ReflectRows(v, T.Slice(0, n, k, n - k));
            Householder.ReflectColumns(v, W.SliceRows(k, n - k));
        }
    }

    /// <summary>
    /// Zeroes the lowest negligible entry below the diagonal, and returns the first row of the block that ends at last.
    /// </summary>
    private int Deflate(int last, int sweeps)
    {
        for (var i = last; i > 0; i--)
        {
            // Small beside its neighbours, which keeps small eigenvalues accurate; after a stall, small beside the
            // whole matrix.
            var neighbours = Math.Abs(T[i, i]) + Math.Abs(T[i - 1, i - 1]);
            var size = sweeps > 30 ? 1 : neighbours + Epsilon;
            if (Math.Abs(T[i, i - 1]) <= Epsilon * size)
            {
                T[i, i - 1] = 0;
                return i;
            }
        }

        return 0;
    }

    /// <summary>
    /// One of Francis's double-shift QR steps. An exceptional one takes arbitrary shifts to break a cycle.
    /// </summary>
    private void Sweep(int first, int last, bool exceptional)
    {
        var t = T;
        var p = t[last - 1, last - 1];
        var q = t[last, last];
        var cross = t[last - 1, last] * t[last, last - 1];
        if (exceptional)
        {
            var size = Math.Abs(t[last, last - 1]) + Math.Abs(t[last - 1, last - 2]);
            q += 0.75 * size;
            p = q;
            cross = -0.4375 * size * size;
        }

        var corner = t[first, first];
        var below = t[first + 1, first];
        Span<double> bulge =
        [
            ((corner - p) * (corner - q)) - cross + (t[first, first + 1] * below),
            below * (corner - p + (t[first + 1, first + 1] - q)),
            below * t[first + 2, first + 1],
        ];
        for (var k = first; k < last; k++)
        {
            var v = bulge[..Math.Min(3, last - k + 1)];
            for (var i = 0; k > first && i < v.Length; i++)
            {
                v[i] = t[k + i, k - 1];
                t[k + i, k - 1] = 0;
            }

            var landing = Householder.Make(v);
            if (k > first)
            {
                t[k, k - 1] = landing;
            }

            Reflect(v, ref t[k, k], t.Stride, 1, t.Columns - k);
            Reflect(v, ref t[0, k], 1, t.Stride, Math.Min(k + 3, last) + 1);
            Reflect(v, ref W[k, 0], W.Stride, 1, t.Columns);
        }
    }

    /// <summary>
    /// Reflects count vectors of two or three elements. Elements are inner apart, and vectors outer apart.
    /// </summary>
    private static void Reflect(ReadOnlySpan<double> v, ref double start, nint inner, nint outer, int count)
    {
        // With two elements, the third is the second again, with a weight of zero.
        var v0 = v[0];
        var v1 = v[1];
        var v2 = v.Length > 2 ? v[2] : 0;
        var third = (v.Length - 1) * inner;
        for (nint i = 0; i < count; i++)
        {
            ref var x = ref Unsafe.Add(ref start, i * outer);
            var x0 = x;
            var x1 = Unsafe.Add(ref x, inner);
            var x2 = Unsafe.Add(ref x, third);
            var sum = (v0 * x0) + (v1 * x1) + (v2 * x2);
            Unsafe.Add(ref x, third) = x2 - (sum * v2);
            Unsafe.Add(ref x, inner) = x1 - (sum * v1);
            x = x0 - (sum * v0);
        }
    }
}
