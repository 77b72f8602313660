using System.Security.Cryptography;
using System.Text;

namespace StatArb.Reporting.Pages;

/// <summary>
/// The HTML round a page's body: its style, its scripts, and a policy that lets only those run and nothing be fetched.
/// </summary>
internal static class Document
{
    /// <summary>The title and the body are markup, and the data is JSON.</summary>
    public static void Write(TextWriter writer, string title, string body, string data)
    {
        var plotly = Read("plotly.js");
        var script = Read("report.js");
        var policy =
            $"default-src 'none'; script-src {Hash(plotly)} {Hash(script)}; style-src 'unsafe-inline'; "
            + "img-src data: blob:; base-uri 'none'; form-action 'none'";
        writer.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{Read("report.css")}</style>
            </head>
            <body>
            <noscript>The charts need JavaScript. The tables do not.</noscript>
            {body}
            <script type="application/json" id="chart-data">{data}</script>
            <!--
            {Read("THIRD-PARTY-NOTICES.txt")}-->
            <script>{plotly}</script>
            <script>{script}</script>
            </body>
            </html>

            """
        );
    }

    // A browser hashes a script after it has turned every line end into LF.
    private static string Read(string resource)
    {
        using var reader = new StreamReader(typeof(Document).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private static string Hash(string script) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";
}
