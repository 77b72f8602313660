using StatArb.Core.Data;

namespace StatArb.Core.Backtesting.Engine;

/// <summary>
/// The account of one strategy, from a wealth of 1: growth = 1 + πᵀR + (1 − Σπ)rΔt − costs, after which π(1 + R)/growth
/// is held.
/// </summary>
internal sealed class Ledger
{
    private readonly TradingStep _step;
    private readonly ReturnTable _table;
    private readonly PostingStore? _store;
    private readonly LedgerEvents _events;
    private readonly double[] _held;

    // The latest close's lines that were wanted, held or traded, in the three forms that their readers need.
    private readonly int[] _columns;
    private readonly Posting[] _postings;
    private readonly Position[] _positions;
    private int _count;

    /// <summary>
    /// Opens an account in cash at the end of the warm-up, or as it stands in <paramref name="from"/>.
    /// </summary>
    public Ledger(TradingStep step, bool keepsPositions, AccountState? from = null)
    {
        _step = step;
        _table = step.Market.Table;
        _store = keepsPositions ? new() : null;
        _events = new(step.Market);

        var tickers = _table.Tickers.Count;
        _held = new double[tickers];
        _columns = new int[tickers];
        _postings = new Posting[tickers];
        _positions = new Position[tickers];
        Profits = new double[tickers];
        Close = Math.Max(from?.Close ?? 0, step.Market.Options.WarmUp);
        Wealth = from?.Wealth ?? 1;
        from?.Held.CopyTo(_held, 0);
        for (var column = 0; column < tickers; column++)
        {
            if (_held[column] != 0)
            {
                _columns[_count++] = column;
            }
        }
    }

    public Market Market => _step.Market;

    /// <summary>The next close to trade at.</summary>
    public int Close { get; private set; }

    public double Wealth { get; private set; }

    /// <summary>The weights carried into <see cref="Close"/>, by column.</summary>
    public ReadOnlySpan<double> Held => _held;

    public List<LedgerEntry> Entries { get; } = [];

    public double[] Returns => [.. Entries.Select(entry => entry.Return)];

    public List<BacktestEvent> Events => _events.All;

    /// <summary>By column, in units of the initial wealth.</summary>
    public double[] Profits { get; }

    /// <summary>Trades one strategy until the table ends or the account is ruined.</summary>
    public static Ledger Trade(
        Signals signals,
        int strategy,
        Market market,
        bool keepsPositions,
        CancellationToken cancellation
    ) => new Ledger(new(signals, strategy, market), keepsPositions).RunTo(market.Table.Dates.Count, cancellation);

    /// <summary>Trades at every close before <paramref name="end"/>, unless the account is ruined first.</summary>
    public Ledger RunTo(int end, CancellationToken cancellation)
    {
        for (; Close < end && Wealth > 0; Close++)
        {
            cancellation.ThrowIfCancellationRequested();
            _step.Decide(Close, _columns.AsSpan(0, _count), _held);
            PostTrades(_step.Book);
            Earn();
        }

        return this;
    }

    private void PostTrades(Book book)
    {
        _events.NoteDecision(Close, book);
        var columns = book.Columns;
        var tickers = book.Tickers;
        var targets = book.Targets;
        var weights = book.Weights;
        var held = book.Held;
        var unpriced = book.Unpriced;
        _count = 0;
        for (var line = 0; line < columns.Length; line++)
        {
            var column = columns[line];
            if (targets[line] == 0 && weights[line] == 0 && _held[column] == 0)
            {
                continue;
            }

            if (unpriced[line] && _held[column] != 0)
            {
                _events.NoteUnpriced(Close, column, _held[column]);
            }

            var trade = weights[line] - held[line];
            _columns[_count] = column;
            _postings[_count] = new(column, targets[line], weights[line], trade);
            _positions[_count] = new(tickers[line], targets[line], weights[line], trade);
            _count++;
        }
    }

    private void Earn()
    {
        ReadOnlySpan<Posting> postings = _postings.AsSpan(0, _count);
        var returns = _table.Cells.Row(Close);
        var gain = 0.0;
        var invested = 0.0;
        var leverage = 0.0;
        var turnover = 0.0;
        foreach (ref readonly var posting in postings)
        {
            var change = OrZero(returns[posting.Column]);
            gain += posting.Weight * change;
            invested += posting.Weight;
            leverage += Math.Abs(posting.Weight);
            turnover += Math.Abs(posting.Trade);
            if (posting.Weight != 0 && DataQuality.ExplainJump(change, Market.Table, posting.Column) is { } cause)
            {
                _events.NoteJump(Close, posting, cause);
            }
        }

        var interest = (1 - invested) * Market.Options.Rate * Market.Years;
        var cost = ModelCharge() + Market.ImpactOf(Close, postings);
        var total = gain + interest - cost;

        // No more than everything can be lost, so on the day of ruin each part shrinks in proportion.
        var share = total < -1 ? -1 / total : 1;
        foreach (ref readonly var posting in postings)
        {
            var change = OrZero(returns[posting.Column]);
            Profits[posting.Column] += Wealth * share * posting.Weight * change;
            _held[posting.Column] = posting.Weight * (1 + change) / (1 + total);
        }

        var book = _step.Book;
        Entries.Add(
            new()
            {
                Close = Close,
                Return = Math.Max(total, -1),
                Interest = share * interest,
                Cost = share * cost,
                ShareBorne = share,
                Leverage = leverage,
                NetExposure = invested,
                Turnover = turnover,
                ForecastVariance = book.Risk?.Model.Variance(book.Weights[..book.Risk.Columns.Length]),
                Trust = _step.Blend.SizedParts.FirstOrDefault()?.Trust,
                Chosen = _step.Blend.Chosen,
                BindingLimits = [.. book.BindingLimits],
                Postings = _store?.Keep(postings) ?? default,
            }
        );
        Wealth *= Math.Max(1 + total, 0);
        if (total <= -1)
        {
            _events.NoteRuin(Close, total, leverage);
        }
    }

    private static double OrZero(double change) => double.IsNaN(change) ? 0 : change;

    private double ModelCharge()
    {
        var rebalance = new Rebalance(_step.Date, _positions.AsSpan(0, _count), Wealth, Market.Years);
        var cost = Market.Options.Costs.Charge(rebalance);
        return double.IsFinite(cost)
            ? cost
            : throw new InvalidOperationException(
                $"On {_step.Date:O} the cost model gave a cost that is not a finite number."
            );
    }
}
