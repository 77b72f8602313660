using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Models;

/// <summary>
/// d stocks, each co-integrated with m factors through a mean-reverting spread Z:
/// dS/S = (r + μ − δZ) dt + noise and dZ = δ(θ − Z) dt + noise. All rates and covariances are annual.
/// </summary>
/// <remarks>
/// A model is valid once constructed: δ &gt; 0, Σ1 and Σ3 are positive definite, and the joint covariance
/// [[Σ1, Σ2], [Σ2ᵀ, Σ3]] is positive semi-definite. Matrices and vectors are copied in and out.
/// </remarks>
public sealed class SpreadModel
{
    /// <summary>Builds a model from its covariances.</summary>
    /// <param name="sigma1">Σ1, d×d: the covariance of the stocks' returns.</param>
    /// <param name="sigma2">
    /// Σ2, d×d: the covariance of stock i (row) with spread j (column). It need not be symmetric.
    /// </param>
    /// <param name="sigma3">Σ3, d×d: the covariance of the spreads' changes.</param>
    /// <param name="beta">β, d×m: the factor loadings. m may be 0, and β need not have full rank.</param>
    /// <param name="delta">δ: each spread's speed of mean reversion, per year.</param>
    /// <param name="theta">θ: each spread's long-run mean.</param>
    /// <param name="mu">μ: each stock's drift above the interest rate, at Z = 0.</param>
    /// <param name="rate">r: the interest rate.</param>
    /// <exception cref="ArgumentException">
    /// A size is wrong, a value is not finite, or the model is not valid.
    /// </exception>
    public SpreadModel(
        Matrix<double> sigma1,
        Matrix<double> sigma2,
        Matrix<double> sigma3,
        Matrix<double> beta,
        Vector<double> delta,
        Vector<double> theta,
        Vector<double> mu,
        double rate
    )
    {
        var speeds = Guard.Copy(delta);
        var d = speeds.Length;
        Parts = new(
            Guard.CopySymmetric(sigma1, d),
            Guard.Copy(sigma2, d, d),
            Guard.CopySymmetric(sigma3, d),
            Guard.Copy(beta, d),
            speeds,
            Guard.Copy(theta, d),
            Guard.Copy(mu, d),
            Guard.Finite(rate)
        );
        ModelChecks.Require(Parts);
    }

    private SpreadModel(ModelParts parts) => Parts = parts;

    /// <summary>d: the number of stocks, and of spreads.</summary>
    public int StockCount => Parts.Delta.Length;

    /// <summary>m: the number of factors.</summary>
    public int FactorCount => Parts.Beta.Columns;

    /// <summary>Σ1, d×d: the annual covariance of the stocks' returns.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Sigma1 => Parts.Sigma1.ToMatrix();

    /// <summary>Σ2, d×d: the annual covariance of stock i (row) with spread j (column).</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Sigma2 => Parts.Sigma2.ToMatrix();

    /// <summary>Σ3, d×d: the annual covariance of the spreads' changes.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Sigma3 => Parts.Sigma3.ToMatrix();

    /// <summary>β, d×m: the factor loadings.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Beta => Parts.Beta.ToMatrix();

    /// <summary>δ: each spread's speed of mean reversion, per year. Its half-life is ln 2 / δ years.</summary>
    public Vector<double> Delta => Vector<double>.Build.DenseOfArray(Parts.Delta);

    /// <summary>θ: each spread's long-run mean, in units of cumulative return.</summary>
    public Vector<double> Theta => Vector<double>.Build.DenseOfArray(Parts.Theta);

    /// <summary>μ: each stock's annual drift above the interest rate, at Z = 0.</summary>
    public Vector<double> Mu => Vector<double>.Build.DenseOfArray(Parts.Mu);

    /// <summary>r: the annual interest rate.</summary>
    public double Rate => Parts.Rate;

    internal ModelParts Parts { get; }

