namespace StatArb.Core.Data.Reading;

/// <summary>What the files are read for.</summary>
internal enum Quantity
{
    Prices,
    Returns,

    /// <summary>Traded values: a table of them, or what the volumes beside prices give.</summary>
    TradedValues,

    /// <summary>Traded values only where volumes or turnover stand beside prices.</summary>
    TradedValuesBesidePrices,

    /// <summary>A list by ticker, such as holdings, which need not have dates.</summary>
    List,
}

/// <summary>One call to the reader.</summary>
internal sealed class ReadRequest(Quantity quantity, PriceFileOptions? options, CancellationToken cancellation)
{
    public Quantity Quantity => quantity;

    public PriceFileOptions Options { get; } = options ?? new();

    public CancellationToken Cancellation => cancellation;

    /// <summary>The unit of the returns, where those are read.</summary>
    public ReturnUnit? Unit { get; init; }

    public bool IsTradedValue => quantity is Quantity.TradedValues or Quantity.TradedValuesBesidePrices;

    /// <summary>A day's last bar has its price, but not its return or volume.</summary>
    public bool TakesLastOfDay => Options.LastOfDay && quantity == Quantity.Prices;

    /// <summary>What messages call one value.</summary>
    public string Noun =>
        quantity switch
        {
            Quantity.Prices => "price",
            Quantity.Returns => "return",
            _ => "traded value",
        };
}
