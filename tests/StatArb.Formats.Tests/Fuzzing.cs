using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using StatArb.Core.Data;

namespace StatArb.Formats.Tests;

/// <summary>
/// Mutates files at random, and keeps a mutant for further mutation where it draws a new message from the reader. Every
/// input has to give a result or a <see cref="PriceFileException"/>, within the caps.
/// </summary>
[Explicit("It runs for half an hour, or for as many minutes as the parameter 'minutes' gives.")]
public sealed partial class Fuzzing
{
    private const int MostInputBytes = 1 << 16;
    private const long MostAllocatedBytes = 256 << 20;
    private static readonly TimeSpan MostCpuTime = TimeSpan.FromSeconds(5);
    private static readonly PriceFileOptions Plain = new() { Formats = [new ExcelFormat(), new ParquetFormat()] };

    private static readonly PriceFileOptions[] Options =
    [
        Plain with
        {
            LastOfDay = true,
        },
        Plain with
        {
            TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Pacific/Auckland"),
        },
        Plain with
        {
            TimeZone = TimeZoneInfo.FindSystemTimeZoneById("America/New_York"),
            LastOfDay = true,
        },
        Plain with
        {
            PriceColumn = "3",
            MissingValues = ["0"],
        },
        Plain with
        {
            TickerColumn = "1",
            DateColumn = "2",
        },
        Plain with
        {
            Layout = PriceFileLayout.Wide,
            DateOrder = DateOrder.DayFirst,
        },
        Plain with
        {
            Layout = PriceFileLayout.OneTicker,
            DecimalSeparator = ',',
        },
        Plain with
        {
            DateFormat = "excel",
            HeaderLine = 2,
        },
        Plain with
        {
            DateFormat = "yyyy-MM-dd HH:mm:sszzz",
            Separator = ' ',
        },
    ];

    private static readonly string[] Words =
    [
        .. "1e308 1e-320 -1 0 -66 C 1,234 1.234 5% 2.5K #REF! =A1 NA PERMNO RET DLRET iid trfd Volume Close Time".Split(
            ' '
        ),
        .. "0001-01-01 9999-12-31 T23:00Z T00:30+99:99 T99:99-12:00 1616630400 44256.99999999 20210301 Jan".Split(' '),
        .. ", ; \t \n \r \" ( ) . _ - / : é \uFEFF \0".Split(' '),
        " ",
    ];

    [Test]
    public void Every_input_gives_a_table_or_our_own_error()
    {
        using var folder = new TempFolder();
        var random = new Random(TestContext.Parameters.Get("seed", 1));
        var texts = Literals();
        var binaries = Directory
            .GetFiles(Paths.InRepository("tests/StatArb.Formats.Tests/Files"), "*.*", SearchOption.AllDirectories)
            .Order()
            .Select(File.ReadAllBytes)
            .ToList();
        HashSet<string> messages = [];
        Dictionary<string, string> failures = [];
        var inputs = 0;
        for (
            var clock = Stopwatch.StartNew();
            clock.Elapsed.TotalMinutes < TestContext.Parameters.Get("minutes", 30.0);
            inputs++
        )
        {
            var text = Mutate(texts[random.Next(texts.Count)], texts, random);
            var file = random.Next(40) switch
            {
                0 => Mutate(Zip([("A.csv", text)]), texts, random),
                1 => Mutate(Gzip(text), texts, random),
                2 => MutateBinary(binaries[random.Next(binaries.Count)], texts, random),
                _ => text,
            };
            try
            {
                var known = messages.Count;
                messages.UnionWith(
                    ReadWithinCaps(file, folder["X.csv"], random).Select(message => Particulars().Replace(message, ""))
                );
                if (messages.Count > known)
                {
                    texts.Add(text);
                }
            }
            catch (Exception error)
            {
                var kind =
                    $"{error.GetType().Name} {error.TargetSite?.Name} {Particulars().Replace(error.Message, "")}";
                failures.TryAdd(kind, $"{error}\n{Convert.ToBase64String(file)}");
            }
        }

        TestContext.Progress.WriteLine($"{inputs} inputs, {messages.Count} kinds of message.");
        Assert.That(failures.Values, Is.Empty, string.Join("\n\n", failures.Values));
    }

    /// <summary>The small files that the reader's tests spell out.</summary>
    private static List<byte[]> Literals()
    {
        var sources = Directory
            .GetFiles(Paths.InRepository("tests/StatArb.Core.Tests/Data"))
            .Order()
            .Select(File.ReadAllText);
        return
        [
            .. sources
                .SelectMany(source => Literal().Matches(source))
                .Select(match => Csv.Bytes(Regex.Unescape(match.Groups[1].Value))),
        ];
    }

