using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace StatArb.Core.Numerics;

/// <summary>Argument checks whose messages give the place, the expected value and the actual one.</summary>
internal static class Guard
{
    /// <summary>Throws unless <paramref name="holds"/>. <paramref name="expected"/> completes "… must be".</summary>
    public static void Range(
        bool holds,
        double value,
        string expected,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(
                name,
                string.Create(CultureInfo.InvariantCulture, $"{name} must be {expected}, but is {value}.")
            );
        }
    }

    public static int AtLeast(int value, int least, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value < least)
        {
            Range(false, value, string.Create(CultureInfo.InvariantCulture, $"at least {least}"), name);
        }

        return value;
    }

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        Range(double.IsFinite(value), value, "a finite number", name);
        return value;
    }

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        Range(double.IsFinite(value) && value > 0, value, "a finite number above 0", name);
        return value;
    }

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        Range(double.IsFinite(value) && value >= 0, value, "a finite number of 0 or more", name);
        return value;
    }

    public static double Between(
        double value,
        double least,
        double most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        Range(value >= least && value <= most, value, FormattableString.Invariant($"from {least} to {most}"), name);
        return value;
    }

    public static double Fraction(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Between(value, 0, 1, name);

    /// <summary>The error for an option that does not suit the data. Its parameter name is the option's.</summary>
    public static ArgumentException Unsuitable(string option, string message) => new(message, option);

    public static T NotNull<T>([NotNull] T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    /// <summary>
    /// A read-only copy of a caller's list, which must have at least one item, no null, and no key twice.
    /// </summary>
    public static IReadOnlyList<T> Distinct<T, TKey>(IEnumerable<T> items, Func<T, TKey> key, string name)
    {
        T[] copy = [.. NotNull(items, name)];
        if (copy.Length == 0 || copy.Any(item => item is null))
        {
            throw new ArgumentException($"{name} must have at least one item, and no null.", name);
        }

        if (copy.GroupBy(key).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"{name} must have no item twice, but repeats {repeated.Key}."),
                name
            );
        }

        return copy.AsReadOnly();
    }

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                $"{name} must be one of {string.Join(", ", Enum.GetNames<T>())}, but is {value}."
            );

    public static void Length(int actual, int expected, string name)
    {
        if (actual != expected)
        {
            throw new ArgumentException($"{name} must have {expected} elements, but has {actual}.", name);
        }
    }

    public static void Finite(ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw NotFinite(name, $"{i}", values[i]);
            }
        }
    }

    /// <summary>A copy of a caller's vector, which must be finite and, where given, of this length.</summary>
    public static double[] Copy(
        Vector<double> vector,
        int? length = null,
        [CallerArgumentExpression(nameof(vector))] string name = ""
    )
    {
        ArgumentNullException.ThrowIfNull(vector, name);
        Length(vector.Count, length ?? vector.Count, name);
        var values = vector.ToArray();
        Finite(values, name);
        return values;
    }

    /// <summary>A copy of a caller's matrix, which must be finite and, where given, of this size.</summary>
    public static Dense Copy(
        Matrix<double> matrix,
        int? rows = null,
        int? columns = null,
        [CallerArgumentExpression(nameof(matrix))] string name = ""
    )
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        rows ??= matrix.RowCount;
        columns ??= matrix.ColumnCount;
        if (matrix.RowCount != rows || matrix.ColumnCount != columns)
        {
            throw new ArgumentException(
                $"{name} must be {rows}×{columns}, but is {matrix.RowCount}×{matrix.ColumnCount}.",
                name
            );
        }

        var copy = Dense.From(matrix);
        for (var i = 0; i < copy.Rows; i++)
        {
            var row = copy.Row(i);
            for (var j = 0; j < row.Length; j++)
            {
                if (!double.IsFinite(row[j]))
                {
                    throw NotFinite(name, $"{i}, {j}", row[j]);
                }
            }
        }

        return copy;
    }

    /// <summary>
    /// A copy of a caller's symmetric matrix. Asymmetry up to 1e-10 of its norm is rounding, and is averaged away.
    /// </summary>
    public static Dense CopySymmetric(
        Matrix<double> matrix,
        int size,
        [CallerArgumentExpression(nameof(matrix))] string name = ""
    )
    {
        var copy = Copy(matrix, size, size, name);
        var tolerance = 1e-10 * copy.FrobeniusNorm();
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (Math.Abs(copy[i, j] - copy[j, i]) > tolerance)
                {
                    throw new ArgumentException(
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"{name} must be symmetric, but [{i}, {j}] is {copy[i, j]} and [{j}, {i}] is {copy[j, i]}."
                        ),
                        name
                    );
                }
            }
        }

        return copy.Symmetrize();
    }

    private static ArgumentException NotFinite(string name, string place, double value) =>
        new(
            string.Create(CultureInfo.InvariantCulture, $"{name}[{place}] must be a finite number, but is {value}."),
            name
        );
}