    /// <summary>
    /// Builds a model from the paper's diffusions, dF/F = η dt + Ψ0 dB and dS/S = (drift − δZ) dt + Ψ1 dB. Then
    /// Σ1 = Ψ1Ψ1ᵀ, β = Ψ1Ψ0ᵀ(Ψ0Ψ0ᵀ)⁻¹, Σ2 = Σ3 = Σ1 − βΨ0Ψ0ᵀβᵀ, θ = (drift − α − βη)/δ and μ = drift − r.
    /// </summary>
    /// <param name="psi0">Ψ0, m×n: the factors' exposure to n Brownian motions (n = d + m in the paper).</param>
    /// <param name="psi1">Ψ1, d×n: the stocks' exposure to the same motions.</param>
    /// <param name="eta">η: the factors' annual drifts.</param>
    /// <param name="alpha">α: the stocks' annual returns that neither the factors nor the spreads explain.</param>
    /// <param name="drift">The paper's μⁱ: each stock's whole annual drift at Z = 0, interest included.</param>
    /// <param name="delta">δ: each spread's speed of mean reversion, per year.</param>
    /// <param name="rate">r: the annual interest rate.</param>
    /// <exception cref="ArgumentException">
    /// A size is wrong, a value is not finite, or the rows of Ψ0 and Ψ1 are not independent.
    /// </exception>
    public static SpreadModel FromDiffusions(
        Matrix<double> psi0,
        Matrix<double> psi1,
        Vector<double> eta,
        Vector<double> alpha,
        Vector<double> drift,
        Vector<double> delta,
        double rate
    )
    {
        var factors = Guard.Copy(psi0);
        var stocks = Guard.Copy(psi1, columns: factors.Columns);
        var d = stocks.Rows;
        var m = factors.Rows;
        var speeds = Guard.Copy(delta, d);
        var drifts = Guard.Copy(drift, d);
        var alphas = Guard.Copy(alpha, d);
        Guard.Finite(rate);
        var root = new Dense(m, m).SetGramOfRows(factors);
        if (!ModelChecks.IsPositiveDefinite(root, -1e-14) || !Cholesky.TryFactor(root))
        {
            throw new ArgumentException(
                "The rows of psi0 must be linearly independent, but Ψ0Ψ0ᵀ is singular.",
                nameof(psi0)
            );
        }

        var beta = Cholesky.Solve(root, Cholesky.SolveTransposed(root, factors * stocks.Transpose())).Transpose();
        var sigma1 = new Dense(d, d).SetGramOfRows(stocks);
        var sigma3 = new Dense(d, d).SetGramOfRows(stocks - (beta * factors));
        if (!ModelChecks.IsPositiveDefinite(sigma3.Copy().Add(-1e-20, sigma1), -1e-14))
        {
            throw new ArgumentException(
                $"The {d} rows of psi1 must be linearly independent of each other and of the {m} rows of psi0, "
                    + "but Σ3 is singular.",
                nameof(psi1)
            );
        }

        var premium = beta * Guard.Copy(eta, m);
        var theta = drifts.Select((total, i) => (total - alphas[i] - premium[i]) / speeds[i]).ToArray();
        var mu = Array.ConvertAll(drifts, total => total - rate);
        var parts = new ModelParts(sigma1, sigma3, sigma3, beta, speeds, theta, mu, rate);
        ModelChecks.Require(parts);
        return new(parts);
    }

    /// <summary>The model's size, such as "15 stocks, 6 factors".</summary>
    public override string ToString() =>
        $"{StockCount} stock{(StockCount == 1 ? "" : "s")}, {FactorCount} factor{(FactorCount == 1 ? "" : "s")}";

    /// <summary>
    /// Takes ownership of finite parts of matching sizes; null, with the reason, where they are no valid model.
    /// </summary>
    internal static SpreadModel? TryCreate(ModelParts parts, out string? fault)
    {
        fault = ModelChecks.FindFault(parts)?.Message;
        return fault is null ? new(parts) : null;
    }
}
