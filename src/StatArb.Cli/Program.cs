using System.Runtime.InteropServices;
using StatArb.Cli;

// The first Ctrl+C asks the work to stop, so that no file is left half written. A second one ends the process.
using var stop = new CancellationTokenSource();
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

// The tool flushes this itself, where it can report a full disk.
var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
var isWatched = !Console.IsErrorRedirected && !Console.IsOutputRedirected;
return Tool.Run(args, new Terminal(output, Console.Error, ShowsProgress: isWatched, stop.Token));
