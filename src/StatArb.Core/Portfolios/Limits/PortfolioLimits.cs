using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Portfolios;

/// <summary>
/// Limits on a book π and on the trades that lead to it from the weights held, h. All are fractions of wealth, and null
/// means none. Collections are copied.
/// </summary>
public sealed record PortfolioLimits
{
    /// <summary>The sector of every ticker that <see cref="Sectors"/> lacks.</summary>
    public const string NoSector = "(no sector)";

    /// <summary>|πᵢ| ≤ this, for every stock.</summary>
    public double? MaxPosition { get; init; }

    /// <summary>Σ|πᵢ| ≤ this.</summary>
    public double? MaxLeverage { get; init; }

    /// <summary>Σ|πᵢ − hᵢ| ≤ this.</summary>
    public double? MaxTurnover { get; init; }

    /// <summary>|Σπᵢ| ≤ this; 0 means neutral.</summary>
    public double? MaxNet { get; init; }

    /// <summary>|Σπᵢ| ≤ this within each of the <see cref="Sectors"/>; 0 means neutral.</summary>
    public double? MaxSector { get; init; }

    /// <summary>No trade is larger than this share of the stock's traded value.</summary>
    public double? MaxParticipation { get; init; }

    /// <summary>Each ticker's sector. Tickers without one form one more, <see cref="NoSector"/>.</summary>
    public IReadOnlyDictionary<string, string>? Sectors
    {
        get;
        init => field = value is null ? null : new Dictionary<string, string>(value).AsReadOnly();
    }

    /// <summary>The tickers that may not be held short.</summary>
    public IReadOnlyCollection<string> NoShort
    {
        get;
        init => field = Guard.NotNull(value, nameof(NoShort)).Distinct().ToArray().AsReadOnly();
    } = [];

    /// <summary>Limits on any other linear exposures.</summary>
    public IReadOnlyList<ExposureLimit> Exposures
    {
        get;
        init => field = Guard.NotNull(value, nameof(Exposures)).ToArray().AsReadOnly();
    } = [];

    /// <summary>Refuses values that are out of range, and settings that lack what they need.</summary>
    /// <exception cref="ArgumentException">The message and the parameter's name say which property it is.</exception>
    public void Validate()
    {
        // At 0 these four would forbid every position or every trade.
        Guard.Positive(MaxPosition ?? 1, nameof(MaxPosition));
        Guard.Positive(MaxLeverage ?? 1, nameof(MaxLeverage));
        Guard.Positive(MaxTurnover ?? 1, nameof(MaxTurnover));
        Guard.Positive(MaxParticipation ?? 1, nameof(MaxParticipation));
        Guard.NotNegative(MaxNet ?? 0, nameof(MaxNet));
        Guard.NotNegative(MaxSector ?? 0, nameof(MaxSector));
        if (MaxSector is not null && Sectors is not { Count: > 0 })
        {
            throw Guard.Unsuitable(nameof(MaxSector), "MaxSector needs Sectors, which say what sector a stock is in.");
        }

        if (Sectors?.FirstOrDefault(pair => string.IsNullOrWhiteSpace(pair.Value)).Key is { } unnamed)
        {
            throw Guard.Unsuitable(nameof(Sectors), $"Sectors gives {unnamed} a blank sector. Name one, or omit it.");
        }

        if (NoShort.Any(string.IsNullOrWhiteSpace))
        {
            throw Guard.Unsuitable(nameof(NoShort), "NoShort must have no blank ticker.");
        }

        if (Exposures.Count > 0)
        {
            Guard.Distinct(Exposures, exposure => exposure.Name, nameof(Exposures));
        }
    }

    /// <summary>
    /// As <see cref="Validate()"/>, and also refuses limits that contradict each other on these stocks. An empty book
    /// meets every limit, so a contradiction is a neutrality that leaves no other book.
    /// </summary>
    /// <exception cref="ArgumentException">The message names the limits.</exception>
    public void Validate(IEnumerable<string> tickers)
    {
        Validate();
        var names = new TickerIndex(tickers).Names;
        if (names.Count == 0)
        {
            return;
        }

        var noShort = NoShort.ToHashSet();
        if (MaxNet == 0 && names.All(noShort.Contains))
        {
            throw Contradiction(nameof(MaxNet), "NoShort names every stock");
        }

        var sectors = names.GroupBy(SectorOf).ToList();
        if (MaxSector == 0 && sectors.All(sector => sector.Count() == 1 || sector.All(noShort.Contains)))
        {
            throw Contradiction(nameof(MaxSector), "each of the Sectors has one stock, or only stocks in NoShort");
        }

        foreach (var exposure in Exposures.Where(exposure => exposure.Max == 0))
        {
            var signs = names.Select(name => Math.Sign(exposure.Coefficients.GetValueOrDefault(name))).Distinct();
            if (signs.ToArray() is [not 0] && names.All(noShort.Contains))
            {
                var reason = $"the coefficients of {exposure.Name} have one sign and NoShort names every stock";
                throw Contradiction(nameof(Exposures), reason);
            }
        }
    }

    /// <summary>Measures any book against these limits, and lists those that it exceeds by more than 1e-9.</summary>
    /// <param name="tickers">The distinct tickers.</param>
    /// <param name="weights">The weight of each.</param>
    /// <param name="held">The weights before trading. Without them, turnover and participation are not checked.</param>
    /// <param name="tradedValue">
    /// Each stock's traded value as a multiple of capital. Without them, participation is not checked.
    /// </param>
    /// <exception cref="ArgumentException">A limit is invalid, a size is wrong or a weight is not finite.</exception>
    public IReadOnlyList<LimitBreach> Breaches(
        IEnumerable<string> tickers,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> held = default,
        ReadOnlySpan<double> tradedValue = default
    )
    {
        var limits = new LimitSet(this, new TickerIndex(tickers).Names);
        held = held.IsEmpty ? weights : held;
        Guard.Length(weights.Length, limits.Tickers.Count, nameof(weights));
        Guard.Length(held.Length, weights.Length, nameof(held));
        Guard.Finite(weights);
        Guard.Finite(held);
        limits.CheckTradedValue(tradedValue, nameof(tradedValue));
        return limits.Breaches(weights, held, tradedValue, []);
    }

    internal string SectorOf(string ticker) => Sectors?.GetValueOrDefault(ticker) ?? NoSector;

    private static ArgumentException Contradiction(string limit, string reason) =>
        Guard.Unsuitable(limit, $"A limit of 0 in {limit} allows only an empty book, because {reason}.");
}
