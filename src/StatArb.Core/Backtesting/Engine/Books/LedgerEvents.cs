using StatArb.Core.Data;
using static System.FormattableString;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>Words and collects what happens to one account besides its ordinary trading.</summary>
internal sealed class LedgerEvents(Market market)
{
    public List<BacktestEvent> All { get; } = [];

    public void NoteDecision(int close, Book book)
    {
        foreach (var window in book.CashWindows)
        {
            if (window.IsNew)
            {
                Add(close - 1, BacktestEventKind.Cash, null, $"The {window.Pair} window holds cash. {window.Reason}");
            }
        }

        All.AddRange(book.Events);
    }

    /// <summary>Notes the first close of a held ticker's gap, and the one at which it is written off.</summary>
    public void NoteUnpriced(int close, int column, double held)
    {
        var ticker = market.Table.Tickers[column];
        var gap = market.ClosesWithoutPrice(close, column);
        if (gap == 1)
        {
            var message = $"{ticker} has no price, so it cannot be traded and keeps its last value.";
            Add(close - 1, BacktestEventKind.NoPrice, ticker, message);
        }
        else if (gap > Coverage.MaxGap)
        {
            var cause = Invariant($"{ticker} has had no price for over {Coverage.MaxGap} days.");
            var effect = Invariant($"Its weight of {held:0.####} was closed at its last value.");
            Add(close - 1, BacktestEventKind.ForcedClose, ticker, $"{cause} {effect}");
        }
    }

    public void NoteJump(int row, Posting posting, string cause)
    {
        var ticker = market.Table.Tickers[posting.Column];
        var change = market.Table.Cells[row, posting.Column];
        var move = Invariant($"{ticker} moved {change:+0%;-0%} while held at a weight of {posting.Weight:0.####}.");
        Add(row, BacktestEventKind.SuspectJump, ticker, $"{move} That looks like {cause}.");
    }

    public void NoteRuin(int row, double loss, double leverage)
    {
        var message = Invariant($"Ruin: a return of {loss:0%} at a gross leverage of {leverage:0.#}.");
        Add(row, BacktestEventKind.Ruin, null, message);
    }

    private void Add(int row, BacktestEventKind kind, string? ticker, string message) =>
        All.Add(new(market.Table.Dates[row], kind, ticker, message));
}
