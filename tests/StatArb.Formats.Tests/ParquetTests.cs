using Parquet;
using Parquet.Schema;
using StatArb.Core.Data;

namespace StatArb.Formats.Tests;

public sealed class ParquetTests
{
    private static readonly PriceFileOptions Parquet = new() { Formats = [new ParquetFormat()] };
    private static readonly DateTime[] Days =
    [
        new(2020, 1, 2, 15, 0, 0, DateTimeKind.Utc),
        new(2020, 1, 3, 15, 0, 0, DateTimeKind.Utc),
    ];

    [Test]
    public async Task A_wide_file_may_have_any_numeric_types_and_its_index_last() =>
        Assert.That(
            Csv.Show(Csv.Read(await WideAsync(), Parquet)),
            Is.EqualTo("date,A,B,C,D¶2020-01-02,1.234,,0.1,7¶2020-01-03,,2.5,0.3,8")
        );

    [TestCase("Asia/Tokyo", 3)]
    [TestCase("+09:00", 3)]
    [TestCase("-05:00", 2)]
    [TestCase("UTC", 2)]
    public async Task A_time_stamp_gives_its_date_in_the_zone_that_pandas_saved(string zone, int day)
    {
        var metadata = $$$"""
            {"columns": [{"name": "A", "metadata": null},
              {"field_name": "__index_level_0__", "metadata": {"timezone": "{{{zone}}}"}}]}
            """;
        Assert.That(Csv.Read(await WideAsync(metadata), Parquet).Dates[0], Is.EqualTo(new DateOnly(2020, 1, day)));
    }

    [Test]
    public async Task A_long_file_is_read_across_row_groups() =>
        Assert.That(
            Csv.Show(Csv.Read(await LongAsync(4), Parquet)),
            Is.EqualTo("date,NA,0700¶2020-01-02,1,4¶2020-01-03,2,5")
        );

    [Test]
    public async Task An_error_gives_its_row_and_column() =>
        Assert.That(
            Csv.Refusal(await LongAsync(0), Parquet).Message,
            Does.StartWith("X.csv, line 4, column 3: a price must be above 0")
        );

    [Test]
    public async Task A_damaged_file_gives_a_table_or_our_own_error() =>
        Assert.That(Damage.CountRefusals(await LongAsync(4), Parquet, 500), Is.InRange(100, 499));

    [Test]
    public void A_footer_that_ends_inside_a_number_is_refused_and_does_not_hang() =>
        Assert.That(
            Csv.Refusal([.. "PAR1"u8, 0x15, 0x80, 2, 0, 0, 0, .. "PAR1"u8], Parquet).Message,
            Does.Contain("runs past its end")
        );

    /// <summary>Files written by Files/make.py.</summary>
    [TestCase("duckdb-v2.parquet")]
    [TestCase("duckdb-v2-berlin.parquet")]
    [TestCase("arrow-auckland.parquet")]
    [TestCase("int96-tokyo.parquet")]
    [TestCase("partitioned")]
    public void Other_writers_give_the_same_table(string name)
    {
        var table = PriceFile.Read(Paths.InRepository($"tests/StatArb.Formats.Tests/Files/{name}"), Parquet);
        int[] days = [6, 7, 8, 9, 10, 13, 14, 15, 16, 17];
        Assert.That(
            table.ToRecords(),
            Is.EqualTo(days.Select((day, i) => new DatedValue(new(2020, 1, day), "A", i + 1.25)))
        );
        Assert.That(table.Notes.Select(note => note.Kind), Has.None.EqualTo(DataFindingKind.UncertainDates));
    }

    private static async Task<byte[]> WideAsync(string? pandas = null)
    {
        DataField[] fields =
        [
            new DataField<double>("A"),
            new DataField<float?>("B"),
            new DataField<decimal>("C"),
            new DataField<long>("D"),
            new DataField<DateTime>("__index_level_0__"),
        ];
        using var stream = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream))
        {
            writer.CustomMetadata = pandas is null ? [] : new Dictionary<string, string> { ["pandas"] = pandas };
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<double>(fields[0], new[] { 1.234, double.NaN });
            await group.WriteAsync<float>(fields[1], new float?[] { null, 2.5f });
            await group.WriteAsync<decimal>(fields[2], new[] { 0.1m, 0.3m });
            await group.WriteAsync<long>(fields[3], new[] { 7L, 8L });
            await group.WriteAsync<DateTime>(fields[4], Days);
        }

        return stream.ToArray();
    }

    private static async Task<byte[]> LongAsync(double secondPrice)
    {
        DataField[] fields =
        [
            new DateTimeDataField("date", DateTimeFormat.Date),
            new DataField<string>("symbol"),
            new DataField<double>("adj_close"),
            new DataField<bool>("otc"),
        ];
        using var stream = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream))
        {
            foreach (var (ticker, price) in new[] { ("NA", 1), ("0700", secondPrice) })
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<DateTime>(fields[0], Days);
                await group.WriteAsync(fields[1], new[] { ticker, ticker });
                await group.WriteAsync<double>(fields[2], new[] { price, price + 1 });
                await group.WriteAsync<bool>(fields[3], new[] { false, true });
            }
        }

        return stream.ToArray();
    }
}
