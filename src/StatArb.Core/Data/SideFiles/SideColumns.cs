using StatArb.Core.Data.Reading;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Dates;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.SideFiles;

/// <summary>Finds a side file's header, if it has one, and the column of each field.</summary>
internal sealed class SideColumns
{
    private const int MostTitles = 50;

    private readonly SideField[] _fields;
    private readonly Dictionary<SideField, int> _columns = [];

    /// <param name="source">The source.</param>
    /// <param name="rows">Its rows, without comments.</param>
    /// <param name="fields">The fields in their documented order, the ticker first.</param>
    public SideColumns(Source source, List<Row> rows, SideField[] fields)
    {
        _fields = fields;
        var top = rows.Take(MostTitles).ToList();
        var first = top.FindIndex(row => KnownNames(row).Count >= Math.Min(2, fields.Length) && IsSurelyNames(row));
        IsNamed = first >= 0;
        if (first < 0)
        {
            first = top.FindIndex(row => !IsTitle(row));
        }

        if (first < 0)
        {
            // Lines of one cell are titles only above a table. A list of tickers has no other lines.
            first = 0;
        }

        // A lone sentence, such as a server's error, must not pass for the header of an empty list.
        var next = rows.ElementAtOrDefault(first + 1);
        var isLoneSentence = next is null && source.Separator == ' ';
        if (IsNamed || (first < rows.Count && !isLoneSentence && IsOtherHeader(rows[first], next)))
        {
            Header = rows[first];
            _columns = KnownNames(Header);
        }

        FirstDataRow = Header is null ? first : first + 1;
        AssignByPosition(source, rows[FirstDataRow..]);
    }

    public Row? Header { get; }

    /// <summary>Whether the header is known by its names, which shows that the sheet is the list wanted.</summary>
    public bool IsNamed { get; }

    public int FirstDataRow { get; }

    /// <summary>The zero-based column of a field, or null where the file lacks it.</summary>
    public int? this[SideField field] => _columns.TryGetValue(field, out var column) ? column : null;

    /// <summary>Whether a row has nothing but a first cell that is no ticker, as titles and footers do.</summary>
    public static bool IsTitle(Row row) => row.IsBlankFrom(1) && !Column.IsLikeTicker(row.Text(0));

    private Dictionary<SideField, int> KnownNames(Row row)
    {
        Dictionary<SideField, int> known = [];
        foreach (var field in _fields)
        {
            var named = Enumerable.Range(0, row.Count).Where(j => field.RankOf(row.Text(j)) is not null).ToList();
            if (named.Count > 0)
            {
                known[field] = named.MinBy(j => field.RankOf(row.Text(j)));
            }
        }

        return known;
    }

    /// <summary>SYM and CODE are names for tickers, but are tickers too.</summary>
    private bool IsSurelyNames(Row row) =>
        _fields.Length > 1 || KnownNames(row).Values.Any(j => row[j].Length > 4 || !Column.IsLikeTicker(row.Text(j)));

    /// <summary>Whether the first row is a header although its names are not all known.</summary>
    private bool IsOtherHeader(Row row, Row? next)
    {
        if (row[0].IsEmpty)
        {
            return true;
        }

        var startsWithTicker = Column.IsLikeTicker(row.Text(0));
        if (Array.TrueForAll(_fields, field => field.HoldsText))
        {
            var namesTickers = SideField.Ticker.RankOf(row.Text(0)) is not null && row[0].Length > 4;
            var differsFromNext = !startsWithTicker && next is not null && Column.IsLikeTicker(next.Text(0));
            return namesTickers || (_fields.Length > 1 && differsFromNext);
        }

        var others = Enumerable.Range(1, row.Count - 1).Select(row.Text).Where(text => !WrittenNumber.IsMissing(text));
        var areWords = others.Any() && others.All(text => char.IsLetter(text[0]) && !IsValue(text));
        return areWords && (!startsWithTicker || KnownNames(row).Count > 0 || others.All(Column.IsLikeTicker));
    }

    private static bool IsValue(string text) =>
        WrittenNumber.Parse(text).Exists || WrittenDate.Parse(text, null).Exists;

    /// <summary>Gives the fields without a known name the columns without one, in order.</summary>
    private void AssignByPosition(Source source, List<Row> data)
    {
        var width = Header?.Count ?? _fields.Length;
        var free = new Queue<int>(Enumerable.Range(0, width).Where(j => IsFree(j, data)));
        foreach (var field in _fields.Where(field => this[field] is null && !field.GoesByNameOnly))
        {
            if (free.TryDequeue(out var column))
            {
                _columns[field] = column;
            }
        }

        var lacking = Array.Find(_fields, field => this[field] is null && !field.IsOptional);
        if (_fields.Length > 1 && _columns.Count < 2)
        {
            lacking ??= _fields[1];
        }

        if (lacking is not null && data.Count > 0)
        {
            var expected = string.Join(',', _fields.Where(field => !field.GoesByNameOnly).Select(field => field.Label));
            throw source.Error(Header?.Line, null, $"there is no column for {lacking.Label}. Expected {expected}.");
        }
    }

    private bool IsFree(int column, List<Row> data)
    {
        if (Header is null)
        {
            return true;
        }

        var name = Header.Text(column);
        var term = Vocabulary.Of(name);
        var mayNumberRows = term.Role == Role.Index || name.Length == 0;
        var numbersRows = column == 0 && mayNumberRows && data.Take(1).All(row => row[0] is "0" or "1");
        var isAnotherThing = term.Role switch
        {
            Role.Unknown or Role.Index => false,
            Role.Date => !_fields.Contains(SideField.First),
            Role.Ticker => this[SideField.Ticker] is not null,
            _ => true,
        };
        return !_columns.ContainsValue(column) && !numbersRows && !isAnotherThing;
    }
}
