using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// Sorts what there is to say about a list of orders. A warning stops a careful job, so what would be said every day
/// alike is only a note.
/// </summary>
internal sealed class OrderCaveats(TradingStep step, string strategy, ValuedHoldings account, Order[] orders)
{
    /// <summary>
    /// Whole lots never add up to exactly 0, so an excess of up to this share of wealth is only a note.
    /// </summary>
    private const double RoundingExcess = 0.001;

    private ReturnTable Table => step.Market.Table;

    private BacktestOptions Options => step.Market.Options;

    public List<string> Warnings(CloseReport closes, IReadOnlyList<LimitBreach> breaches)
    {
        List<string> warnings = [.. closes.Warnings.Select(warning => warning.Message)];
        if (closes.Suspects.Count > 0)
        {
            warnings.Add(
                $"There is no order for {Caveats.List(closes.Suspects)}, and the close before stands. "
                    + "Correct the prices, or accept a move that is real."
            );
        }

        foreach (var order in orders.Where(order => !closes.Suspects.Contains(order.Ticker)))
        {
            var gap = step.Market.ClosesWithoutPrice(step.Close, Table.Index.Find(order.Ticker));
            if (gap > 0)
            {
                var when = gap > Coverage.MaxGap ? $"for over {Coverage.MaxGap} closes" : "at this close";
                warnings.Add($"{order.Ticker} is held but has had no price {when}. It stays, at its last price.");
            }
        }

        if (breaches.Count > 0 && !AreOfRounding(breaches))
        {
            warnings.Add(LimitText.Of(breaches));
        }

        // The breaches are those after rounding, which replace the optimizer's.
        var events = step.Book.Events.Where(happening => happening.Kind != BacktestEventKind.LimitBreach);
        warnings.AddRange(events.Select(happening => happening.Message));
        warnings.AddRange(
            LiveCaveats.OfWeights(strategy, orders.ToDictionary(order => order.Ticker, order => order.Weight))
        );
        warnings.AddRange(OfHeldSplits(closes));
        warnings.AddRange(Options.TradesTargets ? OfMissingLegs() : []);
        warnings.AddRange(OfEmptyTarget());
        warnings.AddRange(OfLiquidity());
        return warnings;
    }

    public IEnumerable<string> Notes(IReadOnlyList<LimitBreach> breaches) =>
        [
            .. AreOfRounding(breaches) ? [$"{LimitText.Of(breaches)} Lots allow no nearer."] : Array.Empty<string>(),
            .. Options.TradesTargets ? [] : OfMissingLegs(),
            .. Caveats.OfTable(Table, Options),
            .. InputCaveats.Of(Table, Options),
            .. step.Book.CashWindows.Select(window => $"The {window.Pair} window holds cash. {window.Reason}"),
        ];

    private bool AreOfRounding(IReadOnlyList<LimitBreach> breaches) =>
        breaches.Count > 0
        && breaches.All(breach => breach.Excess <= RoundingExcess)
        && !step.Book.Events.Exists(happening => happening.Kind == BacktestEventKind.LimitBreach);

    /// <summary>Nothing tells whether the broker's count is of the old shares or of the new.</summary>
    private IEnumerable<string> OfHeldSplits(CloseReport closes)
    {
        foreach (var split in closes.Warnings.Where(warning => warning.Kind == CloseWarningKind.Split))
        {
            var weight = account.Weights[Table.Index.Find(split.Ticker!)];
            if (weight != 0)
            {
                var error = Math.Abs(weight * (1 - (1 / split.SplitRatio!.Value)));
                yield return $"If the holdings have the new shares of {split.Ticker}, its old price puts the wealth "
                    + Invariant($"off by {error:0.0%}, and every order with it. Adjust the prices first.");
            }
        }
    }

    /// <summary>The optimizer makes up for a stock that cannot be traded. Caps do not.</summary>
    private List<string> OfMissingLegs()
    {
        var book = step.Book;
        var lines = Enumerable
            .Range(0, book.Count)
            .Where(line => book.Unpriced[line] && book.Targets[line] != 0)
            .ToList();
        if (lines.Count == 0)
        {
            return [];
        }

        var shortfall = lines.Sum(line => Math.Abs(book.Targets[line] - book.Held[line]));
        var tickers = Caveats.List(lines.Select(line => book.Tickers[line]));
        var effect = Options.TradesTargets ? "The other orders still assume them" : "The other orders allow for that";
        return
        [
            Invariant($"Trades of {shortfall:0.0%} of wealth in {tickers} are left out for want of a close. ")
                + $"{effect}.",
        ];
    }

    private IEnumerable<string> OfEmptyTarget()
    {
        var sellsAll = !step.Book.Targets.ContainsAnyExcept(0.0) && orders.Any(order => order.Shares != 0);
        if (sellsAll && step.Book.CashWindows is [var window, ..])
        {
            yield return $"{strategy} wants only cash, so these orders close positions. {window.Reason}";
        }
    }

    private IEnumerable<string> OfLiquidity()
    {
        if (Options.TradedValue is not { } values)
        {
            yield break;
        }

        var capital = step.Market.Capital;
        if (account.Wealth > 1.25 * capital)
        {
            yield return Invariant($"Impact and participation are for a capital of {capital:#,0}, ")
                + Invariant($"but the account is worth {account.Wealth:#,0}, so both are understated.");
        }

        if (Table.Dates.Count(date => date > values.Dates[^1]) > Coverage.MaxGap)
        {
            yield return $"The traded values end on {values.Dates[^1]:O}, "
                + "so impact and participation rest on old days.";
        }
    }
}
