using System.CommandLine;
using System.Text.Json;
using StatArb.Core.Backtesting;

namespace StatArb.Cli;

/// <summary>statarb backtest.</summary>
internal static class BacktestCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "backtest",
            "Walk the strategies forward through your prices, or through a simulated market with a planted edge."
        );
        var flags = new BacktestFlags(command);
        var output = new OutputFlags(command);
        var audit = new Option<bool>("--audit")
        {
            Description = "Also write each day's positions, trades, costs and exposure, and the events and limits.",
        };
        command.Options.Add(audit);
        command.SetAction(parsed =>
        {
            var job = flags.Read(parsed, terminal.Cancellation);
            var folder = output.Folder(parsed);
            var options = WithTrueParameters(job);
            var result = terminal.Track("Fitting windows", progress =>
                Backtest.Run(job.Table, options, progress, terminal.Cancellation)
            );
            terminal.Show(result);
            if (flags.ConfigPath(parsed) is { } config && HashIn(config) is { } hash && hash != result.PricesSha256)
            {
                terminal.Error.WriteLine($"These are not the prices that {config} was run on.");
            }

            void Export()
            {
                result.Export(folder, job.Settings);
                if (parsed.GetValue(audit))
                {
                    result.ExportAudit(folder);
                }
            }

            if (output.ReportPath(parsed) is { } report)
            {
                RunBoth(Export, () => Report.Write(result, report, terminal.Cancellation), options.Threads);
            }
            else
            {
                Export();
            }

            List<string> written = [.. OutputFlags.BacktestFiles];
            if (parsed.GetValue(audit))
            {
                written.AddRange(OutputFlags.AuditFilesOf(job.Options));
            }

            output.Announce(parsed, terminal, [.. written]);
        });
        return command;
    }

    /// <summary>Side by side, unless there is one thread. Where both fail, the first one's error is thrown.</summary>
    private static void RunBoth(Action first, Action second, int? threads)
    {
        if (threads == 1)
        {
            first();
            second();
            return;
        }

        var running = Task.Run(first);
        try
        {
            second();
        }
        finally
        {
            running.GetAwaiter().GetResult();
        }
    }

    /// <summary>On the planted market, the default strategies are shown beside one that was told the truth.</summary>
    private static BacktestOptions WithTrueParameters(Job job) =>
        job.Planted is { } market && job.Options.Strategies.SequenceEqual(Strategy.Paper)
            ? job.Options with
            {
                Strategies = [.. Strategy.Paper, market.TrueParameters],
            }
            : job.Options;

    /// <summary>The hash of the prices in a summary.json; null in a plain file of settings.</summary>
    private static string? HashIn(string path)
    {
        var lenient = new JsonDocumentOptions
        {
            CommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
        };
        using var document = JsonDocument.Parse(File.ReadAllText(path), lenient);
        return document.RootElement.TryGetProperty("pricesSha256", out var hash) ? hash.ToString() : null;
    }
}
