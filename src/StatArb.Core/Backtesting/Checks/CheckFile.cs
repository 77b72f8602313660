using System.Text.Json;
using StatArb.Core.Backtesting.Output;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Checks;

/// <summary>Writes check.json. A figure that does not exist, as after ruin, is null.</summary>
internal static class CheckFile
{
    public static void Write(CheckResult result, string folder) =>
        AtomicFile.Write(CsvFile.In(folder, "check.json"), stream => Write(result, stream));

    private static void Write(CheckResult result, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, JsonWriting.Indented);
        json.WriteStartObject();
        json.WriteString("backtest", ResultText.Heading(result.Backtest));
        json.WriteNumber("shuffles", result.Options.Shuffles);
        json.WriteNumber("seed", result.Options.Seed);
        json.Write("passRate", result.PassRate);
        json.Write("chancePassRate", result.ChancePassRate);
        json.Write("realizedReversion", result.RealizedReversion?.Slope);
        json.Write("realizedReversionStandardError", result.RealizedReversion?.StandardError);
        json.Write("chanceReversion", result.ChanceReversion);
        json.WriteArray("strategies", result.Strategies, strategy => WriteStrategy(json, result, strategy));
        json.WriteArray("verdict", result.Verdict, json.WriteStringValue);
        json.WriteArray("warnings", result.Backtest.Warnings, json.WriteStringValue);
        json.WriteEndObject();
    }

    private static void WriteStrategy(Utf8JsonWriter json, CheckResult result, StrategyCheck strategy)
    {
        json.WriteStartObject();
        json.WriteString("name", strategy.Name);
        json.WriteBoolean("passes", strategy.Passes);
        json.WriteBoolean("ruined", strategy.Performance.IsRuined);
        json.Write("sharpe", strategy.Performance.Sharpe);
        if (strategy.Interval is { } interval)
        {
            json.WriteArray("interval", [interval.Low, interval.High], json.WriteNumberValue);
        }
        else
        {
            json.WriteNull("interval");
        }

        json.WriteArray("phases", strategy.Phases, phase => json.WriteFigure(phase.Sharpe));
        json.Write("placeboP", strategy.PlaceboP);
        json.WriteArray("placebos", strategy.Placebos, placebo => json.WriteFigure(placebo.Sharpe));
        json.WriteArray("costs", strategy.AtCosts, trial => WriteCostTrial(json, trial));
        json.Write("delayedSharpe", strategy.Delayed.Sharpe);
        json.Write("breakEvenBasisPoints", result.Backtest[strategy.Name].BreakEvenBasisPoints);
        json.WriteArray("parts", result.Parts.Zip(strategy.PartSharpes), part =>
            WritePart(json, part.First, part.Second)
        );
        json.WriteArray("bestStocks", strategy.BestStocks, json.WriteStringValue);
        json.Write("bestStocksShare", strategy.BestStocksShare);
        json.Write("bestDaysShare", strategy.BestDaysShare);
        json.WriteEndObject();
    }

    private static void WriteCostTrial(Utf8JsonWriter json, CostTrial trial)
    {
        json.WriteStartObject();
        json.Write("basisPoints", trial.BasisPoints);
        json.Write("sharpe", trial.Performance.Sharpe);
        json.WriteEndObject();
    }

    private static void WritePart(Utf8JsonWriter json, SweepPeriod period, double? sharpe)
    {
        json.WriteStartObject();
        json.Write("first", period.First);
        json.Write("last", period.Last);
        json.Write("sharpe", sharpe);
        json.WriteEndObject();
    }
}
