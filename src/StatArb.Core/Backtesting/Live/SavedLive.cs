using System.Globalization;
using System.Text.Json.Serialization;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>Version 1 of a saved <see cref="LiveTrader"/>. These names are the file's, and never change.</summary>
/// <param name="Settings">The options that it ran with, as text.</param>
/// <param name="Date">The latest close.</param>
/// <param name="EarlierRows">The returns that came before those kept.</param>
/// <param name="Tickers">The columns.</param>
/// <param name="ListedFrom">Each ticker's first row as a listed one, counted from the first row kept.</param>
/// <param name="Prices">Each ticker's latest price; null when returns are fed.</param>
/// <param name="Dates">The rows kept.</param>
/// <param name="Returns">By row, then by ticker.</param>
/// <param name="Notes">The notes of the first history.</param>
/// <param name="Weights">The targets at the latest close, by strategy and ticker.</param>
internal sealed partial record SavedLive(
    Dictionary<string, string?> Settings,
    DateOnly Date,
    int EarlierRows,
    string[] Tickers,
    int[] ListedFrom,
    double?[]? Prices,
    DateOnly[] Dates,
    double?[][] Returns,
    SavedLive.Note[] Notes,
    Dictionary<string, Dictionary<string, double>> Weights
)
{
    private const string Format = "statarb-live";

    public static void Write(string path, LiveHistory history, BacktestOptions options, TargetWeights weights)
    {
        var table = history.Table;
        var saved = new SavedLive(
            AsText(options),
            history.Date,
            history.Dropped,
            [.. table.Tickers],
            [.. table.Tickers.Select((_, j) => table.Coverage.ListedFrom(j))],
            history.Prices?.Select(price => double.IsNaN(price) ? (double?)null : price).ToArray(),
            [.. table.Dates],
            [.. table.Dates.Select((_, t) => table.Tickers.Select((_, j) => table[t, j]).ToArray())],
            [.. table.Notes.Select(note => new Note(note.Kind.ToString(), note.Ticker, note.Date, note.Message))],
            weights.Strategies.ToDictionary(name => name, name => weights[name].ToDictionary())
        );
        SavedFile.Write(path, Format, saved, LiveJson.Default.SavedLive);
    }

    public static (LiveHistory History, Dictionary<string, Dictionary<string, double>> Weights) Read(
        string path,
        BacktestOptions options
    )
    {
        var (settings, history, weights) = SavedFile.Read(path, Format, LiveJson.Default.SavedLive, saved =>
            (saved.Settings, saved.Restore(), saved.Weights)
        );
        foreach (var (name, value) in AsText(options))
        {
            if (settings.TryGetValue(name, out var saved) && saved != value)
            {
                throw new ArgumentException(
                    $"{path} was saved with {name} = {saved ?? "none"}, but the options have {value ?? "none"}.",
                    nameof(options)
                );
            }
        }

        return (history, weights);
    }

    private static Dictionary<string, string?> AsText(BacktestOptions options) =>
        Engine
            .Settings.Of(options)
            .ToDictionary(
                pair => pair.Key,
                pair => pair.Value is null ? null : Convert.ToString(pair.Value, CultureInfo.InvariantCulture)
            );

    private LiveHistory Restore()
    {
        Guard.Length(ListedFrom.Length, Tickers.Length, nameof(ListedFrom));
        Guard.Length(Prices?.Length ?? Tickers.Length, Tickers.Length, nameof(Prices));
        var cells = new double?[Returns.Length, Tickers.Length];
        for (var t = 0; t < Returns.Length; t++)
        {
            Guard.Length(Guard.NotNull(Returns[t]).Length, Tickers.Length, nameof(Returns));
            for (var j = 0; j < Tickers.Length; j++)
            {
                cells[t, j] = Returns[t][j];
            }
        }

        var valid = new ReturnTable(Dates, Tickers, cells);
        DataFinding[] notes =
        [
            .. Notes.Select(note => new DataFinding(
                Enum.Parse<DataFindingKind>(Guard.NotNull(note).Kind),
                note.Ticker,
                note.Date,
                note.Message
            )),
        ];
        return new(
            new(valid.DateSegment, valid.Index, valid.Cells, ListedFrom) { Notes = notes },
            Guard.AtLeast(EarlierRows, 0),
            Date,
            Prices?.Select(price => price ?? double.NaN).ToArray()
        );
    }

    internal sealed record Note(string Kind, string? Ticker, DateOnly? Date, string Message);

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(SavedLive))]
    private sealed partial class LiveJson : JsonSerializerContext;
}
