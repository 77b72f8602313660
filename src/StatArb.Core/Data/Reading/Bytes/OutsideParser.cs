namespace StatArb.Core.Data.Reading.Bytes;

/// <summary>
/// Runs another library's parser, which can throw anything on a damaged file, and turns what it throws into our error.
/// </summary>
internal static class OutsideParser
{
    public static T Call<T>(string file, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception exception) when (exception is not (PriceFileException or OperationCanceledException))
        {
            throw new PriceFileException(
                file,
                null,
                null,
                $"it is damaged, or cannot be read in its format: {exception.Message}",
                null,
                exception
            );
        }
    }

    public static IEnumerable<T> Each<T>(string file, Func<IEnumerable<T>> items)
    {
        using var each = Call(file, () => items().GetEnumerator());
        Func<bool> next = each.MoveNext;
        while (Call(file, next))
        {
            yield return each.Current;
        }
    }
}
