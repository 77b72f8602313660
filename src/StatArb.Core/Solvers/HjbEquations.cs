using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Solvers;

/// <summary>
/// The coefficients of an HJB problem's equations, in the paper's terms. With τ the years to the horizon and
/// k = γ/(1 − γ):
/// <code>
/// dC/dτ = AᵀC + CA + CQC + P
/// db/dτ = (CQ + Aᵀ)b + Cf − h
/// da/dτ = ¼bᵀQb + ½fᵀb + (k/2)μᵀMμ + tr(Σ3C) + rγ
/// </code>
/// </summary>
/// <remarks>
/// They are for study: each is worked out when it is read. The solvers use a better conditioned form of them.
/// </remarks>
public sealed class HjbEquations
{
    private readonly ControlProblem _problem;

    internal HjbEquations(ControlProblem problem) => _problem = problem;

    /// <summary>M, d×d: Σ1⁻¹ without a constraint, and Σ1⁻¹ − Σc when market neutral.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> M => new Dense(Size, Size).AddTransposeProduct(1, _problem.Root, _problem.Root).ToMatrix();

    /// <summary>Σc = Σ1⁻¹β(βᵀΣ1⁻¹β)⁻¹βᵀΣ1⁻¹, d×d: what neutrality takes from Σ1⁻¹. It is 0 without it.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> SigmaC =>
        _problem.IsNeutral ? Symmetric(Sigma1.Inverse() - M) : Matrix<double>.Build.Dense(Size, Size);

    /// <summary>Q = 2kΣ2ᵀMΣ2 + 2Σ3, d×d and positive definite.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Q => Symmetric((2 * K * Sigma2.Transpose() * M * Sigma2) + (2 * Sigma3));

    /// <summary>A = −kΣ2ᵀMδ − δ, d×d.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> A => (-K * Sigma2.Transpose() * M * Delta) - Delta;

    /// <summary>P = (k/2)δMδ, d×d and semi-definite with the sign of γ.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> P => Symmetric(K / 2 * Delta * M * Delta);

    /// <summary>f = 2kΣ2ᵀMμ + 2δθ.</summary>
    public Vector<double> F => (2 * K * Sigma2.Transpose() * M * Mu) + (2 * Delta * Theta);

    /// <summary>h = kδMμ.</summary>
    public Vector<double> H => K * Delta * M * Mu;

    /// <summary>The orthogonal B of Q = BN⁻¹Bᵀ: the eigenvectors of Q, by rising eigenvalue.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> B => Q.Evd(Symmetricity.Symmetric).EigenVectors;

    /// <summary>The diagonal N of Q = BN⁻¹Bᵀ: the reciprocals of those eigenvalues.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> N =>
        Matrix<double>.Build.DenseOfDiagonalVector(1 / Q.Evd(Symmetricity.Symmetric).D.Diagonal());

    /// <summary>
    /// E, d×d, with EᵀE = −P for γ ≤ 0 and EᵀE = P above. It has a row of zeros for each portfolio that neutrality
    /// rules out. Any rotation of it serves the proofs as well.
    /// </summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> E
    {
        get
        {
            var root = new Dense(Size, Size);
            _problem.Root.CopyTo(root.SliceRows(0, _problem.Root.Rows));
            return Math.Sqrt(Math.Abs(K) / 2) * root.ToMatrix() * Delta;
        }
    }

    private int Size => _problem.StockCount;

    private double K => _problem.Gamma / (1 - _problem.Gamma);

    private Matrix<double> Sigma1 => _problem.Model.Sigma1.ToMatrix();

    private Matrix<double> Sigma2 => _problem.Model.Sigma2.ToMatrix();

    private Matrix<double> Sigma3 => _problem.Model.Sigma3.ToMatrix();

    private Matrix<double> Delta => Matrix<double>.Build.DenseOfDiagonalArray(_problem.Model.Delta);

    private Vector<double> Theta => Vector<double>.Build.DenseOfArray(_problem.Model.Theta);

    private Vector<double> Mu => Vector<double>.Build.DenseOfArray(_problem.Model.Mu);

    /// <summary>Γ(A, B) = [B, AB, …, Aᵈ⁻¹B], d×d².</summary>
    /// <remarks>
    /// Beyond a few stocks rounding takes its rank away, and beyond a hundred or so it overflows. Ask
    /// <see cref="StabilityReport"/> for the verdict.
    /// </remarks>
    public Matrix<double> ControllabilityMatrix() => Krylov(A, B);

    /// <summary>Γ(Aᵀ, Eᵀ) = [Eᵀ, AᵀEᵀ, …], d×d², whose rank is d where (E, A) is observable.</summary>
    /// <inheritdoc cref="ControllabilityMatrix"/>
    public Matrix<double> ObservabilityMatrix() => Krylov(A.Transpose(), E.Transpose());

    /// <summary>R = −(CQ + Aᵀ).</summary>
    internal Matrix<double> R(Matrix<double> c) => -((c * Q) + A.Transpose());

    /// <summary>λ*/(γg), for this b and C.</summary>
    internal Vector<double> ScaledMultiplier(Vector<double> b, Matrix<double> c, Vector<double> spreads)
    {
        var z = Vector<double>.Build.Dense(Guard.Copy(spreads, Size));
        var factors = _problem.Model.Beta.Columns;
        if (!_problem.IsNeutral || factors == 0)
        {
            return Vector<double>.Build.Dense(factors);
        }

        // At the optimum, what the stocks offer beyond the price of their risk is β times the multiplier.
        var offer = Mu - (Delta * z) + (Sigma2 * ((2 * c * z) + b));
        var forgone = offer - (Sigma1 * (M * offer));

        // The columns are brought to one size first, so that a factor's unit cannot look like a loss of rank.
        var beta = _problem.Model.Beta.ToMatrix();
        var sizes = beta.ColumnNorms(double.PositiveInfinity).Map(size => size > 0 ? size : 1, Zeros.Include);
        var balanced = beta.MapIndexed((_, factor, loading) => loading / sizes[factor]);
        return (balanced.PseudoInverse() * forgone).PointwiseDivide(sizes);
    }

    private static Matrix<double> Symmetric(Matrix<double> matrix) => (matrix + matrix.Transpose()) / 2;

    private static Matrix<double> Krylov(Matrix<double> a, Matrix<double> first)
    {
        var d = a.RowCount;
        var result = Matrix<double>.Build.Dense(d, d * d);
        var block = first;
        for (var power = 0; power < d; power++)
        {
            result.SetSubMatrix(0, power * d, block);
            block = a * block;
        }

        return result;
    }
}
