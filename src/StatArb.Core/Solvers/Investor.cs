using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Solvers;

/// <summary>
/// A model, a risk preference and a constraint. The constraint enters only through M = N(NᵀΣ1N)⁻¹Nᵀ, where the columns of N
/// span the allowed portfolios; without one, M = Σ1⁻¹.
/// </summary>
internal sealed class Investor
{
    public Investor(SpreadModel model, double gamma, Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(model);
        Guard.Range(double.IsFinite(gamma) && gamma < 1, gamma, "a finite number below 1");
        (Model, Gamma, Constraint) = (model.Parts, gamma, Guard.Defined(constraint));

        var (allowed, covariance) = (Dense.Identity(StockCount), Model.Sigma1.Copy());
        if (constraint == Constraint.MarketNeutral)
        {
            allowed = Subspace.OfColumns(Model.Beta).Complement;
            covariance = allowed * covariance * allowed.Transpose();
        }

        Root = Cholesky.TryFactor(covariance)
            ? Cholesky.SolveTransposed(covariance, allowed)
            : throw new NoSolutionException(NoSolutionKind.IllConditioned, "The variance of some market-neutral portfolio is lost in rounding.");
        Tolerance = new Dense(StockCount, StockCount).AddTransposeProduct(1 / (1 - gamma), Root, Root);
        Intercept = Tolerance * Model.Mu;
        Gain = (-1 * Tolerance).Scale([], Model.Delta);
        MyopicPolicy = new(Intercept, Gain);
    }

    public ModelParts Model { get; }

    public double Gamma { get; }

    public Constraint Constraint { get; }

    public int StockCount => Model.Delta.Length;

    /// <summary>F, with M = FᵀF: one row for each independent portfolio allowed.</summary>
    public Dense Root { get; }

    /// <summary>M/(1 − γ): the weights wanted for each unit of expected excess return.</summary>
    public Dense Tolerance { get; }

    /// <summary>Mμ/(1 − γ).</summary>
    public double[] Intercept { get; }

    /// <summary>−Mδ/(1 − γ).</summary>
    public Dense Gain { get; }

    public LinearPolicy MyopicPolicy { get; }
}
