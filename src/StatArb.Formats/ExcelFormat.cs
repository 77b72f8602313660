using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;
using StatArb.Core.Data;

namespace StatArb.Formats;

/// <summary>
/// Excel workbooks, .xlsx and .xls, for <see cref="PriceFileOptions.Formats"/>. A formula is read as the value that was
/// saved with it, and an error such as #N/A as a missing value. A hidden sheet is read only where it is asked for.
/// </summary>
public sealed class ExcelFormat : IPriceFileFormat
{
    private const BindingFlags AnyProperty = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <inheritdoc/>
    public bool Recognizes(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <inheritdoc/>
    public IEnumerable<(string Name, IEnumerable<object?[]> Rows)> ReadSheets(Stream stream) =>
        ReadSheets(stream, new(new()));

    /// <inheritdoc/>
    public IEnumerable<(string Name, IEnumerable<object?[]> Rows)> ReadSheets(Stream stream, FormatContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var withoutValues = XlsxFormulas.WithoutValues(stream);
        using var reader = ExcelReaderFactory.CreateReader(stream, Configuration());
        context.CountsDaysFrom1904 = Property(Property(reader, "Workbook"), "IsDate1904") is true;
        do
        {
            var name = reader.Name ?? "";
            var isAskedFor = name.Equals(context.Options.Sheet, StringComparison.OrdinalIgnoreCase);
            if (reader.VisibleState is "hidden" or "veryhidden" && !isAskedFor)
            {
                var message = $"The hidden sheet '{name}' was left out.";
                context.Findings.Add(new(DataFindingKind.Skipped, null, null, message));
                continue;
            }

            yield return (name, Rows(reader, withoutValues.GetValueOrDefault(name) ?? []));
        } while (reader.NextResult());
    }

    // The library knows the date system, but applies it only to cells that are formatted as dates.
    private static object? Property(object? owner, string name) =>
        owner?.GetType().GetProperty(name, AnyProperty)?.GetValue(owner);

    // The constructor asks for code page 1252, and throws unless a provider is registered for the whole process.
    private static ExcelReaderConfiguration Configuration()
    {
        var configuration = (ExcelReaderConfiguration)
            RuntimeHelpers.GetUninitializedObject(typeof(ExcelReaderConfiguration));
        configuration.FallbackEncoding = CodePagesEncodingProvider.Instance.GetEncoding(1252);
        configuration.LeaveOpen = true;
        return configuration;
    }

    private static IEnumerable<object?[]> Rows(IExcelDataReader reader, Dictionary<(int, int), string> withoutValues)
    {
        var cells = new object?[reader.FieldCount];
        for (var row = 0; reader.Read(); row++)
        {
            for (var j = 0; j < cells.Length; j++)
            {
                cells[j] = reader.GetValue(j) ?? withoutValues.GetValueOrDefault((row, j));

                // The ticker 0700 is often kept as the number 700, shown with four digits.
                if (cells[j] is double number && double.IsInteger(number))
                {
                    var format = reader.GetNumberFormatString(j);
                    var isPadded = format is ['0', '0', ..] && !format.AsSpan().ContainsAnyExcept('0');
                    cells[j] = isPadded ? number.ToString(format, CultureInfo.InvariantCulture) : cells[j];
                }
            }

            yield return cells;
        }
    }
}
