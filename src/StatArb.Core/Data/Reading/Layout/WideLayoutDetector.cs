using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>
/// Plans a table whose header names the tickers, each over one column or over a column for each field.
/// </summary>
internal sealed class WideLayoutDetector(
    Source source,
    TableStart start,
    ColumnHeadings headings,
    List<Column> columns,
    FieldChoice choice
)
{
    private const string HeaderLine = nameof(PriceFileOptions.HeaderLine);

    private readonly List<Column> _withoutValues = [];

    private bool TakesNamesAsTheyAre => source.Options.Layout == PriceFileLayout.Wide;

    public TableLayout Decide()
    {
        if (headings.Line is null)
        {
            throw source.Error(start.Sample[0].Line, null, "there is no header to name the tickers.", HeaderLine);
        }

        var dateColumns = columns.FindAll(StartsBlock);
        var values = columns.FindAll(column => !StartsBlock(column) && HoldsValues(column));
        var entries = headings.Tickers is { } tickers
            ? UnderTickers(values, tickers, dateColumns.Count > 0)
            : ByName(values);
        var chosen =
            entries.Exists(entry => entry.Field is not null) || source.Options.PriceColumn is not null
                ? ChooseFields(entries)
                : entries;
        if (chosen.Count == 0)
        {
            throw source.Error(
                headings.Line,
                null,
                $"no column beside the dates holds {source.Value}s.",
                nameof(PriceFileOptions.Separator)
            );
        }

        if (!TakesNamesAsTheyAre && chosen.Count is >= 4 and <= 16 && chosen.TrueForAll(entry => entry.Field is null))
        {
            BarCheck.Refuse(chosen.ConvertAll(entry => entry.Column), start.Sample, source, headings.Line);
        }

        List<Block> blocks =
        [
            new(start.DateColumn, []),
            .. dateColumns.ConvertAll(column => new Block(column.Index, [])),
        ];
        var current = 0;
        foreach (var entry in chosen)
        {
            while (current + 1 < blocks.Count && blocks[current + 1].DateColumn < entry.Column.Index)
            {
                current++;
            }

            blocks[current].Values.Add(new(entry.Column.Index, entry.Ticker));
        }

        return new(blocks.FindAll(block => block.Values.Count > 0)) { WithoutValues = _withoutValues };
    }

    /// <summary>Whether a column holds the dates of the columns after it.</summary>
    private bool StartsBlock(Column column) =>
        column.Index > start.DateColumn + 1
        && column.HoldsDates
        && (
            column.Name.Length == 0
            || column.Term.Role == Role.Date
            || headings.Names.Take(start.DateColumn + 1).Contains(column.Name)
        );

    private bool HoldsValues(Column column)
    {
        var isUnnamed =
            column.Name.StartsWith("Unnamed: ", StringComparison.Ordinal)
            || (column.Name.Length == 0 && string.IsNullOrEmpty(headings.Tickers?.ElementAtOrDefault(column.Index)));
        if (isUnnamed && column.HasNumbers)
        {
            throw source.Error(headings.Line, column.Index, "this column has values, but no name.", HeaderLine);
        }

        // Under a name like a ticker's, words are more likely an unknown mark for a missing value, and are an error.
        if (isUnnamed || (column.HoldsNoValues && (!column.NameIsLikeTicker || !column.HoldsText)))
        {
            _withoutValues.Add(column);
            if (!column.IsEmpty)
            {
                source.Note(DataFindingKind.Skipped, $"There are no numbers in {column.Label}, which was left out.");
            }

            return false;
        }

        return true;
    }

    /// <summary>A blank in either row of the header continues the cell to its left, as a merged cell does.</summary>
    private List<Entry> UnderTickers(List<Column> values, string[] tickers, bool inBlocks)
    {
        List<Entry> entries = [];
        string ticker = "",
            field = "";
        var next = inBlocks ? start.DateColumn : start.DateColumn + 1;
        foreach (var column in values)
        {
            for (; next <= column.Index && next < tickers.Length; next++)
            {
                ticker = tickers[next].Length > 0 ? tickers[next] : ticker;
            }

            field = column.Name.Length > 0 ? column.Name : field;
            if (ticker.Length == 0 && (ticker = tickers[0]).Length == 0)
            {
                throw source.Error(
                    headings.Line,
                    column.Index,
                    "the header names no ticker for this column.",
                    HeaderLine
                );
            }

            entries.Add(new(column, ticker, field));
        }

        return entries;
    }

    private List<Entry> ByName(List<Column> values)
    {
        if (TakesNamesAsTheyAre)
        {
            return values.ConvertAll(Entry.Plain);
        }

        if (
            values.Find(column => column.Name.ContainsAny('.', ',') && WrittenNumber.Parse(column.Name).Exists) is
            { } number
        )
        {
            throw source.Error(
                headings.Line,
                number.Index,
                $"this was taken for the header, but {number.Label} is a number.",
                HeaderLine
            );
        }

        // Among lower-case tickers, low and open are tickers too. Whole numbers under Month or Day are a calendar.
        var fields = values.FindAll(column =>
            (column.IsSurelyField && (column.Name.Length > 4 || column.Name.Any(char.IsUpper)))
            || (
                column is
                {
                    Term.Role: Role.Date,
                    HasNumbers: true,
                    HasFractions: false,
                    NameIsLikeTicker: false,
                    Name.Length: > 2
                }
            )
        );
        if (fields.Count > 0)
        {
            source.Note(
                DataFindingKind.Skipped,
                $"Left out as fields, and not tickers: {Source.Quote(fields.Select(column => column.Name))}."
            );
            values = [.. values.Except(fields)];
        }

        var splits = values.ConvertAll(column => JoinedName.Split(column.Name, source.Options.PriceColumn));
        return splits.TrueForAll(split => split is null) ? values.ConvertAll(Entry.Plain) : Joined(values, splits);
    }

    /// <summary>
    /// "T. Rowe Price" and "LOW.N" are no ticker and field. A split holds where most names split, or another column has
    /// its ticker.
    /// </summary>
    private static List<Entry> Joined(List<Column> values, List<JoinedName?> splits)
    {
        // AAPL.SMA beside AAPL.Close is a field of an unknown name.
        var withFields = splits
            .OfType<JoinedName>()
            .Where(split => split.IsSurelySplit)
            .Select(split => split.Ticker)
            .ToHashSet();
        splits =
        [
            .. values.Select(
                (column, i) =>
                    splits[i]
                    ?? (
                        column.Name.LastIndexOfAny(['.', '_', ' ']) is var joint and > 0
                        && withFields.Contains(column.Name[..joint])
                            ? new(column.Name[..joint], column.Name[(joint + 1)..])
                            : null
                    )
            ),
        ];

        var counts = values
            .Select((column, i) => splits[i]?.Ticker ?? column.Name)
            .CountBy(ticker => ticker)
            .ToDictionary();
        var mostSplit = splits.Count(split => split is { IsSurelySplit: true }) * 2 > splits.Count;
        return
        [
            .. values.Select(
                (column, i) =>
                    splits[i] is { } split
                    && (mostSplit || (counts[split.Ticker] > 1 && withFields.Contains(split.Ticker)))
                        ? new Entry(column, split.Ticker, split.Field)
                        : Entry.Plain(column)
            ),
        ];
    }

    /// <summary>Each ticker's best field, or else its column without a field.</summary>
    private List<Entry> ChooseFields(List<Entry> entries)
    {
        List<Entry> chosen = [];
        foreach (var group in entries.GroupBy(entry => entry.Ticker))
        {
            var own = group.ToList();
            var best =
                source.Options.PriceColumn is { } wanted
                    ? own.FindAll(entry => entry.Field is not null && TableStart.Names(wanted, entry.Field))
                : choice.Best(own, entry => Vocabulary.Of(entry.Field)) is { Count: > 0 } known ? known
                : own.FindAll(entry => entry.Field is null);
            var offered = own[0].Field is null ? entries : own;
            chosen.AddRange(
                best.Count > 0 ? best : throw choice.NoneAmong(offered.Select(entry => entry.Field ?? entry.Ticker))
            );
        }

        foreach (var field in chosen.Select(entry => entry.Field).OfType<string>().Distinct())
        {
            choice.Note(Source.Quote(field), Vocabulary.Of(field));
        }

        return [.. chosen.OrderBy(entry => entry.Column.Index)];
    }

    private sealed record Entry(Column Column, string Ticker, string? Field)
    {
        public static Entry Plain(Column column) => new(column, column.Name, null);
    }
}
