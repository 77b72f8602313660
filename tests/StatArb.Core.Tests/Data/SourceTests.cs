using System.Globalization;
using System.IO.Compression;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

public sealed class SourceTests
{
    private const string Joined = "date,A,BRK.B¶2020-01-14,1,¶2020-01-15,2,3";
    private static readonly byte[] First = Csv.Bytes("Date,Close¶2020-01-15,2¶2020-01-14,1"),
        Second = Csv.Bytes("Date;Close¶15.01.2020;3");

    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                var entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return packed.ToArray();
    }

    [Test]
    public void A_folder_a_list_and_an_archive_name_their_tickers_by_file()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["A.csv"], First);
        File.WriteAllBytes(folder["BRK.B.csv.gz"], Gzip(Second));
        File.WriteAllText(folder["notes.md"], "Not prices.");
        File.WriteAllText(folder[".hidden.csv"], "Not prices.");
        var table = PriceFile.Read(folder.Path);
        Assert.That(Csv.Show(table), Is.EqualTo(Joined));
        Assert.That(
            table.Notes.Select(note => note.Message),
            Has.One.StartsWith("A.csv and 1 more: Prices were read from 'Close'").And.One.EndsWith("'notes.md'.")
        );
        Assert.That(Csv.Show(PriceFile.Read([folder["A.csv"], folder["BRK.B.csv.gz"]])), Is.EqualTo(Joined));
        Assert.That(Csv.Show(Csv.Read(Zip(("daily/BRK.B.txt", Second), ("daily/A.csv", First)))), Is.EqualTo(Joined));
    }

    [Test]
    public void Files_may_overlap_but_not_conflict()
    {
        var year = ("1.csv", Csv.Bytes("Date,A¶2020-01-14,1¶2020-01-15,2"));
        Assert.That(
            Csv.Show(Csv.Read(Zip(year, ("2.csv", Csv.Bytes("Date,BRK.B,A¶2020-01-15,3,2"))))),
            Is.EqualTo(Joined)
        );
        var refusal = Csv.Refusal(Zip(year, ("2.csv", Csv.Bytes("Date,BRK.B,A¶2020-01-15,3,2.5"))));
        Assert.That(
            refusal.Message,
            Does.StartWith("X.csv/2.csv, line 2, column 3: 'A' has conflicting prices for 2020-01-15")
        );
    }

    [Test]
    public void A_missing_file_and_an_empty_folder_are_named()
    {
        using var folder = new TempFolder();
        Assert.That(
            () => PriceFile.Read(folder["no.csv"]),
            Throws.TypeOf<PriceFileException>().With.Message.EndsWith("no.csv: there is no such file or folder.")
        );
        Assert.That(
            () => PriceFile.Read(folder.Path),
            Throws.TypeOf<PriceFileException>().With.Message.Contains("no file in it")
        );
    }

    [Test]
    public void A_stream_need_not_be_seekable_and_is_left_open()
    {
        using var stream = new GZipStream(
            new MemoryStream(Gzip(Zip(("A.csv", First), ("BRK.B.csv", Second)))),
            CompressionMode.Decompress
        );
        Assert.That(Csv.Show(PriceFile.Read(stream, "download")), Is.EqualTo(Joined));
        Assert.That(stream.CanRead, Is.True);
    }

    [Test]
    public void Reading_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            PriceFile.Read(new MemoryStream(First), "A", null, new CancellationToken(canceled: true))
        );

    [Test]
    public void A_gzip_file_cut_short_anywhere_is_refused()
    {
        var packed = Gzip(First);
        for (var length = 2; length < packed.Length; length++)
        {
            Assert.That(Csv.Refusal(packed[..length]).Message, Does.Contain("cut short"));
        }
    }

    [Test]
    public void A_gzip_file_of_many_blocks_and_members_is_read_whole_or_not_at_all()
    {
        var text =
            "date,A"
            + string.Concat(Enumerable.Range(1, 60_000).Select(i => $"¶{new DateOnly(1900, 1, 1).AddDays(i):O},{i}"));
        var packed = Csv.Bytes(text).Chunk(100_000).SelectMany(Gzip).ToArray();
        Assert.That(Csv.Show(Csv.Read(packed)), Is.EqualTo(text));
        Assert.That(Csv.Refusal(packed[..^500]).Message, Does.Contain("cut short"));
        Assert.That(Csv.Read(packed, new() { LastLine = 3 }).Dates, Has.Count.EqualTo(2));
    }

    [Test]
    public void A_zip_file_with_a_changed_digit_is_refused()
    {
        var packed = Zip(("A.csv", First));
        packed[packed.AsSpan().IndexOf(",2\n"u8) + 1] = (byte)'7';
        Assert.That(Csv.Refusal(packed).Message, Does.Contain("checksum"));
    }

    [Test]
    public void A_small_file_that_unpacks_without_end_is_refused()
    {
        var member = Gzip(Csv.Bytes(string.Concat(Enumerable.Repeat($"2020-01-14,1{new string(' ', 10_000)}¶", 100))));
        byte[] bomb = [.. Gzip(Csv.Bytes("Date,A¶")), .. Enumerable.Repeat(member, 200).SelectMany(bytes => bytes)];
        Assert.That(Csv.Refusal(bomb).Message, Does.Contain("unpacks to more than the limit"));
        Assert.That(Csv.Refusal(Gzip(Gzip(Gzip(First)))).Message, Does.Contain("nested"));
    }

    [Test]
    public void A_written_ticker_cannot_be_a_formula_and_reads_back_as_it_was()
    {
        using var folder = new TempFolder();
        string[] tickers = ["=1+1", "+A", "-A", "@ES", "'=B", "a,\"b\"", "'plain"];
        PriceFile.Write(
            new PriceTable(
                [new(2020, 1, 14)],
                tickers,
                new double?[,]
                {
                    { 1, 2, 3, 4, 5, 6, null },
                }
            ),
            folder["out.csv"]
        );
        Assert.That(
            File.ReadAllText(folder["out.csv"]),
            Is.EqualTo("date,'=1+1,'+A,'-A,'@ES,''=B,\"a,\"\"b\"\"\",'plain\n2020-01-14,1,2,3,4,5,6,\n")
        );
        Assert.That(PriceFile.Read(folder["out.csv"]).Tickers, Is.EqualTo(tickers));
    }

    [Test]
    public void Real_vendors_files_give_the_values_that_they_hold()
    {
        var expected = File.ReadAllLines(Paths.Shared("expected/vendor.csv"))[1..];
        Assert.That(expected, Is.Not.Empty);
        foreach (var cells in expected.Select(line => line.Split(',')))
        {
            var table = PriceFile.Read(Paths.Shared($"data/vendor/{cells[0]}"));
            var ticker = cells[1].Length > 0 ? cells[1] : Path.GetFileNameWithoutExtension(cells[0]);
            var dates = table.Dates.Where(date => table[date, ticker] is not null).ToList();
            var actual = string.Create(
                CultureInfo.InvariantCulture,
                $"{dates.Count},{dates[0]:O},{table[dates[0], ticker]},{dates[^1]:O},{table[dates[^1], ticker]}"
            );
            Assert.That(actual, Is.EqualTo(string.Join(',', cells[2..])), cells[0]);
        }
    }

    [Test]
    public void Real_factor_returns_are_read_between_their_preamble_and_footer()
    {
        var path = Paths.Shared("data/fama_french_daily.csv");
        var rows = File.ReadAllLines(path)
            .Where(line => line.StartsWith("20", StringComparison.Ordinal))
            .Select(line => line.Split(','))
            .ToList();
        var table = PriceFile.ReadReturns(path, ReturnUnit.Percent);
        Assert.That(table.Tickers, Is.EqualTo(new[] { "Mkt-RF", "SMB", "HML", "RF" }));
        Assert.That(table.Dates.Select(date => $"{date:yyyyMMdd}"), Is.EqualTo(rows.Select(row => row[0])));
        Assert.That(
            table.ToMatrix().Column(0),
            Is.EqualTo(rows.Select(row => double.Parse(row[1], CultureInfo.InvariantCulture) / 100))
        );
    }
}
