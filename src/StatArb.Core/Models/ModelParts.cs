using StatArb.Core.Numerics;

namespace StatArb.Core.Models;

/// <summary>
/// The arrays behind a <see cref="SpreadModel"/>, for the layers that compute with them. They are never written to.
/// </summary>
internal sealed record ModelParts(
    Dense Sigma1,
    Dense Sigma2,
    Dense Sigma3,
    Dense Beta,
    double[] Delta,
    double[] Theta,
    double[] Mu,
    double Rate
);
