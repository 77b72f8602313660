namespace StatArb.Core.Numerics;

/// <summary>Why an equation has no solution to return.</summary>
public enum NoSolutionKind
{
    /// <summary>
    /// No root of the Riccati equation is stabilising, as a rule because A has an unstable mode that G cannot move.
    /// </summary>
    NotStabilizable,

    /// <summary>
    /// The Hamiltonian matrix has an eigenvalue on the imaginary axis, or one that rounding cannot tell from it.
    /// </summary>
    StabilityBoundary,

    /// <summary>
    /// Two eigenvalues of A sum to zero, so the Lyapunov equation has no solution or infinitely many.
    /// </summary>
    Singular,

    /// <summary>The solution of the differential equation grows without bound before the time asked for.</summary>
    BlowUp,

    /// <summary>A solution may exist, but double precision cannot compute and verify it.</summary>
    IllConditioned,
}

/// <summary>The arguments are valid, but the equation has no solution of the kind asked for.</summary>
public sealed class NoSolutionException : ArithmeticException
{
    internal NoSolutionException(NoSolutionKind kind, string message, double? blowUpTime = null)
        : base(message)
    {
        Kind = kind;
        BlowUpTime = blowUpTime;
    }

    /// <summary>The kind of failure. The message has the details.</summary>
    public NoSolutionKind Kind { get; }

    /// <summary>
    /// For a horizon beyond a blow-up, how long the solution exists: any shorter horizon can be solved. It is in years
    /// for an HJB problem. Otherwise null.
    /// </summary>
    public double? BlowUpTime { get; }
}
