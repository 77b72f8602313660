namespace StatArb.Core.Data.Reading;

/// <summary>The sizes past which a file is refused. 10,000 tickers over 30 years are 76 million cells.</summary>
internal static class Limits
{
    public const long Cells = 500_000_000;
    public const int Tickers = 200_000;
    public const int Dates = 1_000_000;
    public const int Columns = 500_000;
    public const int NameLength = 256;

    /// <summary>In characters. This one is enforced by Sep.</summary>
    public const int LineLength = 1 << 24;

    /// <summary>Rows with text above the data, and again among and below it.</summary>
    public const int TextRows = 1000;

    /// <summary>Consecutive empty rows: twice those of a full spreadsheet.</summary>
    public const int EmptyRows = 1 << 21;

    public const long UnpackedBytes = 32L << 30;

    /// <summary>
    /// Content past <see cref="AnyRatioBytes"/> may be at most this many times its packed size. Prices shrink 3 to 20
    /// times.
    /// </summary>
    public const int PackingRatio = 200;
    public const long AnyRatioBytes = 64 << 20;

    /// <summary>Throws where packed content grows too large.</summary>
    public static void CheckUnpacked(long unpacked, long packed)
    {
        if (unpacked > UnpackedBytes || (unpacked > AnyRatioBytes && unpacked / PackingRatio > packed))
        {
            throw new InvalidDataException(
                $"it unpacks to more than the limit of {UnpackedBytes >> 30} GiB, "
                    + $"or of {PackingRatio} times its size past {AnyRatioBytes >> 20} MiB."
            );
        }
    }
}
