namespace StatArb.Core.Data.Reading;

/// <summary>The names of the options that an error can point to.</summary>
internal static class Option
{
    public const string DateColumn = nameof(PriceFileOptions.DateColumn);
    public const string DateFormat = nameof(PriceFileOptions.DateFormat);
    public const string DateOrder = nameof(PriceFileOptions.DateOrder);
    public const string DecimalSeparator = nameof(PriceFileOptions.DecimalSeparator);
    public const string Encoding = nameof(PriceFileOptions.Encoding);
    public const string Formats = nameof(PriceFileOptions.Formats);
    public const string HeaderLine = nameof(PriceFileOptions.HeaderLine);
    public const string LastLine = nameof(PriceFileOptions.LastLine);
    public const string LastOfDay = nameof(PriceFileOptions.LastOfDay);
    public const string Layout = nameof(PriceFileOptions.Layout);
    public const string MissingValues = nameof(PriceFileOptions.MissingValues);
    public const string PriceColumn = nameof(PriceFileOptions.PriceColumn);
    public const string Separator = nameof(PriceFileOptions.Separator);
    public const string Sheet = nameof(PriceFileOptions.Sheet);
    public const string TickerColumn = nameof(PriceFileOptions.TickerColumn);
}
