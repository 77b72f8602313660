using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Models;
using StatArb.Core.Solvers;

namespace StatArb.Core.Tests.Solvers;

/// <summary>The equations as they are written down, in plain Math.NET, sharing no code with the solvers.</summary>
internal sealed class Textbook
{
    private readonly SpreadModel _model;
    private readonly double _gamma;

    public Textbook(SpreadModel model, double gamma, Constraint constraint)
    {
        (_model, _gamma) = (model, gamma);
        var (d, k, delta) = (
            model.StockCount,
            gamma / (1 - gamma),
            Matrix<double>.Build.DenseOfDiagonalVector(model.Delta)
        );
        Allowed = Matrix<double>.Build.DenseIdentity(d);
        if (constraint == Constraint.MarketNeutral && model.FactorCount > 0)
        {
            var svd = model.Beta.Svd();
            var rank = svd.S.Count(value => value > 1e-10 * svd.S[0]);
            Allowed = rank < d ? svd.U.SubMatrix(0, d, rank, d - rank) : Matrix<double>.Build.Dense(d, 0);
        }

        M =
            Allowed.ColumnCount == 0
                ? 0 * delta
                : Allowed * (Allowed.Transpose() * model.Sigma1 * Allowed).Solve(Allowed.Transpose());
        var cross = model.Sigma2.Transpose() * M;
        (Q, A, P) = (
            (2 * k * cross * model.Sigma2) + (2 * model.Sigma3),
            (-k * cross * delta) - delta,
            k / 2 * delta * M * delta
        );
        (F, H) = ((2 * k * cross * model.Mu) + (2 * delta * model.Theta), k * delta * M * model.Mu);
    }

    /// <summary>Its columns span the portfolios allowed.</summary>
    public Matrix<double> Allowed { get; }

    public Matrix<double> M { get; }

    public Matrix<double> Q { get; }

    public Matrix<double> A { get; }

    public Matrix<double> P { get; }

    public Vector<double> F { get; }

    public Vector<double> H { get; }

    public State Slope(State s) =>
        new(
            (0.25 * s.B * (Q * s.B))
                + (0.5 * F * s.B)
                + (_gamma / (1 - _gamma) / 2 * _model.Mu * (M * _model.Mu))
                + (_model.Sigma3 * s.C).Trace()
                + (_model.Rate * _gamma),
            (((s.C * Q) + A.Transpose()) * s.B) + (s.C * F) - H,
            (A.Transpose() * s.C) + (s.C * A) + (s.C * Q * s.C) + P
        );

    /// <summary>The classical Runge–Kutta method, from zero.</summary>
    public State Integrate(double span, int steps)
    {
        var (s, h) = (new State(0, 0 * F, 0 * Q), span / steps);
        for (var i = 0; i < steps; i++)
        {
            var k1 = Slope(s);
            var k2 = Slope(s.Plus(h / 2, k1));
            var k3 = Slope(s.Plus(h / 2, k2));
            s = s.Plus(h / 6, k1).Plus(h / 3, k2).Plus(h / 3, k3).Plus(h / 6, Slope(s.Plus(h, k3)));
        }

        return s;
    }

    public Vector<double> Weights(Vector<double> b, Matrix<double> c, Vector<double> z) =>
        M * (_model.Mu - _model.Delta.PointwiseMultiply(z) + (_model.Sigma2 * ((2 * c * z) + b))) / (1 - _gamma);

    public sealed record State(double A, Vector<double> B, Matrix<double> C)
    {
        public State Plus(double h, State slope) => new(A + (h * slope.A), B + (h * slope.B), C + (h * slope.C));
    }
}
