using System.Runtime.ExceptionServices;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>Runs the steps of one long job on a fixed number of threads, with progress and cancellation.</summary>
/// <param name="threads">Null for one on each processor.</param>
/// <param name="total">The steps in all the calls to <see cref="For"/>.</param>
/// <param name="progress">Hears the fraction done, never decreasing, at each whole percent.</param>
/// <param name="cancellation">Checked before every step.</param>
internal sealed class Workers(int? threads, long total, IProgress<double>? progress, CancellationToken cancellation)
{
    private readonly object _gate = new();
    private long _done;

    public CancellationToken Cancellation => cancellation;

    /// <summary>
    /// Where steps fail, rethrows the error of the earliest as it is, so that errors too do not depend on the threads.
    /// </summary>
    public void For(int count, Action<int> step)
    {
        var lastTaken = -1;
        var failedAt = int.MaxValue;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            var i = Interlocked.Increment(ref lastTaken);
            for (; i < Math.Min(count, Volatile.Read(ref failedAt)); i = Interlocked.Increment(ref lastTaken))
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    step(i);
                    Advance();
                }
                catch (Exception error)
                {
                    KeepIfEarliest(i, error);
                }
            }
        }

        void KeepIfEarliest(int i, Exception error)
        {
            lock (_gate)
            {
                if (i < failedAt)
                {
                    failedAt = i;
                    failure = ExceptionDispatchInfo.Capture(error);
                }
            }
        }

        var workers = Math.Clamp(Math.Min(threads ?? int.MaxValue, Environment.ProcessorCount), 1, Math.Max(1, count));
        Parallel.For(0, workers, new() { MaxDegreeOfParallelism = workers }, _ => Work());
        failure?.Throw();
    }

    private void Advance()
    {
        lock (_gate)
        {
            if (100 * ++_done / total > 100 * (_done - 1) / total)
            {
                progress?.Report((double)_done / total);
            }
        }
    }
}
