using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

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
        Dictionary<string, Dictionary<(int, int), string>> bySheet = [];
        using var zip = stream.ReadByte() == 'P' ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        var links = Elements(zip, "xl/_rels/workbook.xml.rels", "Relationship").ToLookup(link => Attribute(link, "Id"));
        foreach (var sheet in Elements(zip, "xl/workbook.xml", "sheet").ToList())
        {
            var target = links[Attribute(sheet, "id")].Select(link => Attribute(link, "Target")).FirstOrDefault("");
            Dictionary<(int, int), string> cells = [];
            bySheet[Attribute(sheet, "name")] = cells;
            foreach (var cell in Elements(zip, target.StartsWith('/') ? target[1..] : $"xl/{target}", "c"))
            {
                var type = Attribute(cell, "t");
                var value = (cell.Element(cell.Name.Namespace + "v")?.FirstNode as XText)?.Value;
                var isFormula = cell.Element(cell.Name.Namespace + "f") is not null;
                var isEmptyText = type == "str" && cell.Elements().Count() > 1;
                var isUnsaved = isFormula && value is null && !isEmptyText;
                if ((isUnsaved || type == "e") && Attribute(cell, "r") is [_, ..] reference)
                {
                    cells[Position(reference)] = isUnsaved ? "=(no saved value)" : value ?? "";
                }
            }
        }

        stream.Position = 0;
        return bySheet;
    }

    private static (int Row, int Column) Position(string reference)
    {
        var letters = reference.TakeWhile(char.IsAsciiLetterUpper).ToList();
        var column = letters.Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1);
        return (int.Parse(reference.AsSpan(letters.Count), CultureInfo.InvariantCulture) - 1, column - 1);
    }

    private static string Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private static IEnumerable<XElement> Elements(ZipArchive? zip, string path, string name)
    {
        using var part = zip?.GetEntry(path)?.Open();
        using var xml = part is null ? null : XmlReader.Create(part);
        while (xml is { EOF: false })
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == name)
            {
                yield return (XElement)XNode.ReadFrom(xml);
            }
            else
            {
                xml.Read();
            }
        }
    }
}
