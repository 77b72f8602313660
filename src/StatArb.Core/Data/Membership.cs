namespace StatArb.Core.Data;

/// <summary>A span of dates in which a ticker belonged to a universe, such as an index.</summary>
/// <param name="Ticker">The ticker.</param>
/// <param name="First">Its first day as a member.</param>
/// <param name="Last">Its last day as a member, inclusive; null if it still is one.</param>
public readonly record struct MembershipSpell(string Ticker, DateOnly First, DateOnly? Last = null);

/// <summary>Which tickers belonged to a universe on each date. A ticker without a spell never did.</summary>
public sealed class Membership
{
    private readonly ILookup<string, MembershipSpell> _spells;

    /// <summary>Collects spells. A ticker may have several.</summary>
    /// <exception cref="ArgumentException">A spell has no ticker, or ends before it starts.</exception>
    public Membership(params IEnumerable<MembershipSpell> spells)
    {
        ArgumentNullException.ThrowIfNull(spells);
        MembershipSpell[] all = [.. spells];
        var bad = Array.FindIndex(all, spell => string.IsNullOrWhiteSpace(spell.Ticker) || spell.Last < spell.First);
        if (bad >= 0)
        {
            throw new ArgumentException(
                $"Spell {bad} needs a ticker and must not end before it starts, "
                    + $"but is '{all[bad].Ticker}' from {all[bad].First:O} to {all[bad].Last:O}.",
                nameof(spells)
            );
        }

        _spells = all.ToLookup(spell => spell.Ticker, StringComparer.Ordinal);
    }

    /// <summary>The spells, with each ticker's together.</summary>
    public IEnumerable<MembershipSpell> Spells => _spells.SelectMany(spells => spells);

    internal IEnumerable<string> Tickers => _spells.Select(spells => spells.Key);

    /// <summary>Whether the ticker was a member on the date.</summary>
    public bool Contains(string ticker, DateOnly date) =>
        _spells[ticker].Any(spell => spell.First <= date && !(spell.Last < date));
}
