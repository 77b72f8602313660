using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics.Equations;

namespace StatArb.Core.Numerics;

/// <summary>The solution of dX/dt = AᵀX + XA − XGX + Q. It is finite from time 0 to the horizon.</summary>
public sealed class RiccatiPath
{
    private readonly RiccatiFlow _flow;

    internal RiccatiPath(RiccatiFlow flow) => _flow = flow;

    /// <summary>The last time, in the unit for which A is a rate.</summary>
    public double Horizon => _flow.Horizon;

    /// <summary>X at the horizon.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> AtHorizon => At(Horizon);

    /// <summary>X(t), n×n and exactly symmetric. It is computed from the exact flow, and not interpolated.</summary>
    /// <param name="time">t, from 0 to <see cref="Horizon"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The time is outside that range.</exception>
    public Matrix<double> At(double time) => _flow.Evaluate(_flow.Check(time), new(_flow.Size, _flow.Size)).ToMatrix();
}
