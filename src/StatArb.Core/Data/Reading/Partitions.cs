using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Dates;
using StatArb.Core.Data.Reading.Layout;

namespace StatArb.Core.Data.Reading;

/// <summary>Arrow, Spark and DuckDB move a column out of the files and into folders such as ticker=AAA.</summary>
internal static class Partitions
{
    public static bool IsPartition(string folder) => folder.IndexOf('=', StringComparison.Ordinal) > 0;

    /// <summary>A file's rows, with the ticker and date that its folders give put back as columns.</summary>
    public static IEnumerable<Row> AddTo(string path, IEnumerable<Row> rows)
    {
        foreach (var folder in path.Split('/', '\\').SkipLast(1).Reverse().TakeWhile(IsPartition))
        {
            var parts = folder.Split('=', 2);
            var value = parts[1] == "__HIVE_DEFAULT_PARTITION__" ? "" : Uri.UnescapeDataString(parts[1]);
            var role = Vocabulary.Of(parts[0]).Role;
            var isDay =
                role == Role.Date && WrittenDate.Parse(value, null) is { IsCertain: true, Form: not DateForm.Month };
            if (role == Role.Ticker || isDay || parts[0] == "iid")
            {
                rows = WithColumn(rows, parts[0], value);
            }
        }

        return rows;
    }

    private static IEnumerable<Row> WithColumn(IEnumerable<Row> rows, string name, string value)
    {
        bool? isInFile = null;
        foreach (var row in rows)
        {
            var cell = isInFile is null ? name : value;
            isInFile ??= row.ToArray().Contains(name);
            yield return isInFile.Value ? row : new ValueRow(row.Line, [.. row.ToArray(), cell]);
        }
    }
}
