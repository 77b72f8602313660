using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.Reading;

/// <summary>How many cells a row with a date must have, and when one without may be left out.</summary>
internal sealed class RowRules
{
    private const string Summaries =
        " total totals sum average avg mean median min max minimum maximum high low highest lowest count std stdev "
        + "summe gesamt ";

    private readonly Source _source;
    private readonly int _dateColumn;
    private readonly ColumnHeadings _headings;
    private readonly TableLayout _layout;
    private readonly int _fewestCells;
    private readonly int _mostCells;
    private readonly int _firstBlankCell;
    private readonly List<int> _undatedLines = [];
    private long _dated;
    private int _skipped;
    private Row? _footer;

    public RowRules(Source source, TableStart start, ColumnHeadings headings, TableLayout layout)
    {
        _source = source;
        _dateColumn = start.DateColumn;
        _headings = headings;
        _layout = layout;

        // Spare separators are allowed where most rows have them. On one row they could be a cell that split in two.
        var usual = start.Sample.Select(row => row.Count).Order().ElementAt((start.Sample.Count - 1) / 2);
        var lastName = Array.FindLastIndex(headings.Names, name => name.Length > 0);
        var named = 1 + Math.Max(lastName, layout.Blocks[^1].Values.Max(value => value.Index));
        _fewestCells = headings.Line is null ? usual : named;
        _mostCells = Math.Max(usual, headings.Names.Length);
        var hasUnnamed = headings.Line is null || layout.HasUnnamedEnd;
        _firstBlankCell = hasUnnamed ? _mostCells : Math.Max(named, headings.Names.Length);
    }

    public static bool IsSummary(ReadOnlySpan<char> label) =>
        label is [.., ':'] || Summaries.Contains($" {Folding.Fold(label)} ", StringComparison.Ordinal);

    /// <summary>Checks a row that has a date.</summary>
    public void CheckData(Row row)
    {
        _dated++;
        if (_footer is not null)
        {
            throw HasNumber(_footer) ? _source.NotADate(_footer, _dateColumn) : SecondTable(_footer, row.Line);
        }

        // A sheet's rows may leave out their empty ends.
        var isRagged = _source.Separator is not null && (row.Count < _fewestCells || row.Count > _mostCells);
        if (isRagged || !row.IsBlankFrom(_firstBlankCell))
        {
            var excess =
                _source.Separator == ',' ? "A number with a comma in it needs quotes" : "A column may lack its name";
            var cause = row.Count < _fewestCells ? "It may be cut short" : excess;
            var model = _headings.Line is { } line ? $"the header on line {line} has" : "the others have";
            var reason = $"this row has {row.Count} cells, but {model} {_fewestCells}. {cause}.";
            throw _source.Error(row.Line, null, reason);
        }

        foreach (var column in _layout.WithoutValues)
        {
            if (WrittenNumber.Of(row, column.Index).Exists)
            {
                var reason = $"{column.Label} has a number here, but text above.";
                throw column.Name.Length == 0
                    ? _source.Error(row.Line, column.Index, "this column has a value, but no name.")
                    : _source.Error(row.Line, column.Index, reason, Option.MissingValues);
            }
        }
    }

    /// <summary>Passes over a row without a date, unless it shows a fault of the file.</summary>
    public void Skip(Row row)
    {
        if (_headings.IsRepeatedBy(row))
        {
            _source.Note(DataFindingKind.Skipped, "The header is repeated among the data, and was read once.");
            return;
        }

        _source.CheckLimit(++_skipped, Limits.TextRows, "rows without a date", row.Line);
        var date = row[_dateColumn];
        var isLeftover = _source.IsMissing(date) && (HasNumber(row) || WrittenNumber.IsSpreadsheetError(date));
        var isComment =
            row[0] is "#" or ['#', ' ' or (>= '0' and <= '9'), ..] || (row[0] is ['#', ..] && !HasNumber(row));
        var isSummary = IsSummary(date) || IsSummary(row[0]);
        var isDamagedDate =
            date is [>= '0' and <= '9', ..] && !date.ContainsAnyInRange('A', 'z') && !date.Contains(' ');
        if (isLeftover && !isSummary)
        {
            _undatedLines.Add(row.Line);
        }
        else if (isComment)
        {
            _source.Note(DataFindingKind.Skipped, "Comments among the data, which start with #, were left out.");
        }
        else if (isDamagedDate || Source.IsFormula(date) || (HasNumber(row) && !isSummary))
        {
            throw _footer is null || HasNumber(_footer)
                ? _source.NotADate(row, _dateColumn)
                : SecondTable(_footer, row.Line);
        }
        else
        {
            _footer ??= row.Save();
        }
    }

    public void Finish()
    {
        // In a long table, that many are no leftovers: a date was written once for all its tickers.
        var undated = _undatedLines.Count;
        if (_layout.TickerColumn is not null && undated > 1 && undated * 2 >= _dated)
        {
            throw _source.Error(_undatedLines[0], _dateColumn, $"the date is missing, on {undated} rows. Fill it in.");
        }

        if (undated > 0)
        {
            var rows = undated == 1 ? "1 row without a date was" : $"{undated} rows without a date were";
            _source.Note(DataFindingKind.Skipped, $"{rows} left out, starting on line {_undatedLines[0]}.");
        }

        if (_footer is not null)
        {
            var text = Source.Quote(_footer.FirstText);
            _source.Note(DataFindingKind.Skipped, $"The text below the data was left out, starting with {text}.");
        }
    }

    private bool HasNumber(Row row) =>
        _layout.Blocks.Exists(block => block.Values.Exists(value => WrittenNumber.Of(row, value.Index).Exists));

    private PriceFileException SecondTable(Row text, int resumes)
    {
        var reason = $"{Source.Quote(text.FirstText)} is not a date, yet values follow on line {resumes}.";
        var advice = "If a second table starts here, choose the lines to read.";
        return _source.Error(text.Line, null, $"{reason} {advice}", Option.LastLine);
    }
}
