using System.Collections.Concurrent;
using System.Reflection;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Providers.LinearAlgebra;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Solvers;
using StatArb.Core.Tests.Fixtures;

namespace StatArb.Core.Tests.Numerics;

/// <summary>A provider that records its calls, and passes them to the managed one, stands in for MKL.</summary>
[NonParallelizable]
public class NativeProviderTests
{
    private const string Multiply = nameof(ILinearAlgebraProvider.MatrixMultiplyWithUpdate);
    private const string Factor = nameof(ILinearAlgebraProvider.CholeskyFactor),
        Invert = nameof(ILinearAlgebraProvider.LUInverse);

    [Test]
    public void A_large_fit_and_a_large_solve_go_to_the_provider_and_agree()
    {
        var returns = new SimulatedMarket(
            new()
            {
                Stocks = 200,
                Days = 180,
                CointegratedShare = 1,
                MeanDelta = 80,
            }
        ).Prices.Returns();
        var estimator = new SpreadModelEstimator { MaxStocks = 130 };
        var ours = estimator.Fit(returns);

        var (theirs, fitCalls) = Recorded(() => estimator.Fit(returns));
        var (solution, solveCalls) = Recorded(() => Hjb.SolveSteadyState(ours.Model, -70));

        Assert.That(fitCalls, Does.Contain(Multiply).And.Contain(Factor));
        Assert.That(solveCalls, Does.Contain(Multiply).And.Contain(Invert));
        Assert.That(theirs.Tickers, Is.EqualTo(ours.Tickers).And.Count.EqualTo(130));
        Matrices.AssertClose(theirs.Model.Sigma1, ours.Model.Sigma1, 1e-8);
        Matrices.AssertClose(solution.C, Hjb.SolveSteadyState(ours.Model, -70).C, 1e-9);
    }

    [TestCase(15, false)]
    [TestCase(128, true)]
    public void Only_a_large_Riccati_equation_has_its_inverses_done_by_the_provider(int n, bool routed)
    {
        var identity = Matrix<double>.Build.DenseIdentity(n);
        var a = (Matrices.Gaussian(n, n, new Random(n)) / n) - identity;

        var (x, calls) = Recorded(() => Riccati.SolveContinuous(a, identity, identity).X);

        Matrices.AssertClose(x, Riccati.SolveContinuous(a, identity, identity).X, 1e-12);
        Assert.That(calls.Contains(Invert), Is.EqualTo(routed));
    }

    [Test]
    public void Small_work_stays_in_our_kernels() =>
        Assert.That(
            Recorded(() => Fixture.Small.Estimator.Fit(Fixture.Market.Returns())).Calls,
            Has.None.EqualTo(Multiply).And.None.EqualTo(Factor)
        );

    private static (T Result, string[] Calls) Recorded<T>(Func<T> work)
    {
        var (before, proxy) = (LinearAlgebraControl.Provider, DispatchProxy.Create<ILinearAlgebraProvider, Recorder>());
        LinearAlgebraControl.Provider = proxy;
        try
        {
            return (work(), [.. ((Recorder)proxy).Calls.Distinct()]);
        }
        finally
        {
            LinearAlgebraControl.Provider = before;
        }
    }

    public class Recorder : DispatchProxy
    {
        public ConcurrentQueue<string> Calls { get; } = [];

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
        {
            Calls.Enqueue(targetMethod!.Name);
            return targetMethod.Invoke(
                ManagedLinearAlgebraProvider.Instance,
                BindingFlags.DoNotWrapExceptions,
                null,
                args,
                null
            );
        }
    }
}
