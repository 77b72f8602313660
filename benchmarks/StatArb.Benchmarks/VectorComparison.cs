using System.Numerics.Tensors;
using System.Runtime;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Benchmarks;

/// <summary>Our <see cref="Vectors"/> against TensorPrimitives, on a model's rows and on a window's.</summary>
internal static class VectorComparison
{
    private const int Calls = 2000;

    private interface IOperations
    {
        static abstract double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

        static abstract void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y);

        static abstract void Scale(double scale, Span<double> x);
    }

    [Comparison("vectors", Order = 23)]
    public static void AgainstTensorPrimitives(Bench _)
    {
        Table.Start($"{Calls} calls of a vector operation");
        var ourCompiling = Compiling<Ours>();
        var theirCompiling = Compiling<Theirs>();
        Table.Compare("compiling all three, once a process", ourCompiling, "TensorPrimitives", theirCompiling, 1e-12);
        foreach (var length in new[] { 6, 15, 220, 375 })
        {
            Compare("dot product", length, Dot<Ours>, Dot<Theirs>);
            Compare("y += ax", length, AddScaled<Ours>, AddScaled<Theirs>);
            Compare("x *= a", length, Scale<Ours>, Scale<Theirs>);
        }
    }

    private static void Compare(string name, int length, Func<double[], double> ours, Func<double[], double> theirs)
    {
        double[] x = [.. Enumerable.Range(1, length).Select(i => 1.0 / i)];
        var times = Clock.InTurns(
            2,
            () => Clock.Time(() => [ours(x)], budget: 0.3),
            () => Clock.Time(() => [theirs(x)], budget: 0.3)
        );
        Table.Compare($"{name}, length {length}", times[0], "TensorPrimitives", times[1], tolerance: 1e-12);
    }

    /// <summary>Fair only where nothing has called the operations yet: run this comparison alone.</summary>
    private static Timing Compiling<T>()
        where T : IOperations
    {
        double[] x = [.. Enumerable.Range(1, 220).Select(i => 1.0 / i)];
        var before = JitInfo.GetCompilationTime();
        var answer = 0.0;

        // Long enough for the JIT to compile them again, optimised.
        Clock.Best(() => answer = Dot<T>(x) + AddScaled<T>(x) + Scale<T>(x), budget: 2);
        return new((JitInfo.GetCompilationTime() - before).TotalSeconds, [answer]);
    }

    private static double Dot<T>(double[] x)
        where T : IOperations
    {
        var sum = 0.0;
        for (var call = 0; call < Calls; call++)
        {
            sum += T.Dot(x, x);
        }

        return sum;
    }

    private static double AddScaled<T>(double[] x)
        where T : IOperations
    {
        // Several rows in turn, as in a matrix, so that a call does not wait for the last one's result.
        var rows = new double[8 * x.Length];
        for (var call = 0; call < Calls; call++)
        {
            T.AddScaled(0.5, x, rows.AsSpan(call % 8 * x.Length, x.Length));
        }

        return rows[^1];
    }

    private static double Scale<T>(double[] x)
        where T : IOperations
    {
        var rows = new double[8 * x.Length];
        Array.Fill(rows, 1);
        for (var call = 0; call < Calls; call++)
        {
            T.Scale(1.001, rows.AsSpan(call % 8 * x.Length, x.Length));
        }

        return rows[^1];
    }

    private readonly struct Ours : IOperations
    {
        public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Vectors.Dot(x, y);

        public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y) =>
            Vectors.AddScaled(scale, x, y);

        public static void Scale(double scale, Span<double> x) => Vectors.Scale(scale, x);
    }

    private readonly struct Theirs : IOperations
    {
        public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => TensorPrimitives.Dot(x, y);

        public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y) =>
            TensorPrimitives.FusedMultiplyAdd(x, scale, y, y);

        public static void Scale(double scale, Span<double> x) => TensorPrimitives.Multiply(x, scale, x);
    }
}
