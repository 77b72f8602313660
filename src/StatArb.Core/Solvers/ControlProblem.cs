using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Solvers;

/// <summary>
/// A model, a risk preference and a constraint. The constraint enters only through M = N(NᵀΣ1N)⁻¹Nᵀ, where the columns
/// of N span the allowed portfolios; without one, M = Σ1⁻¹.
/// </summary>
internal sealed class ControlProblem
{
    public ControlProblem(SpreadModel model, double gamma, Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(model);
        Guard.Range(double.IsFinite(gamma) && gamma < 1, gamma, "a finite number below 1");
        (Model, Gamma) = (model.Parts, gamma);

        var (d, neutral) = (StockCount, Guard.Defined(constraint) == Constraint.MarketNeutral);
        var allowed = neutral ? Subspace.OfColumns(Model.Beta).Complement : Dense.Identity(d);
        var n = allowed.Rows;
        using var work = new Workspace(3, d, d);
        var covariance = neutral
            ? work[0]
                .Slice(0, n, 0, n)
                .SetProduct(
                    work[1].SliceRows(0, n).SetProduct(allowed, Model.Sigma1),
                    work[2].Slice(0, d, 0, n).SetTranspose(allowed)
                )
            : Model.Sigma1.CopyTo(work[0]);

        Root = Cholesky.TryFactor(covariance)
            ? Cholesky.SolveTransposed(covariance, allowed)
            : throw new NoSolutionException(
                NoSolutionKind.IllConditioned,
                "The variance of some market-neutral portfolio is lost in rounding."
            );
        var tolerance = work[1].Clear().AddTransposeProduct(1 / (1 - gamma), Root, Root);
        Intercept = tolerance * Model.Mu;
        Gain = (-1 * tolerance).Scale([], Model.Delta);
        MyopicPolicy = new(Intercept, Gain);
    }

    public ModelParts Model { get; }

    public double Gamma { get; }

    public int StockCount => Model.Delta.Length;

    /// <summary>F, with M = FᵀF: one row for each independent portfolio allowed.</summary>
    public Dense Root { get; }

    /// <summary>Mμ/(1 − γ).</summary>
    public double[] Intercept { get; }

    /// <summary>−Mδ/(1 − γ).</summary>
    public Dense Gain { get; }

    public LinearPolicy MyopicPolicy { get; }
}
