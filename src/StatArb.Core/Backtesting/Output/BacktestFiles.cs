using System.Text.Json;
using StatArb.Core.Backtesting.Engine;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Output;

/// <summary>Writes wealth.csv, windows.jsonl and summary.json.</summary>
internal static class BacktestFiles
{
    public static void Write(BacktestResult result, string folder, BacktestSettings? settings)
    {
        using var activity = Tracing.Start("export");
        WriteWealth(result, folder);
        AtomicFile.Write(CsvFile.In(folder, "windows.jsonl"), stream => WriteWindows(result.Windows, stream));
        AtomicFile.Write(CsvFile.In(folder, "summary.json"), stream => WriteSummary(result, settings, stream));
    }

    private static void WriteWealth(BacktestResult result, string folder)
    {
        List<WealthCurve> curves = [.. result.Strategies.Select(strategy => strategy.Curve)];
        if (result.Benchmark is { } benchmark)
        {
            curves.Add(benchmark);
        }

        object?[] Row(DateOnly date, int t) => [date, .. curves.Select(curve => curve.Wealth[t])];
        CsvFile.Write(folder, "wealth.csv", ["date", .. curves.Select(curve => curve.Name)], result.Dates.Select(Row));
    }

    private static void WriteWindows(IReadOnlyList<BacktestWindow> windows, Stream stream)
    {
        var lines = new System.Buffers.ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(lines);
        foreach (var window in windows)
        {
            json.WriteStartObject();
            json.Write("trainEnd", window.Date);
            json.WriteArray("tickers", window.Tickers, json.WriteStringValue);
            json.WriteArray("delta", window.Delta, json.WriteNumberValue);
            json.WriteNumber("passed", window.PassedCount);
            json.WriteNumber("train", window.Pair.Train);
            json.WriteNumber("test", window.Pair.Test);
            json.WriteString("failure", window.Failure);
            if (window.Size?.Factors is { } factors)
            {
                json.WriteNumber("factors", factors);
            }

            if (window.Size?.MaxStocks is { } stocks)
            {
                json.WriteNumber("maxStocks", stocks);
            }

            json.WriteEndObject();
            json.Flush();
            stream.Write(lines.WrittenSpan);
            stream.WriteByte((byte)'\n');
            lines.ResetWrittenCount();
            json.Reset();
        }
    }

    private static void WriteSummary(BacktestResult result, BacktestSettings? settings, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, JsonWriting.Indented);
        json.WriteStartObject();
        json.Write("first", result.Dates[0]);
        json.Write("last", result.Dates[^1]);
        json.WriteNumber("tickers", result.Returns.Tickers.Count);
        json.WriteNumber("windows", result.Windows.Count);
        json.Write("version", typeof(Backtest).Assembly.GetName().Version?.ToString(3));
        json.Write("pricesSha256", result.PricesSha256);
        if (settings is not null)
        {
            json.WritePropertyName(SettingsJson.SummaryProperty);
            JsonSerializer.Serialize(
                json,
                settings.WithFullPaths(Environment.CurrentDirectory),
                SettingsJson.Default.BacktestSettings
            );
        }

        json.WriteStartObject("settings");
        foreach (var (name, value) in SavedSettings.Of(result.Options))
        {
            json.Write(name, value);
        }

        json.WriteEndObject();
        json.WriteArray("strategies", result.Strategies, strategy => json.WriteCurve(strategy.Curve, strategy));
        if (result.Benchmark is { } benchmark)
        {
            json.WritePropertyName("benchmark");
            json.WriteCurve(benchmark, null);
        }

        json.Write("realizedReversion", result.RealizedReversion?.Slope);
        json.Write("realizedReversionStandardError", result.RealizedReversion?.StandardError);
        json.WriteArray("warnings", result.Warnings, json.WriteStringValue);
        json.WriteEndObject();
    }

    private static void WriteCurve(this Utf8JsonWriter json, WealthCurve curve, StrategyResult? books)
    {
        json.WriteStartObject();
        json.Write("name", curve.Name);
        foreach (var statistic in Statistic.All)
        {
            json.Write(statistic.Property, statistic.Value(curve.Performance));
        }

        json.Write("ruinDate", curve.RuinDate);
        if (books is not null)
        {
            json.Write("meanLeverage", books.MeanLeverage);
            json.Write("peakLeverage", books.PeakLeverage);
            json.Write("meanTurnover", books.MeanTurnover);
            json.Write("investedShare", books.InvestedShare);
            json.Write("breakEvenBasisPoints", books.BreakEvenBasisPoints);
            json.Write("interest", books.Interest);
            json.Write("costs", books.Costs);
            json.WriteNumber("events", books.Events.Count);
        }

        json.WriteEndObject();
    }
}
