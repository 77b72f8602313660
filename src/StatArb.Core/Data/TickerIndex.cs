using System.Collections.Frozen;

namespace StatArb.Core.Data;

/// <summary>Distinct tickers in order, with the position of each. Slices of a table share one.</summary>
internal sealed class TickerIndex
{
    private readonly Dictionary<string, int> _positions;
    private readonly string[] _names;

    // A selection shares its source's dictionary, since every window of a backtest makes some. This gives its own
    // position for each one in the dictionary, or −1.
    private readonly int[]? _renumbered;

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

        _names = names;
        Names = names.AsReadOnly();
    }

    private TickerIndex(string[] names, Dictionary<string, int> positions, int[] renumbered)
    {
        _positions = positions;
        _names = names;
        _renumbered = renumbered;
        Names = names.AsReadOnly();
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The tickers whose source marks them as adjusted for splits.</summary>
    public IReadOnlySet<string> Adjusted { get; init; } = FrozenSet<string>.Empty;

    /// <summary>The ticker's position, or −1.</summary>
    public int Find(string ticker)
    {
        if (!_positions.TryGetValue(ticker, out var position))
        {
            return -1;
        }

        return _renumbered?[position] ?? position;
    }

    /// <summary>The ticker's position; throws, with the nearest names, where it is missing.</summary>
    public int Require(string ticker, string parameter)
    {
        ArgumentNullException.ThrowIfNull(ticker, parameter);
        var position = Find(ticker);
        if (position >= 0)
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

    public string[] NamesAt(int[] positions)
    {
        var names = new string[positions.Length];
        var target = names.AsSpan();
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = _names[positions[i]];
        }

        return names;
    }

    /// <exception cref="ArgumentException">A position repeats.</exception>
    public TickerIndex Select(int[] positions)
    {
        var names = NamesAt(positions);
        var renumbered = new int[_positions.Count];
        Array.Fill(renumbered, -1);
        for (var i = 0; i < positions.Length; i++)
        {
            var shared = _renumbered is null ? positions[i] : _positions[names[i]];
            if (renumbered[shared] >= 0)
            {
                // This names the ticker that repeats.
                return new(names);
            }

            renumbered[shared] = i;
        }

        return new(names, _positions, renumbered) { Adjusted = Adjusted };
    }
}
