using System.Numerics;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// Laub's method: where the columns of [U; V] span the Hamiltonian's stable invariant subspace, the root is VU⁻¹.
/// </summary>
internal sealed class StableSubspace
{
    public StableSubspace(RiccatiEquation equation)
    {
        // A weak G makes X huge and U tiny. Raising G to the size of A keeps U's digits; those of a small X are
        // Newton's to restore.
        var (a, g, q) = equation;
        var n = equation.Size;
        var ratio = a.Norm() / g.Norm();
        var unit = ratio > 1 && double.IsFinite(ratio) ? ratio : 1;
        var hamiltonian = new RiccatiEquation(a, unit * g, 1 / unit * q).Hamiltonian();
        var real = RealSchur.Of(hamiltonian);
        NearestToAxis = real.Eigenvalues().MinBy(value => Math.Abs(value.Real));
        var schur = ComplexSchur.From(real);
        var halved = schur.MoveStableFirst() == n;

        // Rounding splits a double eigenvalue on the axis by about the square root of the precision.
        TouchesAxis = !halved || Math.Abs(NearestToAxis.Real) <= 1e-7 * hamiltonian.Norm();

        // The rows of W hold [Uᴴ, Vᴴ], and X = U⁻ᴴVᴴ.
        var inverse = AsReal(schur.W.Slice(0, n, 0, n));
        if (!halved || !GaussJordan.TryInvert(inverse))
        {
            IsVertical = true;
            return;
        }

        IsVertical = !(inverse.Norm() < 1e14);
        var complexInverse = new ComplexDense(inverse.Slice(0, n, 0, n), inverse.Slice(n, n, 0, n));
        Root = unit * (complexInverse * schur.W.Slice(0, n, n, n)).Real.Symmetrize();
    }

    /// <summary>An estimate of the stabilising root, not yet verified.</summary>
    public Dense? Root { get; }

    /// <summary>The Hamiltonian's eigenvalue nearest to the imaginary axis.</summary>
    public Complex NearestToAxis { get; }

    /// <summary>Whether that eigenvalue could lie on the axis.</summary>
    public bool TouchesAxis { get; }

    /// <summary>Whether U is singular to working precision.</summary>
    public bool IsVertical { get; }

    /// <summary>[[Re, −Im], [Im, Re]], whose inverse holds the complex inverse in the same way.</summary>
    private static Dense AsReal(ComplexDense matrix)
    {
        var n = matrix.Real.Rows;
        var real = new Dense(2 * n, 2 * n);
        matrix.Real.CopyTo(real.Slice(0, n, 0, n));
        matrix.Real.CopyTo(real.Slice(n, n, n, n));
        matrix.Imaginary.CopyTo(real.Slice(n, n, 0, n));
        real.Slice(0, n, n, n).Add(-1, matrix.Imaginary);
        return real;
    }
}
