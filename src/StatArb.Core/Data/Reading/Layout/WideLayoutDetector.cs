using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>Lays out a table whose header names the tickers, each over one column or over one for each field.</summary>
internal sealed class WideLayoutDetector(Source source, TableStart start, ColumnHeadings headings, List<Column> columns)
{
    private readonly FieldChoice _choice = new(source, headings.Line);
    private readonly List<Column> _withoutValues = [];

    private bool TakesNamesAsTheyAre => source.Options.Layout == PriceFileLayout.Wide;

    public TableLayout Decide()
    {
        if (headings.Line is null)
        {
            throw source.Error(start.Sample[0].Line, null, "no header names the tickers.", Option.HeaderLine);
        }

        var dateColumns = columns.FindAll(StartsBlock);
        var values = columns.FindAll(column => !StartsBlock(column) && HoldsValues(column));
        var inBlocks = dateColumns.Count > 0;
        var chosen = ChooseFields(headings.Tickers is null ? ByName(values) : UnderTickers(values, inBlocks));
        if (chosen.Count == 0)
        {
            throw Error(null, $"no column beside the dates holds {source.Noun}s.", Option.Separator);
        }

        if (!TakesNamesAsTheyAre && chosen.Count is >= 4 and <= 16 && chosen.All(value => value.FieldName is null))
        {
            BarCheck.Refuse(chosen.ConvertAll(value => value.Column), start.Sample, source, headings.Line);
        }

        List<int> starts = [start.DateColumn, .. dateColumns.Select(column => column.Index)];
        var byDates = chosen.GroupBy(value => starts[Math.Max(0, ~starts.BinarySearch(value.Index) - 1)]);
        return new([.. byDates.Select(block => new Block(block.Key, [.. block]))]) { WithoutValues = _withoutValues };
    }

    private static ValueColumn Offer(Column column, string ticker, string? field) =>
        new(column, ticker, field, field is null ? Term.Unknown : Vocabulary.Of(field));

    /// <summary>Among lower-case tickers, low is one too. Whole numbers under Month are a calendar.</summary>
    private static bool IsField(Column column)
    {
        var isWhole = column.HasNumbers && !column.HasFractions;
        var isCalendar = column.Term.Role == Role.Date && isWhole && !column.NameIsLikeTicker && column.Name.Length > 2;
        var isTickerAndPrice = column.Name.Split(' ') is [var first, "Price"] && Column.IsLikeTicker(first);
        return isCalendar
            || (column.IsSurelyField && !isTickerAndPrice && (column.Name.Length > 4 || column.Name.Any(char.IsUpper)));
    }

    private PriceFileException Error(Column? column, string reason, string option = Option.HeaderLine) =>
        source.Error(headings.Line, column?.Index, reason, option);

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
        var hasTicker = !string.IsNullOrEmpty(headings.Tickers?.ElementAtOrDefault(column.Index));
        var isUnnamed =
            column.Name.StartsWith("Unnamed: ", StringComparison.Ordinal) || (column.Name.Length == 0 && !hasTicker);
        if (isUnnamed && column.HasNumbers)
        {
            throw Error(column, "this column has values, but no name.");
        }

        // Under a name like a ticker's, words are more likely an unknown mark for a missing value, and are an error.
        if (!isUnnamed && (!column.HoldsNoValues || (column.NameIsLikeTicker && column.HoldsText)))
        {
            return true;
        }

        _withoutValues.Add(column);
        if (!column.IsEmpty)
        {
            source.Note(DataFindingKind.Skipped, $"There are no numbers in {column.Label}, which was left out.");
        }

        return false;
    }

    /// <summary>A blank in either row of the header continues the cell to its left, as a merged cell does.</summary>
    private List<ValueColumn> UnderTickers(List<Column> values, bool inBlocks)
    {
        var tickers = headings.Tickers!;
        List<ValueColumn> offered = [];
        var ticker = tickers[0];
        var field = "";
        var next = inBlocks ? start.DateColumn : start.DateColumn + 1;
        foreach (var column in values)
        {
            for (; next <= column.Index && next < tickers.Length; next++)
            {
                ticker = tickers[next].Length > 0 ? tickers[next] : ticker;
            }

            if (ticker.Length == 0)
            {
                throw Error(column, "the header names no ticker for this column.");
            }

            field = column.Name.Length > 0 ? column.Name : field;
            offered.Add(Offer(column, ticker, field));
        }

        return offered;
    }

    private List<ValueColumn> ByName(List<Column> values)
    {
        if (TakesNamesAsTheyAre)
        {
            return values.ConvertAll(column => Offer(column, column.Name, null));
        }

        bool IsNumber(Column column) => column.Name.ContainsAny('.', ',') && WrittenNumber.Parse(column.Name).Exists;
        if (values.Find(IsNumber) is { } number)
        {
            throw Error(number, $"this was taken for the header, but {number.Label} is a number.");
        }

        NoteFields(values.Where(IsField).Select(column => column.Name));
        values.RemoveAll(IsField);
        var splits = JoinedName.Split(values.ConvertAll(column => column.Name), source.Options.PriceColumn);
        return [.. values.Select((column, j) => Offer(column, splits[j]?.Ticker ?? column.Name, splits[j]?.Field))];
    }

    /// <summary>Each ticker's best field, or else its column without a field.</summary>
    private List<ValueColumn> ChooseFields(List<ValueColumn> offered)
    {
        var wanted = source.Options.PriceColumn;
        if (wanted is null && !source.Request.IsTradedValue && offered.All(value => value.FieldName is null))
        {
            return offered.ConvertAll(value => value with { Field = source.Unit is null ? Field.Price : Field.Return });
        }

        List<ValueColumn> chosen = [];
        foreach (var own in offered.GroupBy(value => value.Ticker, (_, values) => values.ToList()))
        {
            var asked = wanted is null ? null : own.FindAll(value => Column.IsNamedBy(wanted, value.FieldName));
            var best = _choice.Choose(own, asked, own.FindAll(value => value.FieldName is null));
            if (best.Count == 0)
            {
                var shown = own[0].FieldName is null ? offered : own;
                throw _choice.NoneAmong(shown.Select(value => value.FieldName ?? value.Ticker));
            }

            chosen.AddRange(best);
        }

        var others = offered.ExceptBy(chosen.Select(value => value.Index), value => value.Index);
        NoteFields(others.Where(_ => headings.Tickers is null).Select(value => value.Column.Name));
        return [.. chosen.OrderBy(value => value.Index)];
    }

    private void NoteFields(IEnumerable<string> names)
    {
        if (names.Any())
        {
            source.Note(DataFindingKind.Skipped, $"Left out as fields, and not tickers: {Source.Quote(names)}.");
        }
    }
}
