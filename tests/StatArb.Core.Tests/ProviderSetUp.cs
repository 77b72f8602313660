using MathNet.Numerics.Providers.LinearAlgebra;
using StatArb.Core.Numerics.Kernels;
using StatArb.Core.Tests.Numerics;

namespace StatArb.Core.Tests;

/// <summary>
/// With STATARB_TEST_PROVIDER=openblas, every test hands all its matrices, however small, to OpenBLAS.
/// </summary>
[SetUpFixture]
public class ProviderSetUp
{
    public static bool IsAskedFor => Environment.GetEnvironmentVariable("STATARB_TEST_PROVIDER") == "openblas";

    [OneTimeSetUp]
    public void UseTheProvider()
    {
        if (IsAskedFor)
        {
            LinearAlgebraControl.Provider = OpenBlasProvider.Create();
            NativeProvider.Sizes = HandOverSizes.Everything;
        }
    }

    [OneTimeTearDown]
    public void CheckThatItRan()
    {
        if (IsAskedFor)
        {
            var calls = ((OpenBlasProvider)LinearAlgebraControl.Provider).Calls;
            Assert.That(calls.Keys, Does.Contain(nameof(ILinearAlgebraProvider.CholeskyFactor)));
        }
    }
}
