using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace StatArb.Formats;

/// <summary>Finds the cells of an .xlsx file that ExcelDataReader gives as empty, though they are not.</summary>
internal static class XlsxFormulas
{
    /// <summary>
    /// By sheet, and by row and column from 0: an error's text; or, for a formula that a script wrote and no
    /// spreadsheet has worked out, a text that starts with =. The stream is put back to its start.
    /// </summary>
    public static Dictionary<string, Dictionary<(int, int), string>> WithoutValues(Stream stream)
    {
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        Dictionary<string, Dictionary<(int, int), string>> bySheet = [];
        using var zip = stream.ReadByte() == 'P' ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        var links = Elements(zip, "xl/_rels/workbook.xml.rels");
        var targets = links.ToLookup(link => link["Id"], link => link["Target"]);
        foreach (var sheet in Elements(zip, "xl/workbook.xml").Where(element => element.LocalName == "sheet"))
        {
            var target = targets[sheet["id", Links]].FirstOrDefault() ?? "";
            bySheet[sheet["name"] ?? ""] = InSheet(Elements(zip, target is ['/', ..] ? target[1..] : $"xl/{target}"));
        }

        stream.Position = 0;
        return bySheet;
    }

    private static Dictionary<(int, int), string> InSheet(IEnumerable<XmlReader> elements)
    {
        Dictionary<string, string> byReference = [];
        var reference = "";
        string? type = null;
        foreach (var element in elements)
        {
            switch (element.LocalName)
            {
                case "c":
                    reference = element["r"] ?? "";
                    type = element["t"];
                    break;
                case "f":
                    byReference[reference] = "=(no saved value)";
                    break;
                case "v" when type == "e":
                    byReference[reference] = element.ReadString();
                    break;
                case "v" when byReference.ContainsKey(reference) && (type == "str" || element.ReadString() is not ""):
                    byReference.Remove(reference);
                    break;
            }
        }

        byReference.Remove("");
        return byReference.ToDictionary(cell => Position(cell.Key), cell => cell.Value);
    }

    private static (int Row, int Column) Position(string reference)
    {
        var letters = reference.TakeWhile(char.IsAsciiLetterUpper).ToList();
        var column = letters.Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1);
        return (int.Parse(reference.AsSpan(letters.Count), CultureInfo.InvariantCulture) - 1, column - 1);
    }

    /// <summary>A reader of a part, at each of its elements in turn.</summary>
    private static IEnumerable<XmlReader> Elements(ZipArchive? zip, string path)
    {
        using var part = zip?.GetEntry(path)?.Open();
        using var xml = part is null ? null : XmlReader.Create(part);
        while (xml?.Read() == true)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }
}
