using System.Collections.Concurrent;
using System.Numerics;
using System.Reflection;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace StatArb.Core.Tests.Numerics;

/// <summary>
/// A Math.NET provider on the system's OpenBLAS, which stands in for MKL in tests and benchmarks. It does real
/// products, Cholesky factorisations, inverses and symmetric eigenproblems, and leaves the rest to the managed
/// provider. It fails as Math.NET's native providers do: they call LAPACKE, which refuses NaN as an invalid parameter.
/// </summary>
public class OpenBlasProvider : DispatchProxy
{
    private const string Library = "libopenblas.so.0";
    private const int ColumnMajor = 102;
    private const byte Lower = (byte)'L';
    private const byte WithVectors = (byte)'V';

    private static readonly string[] LapackRoutines = ["LU", "QR", "ThinQR", "SingularValue", "Svd", "Eigen"];

    public static bool IsInstalled { get; } = NativeLibrary.TryLoad(Library, out _);

    /// <summary>The processor for which OpenBLAS chose its kernels.</summary>
    public static string? Kernels => Marshal.PtrToStringAnsi(openblas_get_corename());

    /// <summary>How often each of the provider's methods was called.</summary>
    public ConcurrentDictionary<string, int> Calls { get; } = new();

    /// <summary>A provider that works on the calling thread alone.</summary>
    public static ILinearAlgebraProvider Create()
    {
        openblas_set_num_threads(1);
        return Create<ILinearAlgebraProvider, OpenBlasProvider>();
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        var name = targetMethod!.Name;
        Calls.AddOrUpdate(name, 1, (_, count) => count + 1);
        if (LapackRoutines.Any(routine => name.StartsWith(routine, StringComparison.Ordinal)))
        {
            RefuseNaN(args!.OfType<double[]>().FirstOrDefault() ?? []);
        }

        switch (name)
        {
            case nameof(ILinearAlgebraProvider.MatrixMultiplyWithUpdate) when args![3] is double[]:
                Multiply(args);
                return null;
            case nameof(ILinearAlgebraProvider.CholeskyFactor) when args is [double[] matrix, int order]:
                Factor(matrix, order);
                return null;
            case nameof(ILinearAlgebraProvider.LUInverse) when args is [double[] matrix, int order]:
                Invert(matrix, order);
                return null;
            case nameof(ILinearAlgebraProvider.EigenDecomp) when args is [true, int order, double[] matrix, ..]:
                Decompose(matrix, order, (double[])args[3]!, (Complex[])args[4]!, (double[])args[5]!);
                return null;
            default:
                var managed = ManagedLinearAlgebraProvider.Instance;
                return targetMethod.Invoke(managed, BindingFlags.DoNotWrapExceptions, null, args, null);
        }
    }

    private static void RefuseNaN(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (double.IsNaN(value))
            {
                throw new InvalidParameterException(4);
            }
        }
    }

    private static void Multiply(object?[] args)
    {
        T Argument<T>(int position) => (T)args[position]!;
        var transposeA = Argument<Transpose>(0);
        var transposeB = Argument<Transpose>(1);
        var rowsA = Argument<int>(4);
        var columnsA = Argument<int>(5);
        var rowsB = Argument<int>(7);
        var columnsB = Argument<int>(8);

        var m = transposeA == Transpose.DontTranspose ? rowsA : columnsA;
        var k = transposeA == Transpose.DontTranspose ? columnsA : rowsA;
        var n = transposeB == Transpose.DontTranspose ? columnsB : rowsB;
        var depthOfB = transposeB == Transpose.DontTranspose ? rowsB : columnsB;
        var c = Argument<double[]>(10);
        if (c.Length != m * n || k != depthOfB)
        {
            throw new ArgumentException("The shapes do not match.");
        }

        var alpha = Argument<double>(2);
        var beta = Argument<double>(9);
        var a = Argument<double[]>(3);
        var b = Argument<double[]>(6);
        cblas_dgemm(ColumnMajor, transposeA, transposeB, m, n, k, alpha, a, rowsA, b, rowsB, beta, c, m);
    }

    private static void Factor(double[] matrix, int order)
    {
        for (var j = 0; j < order; j++)
        {
            var column = matrix.AsSpan(j * order, order);
            column[..j].Clear();
            RefuseNaN(column[j..]);
        }

        dpotrf_(Lower, order, matrix, order, out var info, 1);
        if (info != 0)
        {
            throw new ArgumentException("The matrix is not positive definite.");
        }
    }

    private static void Invert(double[] matrix, int order)
    {
        var pivots = new int[order];
        dgetrf_(order, order, matrix, order, pivots, out var info);
        if (info != 0)
        {
            throw new SingularUMatrixException(info);
        }

        RefuseNaN(matrix);
        var work = new double[64 * order];
        dgetri_(order, matrix, order, pivots, work, work.Length, out _);
    }

    private static void Decompose(double[] matrix, int order, double[] vectors, Complex[] values, double[] diagonal)
    {
        matrix.CopyTo(vectors, 0);
        var real = new double[order];
        var work = new double[64 * order];
        dsyev_(WithVectors, Lower, order, vectors, order, real, work, work.Length, out var info, 1, 1);
        if (info != 0)
        {
            throw new NonConvergenceException();
        }

        for (var i = 0; i < order; i++)
        {
            values[i] = real[i];
            diagonal[(i * order) + i] = real[i];
        }
    }

    [DllImport(Library)]
    private static extern nint openblas_get_corename();

    [DllImport(Library)]
    private static extern void openblas_set_num_threads(int count);

    [DllImport(Library)]
    private static extern void cblas_dgemm(
        int layout,
        Transpose transposeA,
        Transpose transposeB,
        int m,
        int n,
        int k,
        double alpha,
        double[] a,
        int strideA,
        double[] b,
        int strideB,
        double beta,
        double[] c,
        int strideC
    );

    // Fortran takes everything by reference, and then the length of each string.
    [DllImport(Library)]
    private static extern void dpotrf_(
        in byte triangle,
        in int n,
        double[] a,
        in int stride,
        out int info,
        nint length
    );

    [DllImport(Library)]
    private static extern void dgetrf_(in int m, in int n, double[] a, in int stride, int[] pivots, out int info);

    [DllImport(Library)]
    private static extern void dgetri_(
        in int n,
        double[] a,
        in int stride,
        int[] pivots,
        double[] work,
        in int workLength,
        out int info
    );

    [DllImport(Library)]
    private static extern void dsyev_(
        in byte job,
        in byte triangle,
        in int n,
        double[] a,
        in int stride,
        double[] values,
        double[] work,
        in int workLength,
        out int info,
        nint jobLength,
        nint triangleLength
    );
}
