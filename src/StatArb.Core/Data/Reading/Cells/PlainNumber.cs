using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StatArb.Core.Data.Reading.Cells;

/// <summary>
/// Parses nearly every price, digits around one decimal mark, to the correctly rounded double. It is compiled optimised
/// from its first call, and a general parser is not: a file is usually read once, in a fresh process.
/// </summary>
internal static class PlainNumber
{
    private const int MaxDigits = 18;

    /// <summary>Up to 1e22, the last that a double holds exactly.</summary>
    // csharpier-ignore
    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>The value, or NaN where the text needs the general parser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Parse(ReadOnlySpan<char> text, int mark)
    {
        var negative = text is ['-', ..];
        text = negative ? text[1..] : text;
        var whole = 0L;
        var point = -1;
        for (var i = 0; i < text.Length; i++)
        {
            var digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                whole = (whole * 10) + digit;
            }
            else if (text[i] == mark && point < 0)
            {
                point = i;
                while (i + 4 < text.Length && TryFourDigits(text.Slice(i + 1, 4), out var four))
                {
                    whole = (whole * 10_000) + four;
                    i += 4;
                }
            }
            else
            {
                return double.NaN;
            }
        }

        var digits = point < 0 ? text.Length : text.Length - 1;
        var overflows = digits > MaxDigits && text[..(digits - MaxDigits + 1)].ContainsAnyInRange('1', '9');
        if (digits == 0 || digits >= PowersOfTen.Length || overflows)
        {
            return double.NaN;
        }

        var value = Divide(whole, PowersOfTen[point < 0 ? 0 : digits - point]);
        return negative ? -value : value;
    }

    /// <summary>The value of four characters, worked on as the lanes of one word, if all are digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryFourDigits(ReadOnlySpan<char> text, out long value)
    {
        const ulong Lanes = 0x0001_0001_0001_0001;
        const ulong Weights = 1 | (10UL << 16) | (100UL << 32) | (1000UL << 48);
        var digits = MemoryMarshal.Read<ulong>(MemoryMarshal.AsBytes(text)) ^ ('0' * Lanes);
        value = (long)((digits * Weights) >> 48);
        return BitConverter.IsLittleEndian && ((digits | (digits + (6 * Lanes))) & (0xFFF0 * Lanes)) == 0;
    }

    /// <summary>The correctly rounded quotient, or NaN where it is too near a tie to tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Divide(long whole, double power)
    {
        double rounded = whole;
        var quotient = rounded / power;
        if (whole <= 1L << 53)
        {
            return quotient;
        }

        // The remainder of the division and the error of rounding the dividend are both exact, so the correction is
        // right to two roundings. If a thousand times that much cannot change the sum, the sum is the nearest double.
        var correction = (Math.FusedMultiplyAdd(-quotient, power, rounded) + (whole - (long)rounded)) / power;
        var sum = quotient + (correction * (1 + 1e-12));
        return sum == quotient + (correction * (1 - 1e-12)) ? sum : double.NaN;
    }
}
