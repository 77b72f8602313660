using System.Text;
using StatArb.Core.Data;

namespace StatArb.Extension.Tests.Parts;

/// <summary>A file of a signature, the tickers, and then each date with its prices. A missing price is NaN.</summary>
internal sealed class BinaryPriceFormat : IPriceFileFormat
{
    private static ReadOnlySpan<byte> Signature => "\0PRICES"u8;

    public static void Write(PriceTable prices, string path)
    {
        using var writer = new BinaryWriter(File.Create(path));
        writer.Write(Signature);
        writer.Write(string.Join(',', prices.Tickers));
        for (var t = 0; t < prices.Dates.Count; t++)
        {
            writer.Write(prices.Dates[t].DayNumber);
            for (var j = 0; j < prices.Tickers.Count; j++)
            {
                writer.Write(prices[t, j] ?? double.NaN);
            }
        }
    }

    public bool Recognizes(ReadOnlySpan<byte> start) => start.StartsWith(Signature);

    public IEnumerable<(string Name, IEnumerable<object?[]> Rows)> ReadSheets(Stream stream) =>
        [("prices", ReadRows(stream))];

    private static IEnumerable<object?[]> ReadRows(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        reader.ReadBytes(Signature.Length);
        var tickers = reader.ReadString().Split(',');
        yield return ["date", .. tickers];
        while (stream.Position < stream.Length)
        {
            var date = DateOnly.FromDayNumber(reader.ReadInt32()).ToDateTime(TimeOnly.MinValue);
            var prices = Array.ConvertAll(tickers, _ => reader.ReadDouble());
            yield return [date, .. prices.Select(price => double.IsNaN(price) ? null : (object)price)];
        }
    }
}
