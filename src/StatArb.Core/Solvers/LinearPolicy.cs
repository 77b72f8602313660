using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Solvers;

/// <summary>The stationary policy π = Intercept + Gain·z.</summary>
public sealed class LinearPolicy : IPolicy
{
    private readonly double[] _intercept;
    private readonly Dense _gain;

    /// <summary>Takes ownership of its arguments.</summary>
    internal LinearPolicy(double[] intercept, Dense gain)
    {
        _intercept = intercept;
        _gain = gain;
    }

    /// <inheritdoc/>
    public int StockCount => _intercept.Length;

    /// <summary>The weights at z = 0, as fractions of wealth.</summary>
    public Vector<double> Intercept => Vector<double>.Build.DenseOfArray(_intercept);

    /// <summary>d×d: the change in weight i (row) for a unit of spread j (column).</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Gain => _gain.ToMatrix();

    /// <summary>The weights Intercept + Gain·z, as fractions of wealth.</summary>
    /// <param name="spreads">z: the d spreads, in units of cumulative return.</param>
    /// <exception cref="ArgumentException">The length is not d, or a spread is not finite.</exception>
    public Vector<double> Weights(Vector<double> spreads) => ((IPolicy)this).Weights(0, spreads);

    /// <summary>Writes the weights Intercept + Gain·z, as fractions of wealth, without allocating.</summary>
    /// <param name="spreads">z: the d spreads, in units of cumulative return.</param>
    /// <param name="weights">Receives the d weights.</param>
    /// <exception cref="ArgumentException">A length is not d, a spread is not finite, or the spans overlap.</exception>
    public void Weights(ReadOnlySpan<double> spreads, Span<double> weights)
    {
        Guard.Length(spreads.Length, StockCount, nameof(spreads));
        Guard.Length(weights.Length, StockCount, nameof(weights));
        Guard.Finite(spreads);
        if (spreads.Overlaps(weights))
        {
            throw new ArgumentException("weights must not share memory with spreads.", nameof(weights));
        }

        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = _intercept[i] + Vectors.Dot(_gain.Row(i), spreads);
        }
    }

    void IPolicy.Weights(double time, ReadOnlySpan<double> spreads, Span<double> weights) => Weights(spreads, weights);
}
