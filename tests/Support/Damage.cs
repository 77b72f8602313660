using StatArb.Core.Data;

namespace StatArb.Tests.Support;

/// <summary>Damages a file as disks, transfers and editors do.</summary>
internal static class Damage
{
    /// <summary>Reads seeded damaged copies of a file. Any exception but our own fails the test.</summary>
    public static int CountRefusals(byte[] file, PriceFileOptions options, int copies) =>
        Enumerable.Range(0, copies).Count(seed => IsRefused(file, options, new(seed)));

    /// <summary>Whether a damaged copy of a file is refused. If it is read, the table has to be a valid one.</summary>
    public static bool IsRefused(byte[] file, PriceFileOptions? options, Random random)
    {
        try
        {
            var table = Csv.Read(Apply(file, random), options);
            var cells = Enumerable
                .Range(0, table.Dates.Count)
                .SelectMany(row => table.Tickers.Select((_, column) => table[row, column]));
            Assert.That(table.Dates, Is.Ordered.And.Unique);
            Assert.That(cells, Is.All.Null.Or.InRange(double.Epsilon, double.MaxValue));
            return false;
        }
        catch (PriceFileException)
        {
            return true;
        }
    }

    private static byte[] Apply(byte[] file, Random random)
    {
        for (var count = random.Next(1, 4); count > 0 && file.Length > 0; count--)
        {
            var at = random.Next(random.Next(2) == 0 ? file.Length : Math.Min(80, file.Length));
            var end = Math.Min(file.Length, at + random.Next(1, 30));
            var other = random.Next(2) == 0 ? (byte)random.Next(256) : "\",;\t\n .-#0e("u8[random.Next(12)];
            file = random.Next(8) switch
            {
                0 => file[..at],
                1 => [.. file[..at], .. file[end..]],
                2 => [.. file[..end], .. file[at..]],
                3 => [.. file[..at], other, .. file[at..]],
                _ => [.. file[..at], other, .. file[(at + 1)..]],
            };
        }

        return file;
    }
}
