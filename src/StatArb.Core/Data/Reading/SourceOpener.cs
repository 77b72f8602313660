using System.IO.Compression;
using StatArb.Core.Data.Reading.Bytes;
using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading;

/// <summary>The rows of a text file, whose name is empty, or of one sheet. Blank rows are left out.</summary>
internal sealed record Sheet(string Name, Source Source, IEnumerable<Row> Rows);

/// <summary>
/// Opens folders, files, archives and workbooks down to their sheets. A format is known by its first bytes, not by its
/// name.
/// </summary>
/// <param name="request">How to read.</param>
/// <param name="readFile">Takes a file's name and its sheets, each of which it must read before the next.</param>
internal sealed class SourceOpener(ReadRequest request, Action<string, IEnumerable<Sheet>> readFile)
{
    private const int MostNesting = 2;
    private const string Extensions = " .csv .tsv .txt .tab .prn .dat .gz .zip .xlsx .xlsm .xls .parquet .pq ";

    private int _filesRead;

    /// <summary>What was left out of folders, archives and workbooks.</summary>
    public List<DataFinding> Notes { get; } = [];

    public void OpenPaths(IEnumerable<string> paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        foreach (var path in paths)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(path, nameof(paths));
            Guarded(path, Directory.Exists(path) ? () => OpenAll(path, FilesIn(path)) : () => OpenFile(path));
        }

