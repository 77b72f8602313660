using System.Data.Common;
using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading;

/// <summary>Turns the result of a database query into rows of cells, with the columns' names as row 1.</summary>
internal static class QueryRows
{
    public static IEnumerable<Row> Of(DbDataReader reader, CancellationToken cancellation)
    {
        var cells = new object?[reader.FieldCount];
        for (var j = 0; j < cells.Length; j++)
        {
            cells[j] = reader.GetName(j);
        }

        var line = 1;
        yield return new ValueRow(line, cells);
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var j = 0; j < cells.Length; j++)
            {
                cells[j] = reader.IsDBNull(j) ? null : reader.GetValue(j);
            }

            yield return new ValueRow(++line, cells);
        }
    }
}
