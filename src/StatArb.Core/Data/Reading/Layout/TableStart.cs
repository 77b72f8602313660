using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>
/// The top of a source: the rows above its data, the column of its dates, and the first rows of data as a sample.
/// </summary>
internal sealed class TableStart
{
    private const int MostSampleRows = 200,
        FewestSampleRows = 5,
        SampleCells = 2000,
        MostHeaderRows = 12,
        MostCells = 5_000_000;

    private readonly Source _source;
    private readonly IEnumerator<Row> _rows;
    private readonly List<Row> _saved = [];
    private long _savedCells;
    private int _firstDataRow = -1;

    /// <param name="source">The source.</param>
    /// <param name="rows">Its rows that are not blank.</param>
    public TableStart(Source source, IEnumerator<Row> rows)
    {
        (_source, _rows) = (source, rows);
        FindData();
        if (_firstDataRow >= 0)
        {
            Peek(
                _firstDataRow + Math.Clamp(SampleCells / _saved[_firstDataRow].Count, FewestSampleRows, MostSampleRows)
            );
            Above = _saved[.._firstDataRow];
            Sample = _saved[_firstDataRow..].FindAll(row => DateIn(row, DateColumn).Exists);
        }
    }

    public bool HasData => Sample.Count > 0;

    public int DateColumn { get; private set; }

    /// <summary>Titles and headers.</summary>
    public List<Row> Above { get; } = [];

    /// <summary>The first rows with a date.</summary>
    public List<Row> Sample { get; } = [];

    /// <summary>The zero-based column that an option names by its position, or −1.</summary>
    public static int Position(string? option) =>
        int.TryParse(option, out var number) && number is >= 1 and <= Limits.Columns ? number - 1 : -1;

    /// <summary>Whether an option names a column, in any case and with any punctuation.</summary>
    public static bool Names(string option, ReadOnlySpan<char> name) =>
        name.SequenceEqual(option) || (Folding.Fold(name) is { Length: > 0 } folded && folded == Folding.Fold(option));

    /// <summary>Every row from the first of the data on.</summary>
    public IEnumerable<Row> Body()
    {
        foreach (var row in _saved[_firstDataRow..])
        {
            yield return row;
        }

        while (_rows.MoveNext())
        {
            yield return _rows.Current;
        }
    }

    /// <summary>Says why no data was found.</summary>
    public PriceFileException NoData()
    {
        if (_saved.Count == 0)
        {
            return _source.Error(null, null, "there is nothing to read: it is empty.");
        }

        if (_saved[0][0] is ['{' or '[', ..] or ['<', '!' or '?' or 'h' or 'H', ..])
        {
            return _source.Error(
                _saved[0].Line,
                null,
                "this looks like JSON, HTML or XML, and not like a table. Save it as CSV."
            );
        }

        if (_source.Options.DateColumn is { } wanted)
        {
            return _source.Error(
                null,
                null,
                $"no column named {Source.Quote(wanted)} holds dates.",
                nameof(PriceFileOptions.DateColumn)
            );
        }

        for (var i = 0; i < _saved.Count; i++)
        {
            if (DateNames(_saved[i]) is [var column, ..] && _saved[i].Count > 1)
            {
                return i + 1 < _saved.Count
                    ? NotADate(_saved[i + 1], column)
                    : _source.Error(_saved[i].Line, null, "there are no rows below the header.");
            }
        }

        return _saved.TrueForAll(row => row.Count == 1)
            ? _source.Error(
                null,
                null,
                "there is only one column, but dates and values need two.",
                nameof(PriceFileOptions.Separator)
            )
            : _source.Error(
                null,
                null,
                $"there is no column of dates. The first row starts with {Source.Quote(_saved[0][0])}.",
                nameof(PriceFileOptions.DateColumn)
            );
    }

    public PriceFileException NotADate(Row row, int column) =>
        row[column].IsEmpty
            ? _source.Error(row.Line, column, "the date is missing.")
            : _source.Error(
                row.Line,
                column,
                $"{Source.Quote(row[column])} is not a date in a known form.",
                nameof(PriceFileOptions.DateFormat)
            );

    private static bool HasNumber(Row row, int except, bool fractional)
    {
        for (var j = 0; j < row.Count; j++)
        {
            if (
                j != except
                && WrittenNumber.Of(row, j) is { Exists: true } number
                && (!fractional || !double.IsInteger(number.Likely))
            )
            {
                return true;
            }
        }

        return false;
    }

    private WrittenDate DateIn(Row row, int column) => WrittenDate.Parse(row[column], _source.Options.DateFormat);

    private Row? Peek(int index)
    {
        while (_saved.Count <= index && _savedCells < MostCells && _rows.MoveNext())
        {
            _saved.Add(_rows.Current.Save());
            _savedCells += _rows.Current.Count;
        }

        return index < _saved.Count ? _saved[index] : null;
    }