        if (_filesRead == 0)
        {
            throw new ArgumentException("paths must name at least one file or folder.", nameof(paths));
        }
    }

    public void OpenStream(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (!stream.CanRead)
        {
            throw new ArgumentException("stream must be open for reading.", nameof(stream));
        }

        Guarded(name, () => Open(stream, name, nesting: 0));
    }

    private static void Guarded(string name, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new PriceFileException(name, "there is no such file or folder.", cause: error);
        }
        catch (Exception error) when (IsFaultOfFile(error))
        {
            throw new PriceFileException(name, error.Message, cause: error);
        }
    }

    private static bool IsFaultOfFile(Exception error) =>
        error is (IOException and not PriceFileException) or InvalidDataException or UnauthorizedAccessException;

    private static bool HasDataExtension(string name) =>
        Extensions.Contains($" {Path.GetExtension(name)} ", StringComparison.OrdinalIgnoreCase);

    /// <summary>The file's name without the extensions of formats, so that BRK.B.csv.gz is BRK.B.</summary>
    private static string TickerOf(string path)
    {
        var name = Path.GetFileName(path);
        var stem = Path.GetFileNameWithoutExtension(name);
        return HasDataExtension(name) && stem.Length > 0 ? TickerOf(stem) : name;
    }

    private static PriceFileException NeedsFormats(string name, string kind) =>
        new(name, $"this is {kind}, which needs its format from the package StatArb.Formats.", Option.Formats);

    private static void RefuseOtherFormats(ReadOnlySpan<byte> start, string name)
    {
        switch (start)
        {
            case [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..]:
                throw NeedsFormats(name, "a Parquet file");
            case [0xD0, 0xCF, 0x11, 0xE0, ..]:
                throw NeedsFormats(name, "an Excel workbook");
            case [0xFD, 0x37, 0x7A, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..]:
            case [0x37, 0x7A, 0xBC, ..] or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..]:
                throw new InvalidDataException(
                    "this is packed with xz, zstd, 7-Zip or bzip2, but only gzip and zip are read. Unpack it first."
                );
        }
    }

    private void OpenFile(string path)
    {
        const int Buffer = 1 << 16;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, Buffer);
        Open(file, path, nesting: 0);
    }

    /// <summary>What is directly in a folder, or in its partitions, such as ticker=AAA.</summary>
    private IEnumerable<Member> FilesIn(string folder)
    {
        return Directory
            .GetFileSystemEntries(folder)
            .SelectMany(path =>
                new DirectoryInfo(path) is { Exists: true, LinkTarget: null } inner
                && Partitions.IsPartition(inner.Name)
                    ? FilesIn(path)
                    : [new Member(path, File.Exists(path) && new FileInfo(path).Length > 0, () => OpenFile(path))]
            );
    }

    /// <summary>Reads the data files of a folder or an archive in order of name, and notes the others.</summary>
    private void OpenAll(string container, IEnumerable<Member> members)
    {
        var before = _filesRead;
        List<string> skipped = [];
        foreach (var member in members.OrderBy(member => member.Path, StringComparer.Ordinal))
        {
            // Hidden files, and those that Excel and Spark leave behind, are not the user's.
            var name = Path.GetFileName(member.Path);
            if (name is "" or "_SUCCESS" or ['.', ..] or ['~', '$', ..])
            {
                continue;
            }

            if (HasDataExtension(name) && member.HasContent)
            {
                Guarded(member.Path, member.Open);
            }
            else
            {
                skipped.Add(name);
            }
        }

        if (_filesRead == before)
        {
            throw new PriceFileException(container, $"there is no file in it that ends in one of {Extensions.Trim()}.");
        }

        if (skipped.Count > 0)
        {
            var message = $"Left out of {container} as empty or not data files: {Source.Quote(skipped)}.";
            Notes.Add(new(DataFindingKind.Skipped, null, null, message));
        }
    }

    private void Open(Stream stream, string name, int nesting)
    {
        if (nesting > MostNesting)
        {
            throw new InvalidDataException($"archives are nested more than {MostNesting} deep.");
        }

        using var content = new PeekStream(stream);
        var start = content.Peek(512).ToArray();
        var format = request.Options.Formats.FirstOrDefault(format => format.Recognizes(start));
        if (start is [0x1F, 0x8B, ..])
        {
            using var unpacked = new GzipContent(content);
            Open(unpacked, name, nesting + 1);
        }
        else if (start is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            OpenZip(format, content.ToSeekable(), name, nesting);
        }
        else if (format is not null)
        {
            Read(name, SheetsOf(format, content.ToSeekable(), name));
        }
        else
        {
            RefuseOtherFormats(start, name);
            var source = new Source(name, TickerOf(name), request);
            Read(name, [new("", source, Partitions.AddTo(name, Filled(source, TextRow.Read(content, source))))]);
        }
    }

    /// <summary>A workbook is a zip file too, and passes the same checks before its format sees it.</summary>
    private void OpenZip(IPriceFileFormat? format, Stream stream, string name, int nesting)
    {
        using var zip = OutsideParser.Call(name, () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        var entries = OutsideParser.Call(name, () => zip.Entries);
        var unpacked = entries.Sum(entry => (long)Math.Min((ulong)entry.Length, Limits.UnpackedBytes + 1));
        Limits.CheckUnpacked(unpacked, stream.Length);
        if (zip.GetEntry("[Content_Types].xml") is null)
        {
            OpenAll(name, entries.Select(ToMember));
            return;
        }

        foreach (var entry in entries)
        {
            using var part = Unpack(entry);
            part.CopyTo(Stream.Null);
        }

        stream.Position = 0;
        Read(name, SheetsOf(format ?? throw NeedsFormats(name, "an Excel workbook"), stream, name));

        ZipContent Unpack(ZipArchiveEntry entry) => new(OutsideParser.Call(name, entry.Open), entry.Crc32);

        Member ToMember(ZipArchiveEntry entry)
        {
            // Some Windows tools separate folders with backslashes.
            var path = $"{name}/{entry.FullName.Replace('\\', '/')}";
            return new(path, entry.Length > 0, () =>
            {
                using var file = Unpack(entry);
                Open(file, path, nesting + 1);
            });
        }
    }

    private void Read(string name, IEnumerable<Sheet> sheets)
    {
        _filesRead++;
        readFile(name, sheets);
    }

    /// <summary>The sheet that was asked for, or all.</summary>
    private IEnumerable<Sheet> SheetsOf(IPriceFileFormat format, Stream stream, string name)
    {
        var wanted = request.Options.Sheet;
        bool IsWanted(string sheet) =>
            wanted is null || sheet.Length == 0 || sheet.Equals(wanted, StringComparison.OrdinalIgnoreCase);

        var context = new FormatContext(request.Options);
        List<string> names = [];
        foreach (var (sheet, cells) in OutsideParser.Each(name, () => format.ReadSheets(stream, context)))
        {
            names.Add(sheet);
            var place = sheet.Length == 0 ? name : $"{name} [{sheet}]";
            var source = new Source(place, TickerOf(name), request) { CountsDaysFrom1904 = context.CountsDaysFrom1904 };
            var rows = OutsideParser.Each(name, () => cells).Select((row, i) => new ValueRow(i + 1, row));
            yield return new(sheet, source, IsWanted(sheet) ? Partitions.AddTo(name, Filled(source, rows)) : []);
        }

        if (wanted is not null && !names.Exists(IsWanted))
        {
            var reason = $"there is no sheet {Source.Quote(wanted)} among {Source.Quote(names)}.";
            throw new PriceFileException(name, reason, Option.Sheet);
        }

        Notes.AddRange(context.Findings.Select(note => note with { Message = $"{name}: {note.Message}" }));
    }

    /// <summary>The rows that are not blank, between the lines that the options give.</summary>
    private IEnumerable<Row> Filled(Source source, IEnumerable<Row> rows)
    {
        var blanks = 0;
        foreach (var row in rows)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            if (row.Line > request.Options.LastLine)
            {
                break;
            }

            source.CheckLimit(row.Count, Limits.Columns, "columns", row.Line);
            if (row.IsBlank || row.Line < request.Options.HeaderLine)
            {
                source.CheckLimit(++blanks, Limits.EmptyRows, "empty rows in a run", row.Line);
                continue;
            }

            blanks = 0;
            yield return row;
        }
    }

    /// <summary>A file in a folder or an archive.</summary>
    private sealed record Member(string Path, bool HasContent, Action Open);
}
