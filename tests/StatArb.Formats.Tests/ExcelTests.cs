using System.IO.Compression;
using System.Text;
using StatArb.Core.Data;

namespace StatArb.Formats.Tests;

/// <summary>Workbooks written by Files/make.py.</summary>
public sealed class ExcelTests
{
    private static readonly PriceFileOptions Excel = new() { Formats = [new ExcelFormat()] };

    [Test]
    public void A_workbook_is_read_below_its_title_with_its_tickers_as_they_are_shown(
        [Values("wide.xlsx", "wide.xls")] string name
    )
    {
        Assert.That(
            Csv.Show(PriceFile.Read(PathOf(name), Excel)),
            Is.EqualTo("date,Nestlé,TRUE,0700¶2020-01-02,1.234,,380¶2020-01-03,1.25,20.5,1234.5")
        );
        Assert.Throws<NotSupportedException>(
            () => Encoding.GetEncoding(1252),
            "No provider was registered for the process."
        );
    }

    [Test]
    public void Tickers_may_be_named_by_sheets_or_under_merged_cells(
        [Values("sheet-per-ticker.xlsx", "merged.xlsx")] string name
    ) =>
        Assert.That(
            Csv.Show(PriceFile.Read(PathOf(name), Excel)),
            Is.EqualTo("date,A,B¶2020-01-02,1,3¶2020-01-03,2,4")
        );

    [Test]
    public void A_sheet_without_a_name_cannot_name_a_ticker()
    {
        using var file = new MemoryStream();
        file.Write(File.ReadAllBytes(PathOf("sheet-per-ticker.xlsx")));
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var part = zip.GetEntry("xl/workbook.xml")!.Open();
            using var reader = new StreamReader(part);
            var blanked = reader.ReadToEnd().Replace("name=\"B\"", "name=\" \"", StringComparison.Ordinal);
            part.Position = 0;
            part.Write(Encoding.UTF8.GetBytes(blanked));
        }

        Assert.That(Csv.Refusal(file.ToArray(), Excel).Message, Does.Contain("a sheet has no name"));
    }

    [Test]
    public void Among_several_tables_the_sheet_has_to_be_named()
    {
        var file = File.ReadAllBytes(PathOf("two-tables.xlsx"));
        Assert.That(Csv.Refusal(file, Excel).Option, Is.EqualTo("Sheet"));
        Assert.That(Csv.Refusal(file, Excel with { Sheet = "Other" }).Message, Does.Contain("among 'Good', 'Bad'"));
        Assert.That(Csv.Show(Csv.Read(file, Excel with { Sheet = "good" })), Is.EqualTo("date,A¶2020-01-02,1"));
        Assert.That(
            Csv.Refusal(file, Excel with { Sheet = "Bad" }).Message,
            Does.StartWith("X.csv [Bad], line 3, column 2: a price must be above 0")
        );
    }

    [Test]
    public void Without_the_format_the_error_names_the_package([Values("wide.xlsx", "wide.xls")] string name) =>
        Assert.That(Csv.Refusal(File.ReadAllBytes(PathOf(name))).Message, Does.Contain("StatArb.Formats"));

    [Test]
    public void A_damaged_workbook_gives_a_table_or_our_own_error([Values("wide.xlsx", "wide.xls")] string name) =>
        Assert.That(Damage.CountRefusals(File.ReadAllBytes(PathOf(name)), Excel, 500), Is.InRange(100, 499));

    [Test]
    public void A_hidden_sheet_is_read_only_where_it_is_asked_for()
    {
        var table = PriceFile.Read(PathOf("hidden.xlsx"), Excel);
        Assert.That(table.Tickers, Is.EqualTo(new[] { "A", "B" }));
        Assert.That(table.Notes.Select(note => note.Message), Has.Exactly(2).Contains("hidden sheet"));
        Assert.That(PriceFile.Read(PathOf("hidden.xlsx"), Excel with { Sheet = "scratch" })[0, 0], Is.EqualTo(7));
    }

    [Test]
    public void A_formula_without_a_saved_value_is_refused_where_it_is_needed()
    {
        var file = File.ReadAllBytes(PathOf("formulas.xlsx"));
        var beside = Csv.Read(file, Excel with { Sheet = "Beside" });
        Assert.That(
            Csv.Refusal(file, Excel with { Sheet = "Needed" }).Message,
            Does.Contain("line 3, column 2: this formula has no saved value")
        );
        Assert.That(Csv.Show(beside), Is.EqualTo("date,Beside¶2020-01-02,¶2020-01-03,2"));
        Assert.That(beside.Notes.Select(note => note.Message), Has.One.Contains("#DIV/0!"));
    }

    [Test]
    public void Day_numbers_follow_the_workbook_s_date_system([Values("1904.xlsx", "1904.xls")] string name) =>
        Assert.That(
            PriceFile.Read(PathOf(name), Excel).Dates.Single(),
            Is.EqualTo(new DateOnly(1904, 1, 1).AddDays(42369))
        );

    private static string PathOf(string name) => Paths.InRepository($"tests/StatArb.Formats.Tests/Files/{name}");
}
