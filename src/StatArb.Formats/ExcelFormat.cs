using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;
using StatArb.Core.Data;

namespace StatArb.Formats;

/// <summary>
/// Excel workbooks, .xlsx and .xls, for <see cref="PriceFileOptions.Formats"/>. A formula is read as the value that was
/// saved with it, and an error such as #N/A as an empty cell.
/// </summary>
public sealed class ExcelFormat : IPriceFileFormat
{
    /// <inheritdoc/>
    public bool Recognizes(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <inheritdoc/>
    public IEnumerable<(string Name, IEnumerable<object?[]> Rows)> ReadSheets(Stream stream)
    {
        using var reader = ExcelReaderFactory.CreateReader(stream, Configuration());
        do
        {
            yield return (reader.Name ?? "", Rows(reader));
        } while (reader.NextResult());
    }

    // The constructor asks for code page 1252, and throws unless a provider is registered for the whole process.
    private static ExcelReaderConfiguration Configuration()
    {
        var configuration = (ExcelReaderConfiguration)
            RuntimeHelpers.GetUninitializedObject(typeof(ExcelReaderConfiguration));
        configuration.FallbackEncoding = CodePagesEncodingProvider.Instance.GetEncoding(1252);
        configuration.LeaveOpen = true;
        return configuration;
    }

    private static IEnumerable<object?[]> Rows(IExcelDataReader reader)
    {
        var cells = new object?[reader.FieldCount];
        while (reader.Read())
        {
            for (var j = 0; j < cells.Length; j++)
            {
                cells[j] = reader.GetValue(j);

                // The ticker 0700 is often kept as the number 700, shown with four digits.
                if (
                    cells[j] is double number
                    && double.IsInteger(number)
                    && reader.GetNumberFormatString(j) is ['0', '0', ..] format
                    && !format.AsSpan().ContainsAnyExcept('0')
                )
                {
                    cells[j] = number.ToString(format, CultureInfo.InvariantCulture);
                }
            }

            yield return cells;
        }
    }
}