    private static List<string> ReadWithinCaps(byte[] file, string path, Random random)
    {
        var cpuTime = AppDomain.CurrentDomain.MonitoringTotalProcessorTime;
        var allocated = GC.GetTotalAllocatedBytes();
        List<string> messages;
        try
        {
            var table = Read(
                file,
                path,
                random.Next(2) == 0 ? Plain : Options[random.Next(Options.Length)],
                random.Next(16)
            );
            var least = table is PriceTable ? double.Epsilon : -1;
            if (table?.ToRecords().Any(record => !(record.Value >= least && record.Value <= double.MaxValue)) == true)
            {
                throw new InvalidOperationException("The table is not valid.");
            }

            messages = table is null ? [] : [.. DataQuality.Inspect(table).Select(finding => finding.Message)];
        }
        catch (PriceFileException error)
        {
            messages = [error.Message];
        }

        // Parquet.Net allocates whatever length a damaged header claims, before it finds that the bytes are lacking.
        allocated = file.AsSpan().StartsWith("PAR1"u8) ? 0 : GC.GetTotalAllocatedBytes() - allocated;
        cpuTime = AppDomain.CurrentDomain.MonitoringTotalProcessorTime - cpuTime;
        return allocated <= MostAllocatedBytes && cpuTime <= MostCpuTime
            ? messages
            : throw new InvalidOperationException(
                $"It took {allocated} bytes and {cpuTime}: {messages.FirstOrDefault()}"
            );
    }

    private static DatedTable? Read(byte[] file, string path, PriceFileOptions options, int use)
    {
        if (use < 7)
        {
            File.WriteAllBytes(path, file);
        }

        object result = use switch
        {
            0 => SideFile.ReadHoldings(path, options),
            1 => SideFile.ReadCosts(path, options),
            2 => SideFile.ReadSectors(path, options),
            3 => SideFile.ReadMembership(path, options),
            4 => SideFile.ReadTickers(path, options),
            5 => SideFile.ReadTradedValue(path, options),
            6 => PriceFile.ReadTradedValue([path], options),
            7 or 8 => PriceFile.ReadReturns(new MemoryStream(file), "X.csv", (ReturnUnit)(use - 7), options),
            _ => Csv.Read(file, options),
        };
        return result as DatedTable;
    }

    private static byte[] Mutate(byte[] file, List<byte[]> donors, Random random)
    {
        for (var count = random.Next(1, 5); count > 0; count--)
        {
            var at = random.Next(file.Length + 1);
            var end = Math.Min(file.Length, at + random.Next(random.Next(2) == 0 ? 3 : 40));
            var donor = donors[random.Next(donors.Count)];
            var from = random.Next(donor.Length + 1);
            byte[] piece = random.Next(8) switch
            {
                0 => [],
                1 => [.. file[at..end].Select(_ => (byte)random.Next(256))],
                2 =>
                [
                    .. file[at..end]
                        .Select(value => char.IsAsciiDigit((char)value) ? (byte)random.Next('0', ':') : value),
                ],
                3 => [.. Enumerable.Repeat(file[at..end], random.Next(20) == 0 ? 1000 : 2).SelectMany(part => part)],
                4 => donor[from..Math.Min(donor.Length, from + random.Next(60))],
                _ => Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)]),
            };
            file = [.. file[..at], .. piece, .. file[end..]];
        }

        return file[..Math.Min(file.Length, MostInputBytes)];
    }

    /// <summary>Changes bytes in place; or a part of a workbook, which is packed again to pass its checksums.</summary>
    private static byte[] MutateBinary(byte[] file, List<byte[]> donors, Random random)
    {
        if (file is not [(byte)'P', (byte)'K', ..])
        {
            byte[] copy = [.. file];
            random.NextBytes(copy.AsSpan(random.Next(file.Length - 2), random.Next(1, 3)));
            return copy;
        }

        using var zip = new ZipArchive(new MemoryStream(file));
        var parts = zip.Entries.Select(entry => (entry.FullName, Bytes: Unpack(entry))).ToArray();
        var chosen = random.Next(parts.Length);
        parts[chosen].Bytes = Mutate(parts[chosen].Bytes, donors, random);
        return Zip(parts);
    }

    private static byte[] Unpack(ZipArchiveEntry entry)
    {
        using var part = entry.Open();
        var bytes = new byte[entry.Length];
        part.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] Zip((string Name, byte[] Bytes)[] files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    private static byte[] Gzip(byte[] file)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(file);
        }

        return packed.ToArray();
    }

    [GeneratedRegex(
        """
            "((?:[^"\\\n]|\\["tnr])*¶(?:[^"\\\n]|\\["tnr])*)"
            """
    )]
    private static partial Regex Literal();

    [GeneratedRegex(@"'.*'|^\S*|[^a-z ]", RegexOptions.Singleline)]
    private static partial Regex Particulars();
}
