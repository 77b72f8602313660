using System.IO.Compression;
using StatArb.Core.Data.Reading.Bytes;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// Opens folders, files, archives and workbooks down to their tables. A format is known by its first bytes, not by its
/// name.
/// </summary>
internal sealed class SourceReader(PriceFileOptions? given, ReturnUnit? unit, CancellationToken cancellationToken)
{
    private const int MostNesting = 2;
    private const string Extensions = " .csv .tsv .txt .tab .prn .dat .gz .zip .xlsx .xlsm .xls .parquet .pq ";

    private readonly PriceFileOptions _options = given ?? new();
    private readonly TableBuilder _table = new();

    public TableBuilder AddPaths(IEnumerable<string> paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        foreach (var path in paths)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(path, nameof(paths));
            Guarded(path, Directory.Exists(path) ? () => AddFolder(path) : () => AddFile(path));
        }

        return _table.SourceCount > 0
            ? _table
            : throw new ArgumentException("paths must name at least one file or folder.", nameof(paths));
    }

    public TableBuilder AddStream(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (!stream.CanRead)
        {
            throw new ArgumentException("stream must be open for reading.", nameof(stream));
        }

        Guarded(name, () => Add(stream, name, 0));
        return _table;
    }

    private static void Guarded(string name, Action read)
    {
        try
        {
            read();
        }
        catch (Exception exception)
            when (exception
                    is (IOException and not PriceFileException)
                        or InvalidDataException
                        or UnauthorizedAccessException
            )
        {
            var reason = exception is FileNotFoundException or DirectoryNotFoundException
                ? "there is no such file or folder."
                : exception.Message;
            throw new PriceFileException(name, null, null, reason, null, exception);
        }
    }

    private static bool HasDataExtension(string name) =>
        Extensions.Contains($" {Path.GetExtension(name)} ", StringComparison.OrdinalIgnoreCase);

    /// <summary>The file's name without the extensions of formats, so that BRK.B.csv.gz is BRK.B.</summary>
    private static string TickerOf(string path)
    {
        var name = Path.GetFileName(path);
        return HasDataExtension(name) && Path.GetFileNameWithoutExtension(name) is { Length: > 0 } stem
            ? TickerOf(stem)
            : name;
    }

    private void AddFile(string path)
    {
        using var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite,
            1 << 16,
            FileOptions.SequentialScan
        );
        Add(file, path, 0);
    }

    private void AddFolder(string folder) =>
        AddAll(
            folder,
            Directory.GetFileSystemEntries(folder),
            path => path,
            path => File.Exists(path) && new FileInfo(path).Length > 0,
            AddFile
        );

    /// <summary>Reads the data files of a folder or an archive in order of name, and notes the others.</summary>
    private void AddAll<T>(
        string container,
        IEnumerable<T> files,
        Func<T, string> nameOf,
        Func<T, bool> hasContent,
        Action<T> add
    )
    {
        var before = _table.SourceCount;
        List<string> skipped = [];
        foreach (var file in files.OrderBy(nameOf, StringComparer.Ordinal))
        {
            // Hidden files, and those that Excel and Spark leave behind, are not the user's.
            var name = Path.GetFileName(nameOf(file));
            if (name is "" or "_SUCCESS" or ['.', ..] or ['~', '$', ..])
            {
                continue;
            }

            if (HasDataExtension(name) && hasContent(file))
            {
                Guarded(nameOf(file), () => add(file));
            }
            else
            {
                skipped.Add(name);
            }
        }

        if (_table.SourceCount == before)
        {
            throw new PriceFileException(
                container,
                null,
                null,
                $"there is no file in it that ends in one of {Extensions.Trim()}."
            );
        }

        if (skipped.Count > 0)
        {
            _table.Note(
                DataFindingKind.Skipped,
                $"Left out of {container} as empty or not data files: {Source.Quote(skipped)}."
            );
        }
    }

    private void Add(Stream stream, string name, int nesting)
    {
        using var content = new PeekStream(stream);
        var start = content.Peek(512);
        if (nesting > MostNesting)
        {
            throw new InvalidDataException($"archives are nested more than {MostNesting} deep.");
        }

        if (start is [0x1F, 0x8B, ..])
        {
            using var unpacked = new GzipContent(content);
            Add(unpacked, name, nesting + 1);
        }
        else if (start.StartsWith("PK\u0003\u0004"u8))
        {
            AddZip(FormatOf(start), content.ToSeekable(), name, nesting);
        }
        else if (FormatOf(start) is { } format)
        {
            AddSheets(format, content.ToSeekable(), name);
        }
        else
        {
            RefuseOtherFormats(start, name);
            var source = new Source(name, TickerOf(name), _options, unit);
            using var rows = RowRules.Filled(source, TextRow.Read(content, source), cancellationToken).GetEnumerator();
            var head = new Head(source, rows);
            _table.Add(head.HasData ? new BodyReader(source, head).ReadRows() : throw head.NoData());
        }
    }

    private IPriceFileFormat? FormatOf(ReadOnlySpan<byte> start)
    {
        foreach (var format in _options.Formats)
        {
            if (format.Recognizes(start))
            {
                return format;
            }
        }

        return null;
    }

    private static void RefuseOtherFormats(ReadOnlySpan<byte> start, string name)
    {
        if (start.StartsWith("PAR1"u8) || start is [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw NeedsFormats(name, start[0] == 'P' ? "a Parquet file" : "an Excel workbook");
        }

        if (
            start
            is [0xFD, 0x37, 0x7A, ..]
                or [0x28, 0xB5, 0x2F, 0xFD, ..]
                or [0x37, 0x7A, 0xBC, ..]
                or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..]
        )
        {
            throw new InvalidDataException(
                "this is packed with xz, zstd, 7-Zip or bzip2, but only gzip and zip are read. Unpack it first."
            );
        }
    }

    private static PriceFileException NeedsFormats(string name, string kind) =>
        new(
            name,
            null,
            null,
            $"this is {kind}, which needs its format from the package StatArb.Formats.",
            nameof(PriceFileOptions.Formats)
        );

    /// <summary>
    /// A workbook is a zip file too, and is held to the same limit and checksums before its format sees it.
    /// </summary>
    private void AddZip(IPriceFileFormat? format, Stream stream, string name, int nesting)
    {
        using var zip = Foreign.Call(name, () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        ZipContent Open(ZipArchiveEntry entry) => new(Foreign.Call(name, entry.Open), entry.Crc32);
        var entries = Foreign.Call(name, () => zip.Entries);
        Limits.CheckUnpacked(
            entries.Sum(entry => (long)Math.Min((ulong)entry.Length, Limits.UnpackedBytes + 1)),
            stream.Length
        );
        if (zip.GetEntry("[Content_Types].xml") is not null)
        {
            foreach (var entry in entries)
            {
                using var part = Open(entry);
                part.CopyTo(Stream.Null);
            }

            stream.Position = 0;
            AddSheets(format ?? throw NeedsFormats(name, "an Excel workbook"), stream, name);
            return;
        }

        AddAll(
            name,
            entries,
            entry => $"{name}/{entry.FullName}",
            entry => entry.Length > 0,
            entry =>
            {
                using var file = Open(entry);
                Add(file, $"{name}/{entry.FullName}", nesting + 1);
            }
        );
    }

    /// <summary>
    /// Reads the sheet asked for; or the only one with a table; or several, if each is one ticker's and so named by its
    /// sheet.
    /// </summary>
    private void AddSheets(IPriceFileFormat format, Stream stream, string name)
    {
        List<string> names = [];
        List<(string Sheet, BodyReader Part)> tables = [];
        PriceFileException? firstEmpty = null;
        foreach (var (sheet, rows) in Foreign.Each(name, () => format.ReadSheets(stream)))
        {
            names.Add(sheet);
            if (
                _options.Sheet is { } wanted
                && sheet.Length > 0
                && !sheet.Equals(wanted, StringComparison.OrdinalIgnoreCase)
            )
            {
                continue;
            }

            var source = new Source(sheet.Length == 0 ? name : $"{name} [{sheet}]", TickerOf(name), _options, unit);
            var numbered = Foreign.Each(name, () => rows).Select((cells, i) => new ValueRow(i + 1, cells));
            using var each = RowRules.Filled(source, numbered, cancellationToken).GetEnumerator();
            var head = new Head(source, each);
            if (!head.HasData)
            {
                firstEmpty ??= head.NoData();
                continue;
            }

            var part = tables.Count == 0 || tables[0].Part.IsNamedBySource ? new BodyReader(source, head) : null;
            if (part is null || (tables.Count > 0 && !part.IsNamedBySource))
            {
                var reason = $"more than one sheet holds a table: {Source.Quote([tables[0].Sheet, sheet])}.";
                throw new PriceFileException(name, null, null, reason, nameof(PriceFileOptions.Sheet));
            }

            tables.Add((sheet, part.ReadRows()));
        }

        if (tables.Count == 0)
        {
            throw firstEmpty
                ?? new PriceFileException(
                    name,
                    null,
                    null,
                    $"there is no sheet {Source.Quote(_options.Sheet)} among {Source.Quote(names)}.",
                    nameof(PriceFileOptions.Sheet)
                );
        }

        foreach (var (sheet, part) in tables)
        {
            if (part.IsNamedBySource && (tables.Count > 1 || (_options.Sheet is not null && names.Count > 1)))
            {
                part.Series[0].Ticker = sheet;
            }

            _table.Add(part);
        }

        if (_options.Sheet is null && names.Count > tables.Count)
        {
            _table.Note(
                DataFindingKind.Skipped,
                $"Sheets of {name} without a table were left out: {Source.Quote(names.Except(tables.Select(table => table.Sheet)))}."
            );
        }
    }
}
