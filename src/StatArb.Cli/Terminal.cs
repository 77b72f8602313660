using Spectre.Console;

namespace StatArb.Cli;

/// <summary>Where a command talks to its user.</summary>
/// <param name="Output">Results, and nothing else.</param>
/// <param name="Error">Messages about them.</param>
/// <param name="ShowsProgress">Whether someone is watching a screen.</param>
/// <param name="Cancellation">Set by Ctrl+C.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    /// <summary>Runs long work, under a progress bar that vanishes afterwards.</summary>
    public T Track<T>(string label, Func<IProgress<double>?, T> work) =>
        ShowsProgress ? WithBar(label, work) : work(null);

    /// <summary>Prints a result at once, ahead of whatever slow thing comes next.</summary>
    public void Show(object result)
    {
        Output.WriteLine(result);
        Output.Flush();
    }

    private T WithBar<T>(string label, Func<IProgress<double>?, T> work) =>
        AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(Error) })
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context => work(context.AddTask(label, maxValue: 1)));
}
