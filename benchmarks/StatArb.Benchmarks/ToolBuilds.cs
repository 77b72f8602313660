using System.ComponentModel;
using System.Formats.Tar;

namespace StatArb.Benchmarks;

/// <summary>Builds the tool from the repository that holds this program. Each method gives a StatArb.Cli.dll.</summary>
internal static class ToolBuilds
{
    private const string FirstRelease = "9ed97cd";

    /// <summary>Release 1.0.0, from the history; null where that cannot be built.</summary>
    public static string? TryFirstRelease(string folder) =>
        Try("Release 1.0.0 is left out; name a build of it with --baseline.", () =>
        {
            var archive = Path.Combine(folder, "release.tar");
            var source = Directory.CreateDirectory(Path.Combine(folder, "release")).FullName;
            Shell.Run("git", ["-C", Root(), "archive", "--output", archive, FirstRelease]);
            TarFile.ExtractToDirectory(archive, source, overwriteFiles: true);
            return Publish(source, Path.Combine(folder, "release-bin"), []);
        });

    /// <summary>
    /// Today's tool as it is installed, precompiled for this platform; failing that, the portable one.
    /// </summary>
    public static string Current(string folder)
    {
        string[] settings =
        [
            "--use-current-runtime",
            "--no-self-contained",
            "-p:PublishReadyToRun=true",
            "--artifacts-path",
            Path.Combine(folder, "tool-build"),
        ];
        var precompiled = Try("The portable tool is timed, not the precompiled one.", () =>
            Publish(Root(), Path.Combine(folder, "tool-bin"), settings)
        );
        return precompiled ?? Shell.Tool;
    }

    private static string Root() =>
        Shell.Run("git", ["-C", AppContext.BaseDirectory, "rev-parse", "--show-toplevel"]).Trim();

    private static string Publish(string root, string output, string[] settings)
    {
        var project = Path.Combine(root, "src", "StatArb.Cli");
        string[] quickly = ["--disable-build-servers", "-p:RunAnalyzers=false"];
        Shell.Run("dotnet", ["publish", project, "-c", "Release", "-o", output, .. quickly, .. settings]);
        return Path.Combine(output, "StatArb.Cli.dll");
    }

    private static string? Try(string otherwise, Func<string> build)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            Console.Error.WriteLine($"{otherwise} {error.Message}");
            return null;
        }
    }
}
