using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

namespace StatArb.Core.Solvers;

/// <summary>
/// The ordinary differential equations to which the HJB equation reduces, written for X = C/γ, y = b/γ and a/γ. These
/// stay of order 1 as γ → 0, so log utility is no special case and a tiny γ loses no digits. With τ the time to the
/// horizon, G = −γQ and H = P/γ:
/// <code>
/// dX/dτ     = AᵀX + XA − XGX + H
/// dy/dτ     = (A − GX)ᵀy + Xf − h/γ
/// d(a/γ)/dτ = −¼yᵀGy + ½fᵀy + μᵀMμ/(2(1 − γ)) + tr(Σ3X) + r
/// </code>
/// All are held for the spreads U⁻ᵀz, where Σ3 = UᵀU. Their covariance is I, so stocks that move nearly as one make the
/// equations badly scaled, which balancing mends, instead of nearly singular.
/// </summary>
internal sealed class HjbSystem
{
    /// <summary>
    /// The constant spread of <see cref="Flow"/> is 1/Border. Nothing feeds back from it, so its unit is free, and this
    /// one keeps the drifts out of every norm that sets a step.
    /// </summary>
    public const double Border = 1.0 / (1L << 60);

    private readonly double[] _f,
        _h;
    private readonly double _premium;

    public HjbSystem(ControlProblem problem)
    {
        var (model, d, root) = (problem.Model, problem.StockCount, problem.Root);
        var (tolerance, k) = (1 / (1 - problem.Gamma), problem.Gamma / (1 - problem.Gamma));
        using var work = new Workspace(5, d, d);
        var factor = model.Sigma3.CopyTo(work[0]);
        Problem = problem;
        Whitening = Cholesky.TryFactor(factor)
            ? Cholesky.SolveTransposed(factor, Dense.Identity(d))
            : throw new NoSolutionException(
                NoSolutionKind.IllConditioned,
                "The variance of some combination of the spreads is lost in rounding."
            );

        // F's portfolios are uncorrelated, with variance 1. These are their correlations with the spreads, and their
        // drifts.
        var speeds = work[1].SetTranspose(factor).Scale(model.Delta, []);
        var crossed = work[2].SliceRows(0, root.Rows).SetProduct(root, model.Sigma2);
        var correlations = work[3].SliceRows(0, root.Rows).SetProduct(crossed, work[0].SetTranspose(Whitening));
        var (slopes, drifts) = (work[4].SliceRows(0, root.Rows).SetProduct(root, speeds), root * model.Mu);

        Hedge = new Dense(d, d).AddTransposeProduct(tolerance, root, correlations);
        Q = new Dense(d, d).AddTransposeProduct(2 * k, correlations, correlations).AddToDiagonal(2).Symmetrize();
        Equation = new(
            new Dense(d, d).AddProduct(-1, Whitening, speeds).AddTransposeProduct(-k, correlations, slopes),
            -problem.Gamma * Q,
            new Dense(d, d).AddTransposeProduct(tolerance / 2, slopes, slopes).Symmetrize()
        );

        var pull = new double[d];
        for (var i = 0; i < d; i++)
        {
            pull[i] = 2 * model.Delta[i] * model.Theta[i];
        }

        (_f, _h, _premium) = (
            Whitening * pull,
            slopes.TransposeTimes(drifts),
            tolerance / 2 * Vectors.Dot(drifts, drifts)
        );
        Vectors.AddScaled(2 * k, correlations.TransposeTimes(drifts), _f);
        Vectors.Scale(tolerance, _h);
    }

    public ControlProblem Problem { get; }

    /// <summary>U⁻ᵀ.</summary>
    public Dense Whitening { get; }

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
        var x = Limit();
        using var work = new Workspace(1, x.Rows, x.Rows);
        var inverse = Equation.ClosedLoop(x, work[0]);
        if (!GaussJordan.TryInvert(inverse))
        {
            throw new NoSolutionException(
                NoSolutionKind.IllConditioned,
                "No steady state was found: A + QC is singular to working precision."
            );
        }

