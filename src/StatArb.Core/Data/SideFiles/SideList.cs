using StatArb.Core.Data.Reading;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Dates;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.SideFiles;

/// <summary>The rows of one side file, without titles, comments and footers, and their cells by field.</summary>
internal sealed class SideList
{
    private const long MostCells = 20_000_000;
    private const string OpenEnds = " present current now today open ongoing active ";

    private readonly SideColumns _columns;
    private readonly SideField[] _fields;
    private readonly Row? _units;

    private SideList(Sheet sheet, SideField[] fields)
    {
        Source = sheet.Source;
        _fields = fields;
        var rows = SaveRows(sheet);
        _columns = new(Source, rows, fields);
        Rows = rows[_columns.FirstDataRow..];
        Rows.RemoveAll(RepeatsHeader);
        if (_columns.Header is not null && Rows.Count > 1 && HoldsUnits(Rows[0]))
        {
            _units = Rows[0];
            Rows.RemoveAt(0);
        }

        var lastData = Rows.FindLastIndex(row => !IsFooter(row));
        if (lastData >= 0 || _columns.Header is not null)
        {
            Rows = Rows[..(lastData + 1)];
        }
    }

    public Source Source { get; }

    public List<Row> Rows { get; }

    /// <summary>Reads a list from each file at a path. Its fields are the ticker and then the given ones.</summary>
    public static List<SideList> Read(string path, PriceFileOptions? options, params SideField[] fields)
    {
        List<SideList> lists = [];
        void ReadFile(string file, IEnumerable<Sheet> sheets)
        {
            var all = sheets.Select(sheet => (sheet.Name, List: new SideList(sheet, [SideField.Ticker, .. fields])));
            var filled = all.Where(sheet => sheet.List.Rows.Count > 0 || sheet.List._columns.IsNamed).ToList();
            var named = filled.FindAll(sheet => sheet.List._columns.IsNamed);
            var candidates = named.Count > 0 ? named : filled;
            if (candidates.Count > 1)
            {
                var names = Source.Quote(candidates.Select(sheet => sheet.Name));
                throw new PriceFileException(file, $"more than one sheet holds a table: {names}.", Option.Sheet);
            }

            lists.AddRange(candidates.Select(sheet => sheet.List));
        }

        new SourceOpener(new(Quantity.List, options, CancellationToken.None), ReadFile).OpenPaths([path]);
        if (fields.Length > 0)
        {
            lists.ForEach(list => list.Rows.ForEach(list.CheckLength));
        }

        return lists;
    }

    public int? ColumnOf(SideField field) => _columns[field];

    /// <summary>The name above a field, with any unit below that; empty where there is none.</summary>
    public string NameOf(SideField field) =>
        string.Join(' ', new[] { _columns.Header, _units }.OfType<Row>().Select(row => Cell(row, field)));

    /// <summary>A field's text. Where spaces separate the cells, a sector runs to the end of the line.</summary>
    public string Text(Row row, SideField field) =>
        RunsToEnd(field) ? string.Join(' ', row.ToArray().Skip(1)) : Cell(row, field);

    public bool IsMissing(Row row, SideField field) => Source.IsMissing(Cell(row, field));

    public string Ticker(Row row) => Source.TickerIn(row, _columns[SideField.Ticker]!.Value);

    /// <summary>The column of tickers; or every cell, in a list that runs along its rows.</summary>
    public IEnumerable<string> AllTickers()
    {
        var hasOneName = _columns.Header?.Count == 1;
        if (_columns.Header is not null && !(hasOneName && Source.Separator is ',' or ' '))
        {
            return Rows.Where(row => Cell(row, SideField.Ticker).Length > 0).Select(Ticker);
        }

        // BRK B and VOD LN, each on its line, are single tickers.
        if (Source.Separator == ' ' && (Rows.Count > 1 || hasOneName))
        {
            return Rows.Select(row => string.Join(' ', row.ToArray()));
        }

        IEnumerable<string> Across(Row row) =>
            Enumerable.Range(0, row.Count).Where(j => !row[j].IsEmpty).Select(j => Source.TickerIn(row, j));
        var hasRemarks = Rows.Count > 1 && !Rows.SelectMany(row => Across(row).Skip(1)).All(Column.IsLikeTicker);
        return hasRemarks ? Rows.Select(Ticker) : Rows.SelectMany(Across);
    }

