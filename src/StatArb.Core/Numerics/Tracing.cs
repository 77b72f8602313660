using System.Diagnostics;

namespace StatArb.Core.Numerics;

/// <summary>
/// The main stages of the work, as activities that a host can listen to. Without a listener each is null.
/// </summary>
internal static class Tracing
{
    private static readonly ActivitySource Source = new("StatArb");

    /// <summary>Starts a stage, which lasts until it is disposed.</summary>
    public static Activity? Start(string stage) => Source.StartActivity($"statarb.{stage}");

    /// <summary>Says how large a stage's work is.</summary>
    public static Activity Count(this Activity activity, string what, int count) =>
        activity.SetTag($"statarb.{what}", count);
}
