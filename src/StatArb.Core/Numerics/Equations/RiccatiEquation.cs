using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Numerics.Equations;

/// <summary>The coefficients of AᵀX + XA − XGX + Q, with G and Q symmetric. They are never written to.</summary>
internal readonly record struct RiccatiEquation(Dense A, Dense G, Dense Q)
{
    public int Size => A.Rows;

    /// <summary>A − GX.</summary>
    public Dense ClosedLoop(Dense x, Dense? target = null) => A.CopyTo(target ?? new(Size, Size)).AddProduct(-1, G, x);

    /// <summary>
    /// Writes AᵀX + XA − XGX + Q to <paramref name="residual"/>, and returns the sum of the four terms' norms.
    /// </summary>
    public double Evaluate(Dense x, Dense residual)
    {
        using var work = new Workspace(2, Size, Size);
        var quadratic = work[1].SetProduct(x, work[0].SetProduct(G, x));
        var linear = work[0].SetProduct(x, A, 2);
        Q.CopyTo(residual).Add(1, linear).Add(-1, quadratic).Symmetrize();
        return linear.Norm() + quadratic.Norm() + Q.Norm();
    }

    /// <summary>The residual and A − GX, each rounded only once, however much their terms cancel.</summary>
    public (Dense Residual, Dense ClosedLoop) EvaluatePrecisely(Dense x)
    {
        var loop = CompensatedSum.StartingAt(A).AddProduct(-1 * G, x);
        var residual = CompensatedSum.StartingAt(Q).AddProduct(A.Transpose(), x).AddProduct(x, loop.High);
        residual.Low.AddProduct(1, x, loop.Low);
        return (residual.Round().Symmetrize(), loop.Round());
    }

    /// <summary>‖residual‖ / (2‖A‖‖X‖ + ‖G‖‖X‖² + ‖Q‖) in Frobenius norms; 0 for a residual of 0.</summary>
    public double Relative(Dense residual, Dense x)
    {
        var error = residual.Norm();
        var size = x.Norm();
        return error == 0 ? 0 : error / ((((2 * A.Norm()) + (G.Norm() * size)) * size) + Q.Norm());
    }

    /// <summary>The equation for Y = X − <paramref name="origin"/>.</summary>
    public RiccatiEquation Around(Dense origin)
    {
        var (residual, loop) = EvaluatePrecisely(origin);
        return new(loop, G, residual);
    }

    /// <summary>
    /// [[A, −G], [−Q, −Aᵀ]]. The columns of [I; X] span an invariant subspace of it exactly when X is a root.
    /// </summary>
    public Dense Hamiltonian()
    {
        var n = Size;
        var result = new Dense(2 * n, 2 * n);
        A.CopyTo(result.Slice(0, n, 0, n));
        result.Slice(0, n, n, n).Add(-1, G);
        result.Slice(n, n, 0, n).Add(-1, Q);
        result.Slice(n, n, n, n).Add(-1, A.Transpose());
        return result;
    }
}
