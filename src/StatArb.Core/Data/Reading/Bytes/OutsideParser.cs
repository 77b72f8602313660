namespace StatArb.Core.Data.Reading.Bytes;

/// <summary>Runs another library's parser, and turns whatever it throws into our error.</summary>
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
            var fault = exception is NotSupportedException ? "it is not supported" : "it is damaged, or cannot be read";
            throw new PriceFileException(file, $"{fault}: {exception.Message}", cause: exception);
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
