using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// All that a live trader knows. The latest closes are kept as they were fed, and are worked through again at every
/// change, which is what lets them be corrected. The earlier ones are settled.
/// </summary>
/// <param name="Settled">The history up to the last close that can no longer change.</param>
/// <param name="Accounts">Each strategy's record and paper account at that close; empty where none has either.</param>
/// <param name="Recent">The closes since.</param>
/// <param name="Actions">The splits and dividends that go ex after the settled closes.</param>
/// <param name="Accepted">The tickers whose latest close is to be trusted, however it looks.</param>
internal sealed record LiveState(
    LiveHistory Settled,
    AccountState[] Accounts,
    FedRow[] Recent,
    CorporateAction[] Actions,
    string[] Accepted
)
{
    /// <summary>The closes that can still be corrected.</summary>
    public const int OpenCloses = 10;

    public bool HasPrices => Settled.Prices is not null;

    public DateOnly Date => Recent.Length > 0 ? Recent[^1].Date : Settled.Date;

    /// <summary>Starts from a table. The accounts have yet to be brought up to the settled close.</summary>
    public static LiveState Of(DatedTable history)
    {
        var settledRows = Math.Max(Guard.AtLeast(history.Dates.Count, 1) - OpenCloses, 1);
        var last = history.Dates[settledRows - 1];
        DatedTable settled = history is PriceTable prices
            ? prices.Between(DateOnly.MinValue, last)
            : history.AsReturns().Between(DateOnly.MinValue, last);
        var recent = history.Dates.Skip(settledRows).Select(date => new FedRow(date, history.On(date).ToDictionary()));
        return new(LiveHistory.Of(settled), [], [.. recent], [], []);
    }

    public LiveHistory WholeHistory() => Settled.Add(Recent, Actions);

    /// <summary>Adds a close, or replaces the latest.</summary>
    public LiveState Feed(DateOnly date, IReadOnlyDictionary<string, double> values, string parameter)
    {
        if (date < Date)
        {
            throw new ArgumentException(
                $"The date must be on or after the latest close, {Date:O}, but is {date:O}. "
                    + $"Use {nameof(LiveTrader.Correct)} for an earlier one.",
                nameof(date)
            );
        }

        return Put(date, Checked(values, parameter), nameof(date));
    }

    /// <summary>Changes some values of a recent close, or adds one that was skipped. Null removes a value.</summary>
    public LiveState Correct(DateOnly date, IReadOnlyDictionary<string, double?> changes, string parameter)
    {
        if (date > Date)
        {
            throw new ArgumentException(
                $"The latest close is {Date:O}, so there is none of {date:O} to correct.",
                nameof(date)
            );
        }

        var values = Array.Find(Recent, row => row.Date == date)?.Values.ToDictionary() ?? [];
        foreach (var (ticker, change) in Guard.NotNull(changes, parameter))
        {
            values.Remove(ticker);
            if (change is { } value)
            {
                values[ticker] = value;
            }
        }

        return Put(date, Checked(values, parameter), nameof(date));
    }

    /// <summary>Sets a ticker's split or dividend of one ex-date, in place of any that was set before.</summary>
    public LiveState Apply(string ticker, DateOnly exDate, Func<CorporateAction, CorporateAction> change)
    {
        RequireOpen(exDate, nameof(exDate));
        var history = WholeHistory();
        var column = history.Table.Index.Require(ticker, nameof(ticker));
        var earlier = Array.Find(Actions, action => action.Ticker == ticker && action.ExDate == exDate);
        var changed = change(earlier ?? new(ticker, exDate, Ratio: 1, Dividend: 0));
        if (exDate > Date)
        {
            // Refuse a dividend that is too large now, and not with the close that it would spoil.
            _ = changed.Restate(history.Prices![column]);
        }

        return this with
        {
            Actions = [.. Actions.Where(action => action != earlier), changed],
        };
    }

    /// <summary>Settles the first <paramref name="count"/> recent closes, given the accounts after them.</summary>
    public LiveState Settle(int count, AccountState[] accounts, BacktestOptions options)
    {
        var settled = (count > 0 ? Settled.Add(Recent[..count], Actions) : Settled).Trim(options);
        return this with
        {
            Settled = settled,
            Accounts = Array.ConvertAll(accounts, account =>
                account.MovedTo(settled.Close, settled.Table.Tickers.Count)
            ),
            Recent = Recent[count..],
            Actions = Array.FindAll(Actions, action => action.ExDate > settled.Date),
        };
    }

    private LiveState Put(DateOnly date, Dictionary<string, double> values, string parameter)
    {
        RequireOpen(date, parameter);
        var rows = Recent.Where(row => row.Date != date).Append(new(date, values));
        return this with { Recent = [.. rows.OrderBy(row => row.Date)], Accepted = date > Date ? [] : Accepted };
    }

    private void RequireOpen(DateOnly date, string parameter)
    {
        if (date <= Settled.Date)
        {
            throw new ArgumentException(
                $"The closes up to {Settled.Date:O} are settled, so {date:O} cannot change. "
                    + "Start a new trader from the corrected history.",
                parameter
            );
        }
    }

    private Dictionary<string, double> Checked(IReadOnlyDictionary<string, double> values, string parameter)
    {
        var expected = HasPrices ? "a price above 0 (leave out a ticker that has none)" : "a return of −1 or more";
        foreach (var (ticker, value) in Guard.NotNull(values, parameter))
        {
            var isValid = double.IsFinite(value) && (HasPrices ? value > 0 : value >= -1);
            if (!isValid)
            {
                Guard.Range(false, value, expected, $"{parameter}[{ticker}]");
            }
        }

        return values.ToDictionary();
    }
}
