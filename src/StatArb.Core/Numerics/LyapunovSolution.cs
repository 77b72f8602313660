using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;

namespace StatArb.Core.Numerics;

/// <summary>The solution of AᵀX + XA + Q = 0.</summary>
public sealed class LyapunovSolution
{
    private readonly Dense _x;

    internal LyapunovSolution(Dense x, double residual)
    {
        _x = x;
        Residual = residual;
    }

    /// <summary>X, n×n and exactly symmetric.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> X => _x.ToMatrix();

    /// <summary>‖AᵀX + XA + Q‖ / (2‖A‖‖X‖ + ‖Q‖) in Frobenius norms: at most 1e-13.</summary>
    public double Residual { get; }
}