    /// <summary>Settles how all dates in these fields are written, and gives each; null for an open end.</summary>
    public Func<Row, SideField, DateOnly?> Dates(params SideField[] fields)
    {
        var convention = new DateConvention(Source);
        Dictionary<(Row, SideField), int> ids = [];
        foreach (var row in Rows)
        {
            foreach (var field in fields.Where(field => !IsOpenEnd(row, field)))
            {
                var column = _columns[field]!.Value;
                var id = convention.Identify(row, column);
                ids[(row, field)] = id >= 0 ? id : throw Source.NotADate(row, column);
            }
        }

        var days = new TradingDays().Of(convention.Resolve(), Source);
        return (row, field) => ids.TryGetValue((row, field), out var id) ? DateOnly.FromDayNumber(days[id]) : null;
    }

    public PriceFileException Error(Row row, SideField field, string reason, string? option = null) =>
        Source.Error(row.Line, _columns[field], reason, option);

    private static List<Row> SaveRows(Sheet sheet)
    {
        List<Row> rows = [];
        var cells = 0L;
        foreach (var row in sheet.Rows.Where(row => row[0] is not ['#', ..] || row[0] is "#N/A"))
        {
            cells += row.Count;
            sheet.Source.CheckLimit(cells, MostCells, "cells in a list", row.Line);
            if (rows.Count == 0 && row[0] is ['{' or '[', ..] or ['<', '!' or '?', ..])
            {
                throw sheet.Source.Error(row.Line, null, "this looks like JSON, HTML or XML. Save it as CSV.");
            }

            // Excel reads the separator from such a first line; text pasted from Markdown is fenced.
            if (!row[0].StartsWith("sep=", StringComparison.Ordinal) && row[0] is not ['`', '`', '`', ..])
            {
                rows.Add(row.Save());
            }
        }

        return rows;
    }

    private string Cell(Row row, SideField field) => _columns[field] is { } column ? row.Text(column) : "";

    private bool RunsToEnd(SideField field) =>
        field == SideField.Sector && Source.Separator == ' ' && _columns[field] == 1 && !(_columns.Header?.Count > 2);

    private bool IsOpenEnd(Row row, SideField field) =>
        IsMissing(row, field)
        || (field == SideField.Last && OpenEnds.Contains($" {Cell(row, field)} ", StringComparison.OrdinalIgnoreCase));

    private bool HoldsUnits(Row row) =>
        Cell(row, SideField.Ticker).Length == 0
        && !_fields.Contains(SideField.Sector)
        && !Enumerable.Range(0, row.Count).Any(j => row[j].ContainsAnyInRange('0', '9'));

    private bool RepeatsHeader(Row row) => _columns.Header?.ToArray().SequenceEqual(row.ToArray()) == true;

    private bool IsFooter(Row row)
    {
        var label = row.FirstText;
        var isTotal =
            RowRules.IsSummary(label) && (label == "TOTAL" || (label[0] < 'a' && !Column.IsLikeTicker(label)));
        var isSentence = SideColumns.IsTitle(row) && label.Contains(' ', StringComparison.Ordinal);
        return _fields.Length > 1 && (isTotal || isSentence);
    }

    /// <summary>Refuses a cell past the columns, which is often the second half of 1,200 or 0,5.</summary>
    private void CheckLength(Row row)
    {
        var width = _columns.Header?.Count ?? _fields.Count(field => !field.GoesByNameOnly);
        var isRemark = _columns.Header is null && !WrittenNumber.Of(row, width).Exists;
        if (!row.IsBlankFrom(width) && !isRemark && !RunsToEnd(_fields[^1]))
        {
            var advice = Source.Separator == ',' ? " A cell with a comma in it needs quotes." : "";
            throw Source.Error(row.Line, width, $"this row has more than {width} cells.{advice}");
        }
    }
}
