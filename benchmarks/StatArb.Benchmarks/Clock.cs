using System.Diagnostics;

namespace StatArb.Benchmarks;

/// <summary>The seconds that some work took, and a few numbers from its result by which to check it.</summary>
internal sealed record Timing(double Seconds, double[] Answer);

internal static class Clock
{
    /// <summary>
    /// The seconds of the fastest call in about this long, and of at least so many. timing.py times in the same way.
    /// </summary>
    public static double Best(Action work, double budget = 2, int atLeast = 3)
    {
        var total = Stopwatch.StartNew();
        var best = double.PositiveInfinity;
        for (var calls = 0; calls < atLeast || total.Elapsed.TotalSeconds < budget; calls++)
        {
            var began = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, (Stopwatch.GetTimestamp() - began) / (double)Stopwatch.Frequency);
        }

        return best;
    }

    /// <summary>As <see cref="Best"/>, with the work's answer.</summary>
    public static Timing Time(Func<double[]> work, double budget = 2, int atLeast = 3)
    {
        double[] answer = [];
        var seconds = Best(() => answer = work(), budget, atLeast);
        return new(seconds, answer);
    }

    /// <summary>
    /// The fastest of each contestant's rounds. They take turns, so that a slow spell of the machine falls on all.
    /// </summary>
    public static Timing[] InTurns(int rounds, params Func<Timing>[] contestants)
    {
        var best = Array.ConvertAll(contestants, contestant => contestant());
        for (var round = 1; round < rounds; round++)
        {
            for (var i = 0; i < contestants.Length; i++)
            {
                var timing = contestants[i]();
                if (timing.Seconds < best[i].Seconds)
                {
                    best[i] = timing;
                }
            }
        }

        return best;
    }

    public static string Show(double seconds) =>
        seconds switch
        {
            >= 0.9995 => $"{seconds:0.00} s",
            >= 0.9995e-3 => $"{seconds * 1e3:G3} ms",
            _ => $"{seconds * 1e6:G3} µs",
        };
}
