using System.Numerics;

namespace StatArb.Core.Numerics.Equations;

/// <summary>
/// The eigenvalues of a general square matrix A, and Lyapunov equations in it, from one balanced Schur form.
/// </summary>
internal sealed class Modes
{
    private readonly Balancing _balancing;
    private readonly ComplexSchur _schur;

    public Modes(Dense a)
    {
        var zero = new Dense(a.Rows, a.Rows);
        _balancing = Balancing.Of(new(a, zero, zero));
        var real = RealSchur.Of(_balancing.Equation.A);
        Eigenvalues =
        [
            .. real.Eigenvalues().OrderByDescending(value => value.Real).ThenByDescending(value => value.Imaginary),
        ];
        _schur = ComplexSchur.From(real);
    }

    /// <summary>By falling real part, so the least stable comes first.</summary>
    public Complex[] Eigenvalues { get; }

    /// <summary>The largest real part of an eigenvalue.</summary>
    public double Abscissa => Eigenvalues[0].Real;

    /// <summary>About how far a well-conditioned eigenvalue moves when entries of these sizes are rounded.</summary>
    public double Rounding(Dense sizes) =>
        DenseOperations.Epsilon * sizes.Copy().Scale(_balancing.Reciprocals, _balancing.Units).Norm();

    /// <summary>The X of AᵀX + XA + Q = 0.</summary>
    public Dense SolveLyapunov(Dense q) => _balancing.Undo(_schur.SolveLyapunov(_balancing.Apply(q.Copy())));
}