    /// <summary>
    /// A header that names a column of dates marks the start. Without one, it is the first row with a date and a
    /// number. A title can have those too, so the search for a header goes on for a few such rows.
    /// </summary>
    private void FindData()
    {
        var dated = 0;
        for (var i = 0; dated < 3 && i <= Limits.TextRows && Peek(i) is { } row; i++)
        {
            RefuseDatesAcross(row);
            if (FindBelowHeader(i))
            {
                return;
            }

            if (UnnamedDateColumn(i) is var column and >= 0 && dated++ == 0)
            {
                (_firstDataRow, DateColumn) = (i, column);
            }
        }

        // A table may have no number at all.
        if (_firstDataRow < 0 && _source.Options.DateColumn is null)
        {
            _firstDataRow = _saved.FindIndex(row => row != _saved[0] && row.Count > 1 && DateIn(row, 0).IsCertain);
        }

        // Rows without any value, or with a damaged date, belong to the data too.
        while (
            _firstDataRow > 0
            && _saved[_firstDataRow - 1] is var above
            && (DateIn(above, DateColumn).Exists || above[DateColumn] is [>= '0' and <= '9', ..])
            && above.Count == _saved[_firstDataRow].Count
            && !Enumerable
                .Range(0, above.Count)
                .Any(j => j != DateColumn && above[j] is [>= 'A', ..] && !WrittenNumber.IsMissing(above[j]))
        )
        {
            _firstDataRow--;
        }
    }

    private bool FindBelowHeader(int header)
    {
        foreach (var column in DateNames(_saved[header]))
        {
            var start = -1;
            for (var i = header + 1; i <= header + MostHeaderRows && Peek(i) is { } row; i++)
            {
                var isDate = DateIn(row, column).Exists;
                if (start < 0 && (isDate || LooksLikeData(row, column)))
                {
                    start = i;
                }

                if (isDate)
                {
                    (_firstDataRow, DateColumn) = (start, column);
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether a row below the header is data with a damaged date, and not more of the header.</summary>
    private static bool LooksLikeData(Row row, int column) =>
        HasNumber(row, column, fractional: Vocabulary.Of(row[column]).Role != Role.Unknown)
        || (row[column].ContainsAnyInRange('0', '9') && row[0] is not ['#', ..]);

    /// <summary>
    /// The columns in which a row has a name for dates, the best first. A row with a date in it is no header.
    /// </summary>
    private List<int> DateNames(Row row)
    {
        List<int> columns = [];
        for (var j = 0; j < row.Count; j++)
        {
            if (DateIn(row, j).IsCertain)
            {
                return [];
            }

            if (
                _source.Options.DateColumn is { } wanted
                    ? Names(wanted, row[j])
                    : Vocabulary.Of(row[j]).Role == Role.Date
            )
            {
                var at = columns.Count;
                while (at > 0 && Vocabulary.Of(row[columns[at - 1]]).Rank > Vocabulary.Of(row[j]).Rank)
                {
                    at--;
                }

                columns.Insert(at, j);
            }

            if (columns.Count == MostHeaderRows)
            {
                break;
            }
        }

        return columns;
    }

    private int UnnamedDateColumn(int index)
    {
        var row = _saved[index];
        var column = Position(_source.Options.DateColumn);
        if (_source.Options.DateColumn is null)
        {
            column = Enumerable.Range(0, row.Count).FirstOrDefault(j => DateIn(row, j).IsCertain, -1);

            // A number is taken for a date only as a table's index: in the first column, which has no name.
            column =
                column < 0
                && index > 0
                && (_saved[index - 1][0].IsEmpty || Vocabulary.Of(_saved[index - 1][0]).Role == Role.Index)
                    ? 0
                    : column;
        }

        if (column < 0 || !DateIn(row, column).Exists || !HasNumber(row, column, fractional: false))
        {
            return -1;
        }

        // Now and then a volume has the digits of a date.
        var isChance =
            DateIn(row, column).Form == DateForm.Compact
            && Peek(index + 1) is { } next
            && WrittenNumber.Of(next, column).Exists
            && !DateIn(next, column).IsCertain;
        return isChance && column > 1 ? -1 : column;
    }

    private void RefuseDatesAcross(Row row)
    {
        var last = row.Count - 1;
        if (
            last >= 2
            && _firstDataRow < 0
            && _source.Options.DateColumn is null
            && DateIn(row, last).IsCertain
            && DateIn(row, last - 1).IsCertain
            && !HasNumber(row, -1, fractional: true)
            && Peek(_saved.IndexOf(row) + 1) is { } next
            && WrittenNumber.Of(next, last).Exists
            && !DateIn(next, last).IsCertain
        )
        {
            throw _source.Error(
                row.Line,
                null,
                "the dates run along this row, but must run down a column. Transpose the table."
            );
        }
    }
}
