namespace StatArb.Core.Tests.Data;

/// <summary>Files with something more or less than prices. Each is read, and a note says what was done.</summary>
public sealed class LeftoverTests
{
    private const string Expected = "date,AA,BB¶2021-03-01,10,20¶2021-03-02,,21";

    [TestCase(
        "Date,AA Price,AA Dividend Yield,BB Price,BB Dividend Yield¶2021-03-01,10,2.1,20,1.5¶2021-03-02,,2,21,1",
        "'AA Dividend Yield', 'BB Dividend Yield'"
    )]
    [TestCase(
        "Date,AA Price,AA P/E,AA Target Price,BB Price,BB 52 Week High¶2021-03-01,10,2,3,20,1¶2021-03-02,,2,3,21,1",
        "'AA P/E', 'AA Target Price', 'BB 52 Week High'"
    )]
    [TestCase("Date,close_AA,pay_out_AA,close_BB¶2021-03-01,10,2,20¶2021-03-02,,2,21", "'pay_out_AA'")]
    [TestCase("Date,AA,AA Dividend Yield,BB¶2021-03-01,10,2,20¶2021-03-02,,2,21", "'AA Dividend Yield'")]
    [TestCase("Date,AA,BB¶2021-03-01,10,20¶2021-03-02,#DIV/0!,21", "'#DIV/0!' on line 3")]
    [TestCase("Date,AA,BB¶2021-03-01,10,20¶2021-03-02,#WERT!,21", "'#WERT!' on line 3")]
    [TestCase("Date,AA,BB¶2021-03-01,10,20¶2021-03-02,#NAME?,21", "'#NAME?' on line 3")]
    [TestCase("Date,AA,BB¶2021-03-01,10,20¶2021-03-02,Err:502,21", "'Err:502' on line 3")]
    [TestCase("Date,AA,BB¶2021-03-01,10,20¶2021-03-02,,21¶,10,20.5", "without a date was left out, starting on line 4")]
    [TestCase("Date,AA,BB¶,1,2¶2021-03-01,10,20¶#REF!,3,4¶2021-03-02,,21", "2 rows without a date")]
    [TestCase(
        "date,ticker,close,adj_close¶2021-03-01,AA,10,¶2021-03-01,BB,20,¶2021-03-02,BB,21,",
        "'adj_close' is empty"
    )]
    [TestCase(
        "Price,Adj Close,Adj Close,Close,Close¶Ticker,AA,BB,AA,BB¶2021-03-01,10,,1,20¶2021-03-02,,,1,21",
        "'Adj Close' is empty"
    )]
    [TestCase("AA,20210301,9,11,8.9,10,5¶BB,20210301,19,21,18,20,5¶BB,20210302,20,22,19,21,5", "were inferred")]
    public void What_is_no_price_is_left_out_with_a_note(string file, string note)
    {
        var table = Csv.Read(file);
        Assert.That(Csv.Show(table.Select("AA", "BB")), Is.EqualTo(Expected));
        Assert.That(table.Tickers, Has.Count.EqualTo(2));
        Assert.That(table.Notes.Select(finding => finding.Message), Has.One.Contains(note));
    }

    [Test]
    public void A_ticker_named_like_a_field_keeps_its_price() =>
        Assert.That(
            Csv.Show(Csv.Read("Date,AA Price,LOW Price,LOW Beta¶2021-03-01,1,2,3")),
            Is.EqualTo("date,AA,LOW¶2021-03-01,1,2")
        );

    [Test]
    public void A_share_class_is_no_field() =>
        Assert.That(
            Csv.Read("Date,BRK Close,BRK B Close¶2021-03-01,1,2").Tickers,
            Is.EqualTo(new[] { "BRK", "BRK B" })
        );

    [Test]
    public void An_adjusted_close_that_is_empty_only_at_first_is_still_read()
    {
        var early = Enumerable.Range(0, 300).Select(day => $"¶{new DateOnly(2020, 1, 1).AddDays(day):O},INDEX,7,");
        var table = Csv.Read($"date,ticker,close,adj_close{string.Concat(early)}¶2020-01-01,A,10,5¶2020-01-02,A,10,");
        Assert.That(Csv.Show(table), Does.StartWith("date,INDEX,A¶2020-01-01,7,5¶2020-01-02,7,¶"));
    }

    [Test]
    public void Bars_without_a_header_are_known_by_their_values([Values] bool descending)
    {
        string[] rows =
        [
            "2021.03.01,00:00,10.00,10.30,9.90,10.20,1500",
            "2021.03.02,00:00,10.20,10.50,10.10,10.40,1720",
            "2021.03.03,00:00,10.40,10.45,10.00,10.10,1610",
        ];
        var table = Csv.Read(string.Join('¶', descending ? Enumerable.Reverse(rows) : rows));
        Assert.That(Csv.Show(table), Is.EqualTo("date,X¶2021-03-01,10.2¶2021-03-02,10.4¶2021-03-03,10.1"));
    }

    [Test]
    public void Bars_with_the_close_first_are_not_guessed_at() =>
        Assert.That(
            Csv.Refusal("2021-03-01,10.2,10.3,9.9,10¶2021-03-02,10.4,10.5,10.1,10.2").Option,
            Is.EqualTo("PriceColumn")
        );

    [Test]
    public void A_gzip_file_may_be_padded_with_zeros_but_with_nothing_else([Values(1, 2, 512, 20_000)] int zeros)
    {
        var packed = SourceTests.Gzip(Csv.Bytes(Expected));
        Assert.That(Csv.Show(Csv.Read([.. packed, .. new byte[zeros]])), Is.EqualTo(Expected));
        Assert.That(Csv.Refusal([.. packed, .. new byte[zeros], 1]).Message, Does.Contain("damaged"));
        Assert.That(Csv.Refusal([.. packed[..^12], .. new byte[zeros]]).Message, Does.Contain("damaged"));
    }

    [Test]
    public void A_zip_file_s_names_may_have_backslashes()
    {
        var file = Csv.Bytes("Date,Close¶2021-03-01,10");
        var zip = SourceTests.Zip((@"daily\", []), (@"daily\us\AA.csv", file), (@"__MACOSX\._AA.csv", [0, 5]));
        Assert.That(Csv.Read(zip).Tickers, Is.EqualTo(new[] { "AA" }));
    }
}
