using System.Data.Common;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// The way from files to a table. <see cref="SourceOpener"/> gives rows of cells; <see cref="TableStart"/> finds where
/// the data begins; <see cref="BodyReader"/> learns the layout and reads the rows; <see cref="TableBuilder"/> joins
/// them.
/// </summary>
internal sealed class TableReader(ReadRequest request)
{
    private readonly TableBuilder _table = new();

    public TableBuilder ReadPaths(IEnumerable<string> paths) => Read(opener => opener.OpenPaths(paths));

    public TableBuilder ReadStream(Stream stream, string name) => Read(opener => opener.OpenStream(stream, name));

    public TableBuilder ReadQuery(DbDataReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        const string Name = "query";
        var rows = QueryRows.Of(reader, request.Cancellation).Where(row => !row.IsBlank);
        ReadFile(Name, [new("", new(Name, Name, request), rows)]);
        return _table;
    }

    private TableBuilder Read(Action<SourceOpener> open)
    {
        var opener = new SourceOpener(request, ReadFile);
        open(opener);
        opener.Notes.ForEach(note => _table.Note(note.Kind, note.Message));
        return _table;
    }

    /// <summary>Reads the only sheet with a table; or several, if each is one ticker's and so named by it.</summary>
    private void ReadFile(string file, IEnumerable<Sheet> sheets)
    {
        List<(string Sheet, BodyReader Body)> tables = [];
        List<string> withoutTable = [];
        PriceFileException? whyNoTable = null;
        foreach (var sheet in sheets)
        {
            using var rows = sheet.Rows.GetEnumerator();
            var start = new TableStart(sheet.Source, rows);
            if (!start.HasData)
            {
                withoutTable.Add(sheet.Name);
                var isAskedFor = sheet.Name.Equals(request.Options.Sheet, StringComparison.OrdinalIgnoreCase);
                whyNoTable = whyNoTable is null || isAskedFor ? start.NoData() : whyNoTable;
                continue;
            }

            var body = tables is [{ Body.IsNamedBySource: false }] ? null : new BodyReader(sheet.Source, start);
            if (body is null || (tables.Count > 0 && !body.IsNamedBySource))
            {
                var reason = $"more than one sheet holds a table: {Source.Quote([tables[0].Sheet, sheet.Name])}.";
                throw new PriceFileException(file, reason, Option.Sheet);
            }

            body.ReadRows();
            tables.Add((sheet.Name, body));
        }

        if (tables.Count == 0)
        {
            throw whyNoTable!;
        }

        var isOneOfSeveral = tables.Count > 1 || (request.Options.Sheet is not null && withoutTable.Count > 0);
        foreach (var (sheet, body) in tables)
        {
            if (body.IsNamedBySource && isOneOfSeveral)
            {
                body.Series[0].Ticker = sheet;
            }

            _table.Add(body);
        }

        if (request.Options.Sheet is null && withoutTable.Count > 0)
        {
            var message = $"Sheets of {file} without a table were left out: {Source.Quote(withoutTable)}.";
            _table.Note(DataFindingKind.Skipped, message);
        }
    }
}
