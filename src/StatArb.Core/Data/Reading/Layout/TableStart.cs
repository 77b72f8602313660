using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Dates;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>The top of a source: the rows above its data, the column of its dates, and a sample of the data.</summary>
internal sealed class TableStart
{
    public const int MostHeaderRows = 12;
    private const int MostSampleRows = 200;
    private const int FewestSampleRows = 5;
    private const int SampleCells = 2000;
    private const int MostCells = 5_000_000;

    private readonly Source _source;
    private readonly IEnumerator<Row> _rows;
    private readonly List<Row> _saved = [];
    private long _savedCells;
    private int _firstDataRow = -1;

    /// <summary>Looks at the first of a source's rows that are not blank.</summary>
    public TableStart(Source source, IEnumerator<Row> rows)
    {
        _source = source;
        _rows = rows;
        FindData();
        if (_firstDataRow >= 0)
        {
            var sampleRows = Math.Clamp(SampleCells / _saved[_firstDataRow].Count, FewestSampleRows, MostSampleRows);
            Peek(_firstDataRow + sampleRows);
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

    /// <summary>Whether the sample starts with its latest date.</summary>
    public bool IsDescending => DateIn(Sample[0], DateColumn).AnyDay > DateIn(Sample[^1], DateColumn).AnyDay;

    private string? WantedColumn => _source.Options.DateColumn;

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
            const string Reason = "this looks like JSON, HTML or XML, and not like a table. Save it as CSV.";
            return _source.Error(_saved[0].Line, null, Reason);
        }

        if (WantedColumn is not null)
        {
            var reason = $"no column named {Source.Quote(WantedColumn)} holds dates.";
            return _source.Error(null, null, reason, Option.DateColumn);
        }

        var header = _saved.FindIndex(row => row.Count > 1 && DateNames(row).Count > 0);
        if (header >= 0)
        {
            return header + 1 < _saved.Count
                ? _source.NotADate(_saved[header + 1], DateNames(_saved[header])[0])
                : _source.Error(_saved[header].Line, null, "there are no rows below the header.");
        }

        var first = Source.Quote(_saved[0][0]);
        return _saved.TrueForAll(row => row.Count == 1)
            ? _source.Error(null, null, "there is only one column, but dates and values need two.", Option.Separator)
            : _source.Error(null, null, $"there is no column of dates. It starts with {first}.", Option.DateColumn);
    }

    private static IEnumerable<int> Columns(Row row) => Enumerable.Range(0, row.Count);

    private static bool HasNumber(Row row, int except, bool fractional)
    {
        var numbers = Columns(row).Where(j => j != except).Select(j => WrittenNumber.Of(row, j));
        return numbers.Any(number => number.Exists && !(fractional && double.IsInteger(number.Likely)));
    }

    /// <summary>Whether a row below the header is data with a damaged date, and not more of the header.</summary>
    private static bool LooksLikeData(Row row, int column) =>
        HasNumber(row, column, fractional: Vocabulary.Of(row[column]).Role != Role.Unknown)
        || (row[column].ContainsAnyInRange('0', '9') && row[0] is not ['#', ..]);

    private WrittenDate DateIn(Row row, int column) => WrittenDate.Parse(row[column], _source.Options.DateFormat);

    private bool HasPlainNumber(Row? row, int column) =>
        row is not null && WrittenNumber.Of(row, column).Exists && !DateIn(row, column).IsCertain;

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
        for (var i = 0; dated < 3 && i <= Limits.TextRows && Peek(i) is not null; i++)
        {
            RefuseDatesAcross(i);
            if (DateNames(_saved[i]).Exists(column => FindBelowHeader(i, column)))
            {
                return;
            }

            if (UnnamedDateColumn(i) is { } unnamed && dated++ == 0)
            {
                _firstDataRow = i;
                DateColumn = unnamed;
            }
        }

        // A table may have no number at all.
        if (_firstDataRow < 0 && WantedColumn is null)
        {
            _firstDataRow = _saved.FindIndex(row => row != _saved[0] && row.Count > 1 && DateIn(row, 0).IsCertain);
        }

        while (_firstDataRow > 0 && BelongsToData(_saved[_firstDataRow - 1]))
        {
            _firstDataRow--;
        }
    }

    /// <summary>Rows without any value, or with a damaged date, belong to the data too.</summary>
    private bool BelongsToData(Row row)
    {
        var hasDate = DateIn(row, DateColumn).Exists || row[DateColumn] is [>= '0' and <= '9', ..];
        bool IsWord(int j) => j != DateColumn && row[j] is [>= 'A', ..] && !WrittenNumber.IsMissing(row[j]);
        return hasDate && row.Count == _saved[_firstDataRow].Count && !Columns(row).Any(IsWord);
    }

    private bool FindBelowHeader(int header, int column)
    {
        int? first = null;
        for (var i = header + 1; i <= header + MostHeaderRows && Peek(i) is { } row; i++)
        {
            if (DateIn(row, column).Exists)
            {
                _firstDataRow = first ?? i;
                DateColumn = column;
                return true;
            }

            first ??= LooksLikeData(row, column) ? i : null;
        }

        return false;
    }

    /// <summary>The columns that a row names as dates, the best first. A row with a date is no header.</summary>
    private List<int> DateNames(Row row)
    {
        bool NamesDates(int j) =>
            WantedColumn is null ? Vocabulary.Of(row[j]).Role == Role.Date : Column.IsNamedBy(WantedColumn, row[j]);
        var named = Columns(row).Where(NamesDates).Take(MostHeaderRows).OrderBy(j => Vocabulary.Of(row[j]).Rank);
        return Columns(row).Any(j => DateIn(row, j).IsCertain) ? [] : [.. named];
    }

    private int? UnnamedDateColumn(int index)
    {
        var row = _saved[index];
        var column = Column.PositionIn(WantedColumn);
        if (WantedColumn is null)
        {
            // A number is taken for a date only as a table's index: in the first column, which has no name.
            var nameAbove = index > 0 ? _saved[index - 1].Text(0) : null;
            var isUnderIndex = nameAbove is "" || Vocabulary.Of(nameAbove).Role == Role.Index;
            column = Columns(row).FirstOrDefault(j => DateIn(row, j).IsCertain, isUnderIndex ? 0 : -1);
        }

        if (column < 0 || !DateIn(row, column).Exists || !HasNumber(row, column, fractional: false))
        {
            return null;
        }

        // Now and then a volume has the digits of a date.
        var isChance =
            column > 1 && DateIn(row, column).Form == DateForm.Compact && HasPlainNumber(Peek(index + 1), column);
        return isChance ? null : column;
    }

    private void RefuseDatesAcross(int index)
    {
        var row = _saved[index];
        var last = row.Count - 1;
        var isSearching = _firstDataRow < 0 && WantedColumn is null;
        var endsInDates = isSearching && last >= 2 && DateIn(row, last).IsCertain && DateIn(row, last - 1).IsCertain;
        if (endsInDates && !HasNumber(row, -1, fractional: true) && HasPlainNumber(Peek(index + 1), last))
        {
            const string Reason = "the dates run along this row, but must run down a column. Transpose the table.";
            throw _source.Error(row.Line, null, Reason);
        }
    }
}
