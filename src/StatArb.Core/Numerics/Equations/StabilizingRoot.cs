namespace StatArb.Core.Numerics.Equations;

/// <summary>Finds the root of an algebraic Riccati equation for which A − GX is stable.</summary>
internal static class StabilizingRoot
{
    /// <exception cref="NoSolutionException">There is no such root, or it cannot be verified.</exception>
    public static Dense Find(RiccatiEquation original)
    {
        var balancing = Balancing.Of(original);
        var residual = new Dense(original.Size, original.Size);
        return Doubling.TrySolve(balancing.Equation, out _) is { } x && balancing.Equation.Evaluate(x, residual) * 1e-10 >= residual.FrobeniusNorm()
            ? balancing.Undo(x)
            : throw new NoSolutionException(NoSolutionKind.IllConditioned, "The doubling iteration found no stabilising solution.");
    }
}
