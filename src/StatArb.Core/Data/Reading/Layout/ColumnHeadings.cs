using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>Tells titles from the header, and in a header of several rows the fields from the tickers.</summary>
internal sealed class ColumnHeadings
{
    private readonly Source _source;
    private readonly TableStart _start;
    private readonly Row? _names;
    private readonly Row? _tickers;

    public ColumnHeadings(Source source, TableStart start)
    {
        _source = source;
        _start = start;
        var rows = start.Above.TakeLast(TableStart.MostHeaderRows).Reverse().Where(HasNames).ToList();
        var fields = rows.Count > 1 ? rows.Find(IsFieldRow) : null;
        _tickers = fields is null ? null : TickerRow(rows.FindAll(row => row != fields), fields);
        _names = _tickers is null ? NameRow(rows) : fields;
        Names = _names is null ? [] : Texts(_names);
        if (LacksFirstName())
        {
            Names = ["", .. Names];
        }

        Tickers = _tickers is null ? null : Texts(_tickers);
        NoteTitles();
    }

    /// <summary>The line of <see cref="Names"/>, or null where the source has no header.</summary>
    public int? Line => _names?.Line;

    /// <summary>The name of each column: under a row of tickers, its field.</summary>
    public string[] Names { get; }

    /// <summary>The row of tickers that goes with a row of fields, blank under merged cells; or null.</summary>
    public string[]? Tickers { get; }

    /// <summary>Whether a row among the data repeats one of the header's, as where files were joined.</summary>
    public bool IsRepeatedBy(Row row) =>
        _start.Above.Exists(above => above.Count == row.Count && Texts(above).SequenceEqual(Texts(row)));

    private static string[] Texts(Row row) => [.. Enumerable.Range(0, row.Count).Select(row.Text)];

    private List<string> NamesIn(Row row) =>
        [.. Texts(row).Where((name, j) => name.Length > 0 && j != _start.DateColumn)];

    /// <summary>What the row's cell above the dates says about the row, as "Ticker" or "Currency" does.</summary>
    private Term Label(Row row) => Vocabulary.Of(row[_start.DateColumn]);

    private bool HasNames(Row row)
    {
        // A rule such as "-----" names nothing. A first cell alone is a title, unless R left out the name before it.
        var isLoneTicker = row.Count == 1 && _start.Above.Count == 1 && StartsLikeTicker(row.Text(0));
        bool IsName(int j) => (j != _start.DateColumn || isLoneTicker) && !row[j].Trim("-=: ").IsEmpty;
        return Enumerable.Range(0, row.Count).Any(IsName);
    }

    /// <summary>Whether a name is like AAPL or AAPL.Close.</summary>
    private static bool StartsLikeTicker(string name) => Column.IsLikeTicker(name.Split('.')[0]);

    private bool IsFieldRow(Row row)
    {
        var names = NamesIn(row).FindAll(name => Vocabulary.Of(name).Role != Role.Date);
        var fields = names.FindAll(name =>
            (name.Length > 1 && Vocabulary.Of(name) is { IsField: true, Role: not Role.Other })
            || Column.IsNamedBy(_source.Options.PriceColumn, name)
        );
        return fields.Count * 2 >= names.Count
            && fields.Exists(name => name.Length > 4 || name.Any(char.IsLower))
            && !(Label(row).Role == Role.Ticker && fields.Count < names.Count);
    }

    /// <summary>
    /// The row labelled as tickers; or else the nearest, if the fields repeat and so need one, or if it names every
    /// column alike.
    /// </summary>
    private Row? TickerRow(List<Row> others, Row fields)
    {
        var names = NamesIn(fields);
        if (names.Exists(name => Vocabulary.Of(name).Role == Role.Ticker))
        {
            return null;
        }

        var repeats =
            names.Distinct().Count() < names.Count
            || Texts(fields).SkipWhile(name => name.Length == 0).Skip(1).Contains("");
        bool NamesSeveral(Row row) => Texts(row).Count(name => name.Length > 0) > 1;
        bool NamesAllAlike(Row row) =>
            NamesIn(row).Count == names.Count
            && NamesIn(row).Distinct().ToList() is [var ticker]
            && (row[_start.DateColumn].IsEmpty || Label(row).Role == Role.Date)
            && !WrittenNumber.Parse($"1 {ticker}").Exists;

        var candidates = others.FindAll(row => Label(row).Role != Role.Other && !IsFieldRow(row));
        return Labelled(others) ?? candidates.Find(row => (repeats && NamesSeveral(row)) || NamesAllAlike(row));
    }

    private Row? Labelled(List<Row> rows) =>
        rows.Where(row => Label(row).Role == Role.Ticker).MinBy(row => Label(row).Rank);

    /// <summary>Of several rows, nearest first, the one that names the columns.</summary>
    private Row? NameRow(List<Row> rows)
    {
        if (rows.Count <= 1)
        {
            return rows.FirstOrDefault();
        }

        var full = rows.Max(row => NamesIn(row).Count);
        var candidates = rows.FindAll(row =>
            NamesIn(row).Count * 2 > full && NamesIn(row).Distinct().Count() * 2 > NamesIn(row).Count
        );
        return rows.Find(row => row.Line == _source.Options.HeaderLine)
            ?? candidates.Find(row => Label(row).Role == Role.Date)
            ?? rows.Find(row => Label(row).Role == Role.Date && NamesIn(row).Distinct().Count() == NamesIn(row).Count)
            ?? Labelled(candidates)
            ?? candidates.Find(row => Label(row).Role != Role.Other)
            ?? rows[0];
    }

    /// <summary>R writes no name for the row names, so its header is one cell shorter than every row.</summary>
    private bool LacksFirstName()
    {
        var areLonger = _start.Sample.All(row => row.Count == Names.Length + 1 && !row[Names.Length].IsEmpty);
        if (_source.Separator is null || Names.Length == 0 || !areLonger)
        {
            return false;
        }

        var first = Vocabulary.Of(Names[0]);
        return _start.DateColumn == 0
            ? first.IsField || (first.Role == Role.Unknown && StartsLikeTicker(Names[0]))
            : Vocabulary.Of(Names[Math.Min(_start.DateColumn, Names.Length) - 1]).Role == Role.Date;
    }

    private void NoteTitles()
    {
        var titles = _start.Above.FindAll(row => row != _names && row != _tickers);
        titles.RemoveAll(row => !HasNames(row) && Label(row).Role == Role.Date);
        if (titles.Count > 0)
        {
            var lines = titles.Count == 1 ? "1 line above the data was" : $"{titles.Count} lines above the data were";
            var first = Source.Quote(titles[0].FirstText);
            _source.Note(DataFindingKind.Skipped, $"{lines} left out, starting with {first}.");
        }
    }
}
