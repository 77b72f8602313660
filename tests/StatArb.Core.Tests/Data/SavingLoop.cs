using System.Diagnostics;
using System.Runtime.InteropServices;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

/// <summary>This assembly as a program that saves without end, and the means to start it.</summary>
internal static class SavingLoop
{
    public const int Failed = 7;

    /// <summary>
    /// Saves the contents of the later files under the first name, in turn. It writes a byte to standard output as each
    /// save begins, and ends should a save fail or a minute pass.
    /// </summary>
    public static int Main(string[] paths)
    {
        using var output = Console.OpenStandardOutput();
        var deadline = Environment.TickCount64 + 60_000;
        for (var turn = 0; paths.Length > 1 && Environment.TickCount64 < deadline; turn++)
        {
            var content = File.ReadAllBytes(paths[1 + (turn % (paths.Length - 1))]);
            try
            {
                AtomicFile.Write(paths[0], stream =>
                {
                    output.WriteByte(1);
                    WriteInPieces(content, stream);
                });
            }
            catch (SystemException)
            {
                return Failed;
            }
        }

        return 0;
    }

    /// <param name="paths">The arguments of <see cref="Main"/>.</param>
    /// <param name="shellSetup">Commands for a Unix shell to run before it becomes the program.</param>
    public static Process Start(string[] paths, string? shellSetup = null)
    {
        var name = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        var host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", name));
        string[] shell = shellSetup is null ? [] : ["/bin/sh", "-c", $"{shellSetup}; exec \"$@\"", "sh"];
        string[] command = [.. shell, host, typeof(SavingLoop).Assembly.Location, .. paths];
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true };

        // These make it start sooner, leave no debugger's pipes behind, and need no large file of the runtime's own.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        start.Environment["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";
        return Process.Start(start)!;
    }

    /// <summary>Returns once the process has begun this many more saves.</summary>
    public static void AwaitSaves(Process process, int count) =>
        process.StandardOutput.BaseStream.ReadExactly(new byte[count]);

    // Many small writes keep the process inside a save for most of its time.
    private static void WriteInPieces(byte[] content, Stream stream)
    {
        for (var start = 0; start < content.Length; start += 16)
        {
            stream.Write(content, start, Math.Min(16, content.Length - start));
            stream.Flush();
        }
    }
}
