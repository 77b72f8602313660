namespace StatArb.Core.Data;

/// <summary>Distinct tickers in order, with the position of each. Slices of a table share one.</summary>
internal sealed class TickerIndex
{
    private readonly Dictionary<string, int> _positions;

    public TickerIndex(IEnumerable<string> tickers)
    {
        ArgumentNullException.ThrowIfNull(tickers);
        var names = tickers.ToArray();
        _positions = new(names.Length, StringComparer.Ordinal);
        for (var i = 0; i < names.Length; i++)
        {
            if (string.IsNullOrWhiteSpace(names[i]))
            {
                throw new ArgumentException($"Every ticker needs a name, but column {i} has none.", nameof(tickers));
            }

            if (!_positions.TryAdd(names[i], i))
            {
                throw new ArgumentException(
                    $"Tickers must be distinct, but '{names[i]}' names columns {_positions[names[i]]} and {i}.",
                    nameof(tickers)
                );
            }
        }

        Names = names.AsReadOnly();
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The ticker's position, or −1.</summary>
    public int Find(string ticker) => _positions.TryGetValue(ticker, out var position) ? position : -1;

    /// <summary>The ticker's position; throws, with the nearest names, where it is missing.</summary>
    public int Require(string ticker, string parameter)
    {
        ArgumentNullException.ThrowIfNull(ticker, parameter);
        if (_positions.TryGetValue(ticker, out var position))
        {
            return position;
        }

        var nearest = Names
            .OrderByDescending(name => name.ToUpperInvariant().AsSpan().CommonPrefixLength(ticker.ToUpperInvariant()))
            .Take(5);
        throw new ArgumentException(
            $"'{ticker}' is not among the {Names.Count} tickers. The nearest are: {string.Join(", ", nearest)}.",
            parameter
        );
    }

    public int[] Require(IEnumerable<string> tickers)
    {
        ArgumentNullException.ThrowIfNull(tickers);
        return [.. tickers.Select(ticker => Require(ticker, nameof(tickers)))];
    }

    public TickerIndex Select(int[] positions) => new(Array.ConvertAll(positions, position => Names[position]));
}
