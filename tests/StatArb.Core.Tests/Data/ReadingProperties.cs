using System.Globalization;
using System.Text;
using FsCheck;
using FsCheck.Fluent;
using StatArb.Core.Data;

namespace StatArb.Core.Tests.Data;

public sealed class ReadingProperties
{
    private static readonly string[] Names =
    [
        "AAPL",
        "NA",
        "TRUE",
        "BRK.B",
        "0700",
        "LOW",
        "OPEN",
        "C",
        "Nestlé",
        "A;B",
        "A,B",
        "A \"B\"",
        "^GSPC",
        "7203",
    ];
    private static readonly string[] DateFormats =
    [
        "yyyy-MM-dd",
        "dd/MM/yyyy",
        "M/d/yyyy",
        "dd.MM.yyyy HH:mm",
        "yyyyMMdd",
        "d-MMM-yyyy",
        "MMMM d, yyyy",
        "dd/MM/yy",
    ];
    private static readonly string[] Cultures = ["", "de-DE", "tr-TR", "ar-SA", "th-TH", "sv-SE"];
    private static readonly Encoding[] Encodings =
    [
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        Encoding.UTF32,
        Encoding.Latin1,
    ];

    [Test]
    public void Any_table_survives_our_own_writing_under_any_culture() => ForSeeds(300, random =>
        {
            var table = RandomTable(
                random,
                () => Math.Exp(600 * (random.NextDouble() - 0.5)),
                firstDay: random.Next(3_600_000)
            );
            AssertSame(Csv.Read(Csv.Show(table)), table);
        });

    [Test]
    public void Any_table_survives_any_convention_or_is_refused_until_the_convention_is_given()
    {
        var unaided = 0;
        ForSeeds(1000, random =>
        {
            var decimals = random.Next(5);
            var table = RandomTable(
                random,
                () => Math.Round(1 + Math.Exp(12 * random.NextDouble()), decimals),
                725_000 + random.Next(15_000)
            );
            var (file, options) = Spell(table, decimals, random);
            AssertSame(Csv.Read(file, options), table);
            try
            {
                AssertSame(Csv.Read(file), table);
                unaided++;
            }
            catch (PriceFileException refusal) when (refusal.Option is "DateOrder" or "DecimalSeparator")
            {
                Assert.That(refusal.Message, Does.Contain("ambiguous"));
            }
        });
        Assert.That(unaided, Is.InRange(800, 999));
    }

    [Test]
    public void Damaged_bytes_give_a_table_or_our_own_error()
    {
        var refused = 0;
        ForSeeds(4000, random =>
        {
            var (file, _) = Spell(RandomTable(random, () => 1 + random.Next(9999), 737_000), 2, random);
            file = random.Next(6) switch
            {
                0 => SourceTests.Gzip(file),
                1 => SourceTests.Zip(("A.csv", file)),
                _ => file,
            };
            refused += Damage.IsRefused(file, null, random) ? 1 : 0;
        });
        Assert.That(refused, Is.InRange(1000, 3900));
    }

    internal static void ForSeeds(int count, Action<Random> check) =>
        Prop.ForAll(Gen.Choose(0, int.MaxValue - 1).ToArbitrary(), seed =>
            {
                var (random, before) = (new Random(seed), CultureInfo.CurrentCulture);
                CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(Pick(random, Cultures));
                try
                {
                    check(random);
                }
                finally
                {
                    CultureInfo.CurrentCulture = before;
                }
            })
            .Check(Config.QuickThrowOnFailure.WithMaxTest(count).WithReplay(5, 7).WithQuietOnSuccess(true));

    private static T Pick<T>(Random random, params T[] items) => items[random.Next(items.Length)];

    private static IEnumerable<double?> Cells(PriceTable table) =>
        Enumerable
            .Range(0, table.Dates.Count * table.Tickers.Count)
            .Select(i => table[i / table.Tickers.Count, i % table.Tickers.Count]);

    private static void AssertSame(PriceTable actual, PriceTable expected)
    {
        Assert.That(actual.Tickers, Is.EquivalentTo(expected.Tickers));
        Assert.That(actual.Dates, Is.EqualTo(expected.Dates));
        Assert.That(Cells(actual.Select(expected.Tickers)), Is.EqualTo(Cells(expected)));
    }

    private static PriceTable RandomTable(Random random, Func<double> price, int firstDay)
    {
        var tickers = Names.OrderBy(_ => random.Next()).Take(random.Next(1, 6)).ToArray();
        var dates = Enumerable
            .Range(0, random.Next(1, 30))
            .Select(_ => DateOnly.FromDayNumber(firstDay += random.Next(1, 4)))
            .ToArray();
        var prices = new double?[dates.Length, tickers.Length];
        for (var cell = 0; cell < prices.Length; cell++)
        {
            prices[cell / tickers.Length, cell % tickers.Length] = random.Next(8) == 0 ? null : price();
        }

        return new(dates, tickers, prices);
    }

    /// <summary>
    /// Writes a table by the framework's formatting under random conventions, and gives the options that state them.
    /// </summary>
    private static (byte[] File, PriceFileOptions Options) Spell(PriceTable table, int decimals, Random random)
    {
        var (separator, mark, dateFormat) = (
            Pick(random, ',', ';', '\t', '|'),
            Pick(random, '.', ','),
            Pick(random, DateFormats)
        );
        var (missing, currency, encoding) = (
            Pick(random, "", "NA", "#N/A", "-"),
            Pick(random, "", "", "$", "£ "),
            Pick(random, Encodings)
        );

        // Between commas, 1.234 is by definition not 1234 unless another number shows a decimal comma.
        var group = Pick(
            random,
            "",
            " ",
            "'",
            mark == '.' ? ","
                : separator == ',' && decimals == 0 ? ""
                : "."
        );
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = $"{mark}", NumberGroupSeparator = group };
        string Price(DateOnly date, string ticker) =>
            table[date, ticker] is { } price ? currency + price.ToString($"N{decimals}", numbers) : missing;
        string Date(DateOnly date) => date.ToDateTime(new(16, 0)).ToString(dateFormat, CultureInfo.InvariantCulture);
        string Quote(string cell) =>
            cell.ContainsAny(separator, '"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

        var isLong = random.Next(2) == 0;
        string[] header = isLong
            ? ["Symbol", "Date", "Adj Close"]
            : [Pick(random, "Date", "DATE", ""), .. table.Tickers];
        var rows = isLong
            ? table.Tickers.SelectMany(ticker =>
                table.Dates.Select(date => new[] { ticker, Date(date), Price(date, ticker) })
            )
            : table.Dates.Select(date =>
                table.Tickers.Select(ticker => Price(date, ticker)).Prepend(Date(date)).ToArray()
            );
        rows = Pick(random, rows, rows.Reverse(), rows.OrderBy(_ => random.Next()));
        var lines = rows.Prepend(header).Select(row => string.Join(separator, row.Select(Quote)));
        lines = random.Next(3) == 0 ? ["Prices, as of 2020-01-31", "", .. lines, "", "Source: a vendor"] : lines;
        byte[] file = [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join(Pick(random, "\n", "\r\n"), lines))];
        var order = dateFormat[0] switch
        {
            'd' => DateOrder.DayFirst,
            'M' => DateOrder.MonthFirst,
            _ => DateOrder.YearFirst,
        };
        return (file, new() { DecimalSeparator = mark, DateOrder = order });
    }
}
