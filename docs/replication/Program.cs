// Prints the tables of docs/replication.md as Markdown, and draws its figures.
using StatArb.Core.Data;
using StatArb.Replication;

if (args is not [var pricesPath, var figureFolder])
{
    Console.Error.WriteLine("Usage: dotnet run --project docs/replication -- PRICES FOLDER_FOR_FIGURES");
    return 2;
}

try
{
    var study = new Study(PriceFile.Read(pricesPath), figureFolder);
    Estimates.Survivorship(study);
    Estimates.Spreads(study);
    Estimates.Tickers(study);
    PaperResults.OneWindowPair(study);
    PaperResults.WindowPairs(study);
    BeyondThePaper.Print(study);
    return 0;
}
catch (Exception error) when (error is PriceFileException or IOException or ArgumentException)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
