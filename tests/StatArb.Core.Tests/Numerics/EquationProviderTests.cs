using System.Reflection;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Providers.LinearAlgebra;
using StatArb.Core.Numerics;
using static StatArb.Tests.Support.Matrices;

namespace StatArb.Core.Tests.Numerics;

[NonParallelizable]
public class EquationProviderTests
{
    [TestCase(15, false)]
    [TestCase(128, true)]
    public void Large_inverses_go_to_a_provider_that_is_not_the_managed_one(int n, bool routed)
    {
        var identity = Matrix<double>.Build.DenseIdentity(n);
        var a = (Gaussian(n, n, new Random(n)) / n) - identity;
        var expected = Riccati.SolveContinuous(a, identity, identity).X;

        var (original, provider) = (LinearAlgebraControl.Provider, DispatchProxy.Create<ILinearAlgebraProvider, Recorder>());
        LinearAlgebraControl.Provider = provider;
        try
        {
            AssertClose(Riccati.SolveContinuous(a, identity, identity).X, expected, 1e-12);
            Assert.That(((Recorder)provider).Calls.Contains(nameof(provider.LUInverse)), Is.EqualTo(routed));
        }
        finally
        {
            LinearAlgebraControl.Provider = original;
        }
    }

    /// <summary>Stands in for a native provider: notes each call, and passes it to the managed one.</summary>
    public class Recorder : DispatchProxy
    {
        public HashSet<string> Calls { get; } = [];

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
        {
            Calls.Add(targetMethod!.Name);
            return targetMethod.Invoke(ManagedLinearAlgebraProvider.Instance, args);
        }
    }
}
