using PuppeteerSharp;

namespace StatArb.Reporting.Tests;

/// <summary>The headless browser found on PATH. None is ever downloaded.</summary>
internal static class Chromium
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string[] Flags =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    public static string? Executable { get; } =
        (
            from name in Names
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                Path.PathSeparator,
                StringSplitOptions.RemoveEmptyEntries
            )
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    /// <summary>Starts it with a fresh profile. Its sandbox refuses to run as root.</summary>
    public static Task<IBrowser> LaunchAsync() =>
        Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Executable,
                Headless = true,
                Pipe = true,
                Timeout = 120_000,
                Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
            }
        );
}
