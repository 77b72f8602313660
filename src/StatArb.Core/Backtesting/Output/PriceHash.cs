using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Output;

/// <summary>Identifies a table by its tickers, dates and returns, whatever kind of file they came from.</summary>
internal static class PriceHash
{
    /// <summary>No return is below −1, so this cannot be mistaken for one. NaN has many spellings in bits.</summary>
    private const double Empty = -2;

    public static string Of(ReturnTable table)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\n', table.Tickers) + '\n'));
        var line = new double[table.Tickers.Count + 1];
        for (var row = 0; row < table.Dates.Count; row++)
        {
            line[0] = table.Dates[row].DayNumber;
            var returns = table.Cells.Row(row);
            for (var column = 0; column < returns.Length; column++)
            {
                line[column + 1] = double.IsNaN(returns[column]) ? Empty : returns[column];
            }

            hash.AppendData(MemoryMarshal.AsBytes(line.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
