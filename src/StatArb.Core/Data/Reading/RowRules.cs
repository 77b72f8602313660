using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// What a row may look like: how many cells one with a date has, and when one without is a comment or a footer.
/// </summary>
internal sealed class RowRules
{
    private const string Summaries =
        " total totals sum average avg mean median min max minimum maximum high low highest lowest count std stdev summe gesamt ";

    private readonly Source _source;
    private readonly TableStart _start;
    private readonly ColumnHeadings _headings;
    private readonly TableLayout _layout;
    private readonly int _named,
        _most;
    private int _skipped;
    private Row? _footer;

    public RowRules(Source source, TableStart start, ColumnHeadings headings, TableLayout layout)
    {
        (_source, _start, _headings, _layout) = (source, start, headings, layout);

        // Spare separators are allowed where most rows have them. On a single row they could be a cell that has split
        // in two.
        var counts = new int[start.Sample.Count];
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = start.Sample[i].Count;
        }

        Array.Sort(counts);
        var usual = counts[(counts.Length - 1) / 2];
        var lastNamed = Math.Max(
            Array.FindLastIndex(headings.Names, name => name.Length > 0),
            layout.Blocks[^1].Values[^1].Index
        );
        _named = headings.Line is null ? usual : lastNamed + 1;
        _most = Math.Max(usual, headings.Names.Length);
    }

    /// <summary>Checks a row that has a date.</summary>
    public void CheckData(Row row)
    {
        if (_footer is not null)
        {
            throw NumberIn(_footer) ? _start.NotADate(_footer, _start.DateColumn) : SecondTable(_footer, row.Line);
        }

        // A sheet's rows may leave out their empty ends.
        var isRagged = _source.Separator is not null && (row.Count < _named || row.Count > _most);
        if (
            isRagged
            || !row.IsBlankFrom(
                _headings.Line is null || _layout.HasUnnamedEnd ? _most : Math.Max(_named, _headings.Names.Length)
            )
        )
        {
            var cause =
                row.Count < _named ? "It may be cut short."
                : _source.Separator == ',' ? "A number with a comma in it needs quotes."
                : "A column may lack its name.";
            var model = _headings.Line is { } line ? $"the header on line {line} has" : "the others have";
            throw _source.Error(row.Line, null, $"this row has {row.Count} cells, but {model} {_named}. {cause}");
        }

        foreach (var column in _layout.WithoutValues)
        {
            if (WrittenNumber.Of(row, column.Index).Exists)
            {
                throw column.Name.Length == 0
                    ? _source.Error(row.Line, column.Index, "this column has a value, but no name.")
                    : _source.Error(
                        row.Line,
                        column.Index,
                        $"{column.Label} has a number here, but text above.",
                        nameof(PriceFileOptions.MissingValues)
                    );
            }
        }
    }

    /// <summary>Passes over a row without a date, if nothing is lost by that.</summary>
    public void Skip(Row row)
    {
        if (_headings.IsRepeatedBy(row))
        {
            _source.Note(DataFindingKind.Skipped, "The header is repeated among the data, and was read once.");
            return;
        }

        if (++_skipped > Limits.TextRows)
        {
            throw _source.PastLimit(row.Line, Limits.TextRows, "rows without a date");
        }

        var date = row[_start.DateColumn];
        if (row[0] is ['#', ..] && (row[0] is [_] or [_, ' ' or (>= '0' and <= '9'), ..] || !NumberIn(row)))
        {
            _source.Note(DataFindingKind.Skipped, "Comments among the data, which start with #, were left out.");
            return;
        }

        var isDamagedDate =
            date is [>= '0' and <= '9', ..] && !date.ContainsAnyInRange('A', 'z') && !date.Contains(' ');
        if (isDamagedDate || (NumberIn(row) && !IsSummary(date) && !IsSummary(row[0])))
        {
            throw _footer is null || NumberIn(_footer)
                ? _start.NotADate(row, _start.DateColumn)
                : SecondTable(_footer, row.Line);
        }

        _footer ??= row.Save();
    }

    public void Finish()
    {
        if (_footer is not null)
        {
            _source.Note(
                DataFindingKind.Skipped,
                $"The text below the data was left out, starting with {Source.Quote(_footer.FirstText)}."
            );
        }
    }

    public static bool IsSummary(ReadOnlySpan<char> label) =>
        label is [.., ':'] || Summaries.Contains($" {Folding.Fold(label)} ", StringComparison.Ordinal);

    private bool NumberIn(Row row) =>
        _layout.Blocks.Exists(block => block.Values.Exists(value => WrittenNumber.Of(row, value.Index).Exists));

    private PriceFileException SecondTable(Row text, int resumes) =>
        _source.Error(
            text.Line,
            null,
            $"{Source.Quote(text.FirstText)} is not a date, yet values follow on line {resumes}. "
                + "If a second table starts here, choose the lines to read.",
            nameof(PriceFileOptions.LastLine)
        );
}
