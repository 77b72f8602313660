using System.Numerics;
using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics.Equations;

namespace StatArb.Core.Numerics;

/// <summary>The stabilising solution of AᵀX + XA − XGX + Q = 0, with the evidence for it.</summary>
public sealed class RiccatiSolution
{
    private readonly Dense _x;
    private readonly Lazy<(double Residual, IReadOnlyList<Complex> Eigenvalues)> _evidence;

    internal RiccatiSolution(RiccatiEquation equation, Dense x)
    {
        _x = x;
        _evidence = new(() =>
        {
            var (residual, loop) = equation.EvaluatePrecisely(x);
            return (equation.Relative(residual, x), Array.AsReadOnly(new Modes(loop).Eigenvalues));
        });
    }

    /// <summary>X, n×n and exactly symmetric.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> X => _x.ToMatrix();

    /// <summary>
    /// ‖AᵀX + XA − XGX + Q‖ / (2‖A‖‖X‖ + ‖G‖‖X‖² + ‖Q‖) in Frobenius norms: at most 1e-13. Computed on first use.
    /// </summary>
    public double Residual => _evidence.Value.Residual;

    /// <summary>The eigenvalues of A − GX, the slowest to decay first. Computed on first use.</summary>
    public IReadOnlyList<Complex> ClosedLoopEigenvalues => _evidence.Value.Eigenvalues;
}
