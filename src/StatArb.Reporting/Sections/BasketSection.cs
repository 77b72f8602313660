using StatArb.Core.Backtesting;
using StatArb.Reporting.Pages;
using static System.FormattableString;

namespace StatArb.Reporting.Sections;

/// <summary>
/// Each basket's spread above the book's positions in its legs. For an ensemble, the spreads are its first member's.
/// </summary>
internal sealed class BasketSection
{
    private const int MostBaskets = 12;
    private const int MostWindows = 8;
    private const int MostPairs = 5;
    private const int MostPoints = 8000;
    private const int PointBudget = 100_000;
    private const string Idle = "#b6bcc6";

    private readonly Page _page;
    private readonly BacktestResult _result;
    private readonly StrategyResult _book;
    private readonly BasketStrategy _strategy;
    private readonly BacktestWindow[] _windows;

    // The row of the table at whose close the book first trades.
    private readonly int _firstRow;

    private BasketSection(Page page, BacktestResult result, StrategyResult book, BasketStrategy strategy)
    {
        _page = page;
        _result = result;
        _book = book;
        _strategy = strategy;
        _windows = [.. result.Windows.Where(window => window.Cell == result.Windows[0].Cell)];
        _firstRow = result.Returns.RowOf(result.Dates[0]);
    }

    private int RowCount => _result.Returns.Dates.Count;

    public static void Write(Page page, BacktestResult result)
    {
        List<BasketSection> sections =
        [
            .. BasketStrategy.Within(result).Select(one => new BasketSection(page, result, one.Book, one.Strategy)),
        ];
        if (sections.Count == 0)
        {
            return;
        }

        page.Section("Baskets", () =>
        {
            if (result.Options.Ensemble is not null)
            {
                page.Note($"The spreads are those of the ensemble's first member, {result.Windows[0].Pair}.");
            }

            sections.ForEach(section => section.WriteCard());
        });
    }

    private void WriteCard()
    {
        if (_strategy.PairCount > 0)
        {
            WritePairs();
        }
        else
        {
            WriteBaskets();
        }
    }

    private void WriteBaskets()
    {
        var fits = Array.ConvertAll(_windows, Refit);
        var shown = _strategy.Baskets.Take(MostBaskets).ToList();
        var points = Math.Min(MostPoints, PointBudget / shown.Sum(basket => basket.Count + 2));
        var caption =
            "Above, the spread at each close by the fit then in force, in standard deviations of its training window. "
            + "All of it is out of sample. A jump at a refit comes from the new fit, and earns nothing. "
            + "Below, the book's weight in each leg.";
        _page.Card($"Spreads and positions: {_book.Name}", caption, () =>
        {
            var names = shown.Select(basket => string.Join(", ", basket));
            _page.Choice("Basket", names, b => DrawHistory([.. fits.Select(window => window[b])], points));
            if (_strategy.Baskets.Count > MostBaskets)
            {
                _page.Note($"These are the first {MostBaskets} of {_strategy.Baskets.Count} baskets.");
            }
        });
    }

    /// <summary>One basket through the whole backtest, from its fit in each window.</summary>
    private void DrawHistory(BasketFit[] fits, int points)
    {
        var traded = Undrawn();
        var idle = Undrawn();
        for (var w = 0; w < fits.Length; w++)
        {
            var row = RowOf(_windows[w]);
            var end = w + 1 < fits.Length ? RowOf(_windows[w + 1]) : RowCount;
            var scores = BasketScores.Of(fits[w], _result.Returns, _windows[w], end);
            scores.AsSpan(^(end - row)).CopyTo((fits[w].Failure is null ? traded : idle).AsSpan(row));
        }

        var rows = Rows(_firstRow, RowCount, points);
        var axis = Axis(rows);
        Series[] series =
        [
            new("Spread, passed", Palette.Model, axis, Array.ConvertAll(rows, row => traded[row])),
            new("Spread, not traded", Idle, axis, Array.ConvertAll(rows, row => idle[row])),
            .. Legs(fits[0], rows, axis),
        ];
        _page.Chart(new(ChartKind.Basket, Chart.Ratio, series));

        var passed = fits.Count(fit => fit.Failure is null);
        _page.Note(
            Invariant($"Traded in {passed} of {fits.Length} windows. Unrelated stocks pass in about ")
                + Invariant($"{_strategy.MaxPValue:0.#%} of them. The last fit, on {_windows[^1].Date:O}: ")
                + $"{fits[^1]}. {fits[^1].Failure ?? Describe(fits[^1])}"
        );
    }

