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
        (x, y) = (x / length, y / length);
        var (t, w, xBar, yBar) = (T, W, Complex.Conjugate(x), Complex.Conjugate(y));
        for (var j = 0; j < Size; j++)
        {
            (w[i, j], w[i + 1, j]) = ((xBar * w[i, j]) + (yBar * w[i + 1, j]), (x * w[i + 1, j]) - (y * w[i, j]));
        }

        for (var j = i; j < Size; j++)
        {
            (t[i, j], t[i + 1, j]) = ((xBar * t[i, j]) + (yBar * t[i + 1, j]), (x * t[i + 1, j]) - (y * t[i, j]));
        }

        for (var j = 0; j <= i + 1; j++)
        {
            (t[j, i], t[j, i + 1]) = ((x * t[j, i]) + (y * t[j, i + 1]), (xBar * t[j, i + 1]) - (yBar * t[j, i]));
        }

        t[i + 1, i] = 0;
    }
}
