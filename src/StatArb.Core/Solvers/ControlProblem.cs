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
        Model = model.Parts;
        Gamma = gamma;
        IsNeutral = Guard.Defined(constraint) == Constraint.MarketNeutral;
        Root = FindRoot();

        using var work = new Workspace(1, StockCount, StockCount);
        var riskTolerance = work[0].Clear().AddTransposeProduct(1 / (1 - gamma), Root, Root);
        Intercept = riskTolerance * Model.Mu;
        Gain = (-1 * riskTolerance).Scale([], Model.Delta);
        MyopicPolicy = new(Intercept, Gain);
    }

    public ModelParts Model { get; }

    public double Gamma { get; }

    public bool IsNeutral { get; }

    public int StockCount => Model.Delta.Length;

    /// <summary>F, with M = FᵀF: one row for each independent portfolio allowed.</summary>
    public Dense Root { get; }

    /// <summary>Mμ/(1 − γ).</summary>
    public double[] Intercept { get; }

    /// <summary>−Mδ/(1 − γ).</summary>
    public Dense Gain { get; }

    public LinearPolicy MyopicPolicy { get; }

    /// <summary>The optimal policy of the steady state, solved when first asked for.</summary>
    /// <exception cref="NoSolutionException">There is no steady state.</exception>
    public LinearPolicy SteadyPolicy => field ??= new SteadyStateSolution(new(this)).Policy;

    /// <summary>U⁻ᵀNᵀ, where NᵀΣ1N = UᵀU: the allowed portfolios, made uncorrelated and of variance 1.</summary>
    private Dense FindRoot()
    {
        var d = StockCount;
        var allowed = IsNeutral ? Subspace.OfColumns(Model.Beta).Complement : Dense.Identity(d);
        var n = allowed.Rows;
        using var work = new Workspace(3, d, d);
        var covariance = work[0].Slice(0, n, 0, n);
        if (IsNeutral)
        {
            var withStocks = work[1].SliceRows(0, n).SetProduct(allowed, Model.Sigma1);
            covariance.SetProduct(withStocks, work[2].Slice(0, d, 0, n).SetTranspose(allowed));
        }
        else
        {
            Model.Sigma1.CopyTo(covariance);
        }

        if (!Cholesky.TryFactor(covariance))
        {
            throw new NoSolutionException(
                NoSolutionKind.IllConditioned,
                "The variance of some market-neutral portfolio is lost in rounding."
            );
        }

        return Cholesky.SolveTransposed(covariance, allowed);
    }
}
