namespace StatArb.Core.Tests.Fixtures;

/// <summary>Keeps each report of progress, at once and in order.</summary>
internal sealed class Recorder : List<double>, IProgress<double>
{
    public void Report(double value) => Add(value);
}
