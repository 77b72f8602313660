using StatArb.Core.Portfolios;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <summary>The names of limits in results, events and files.</summary>
internal static class LimitText
{
    private const int MostListed = 3;

    /// <summary>Such as "position" or "sector Energy".</summary>
    public static string Name(BindingLimit limit) => Name(limit.Kind, limit.Name);

    /// <summary>A sentence that names the largest breaches and their excess.</summary>
    public static string Of(IReadOnlyList<LimitBreach> breaches)
    {
        var largest = breaches.OrderByDescending(breach => breach.Excess).Take(MostListed);
        var named = largest.Select(breach => Invariant($"{Name(breach.Kind, breach.Name)} by {breach.Excess:G3}"));
        var others = breaches.Count > MostListed ? $", and {breaches.Count - MostListed} more" : "";
        return $"The book exceeds its limit on {string.Join(", on ", named)}{others}.";
    }

    private static string Name(LimitKind kind, string? subject)
    {
        var name = kind switch
        {
            LimitKind.Position => "position",
            LimitKind.NoShort => "no short",
            LimitKind.Participation => "participation",
            LimitKind.Leverage => "leverage",
            LimitKind.Turnover => "turnover",
            LimitKind.Net => "net",
            LimitKind.Sector => "sector",
            _ => "exposure",
        };
        return subject is null ? name : $"{name} {subject}";
    }
}
