using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>A limit |Σ aᵢπᵢ| ≤ max on any linear exposure of the weights π, such as the book's beta.</summary>
public sealed class ExposureLimit
{
    /// <summary>Copies the coefficients.</summary>
    /// <param name="name">What results call it.</param>
    /// <param name="coefficients">aᵢ by ticker. That of any other ticker is 0.</param>
    /// <param name="max">The largest exposure in either direction; 0 means neutral.</param>
    /// <exception cref="ArgumentException">The name is blank, a number is not finite, or max is negative.</exception>
    public ExposureLimit(string name, IReadOnlyDictionary<string, double> coefficients, double max)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        Max = Guard.NotNegative(max);
        Coefficients = new Dictionary<string, double>(Guard.NotNull(coefficients)).AsReadOnly();
        foreach (var (ticker, coefficient) in Coefficients)
        {
            Guard.Finite(coefficient, $"The coefficient of {ticker} in {name}");
        }
    }

    /// <summary>What results call it.</summary>
    public string Name { get; }

    /// <summary>aᵢ by ticker. That of any other ticker is 0.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; }

    /// <summary>The largest exposure in either direction; 0 means neutral.</summary>
    public double Max { get; }
}
