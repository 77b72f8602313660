using System.Data.Common;
using StatArb.Core.Data.Reading.Layout;
using StatArb.Core.Numerics;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// The way from files to a table. <see cref="SourceOpener"/> gives rows of cells; <see cref="TableStart"/> finds where
/// the data begins; <see cref="BodyReader"/> learns the layout and reads the rows; <see cref="SourceJoin"/> joins the
/// sources, and <see cref="TableBuilder"/> makes the table.
/// </summary>
internal sealed class TableReader(ReadRequest request)
{
    private readonly SourceJoin _join = new();
    private readonly List<DataFinding> _notes = [];

    public TableBuilder ReadPaths(IEnumerable<string> paths) => Read(opener => opener.OpenPaths(paths));

    public TableBuilder ReadStream(Stream stream, string name) => Read(opener => opener.OpenStream(stream, name));

    public TableBuilder ReadQuery(DbDataReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        using var activity = Tracing.Start("read");
        const string Name = "query";
        var rows = QueryRows.Of(reader, request.Cancellation).Where(row => !row.IsBlank);
        ReadFile(Name, [new("", new(Name, Name, request), rows)]);
        return new(_join, _notes, request.Quantity);
    }

    private TableBuilder Read(Action<SourceOpener> open)
    {
        using var activity = Tracing.Start("read");
        var opener = new SourceOpener(request, ReadFile);
        open(opener);
        return new(_join, [.. _notes, .. opener.Notes], request.Quantity);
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
            throw whyNoTable ?? new(file, "there is no sheet to read.");
        }

        var isOneOfSeveral = tables.Count > 1 || (request.Options.Sheet is not null && withoutTable.Count > 0);
        foreach (var (sheet, body) in tables)
        {
            if (body.IsNamedBySource && isOneOfSeveral)
            {
                if (string.IsNullOrWhiteSpace(sheet))
                {
                    throw new PriceFileException(file, "a sheet has no name, so its table has no ticker.");
                }

                body.Series[0].Ticker = sheet;
            }

            _join.Add(body);
        }

        if (request.Options.Sheet is null && withoutTable.Count > 0)
        {
            var message = $"Sheets of {file} without a table were left out: {Source.Quote(withoutTable)}.";
            _notes.Add(new(DataFindingKind.Skipped, null, null, message));
        }
    }
}
