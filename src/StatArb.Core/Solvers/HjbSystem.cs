using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Equations;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;
using Complex = System.Numerics.Complex;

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

    // f, h/γ and μᵀMμ/(2(1 − γ)).
    private readonly double[] _f;
    private readonly double[] _h;
    private readonly double _premium;

    public HjbSystem(ControlProblem problem)
    {
        var model = problem.Model;
        var d = problem.StockCount;
        var root = problem.Root;
        var riskTolerance = 1 / (1 - problem.Gamma);
        var k = problem.Gamma / (1 - problem.Gamma);
        Problem = problem;

        using var work = new Workspace(5, d, d);
        var factor = model.Sigma3.CopyTo(work[0]);
        if (!Cholesky.TryFactor(factor))
        {
            throw new NoSolutionException(
                NoSolutionKind.IllConditioned,
                "The variance of some combination of the spreads is lost in rounding."
            );
        }

        Whitening = Cholesky.SolveTransposed(factor, Dense.Identity(d));
        var speeds = work[1].SetTranspose(factor).Scale(model.Delta, []);

        // The root's portfolios are uncorrelated, with variance 1. These are their correlations with the spreads, their
        // drifts at z = 0, and how fast those drifts fall as the spreads rise.
        var covariances = work[2].SliceRows(0, root.Rows).SetProduct(root, model.Sigma2);
        var correlations = work[3].SliceRows(0, root.Rows).SetProduct(covariances, work[0].SetTranspose(Whitening));
        var drifts = root * model.Mu;
        var slopes = work[4].SliceRows(0, root.Rows).SetProduct(root, speeds);

        Hedge = new Dense(d, d).AddTransposeProduct(riskTolerance, root, correlations);
        Q = new Dense(d, d).AddTransposeProduct(2 * k, correlations, correlations).AddToDiagonal(2).Symmetrize();
        var a = new Dense(d, d).AddProduct(-1, Whitening, speeds).AddTransposeProduct(-k, correlations, slopes);
        var h = new Dense(d, d).AddTransposeProduct(riskTolerance / 2, slopes, slopes).Symmetrize();
        Equation = new(a, -problem.Gamma * Q, h);

        var pull = new double[d];
        for (var i = 0; i < d; i++)
        {
            pull[i] = 2 * model.Delta[i] * model.Theta[i];
        }

        _f = Whitening * pull;
        Vectors.AddScaled(2 * k, correlations.TransposeTimes(drifts), _f);
        _h = slopes.TransposeTimes(drifts);
        Vectors.Scale(riskTolerance, _h);
        _premium = riskTolerance / 2 * Vectors.Dot(drifts, drifts);
    }

    public ControlProblem Problem { get; }

    /// <summary>U⁻ᵀ.</summary>
    public Dense Whitening { get; }

    /// <summary>MΣ2/(1 − γ): the hedging demand is this times 2Cz + b.</summary>
    public Dense Hedge { get; }

    /// <summary>Q, for the whitened spreads.</summary>
    public Dense Q { get; }

    /// <summary>A, G and H.</summary>
    public RiccatiEquation Equation { get; }

    /// <summary>The same equations in the paper's own terms.</summary>
    public HjbEquations PaperEquations => field ??= new(Problem);

    /// <summary>The limits of X and y.</summary>
    /// <exception cref="NoSolutionException">X has no limit.</exception>
    public (Dense X, double[] Y) SteadyState()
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
        return (x, inverse.TransposeTimes(forcing));
    }

    /// <summary>d(a/γ)/dτ at this X and y. In the steady state it is the long-run growth rate.</summary>
    public double GrowthRate(Dense x, double[] y)
    {
        var excess = (0.5 * Vectors.Dot(_f, y)) - (0.25 * Vectors.Dot(y, Equation.G * y)) + _premium + x.Trace();
        return excess + Problem.Model.Rate;
    }

    /// <summary>The eigenvalues of R = −(CQ + Aᵀ) at this X, by rising real part.</summary>
    public IReadOnlyList<Complex> REigenvalues(Dense x) =>
        [.. new Modes(Equation.ClosedLoop(x)).Eigenvalues.Select(value => -Complex.Conjugate(value))];

    /// <summary>
    /// The flow in τ of [[X, y/2], [yᵀ/2, s]], with its last row and column times <see cref="Border"/>. With a constant
    /// as one more spread, the three equations are a single Riccati equation, in which s is a/γ less its
    /// <see cref="Accrual"/>.
    /// </summary>
    /// <exception cref="NoSolutionException">X blows up by the horizon.</exception>
    public RiccatiFlow Flow(double horizon)
    {
        var d = Problem.StockCount;
        var a = Bordered(Equation.A);
        var h = Bordered(Equation.Q);
        for (var i = 0; i < d; i++)
        {
            a[i, d] = Border / 2 * _f[i];
            h[i, d] = -Border / 2 * _h[i];
            h[d, i] = h[i, d];
        }

        h[d, d] = Border * Border * _premium;
        var equation = new RiccatiEquation(a, Bordered(Equation.G), h);
        var poles = Problem.Gamma > 0 ? Poles.Above : Poles.None;
        try
        {
            return new(equation, new Dense(d + 1, d + 1), horizon, poles);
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
