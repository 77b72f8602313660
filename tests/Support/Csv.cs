using System.Text;
using StatArb.Core.Data;

namespace StatArb.Tests.Support;

/// <summary>Small files and tables on one line, with ¶ between rows.</summary>
internal static class Csv
{
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text.Replace('¶', '\n'));

    public static PriceTable Read(string text, PriceFileOptions? options = null) => Read(Bytes(text), options);

    /// <summary>Reads bytes as the file X.csv.</summary>
    public static PriceTable Read(byte[] bytes, PriceFileOptions? options = null) =>
        PriceFile.Read(new MemoryStream(bytes), "X.csv", options);

    public static PriceFileException Refusal(string text, PriceFileOptions? options = null) =>
        Refusal(Bytes(text), options);

    public static PriceFileException Refusal(byte[] bytes, PriceFileOptions? options = null) =>
        Assert.Throws<PriceFileException>(() => Read(bytes, options))!;

    public static string Show(DatedTable table)
    {
        using var writer = new StringWriter();
        PriceFile.Write(table, writer);
        return writer.ToString().TrimEnd('\n').Replace('\n', '¶');
    }
}
