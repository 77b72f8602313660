using StatArb.Core.Data;
using static System.FormattableString;

namespace StatArb.Core.Estimation;

/// <summary>Finds the stocks whose last closes moved too far.</summary>
/// <param name="returns">The past, and today in the last row.</param>
/// <param name="skippedRows">The rows that are missing before the last, whose moves it includes.</param>
/// <param name="options">The thresholds.</param>
internal sealed class MoveCheck(ReturnTable returns, int skippedRows, CloseCheckOptions options)
{
    private const int EarlierRows = 5;

    // No smaller move is near a split.
    private const double LeastSplitMove = 0.15;

    // The stock's own move that day blurs a split's ratio: by three standard deviations, within these bounds.
    private const double BlurSigmas = 3;
    private const double LeastBlur = 0.03;
    private const double MostBlur = 0.06;

    // An earlier close was checked on its own day, and would be reported five times more. Real falls by a fifth or a
    // quarter are too common for that, and so is the wider blur.
    private const double LeastEarlierMove = 0.3;

    private readonly MedianMoves _medianMoves = new(returns);
    private readonly int _last = returns.Dates.Count - 1;

    public IEnumerable<CloseWarning> Run(int[] columns)
    {
        var factorMoves = FactorMoves.OfLastRow(returns);
        var today = columns.Select(column => OfLastClose(column, factorMoves[column]));
        var earlier = columns.Select(OfEarlierCloses);
        return today.Concat(earlier).OfType<CloseWarning>();
    }

    private static SplitRatio? SplitNear(StockMove move)
    {
        var split = SplitRatio.Nearest(move.Residual);
        var blur = Math.Clamp(BlurSigmas * move.Deviation, LeastBlur, MostBlur);
        return split.Unexplained(move.Residual) <= blur ? split : null;
    }

    private CloseWarning? OfLastClose(int column, StockMove? againstFactors)
    {
        if (double.IsNaN(returns.Cells[_last, column]))
        {
            return null;
        }

        var size = Math.Abs(againstFactors?.Residual ?? _medianMoves.Residual(_last, column));
        if (size <= Math.Min(options.MaxMove, LeastSplitMove))
        {
            return null;
        }

        var move = againstFactors ?? _medianMoves.At(_last, column);
        move = move with { Deviation = move.Deviation * Math.Sqrt(1 + skippedRows) };
        var split = SplitNear(move);
        var isLarge = move.Sigmas > options.MaxSigmas && size > options.MaxMove;
        var isSplit = split is not null && move.Sigmas > options.MaxSplitSigmas;
        if (!isLarge && !isSplit)
        {
            return null;
        }

        if (UndoesPrevious(_last, column))
        {
            var previous = returns.Dates[_last - 1];
            var undone = Invariant($"That undoes the move before it, so the close of {previous:O} may be wrong.");
            return Warn(CloseWarningKind.LargeMove, _last, column, move, undone);
        }

        if (split is null)
        {
            return Warn(CloseWarningKind.LargeMove, _last, column, move, "It is real news or a wrong price.");
        }

        var warning = Warn(CloseWarningKind.Split, _last, column, move, $"It is real news or an unadjusted {split}.");
        return warning with { SplitRatio = split.Value };
    }

    private CloseWarning? OfEarlierCloses(int column)
    {
        for (var row = _last - 1; row >= Math.Max(_last - EarlierRows, 0); row--)
        {
            var isFar = Math.Abs(returns.Cells[row, column]) > LeastSplitMove;
            if (!isFar || UndoesPrevious(row, column) || UndoesPrevious(row + 1, column))
            {
                continue;
            }

            var move = _medianMoves.At(row, column);
            var split = SplitRatio.Nearest(move.Residual);
            var isClear = Math.Abs(move.Residual) > LeastEarlierMove && split.Unexplained(move.Residual) <= LeastBlur;
            if (isClear && move.Sigmas > options.MaxSigmas)
            {
                var advice = $"If that was a {split}, adjust the prices before it: the signals take it for real.";
                return Warn(CloseWarningKind.EarlierSplit, row, column, move, advice) with { SplitRatio = split.Value };
            }
        }

        return null;
    }

    /// <summary>Whether a return takes the price back to about where it was two closes earlier.</summary>
    private bool UndoesPrevious(int row, int column)
    {
        if (row == 0)
        {
            return false;
        }

        var previous = Math.Log(1 + returns.Cells[row - 1, column]);
        var current = Math.Log(1 + returns.Cells[row, column]);
        return Math.Abs(previous + current) < Math.Abs(current) / 4;
    }

    private CloseWarning Warn(CloseWarningKind kind, int row, int column, StockMove move, string meaning)
    {
        var ticker = returns.Tickers[column];
        var date = returns.Dates[row];
        var moved = Invariant($"{ticker} moved {move.Return:+0.0%;-0.0%} on {date:O}");
        var against = Invariant($"{move.Residual:+0.0%;-0.0%} against the market, or {move.Sigmas:0.0}");
        return new(kind, ticker, date, $"{moved}: {against} standard deviations. {meaning}")
        {
            Move = move.Residual,
            Sigmas = move.Sigmas,
        };
    }
}
