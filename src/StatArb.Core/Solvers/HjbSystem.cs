using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Solvers;

/// <summary>
/// The ordinary differential equations to which the HJB equation reduces, written for X = C/γ, y = b/γ and a/γ. These stay of
/// order 1 as γ → 0, so log utility is no special case and a tiny γ loses no digits. With τ the time to the horizon, G = −γQ
/// and H = P/γ:
/// <code>
/// dX/dτ     = AᵀX + XA − XGX + H
/// dy/dτ     = (A − GX)ᵀy + Xf − h/γ
/// d(a/γ)/dτ = −¼yᵀGy + ½fᵀy + μᵀMμ/(2(1 − γ)) + tr(Σ3X) + r
/// </code>
/// </summary>
internal sealed class HjbSystem
{
    private readonly double[] _f, _h;
    private readonly double _premium;

    public HjbSystem(Investor investor)
    {
        var (model, gamma, d) = (investor.Model, investor.Gamma, investor.StockCount);
        Investor = investor;
        var whitened = investor.Root * model.Sigma2;
        Hedge = new Dense(d, d).AddTransposeProduct(1 / (1 - gamma), investor.Root, whitened);
        Q = (2 * model.Sigma3).AddTransposeProduct(2 * (gamma / (1 - gamma)), whitened, whitened).Symmetrize();

        var a = new Dense(d, d).AddTransposeProduct(gamma, model.Sigma2, investor.Gain);
        (_f, _h) = (model.Sigma2.TransposeTimes(investor.Intercept), new double[d]);
        for (var i = 0; i < d; i++)
        {
            a[i, i] -= model.Delta[i];
            _f[i] = 2 * ((gamma * _f[i]) + (model.Delta[i] * model.Theta[i]));
            _h[i] = model.Delta[i] * investor.Intercept[i];
        }

        _premium = 0.5 * Vectors.Dot(model.Mu, investor.Intercept);
        Equation = new(a, -gamma * Q, (-0.5 * investor.Gain).Scale(model.Delta, []).Symmetrize());
    }

    public Investor Investor { get; }

    /// <summary>MΣ2/(1 − γ): the hedging demand is this times 2Cz + b.</summary>
    public Dense Hedge { get; }

    /// <summary>The paper's Q.</summary>
    public Dense Q { get; }

    /// <summary>A, G and H.</summary>
    public RiccatiEquation Equation { get; }

    /// <summary>The limits of X, y and d(a/γ)/dτ.</summary>
    /// <exception cref="NoSolutionException">X has no limit.</exception>
    public (Dense X, double[] Y, double GrowthRate) SteadyState()
    {
        var x = StabilizingRoot.Find(Equation);
        if (Investor.Gamma > 0 && !IsLimitFromZero(x))
        {
            throw new NoSolutionException(NoSolutionKind.BlowUp, "The stabilising root is not positive semi-definite, so C never reaches it from 0.");
        }

        var inverse = Equation.ClosedLoop(x);
        if (!GaussJordan.TryInvert(inverse))
        {
            throw new NoSolutionException(NoSolutionKind.IllConditioned, "A + QC is singular to working precision.");
        }

        var forcing = (double[])_h.Clone();
        Vectors.AddScaled(-1, x * _f, forcing);
        var y = inverse.TransposeTimes(forcing);
        var growth = (0.5 * Vectors.Dot(_f, y)) - (0.25 * Vectors.Dot(y, Equation.G * y)) + _premium + Investor.Model.Sigma3.Inner(x);
        return (x, y, growth + Investor.Model.Rate);
    }

    /// <summary>
    /// The flow in τ of [[X, y/2], [yᵀ/2, s]]. With a constant 1 as one more spread, the three equations are a single Riccati
    /// equation, in which s is a/γ less its <see cref="Accrual"/>.
    /// </summary>
    /// <exception cref="NoSolutionException">X blows up by the horizon.</exception>
    public RiccatiFlow Flow(double horizon)
    {
        var d = Investor.StockCount;
        Dense a = Bordered(Equation.A), h = Bordered(Equation.Q);
        for (var i = 0; i < d; i++)
        {
            (a[i, d], h[i, d], h[d, i]) = (_f[i] / 2, -_h[i] / 2, -_h[i] / 2);
        }

        h[d, d] = _premium;
        return new(new(a, Bordered(Equation.G), h), new(d + 1, d + 1), horizon, Investor.Gamma > 0 ? Poles.Above : Poles.None);
    }

    /// <summary>∫ (tr(Σ3X) + r) dτ: the part of a/γ that has no closed form.</summary>
    public double Accrual(RiccatiFlow flow, double remaining) =>
        flow.Integrate(Bordered(Investor.Model.Sigma3), remaining) + (Investor.Model.Rate * remaining);

    /// <summary>The myopic policy plus the hedging demand for this X and y.</summary>
    public LinearPolicy OptimalPolicy(Dense x, double[] y) => AddHedge([.. Investor.Intercept], Investor.Gain.Copy(), x, y);

    public LinearPolicy HedgingDemand(Dense x, double[] y) => AddHedge(new double[y.Length], new(y.Length, y.Length), x, y);

    private static Dense Bordered(Dense matrix)
    {
        var result = new Dense(matrix.Rows + 1, matrix.Rows + 1);
        matrix.CopyTo(result.Slice(0, matrix.Rows, 0, matrix.Rows));
        return result;
    }

    /// <summary>X rises from 0, so it tends to the stabilising root exactly when that root lies above 0.</summary>
    private static bool IsLimitFromZero(Dense x) => x.FrobeniusNorm() is var size && (size == 0 || Cholesky.TryFactor(x.Copy().AddToDiagonal(1e-9 * size)));

    private LinearPolicy AddHedge(double[] intercept, Dense gain, Dense x, double[] y)
    {
        Vectors.AddScaled(Investor.Gamma, Hedge * y, intercept);
        return new(intercept, gain.AddProduct(2 * Investor.Gamma, Hedge, x));
    }
}
