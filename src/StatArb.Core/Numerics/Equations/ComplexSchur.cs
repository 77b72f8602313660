using System.Numerics;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// A = WᴴTW, with W unitary and T upper triangular. Without 2×2 blocks, reordering and substitution are simple.
/// </summary>
internal readonly record struct ComplexSchur(ComplexDense T, ComplexDense W)
{
    private int Size => T.Real.Rows;

    /// <summary>Takes ownership of a real form and splits its blocks.</summary>
    public static ComplexSchur From(RealSchur real)
    {
        var values = real.Eigenvalues();
        var schur = new ComplexSchur(new(real.T), new(real.W));
        var t = schur.T;
        for (var i = 0; i + 1 < values.Length; i++)
        {
            if (t[i + 1, i] != 0)
            {
                schur.Rotate(i, values[i] - t[i + 1, i + 1], t[i + 1, i]);
            }
        }

        return schur;
    }

    /// <summary>Moves the eigenvalues with a negative real part to the top of T, and counts them.</summary>
    public int MoveStableFirst()
    {
        var count = 0;
        for (var i = 0; i < Size; i++)
        {
            if (T.Real[i, i] < 0)
            {
                for (var k = i - 1; k >= count; k--)
                {
                    Rotate(k, T[k, k + 1], T[k + 1, k + 1] - T[k, k]);
                }

                count++;
            }
        }

        return count;
    }

    /// <summary>The X of AᵀX + XA + Q = 0, by Bartels and Stewart's substitution in TᴴY + YT = −WQWᴴ.</summary>
    public Dense SolveLyapunov(Dense q)
    {
        var adjoint = W.Adjoint();
        var y = W * new ComplexDense(-1 * q) * adjoint;
        for (var i = 0; i < Size; i++)
        {
            for (var k = 0; k < i; k++)
            {
                y.AddToRow(i, -Complex.Conjugate(T[k, i]), y, k);
            }

            for (var j = 0; j < Size; j++)
            {
                y[i, j] /= Complex.Conjugate(T[i, i]) + T[j, j];
                y.AddToRow(i, -y[i, j], T, j, j + 1);
            }
        }

        return (adjoint * y * W).Real.Symmetrize();
    }

    /// <summary>
    /// Rotates coordinates i and i + 1 so that (x, y), an eigenvector of their 2×2 block, becomes the first.
    /// </summary>
    private void Rotate(int i, Complex x, Complex y)
    {
        var length = double.Hypot(x.Magnitude, y.Magnitude);
        x /= length;
        y /= length;
        RotateRows(W, i, x, y, from: 0);
        RotateRows(T, i, x, y, from: i);

        var t = T;
        for (var j = 0; j <= i + 1; j++)
        {
            var left = t[j, i];
            var right = t[j, i + 1];
            t[j, i] = (x * left) + (y * right);
            t[j, i + 1] = (Complex.Conjugate(x) * right) - (Complex.Conjugate(y) * left);
        }

        t[i + 1, i] = 0;
    }

    private static void RotateRows(ComplexDense matrix, int i, Complex x, Complex y, int from)
    {
        for (var j = from; j < matrix.Real.Columns; j++)
        {
            var upper = matrix[i, j];
            var lower = matrix[i + 1, j];
            matrix[i, j] = (Complex.Conjugate(x) * upper) + (Complex.Conjugate(y) * lower);
            matrix[i + 1, j] = (x * lower) - (y * upper);
        }
    }
}