        var forcing = (double[])_h.Clone();
        Vectors.AddScaled(-1, x * _f, forcing);
        var y = inverse.TransposeTimes(forcing);
        var growth = (0.5 * Vectors.Dot(_f, y)) - (0.25 * Vectors.Dot(y, Equation.G * y)) + _premium + x.Trace();
        return (x, y, growth + Problem.Model.Rate);
    }

    /// <summary>
    /// The flow in τ of [[X, y/2], [yᵀ/2, s]], with its last row and column times <see cref="Border"/>. With a constant
    /// as one more spread, the three equations are a single Riccati equation, in which s is a/γ less its
    /// <see cref="Accrual"/>.
    /// </summary>
    /// <exception cref="NoSolutionException">X blows up by the horizon.</exception>
    public RiccatiFlow Flow(double horizon)
    {
        var d = Problem.StockCount;
        Dense a = Bordered(Equation.A),
            h = Bordered(Equation.Q);
        for (var i = 0; i < d; i++)
        {
            a[i, d] = Border / 2 * _f[i];
            h[i, d] = h[d, i] = -Border / 2 * _h[i];
        }

        h[d, d] = Border * Border * _premium;
        try
        {
            return new(
                new(a, Bordered(Equation.G), h),
                new(d + 1, d + 1),
                horizon,
                Problem.Gamma > 0 ? Poles.Above : Poles.None
            );
        }
        catch (NoSolutionException cause) when (cause.BlowUpTime is { } time)
        {
            throw new NoSolutionException(
                cause.Kind,
                Invariant(
                    $"For gamma = {Problem.Gamma}, expected utility is infinite at horizons of {time:G6} years or more."
                ),
                time
            );
        }
    }

    /// <summary>∫ (tr(Σ3X) + r) dτ: the part of a/γ that has no closed form.</summary>
    public double Accrual(RiccatiFlow flow, double remaining) =>
        flow.Integrate(Bordered(Dense.Identity(Problem.StockCount)), remaining) + (Problem.Model.Rate * remaining);

    /// <summary>C, for the model's own spreads.</summary>
    public Matrix<double> ToC(Dense x) =>
        new Dense(x.Rows, x.Rows).AddTransposeProduct(Problem.Gamma, Whitening, x * Whitening).Symmetrize().ToMatrix();

    /// <summary>b, for the model's own spreads.</summary>
    public Vector<double> ToB(double[] y) => Problem.Gamma * Vector<double>.Build.Dense(Whitening.TransposeTimes(y));

    /// <summary>The myopic policy plus the hedging demand for this X and y.</summary>
    public LinearPolicy OptimalPolicy(Dense x, double[] y) =>
        AddHedge([.. Problem.Intercept], Problem.Gain.Copy(), x, y);

    public LinearPolicy HedgingDemand(Dense x, double[] y) =>
        AddHedge(new double[y.Length], new(y.Length, y.Length), x, y);

    private static Dense Bordered(Dense matrix)
    {
        var result = new Dense(matrix.Rows + 1, matrix.Rows + 1);
        matrix.CopyTo(result.Slice(0, matrix.Rows, 0, matrix.Rows));
        return result;
    }

    private Dense Limit()
    {
        try
        {
            return StabilizingRoot.Find(Equation);
        }
        catch (NoSolutionException cause)
        {
            if (Problem.Gamma > 0)
            {
                // As a rule X blows up, and then the flow throws with the time, which says more.
                Flow(1e6 / Problem.Model.Delta.Min());
            }

            throw new NoSolutionException(
                cause.Kind,
                Invariant($"No steady state was found for gamma = {Problem.Gamma}. {cause.Message}")
            );
        }
    }

    private LinearPolicy AddHedge(double[] intercept, Dense gain, Dense x, double[] y)
    {
        using var work = new Workspace(1, x.Rows, x.Rows);
        Vectors.AddScaled(Problem.Gamma, Hedge * y, intercept);
        return new(intercept, gain.AddProduct(2 * Problem.Gamma, Hedge, work[0].SetProduct(x, Whitening)));
    }
}