    private void WritePairs()
    {
        // The latest comes first. The very last may have no days after it.
        var windows = Thinning.Evenly(_windows.Length > 1 ? _windows[..^1] : _windows, MostWindows);
        Array.Reverse(windows);
        var shown = windows
            .SelectMany(window => Refit(window).Take(MostPairs).Select(fit => (Window: window, Fit: fit)))
            .ToList();
        var caption =
            $"The leading pairs of {windows.Length} of the windows. Above, the spread in standard deviations. "
            + "Below, the book's weight in each leg while this fit was in force. The shaded part is out of sample. "
            + "Each pair was picked from all the others for how the unshaded part looks, so judge it by the rest.";
        _page.Card($"Spreads and positions: {_book.Name}", caption, () =>
        {
            if (shown.Count == 0)
            {
                _page.Note("No pair passed in these windows.");
                return;
            }

            var names = shown.Select(one => $"{one.Window.Date:O}: {one.Fit}");
            _page.Choice("Pair", names, p => DrawWindow(shown[p].Fit, shown[p].Window));
        });
    }

    /// <summary>One fit's spread in its training window and for a while afterwards.</summary>
    private void DrawWindow(BasketFit fit, BacktestWindow window)
    {
        var last = RowOf(window);
        var first = last + 1 - window.Pair.Train;
        var end = last + 1 + Math.Min(RowCount - last - 1, Math.Max(window.Pair.Test, window.Pair.Train / 3));
        var scores = BasketScores.Of(fit, _result.Returns, window, end);
        var rows = Rows(first, end, MostPoints / 10);
        var inForce = Array.FindAll(rows, row => row >= last && row - last < window.Pair.Test);
        Series[] series =
        [
            new("Spread", Palette.Model, Axis(rows), Array.ConvertAll(rows, row => scores[row - first])),
            .. Legs(fit, inForce, Axis(inForce)),
        ];
        string[] shade = [$"{window.Date:O}", $"{_result.Returns.Dates[end - 1]:O}"];
        _page.Chart(new(ChartKind.Basket, Chart.Ratio, series) { Shade = shade });
        _page.Note(Describe(fit));
    }

    private string Describe(BasketFit fit)
    {
        var halfLife = Invariant($"{fit.Test.HalfLifePeriods:0.0} {Curves.Period(_result.Options)}s");
        return Invariant($"In sample its Engle-Granger statistic is {fit.Test.Statistic:0.00} ")
            + $"and its half-life {halfLife}.";
    }

    private IEnumerable<Series> Legs(BasketFit fit, int[] rows, int axis)
    {
        var books = Array.ConvertAll(rows, row => _book.Days.ElementAtOrDefault(row - _firstRow)?.Positions);
        for (var leg = 0; leg < fit.Tickers.Count; leg++)
        {
            var ticker = fit.Tickers[leg];
            var weights = books.Select(book => book?.Where(one => one.Ticker == ticker).Sum(one => one.Weight));
            yield return new(ticker, Palette.OfLeg(leg), axis, [.. weights.Select(weight => weight ?? double.NaN)])
            {
                IsBelow = true,
            };
        }
    }

    private IReadOnlyList<BasketFit> Refit(BacktestWindow window)
    {
        _page.Cancellation.ThrowIfCancellationRequested();
        return _strategy.Refit(_result, window);
    }

    private static int[] Rows(int first, int end, int most) =>
        Thinning.Evenly([.. Enumerable.Range(first, end - first)], most);

    private int RowOf(BacktestWindow window) => _result.Returns.RowOf(window.Date);

    private int Axis(int[] rows) => _page.Axis(rows.Select(row => _result.Returns.Dates[row]));

    private double[] Undrawn() => [.. Enumerable.Repeat(double.NaN, RowCount)];
}
