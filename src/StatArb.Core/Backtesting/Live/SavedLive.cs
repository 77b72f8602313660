using System.Globalization;
using System.Text.Json.Serialization;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>What a saved trader comes back as.</summary>
/// <param name="State">Its closes and accounts.</param>
/// <param name="AnchorClose">The close of its anchor, which may be long before the rows kept.</param>
/// <param name="ComparableWeights">Its weights when it was saved; null where it now has other limits or costs.</param>
internal sealed record RestoredLive(
    LiveState State,
    int? AnchorClose,
    Dictionary<string, Dictionary<string, double>>? ComparableWeights
);

/// <summary>
/// A saved <see cref="LiveTrader"/>. These names are the file's, and never change. Version 1 has only the members
/// without a default: all its closes are settled, and it has no account.
/// </summary>
/// <param name="Settings">The options that it ran with, as text.</param>
/// <param name="Date">The last settled close.</param>
/// <param name="EarlierRows">The returns that came before those kept.</param>
/// <param name="Tickers">The columns.</param>
/// <param name="ListedFrom">Each ticker's first row as a listed one, counted from the first row kept.</param>
/// <param name="Prices">Each ticker's last settled price; null when returns are fed.</param>
/// <param name="Dates">The settled rows kept.</param>
/// <param name="Returns">By row, then by ticker.</param>
/// <param name="Notes">The notes of the first history.</param>
/// <param name="Weights">The weights at the latest close, by strategy and ticker.</param>
/// <param name="Recent">The closes after the settled ones, as they were fed.</param>
/// <param name="Actions">The splits and dividends that go ex after the settled closes.</param>
/// <param name="Accounts">By strategy, at the last settled close.</param>
/// <param name="Accepted">The tickers whose latest close is trusted.</param>
/// <param name="AnchorRow">The returns known on the anchor's day, counted with the earlier rows.</param>
/// <param name="WithheldSuspects">Whether suspect closes were left out of the weights.</param>
/// <param name="EarlierDates">The last dates before the rows kept.</param>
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
    Dictionary<string, Dictionary<string, double>> Weights,
    SavedLive.Row[]? Recent = null,
    SavedLive.Action[]? Actions = null,
    SavedLive.Account[]? Accounts = null,
    string[]? Accepted = null,
    int? AnchorRow = null,
    bool WithheldSuspects = false,
    DateOnly[]? EarlierDates = null
)
{
    private const string Format = "statarb-live";
    private const int Version = 2;

    public static void Write(
        string path,
        LiveState state,
        BacktestOptions options,
        LiveOptions live,
        TargetWeights weights
    )
    {
        var history = state.Settled;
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
            weights.Strategies.ToDictionary(name => name, name => weights[name].ToDictionary()),
            [.. state.Recent.Select(row => new Row(row.Date, row.Values))],
            [
                .. state.Actions.Select(action => new Action(
                    action.Ticker,
                    action.ExDate,
                    action.Ratio,
                    action.Dividend
                )),
            ],
            [.. state.Accounts.Select(Account.Of)],
            state.Accepted,
            options.AnchorClose,
            live.WithholdSuspects,
            history.EarlierDates
        );
        SavedFile.Write(path, Format, Version, saved, LiveJson.Default.SavedLive);
    }

    public static RestoredLive Read(string path, BacktestOptions options, LiveOptions live)
    {
        var (saved, state) = SavedFile.Read(path, Format, Version, LiveJson.Default.SavedLive, saved =>
            (saved, saved.Restore())
        );
        var isComparable = saved.WithheldSuspects == live.WithholdSuspects;
        foreach (var (name, value) in AsText(options))
        {
            // Version 1 knew no anchor and no choice of settings, so it ran with neither.
            var isKnown =
                saved.Settings.TryGetValue(name, out var before)
                || name is SavedSettings.Anchor or SavedSettings.Choice;
            if (isKnown && before != value && SavedSettings.DecidesTargets(name))
            {
                throw new ArgumentException(
                    $"{path} was saved with {name} = {before ?? "none"}, but the options have {value ?? "none"}.",
                    nameof(options)
                );
            }

            // Version 1 traded its targets as they were, and the parts are only more detail on the strategies.
            isComparable &= isKnown ? before == value : options.TradesTargets || name is SavedSettings.Parts;
        }

        return new(state, saved.AnchorRow, isComparable ? saved.Weights : null);
    }

    private static Dictionary<string, string?> AsText(BacktestOptions options)
    {
        static string? Text(object? value) =>
            value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture);
        return SavedSettings.Of(options).ToDictionary(pair => pair.Key, pair => Text(pair.Value));
    }

    private LiveState Restore()
    {
        var history = RestoreHistory();
        var actions = (Actions ?? []).Select(one => new CorporateAction(
            one.Ticker,
            one.ExDate,
            one.Ratio,
            one.Dividend
        ));
        var accounts = (Accounts ?? []).Select(account => account.Restore(history));
        var state = new LiveState(history, [.. accounts], [], [.. actions], []);
        foreach (var row in Recent ?? [])
        {
            state = state.Feed(row.Date, row.Values, nameof(Recent));
        }

        return state with
        {
            Accepted = Accepted ?? [],
        };
    }

    private LiveHistory RestoreHistory()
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
        DataFinding[] notes = [.. Notes.Select(note => Guard.NotNull(note).Restore())];
        return new(
            new(valid.DateSegment, valid.Index, valid.Cells, ListedFrom) { Notes = notes },
            Guard.AtLeast(EarlierRows, 0),
            Date,
            Prices?.Select(price => price ?? double.NaN).ToArray()
        )
        {
            EarlierDates = EarlierDates ?? [],
        };
    }

    internal sealed record Note(string Kind, string? Ticker, DateOnly? Date, string Message)
    {
        public DataFinding Restore() => new(Enum.Parse<DataFindingKind>(Kind), Ticker, Date, Message);
    }

    internal sealed record Row(DateOnly Date, Dictionary<string, double> Values);

    internal sealed record Action(string Ticker, DateOnly ExDate, double Ratio, double Dividend);

    internal sealed record Record(double[] Lingering, double Payoff, double Variance, int Rows);

    internal sealed record Choice(double[] Sums, double[] Squares, int Rows, int? Chosen)
    {
        public static Choice? Of(CellRecords? cells) =>
            cells is null ? null : new(cells.Sums, cells.Squares, cells.Rows, cells.Chosen);

        public CellRecords Restore()
        {
            Guard.Length(Squares.Length, Sums.Length, nameof(Squares));
            Guard.Between(Chosen ?? 0, 0, Sums.Length - 1, nameof(Chosen));
            return new(Sums, Squares, Rows, Chosen);
        }
    }

    internal sealed record Account(Record[] Records, double[] Held, double Wealth, Choice? Cells = null)
    {
        public static Account Of(AccountState state)
        {
            var records = state.Records.Select(one => new Record(one.Lingering, one.Payoff, one.Variance, one.Rows));
            return new([.. records], state.Held, state.Wealth, Choice.Of(state.Cells));
        }

        public AccountState Restore(LiveHistory history)
        {
            var records = Records.Select(one => TrackRecord.Of(one.Lingering, one.Payoff, one.Variance, one.Rows));
            var state = new AccountState(0, [.. records], Held, Wealth) { Cells = Cells?.Restore() };
            return state.MovedTo(history.Close, history.Table.Tickers.Count);
        }
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(SavedLive))]
    private sealed partial class LiveJson : JsonSerializerContext;
}
