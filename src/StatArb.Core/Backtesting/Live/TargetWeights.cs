using StatArb.Core.Backtesting.Output;
using StatArb.Core.Estimation;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting;

/// <summary>What each strategy wants to hold from one close to the next, as fractions of wealth.</summary>
public sealed class TargetWeights
{
    private readonly OrderedDictionary<string, IReadOnlyDictionary<string, double>> _byStrategy;

    internal TargetWeights(
        DateOnly date,
        OrderedDictionary<string, IReadOnlyDictionary<string, double>> byStrategy,
        IReadOnlyList<string> warnings,
        IReadOnlyList<CloseWarning> closeWarnings
    )
    {
        _byStrategy = byStrategy;
        Date = date;
        Strategies = [.. byStrategy.Keys];
        Warnings = warnings;
        CloseWarnings = closeWarnings;
    }

    /// <summary>The close at which to trade.</summary>
    public DateOnly Date { get; }

    /// <summary>The strategies' names.</summary>
    public IReadOnlyList<string> Strategies { get; }

    /// <summary>
    /// Read these before trading: high leverage, a position above the whole wealth, suspect or missing prices, and why
    /// a strategy is in cash.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The weights by strategy, and then by ticker.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> ByStrategy =>
        _byStrategy.ToDictionary().AsReadOnly();

    /// <summary>
    /// What the check of the latest closes found. The messages are among the <see cref="Warnings"/> too.
    /// </summary>
    public IReadOnlyList<CloseWarning> CloseWarnings { get; }

    /// <summary>One strategy's weights by ticker. A ticker that is absent has a weight of 0.</summary>
    /// <exception cref="ArgumentException">There is no such strategy.</exception>
    public IReadOnlyDictionary<string, double> this[string strategy] =>
        _byStrategy.TryGetValue(strategy, out var weights)
            ? weights
            : throw new ArgumentException(
                $"'{strategy}' is not among the strategies: {string.Join(", ", Strategies)}.",
                nameof(strategy)
            );

    private IEnumerable<string> Tickers =>
        _byStrategy.Values.SelectMany(weights => weights.Keys).Distinct().Order(StringComparer.Ordinal);

    /// <summary>Writes a row for each ticker that is wanted and a column for each strategy.</summary>
    public void WriteCsv(TextWriter writer) =>
        CsvFile.Write(
            Guard.NotNull(writer),
            ["ticker", .. Strategies],
            Tickers.Select(ticker =>
                _byStrategy.Values.Select(weights => (object)weights.GetValueOrDefault(ticker)).Prepend(ticker)
            )
        );

    /// <summary>The weights as a table.</summary>
    public override string ToString() =>
        TextTable.Render([
            [$"{Date:O}", .. Strategies],
            .. Tickers.Select(ticker =>
                _byStrategy
                    .Values.Select(weights => TextTable.Percent(weights.GetValueOrDefault(ticker)))
                    .Prepend(ticker)
                    .ToArray()
            ),
        ]);
}
