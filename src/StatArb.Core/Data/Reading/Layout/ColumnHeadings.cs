using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>Tells titles from the header, and in a header of several rows the fields from the tickers.</summary>
internal sealed class ColumnHeadings
{
    private const int MostRows = 12;

    private readonly Source _source;
    private readonly TableStart _start;
    private readonly Row? _names,
        _tickers;

    public ColumnHeadings(Source source, TableStart start)
    {
        (_source, _start) = (source, start);
        var rows = start.Above[Math.Max(0, start.Above.Count - MostRows)..];
        rows.Reverse();
        rows.RemoveAll(row => !HasNames(row));
        if (
            rows.Count > 1
            && rows.Find(IsFieldRow) is { } fields
            && TickerRow(rows.FindAll(row => row != fields), fields) is { } tickers
        )
        {
            (_names, _tickers) = (fields, tickers);
        }
        else
        {
            _names = rows.Count <= 1 ? rows.FirstOrDefault() : NameRow(rows);
        }

        Names = _names is null ? [] : Texts(_names);
        if (LacksFirstName())
        {
            Names = ["", .. Names];
        }

        if (_tickers is not null)
        {
            Tickers = Texts(_tickers);
        }

        if (start.Above.Count > (_names is null ? 0 : 1))
        {
            NoteTitles();
        }
    }

    /// <summary>The line of <see cref="Names"/>, or null where the source has no header.</summary>
    public int? Line => _names?.Line;

    /// <summary>The name of each column: under a row of tickers, its field.</summary>
    public string[] Names { get; }

    /// <summary>
    /// The row of tickers that goes with a row of fields, with blanks where cells were merged; or null.
    /// </summary>
    public string[]? Tickers { get; }

    /// <summary>Whether a row among the data repeats one of the header's, as where files were joined.</summary>
    public bool IsRepeatedBy(Row row) =>
        _start.Above.Exists(above =>
            above.Count == row.Count && Enumerable.Range(0, row.Count).All(j => above.Text(j) == row.Text(j))
        );

    private static string[] Texts(Row row)
    {
        var texts = new string[row.Count];
        for (var j = 0; j < texts.Length; j++)
        {
            texts[j] = row.Text(j);
        }

        return texts;
    }

    private List<string> NamesIn(Row row) =>
        [.. Texts(row).Where((name, j) => name.Length > 0 && j != _start.DateColumn)];

    /// <summary>What the row's cell above the dates says about the row, as "Ticker" or "Currency" does.</summary>
    private Term Label(Row row) => Vocabulary.Of(row[_start.DateColumn]);

    private bool HasNames(Row row)
    {
        for (var j = 0; j < row.Count; j++)
        {
            // A rule such as "-----" names nothing; and a first cell alone is a title, unless R has left out the name
            // before it.
            var isOverValues =
                j != _start.DateColumn || (row.Count == 1 && _start.Above.Count == 1 && StartsLikeTicker(row.Text(0)));
            if (isOverValues && !row[j].Trim("-=: ").IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a name is like AAPL or AAPL.Close.</summary>
    private static bool StartsLikeTicker(string name) => Column.IsLikeTicker(name.Split('.')[0]);

    private bool IsFieldRow(Row row)
    {
        var names = NamesIn(row).FindAll(name => Vocabulary.Of(name).Role != Role.Date);
        var fields = names.FindAll(name =>
            (name.Length > 1 && Vocabulary.Of(name) is { IsField: true, Role: not Role.Other })
            || (_source.Options.PriceColumn is { } wanted && TableStart.Names(wanted, name))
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
            NamesIn(row) is var tickers
            && tickers.Count == names.Count
            && tickers.Distinct().Count() == 1
            && (row[_start.DateColumn].IsEmpty || Label(row).Role == Role.Date)
            && !WrittenNumber.Parse($"1 {tickers[0]}").Exists;

        return Labelled(others)
            ?? others.Find(row =>
                Label(row).Role != Role.Other
                && !IsFieldRow(row)
                && ((repeats && NamesSeveral(row)) || NamesAllAlike(row))
            );
    }

    private Row? Labelled(List<Row> rows) =>
        rows.Where(row => Label(row).Role == Role.Ticker).MinBy(row => Label(row).Rank);

    /// <summary>Of several rows, nearest first, the one that names the columns.</summary>
    private Row? NameRow(List<Row> rows)
    {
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
    private bool LacksFirstName() =>
        _source.Separator is not null
        && Names.Length > 0
        && _start.Sample.Count > 0
        && _start.Sample[0].Count == Names.Length + 1
        && _start.Sample.TrueForAll(row => row.Count == Names.Length + 1 && !row[Names.Length].IsEmpty)
        && (
            _start.DateColumn == 0
                ? Vocabulary.Of(Names[0]) is var first
                    && (first.IsField || (first.Role == Role.Unknown && StartsLikeTicker(Names[0])))
                : Vocabulary.Of(Names[Math.Min(_start.DateColumn, Names.Length) - 1]).Role == Role.Date
        );

    private void NoteTitles()
    {
        var titles = _start.Above.FindAll(row =>
            row != _names && row != _tickers && (HasNames(row) || Label(row).Role != Role.Date)
        );
        if (titles.Count > 0)
        {
            var lines = titles.Count == 1 ? "1 line above the data was" : $"{titles.Count} lines above the data were";
            _source.Note(
                DataFindingKind.Skipped,
                $"{lines} left out, starting with {Source.Quote(titles[0].FirstText)}."
            );
        }
    }
}
