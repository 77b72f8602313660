namespace StatArb.Core.Portfolios;

/// <summary>
/// Resizes rounded orders until the limits that tie stocks together hold again, or no change helps. Each
/// change is the one that removes excess for the least added squared distance from the wanted weights.
/// </summary>
/// <remarks>
/// Limits are repaired by rank, and never at the expense of an earlier rank: turnover, leverage, exposures with room,
/// and last neutrality, which whole lots can only come near to.
/// </remarks>
internal sealed class LimitRepair
{
    private const int Ranks = 4;
    private const int MostSwaps = 100;

    // An excess is removed in steps of this share of it, or of a lot, so that it spreads over many stocks.
    private const double StepShare = 1.0 / 16;
    private const double Negligible = LimitSet.Tolerance / 100;

    private readonly LimitSet _limits;
    private readonly DraftOrder[] _drafts;
    private readonly int[] _ranks;
    private readonly double[] _sums;

    // Each limit, or the size of the wanted book's sum where that is already beyond it.
    private readonly double[] _allowed;

    public LimitRepair(LimitSet limits, DraftOrder[] drafts)
    {
        _limits = limits;
        _drafts = drafts;
        _ranks = Array.ConvertAll(limits.Sums, RankOf);
        var held = Array.ConvertAll(drafts, draft => draft.HeldWeight);
        _sums = limits.Measure(Array.ConvertAll(drafts, draft => draft.Weight), held, []);
        var wantedSums = limits.Measure(Array.ConvertAll(drafts, draft => draft.WantedWeight), held, []);
        _allowed = [.. limits.Sums.Zip(wantedSums, (limit, sum) => Math.Max(limit.Max, Math.Abs(sum)))];
    }

    public void Run()
    {
        for (var rank = 0; rank < Ranks; rank++)
        {
            Repair(rank, keptRanks: rank);
            for (var swaps = 0; swaps < MostSwaps && Excess(rank) > Negligible && TrySwap(rank); swaps++)
            {
                Repair(rank, keptRanks: rank);
            }
        }
    }

    private static int RankOf(SumLimit limit) =>
        limit.Kind switch
        {
            LimitKind.Turnover => 0,
            LimitKind.Leverage => 1,
            _ => limit.Max > 0 ? 2 : 3,
        };

    /// <summary>
    /// Where an earlier limit is used up, it blocks every change that would help. This makes one all the same and wins
    /// the room back from other stocks, or else leaves everything as it was.
    /// </summary>
    private bool TrySwap(int rank)
    {
        if (BestChange(rank, keptRanks: 0, StepShare * Excess(rank)) is not { } change)
        {
            return false;
        }

        var sizes = Array.ConvertAll(_drafts, draft => draft.Size);
        double[] sums = [.. _sums];
        double[] excesses = [.. Enumerable.Range(0, rank).Select(Excess)];
        Apply(change);
        for (var earlier = 0; earlier < rank; earlier++)
        {
            Repair(earlier, keptRanks: rank + 1);
        }

        if (Enumerable.Range(0, rank).All(earlier => Excess(earlier) <= Math.Max(excesses[earlier], Negligible)))
        {
            return true;
        }

        sums.CopyTo(_sums, 0);
        for (var stock = 0; stock < sizes.Length; stock++)
        {
            _drafts[stock].Size = sizes[stock];
        }

        return false;
    }

    /// <summary>
    /// Reduces one rank's excess, and adds to that of no other rank below <paramref name="keptRanks"/>.
    /// </summary>
    private void Repair(int rank, int keptRanks)
    {
        var step = double.PositiveInfinity;
        var mostChanges = 2000 + (10 * _drafts.Length);
        for (var changes = 0; changes < mostChanges && Excess(rank) > Negligible; changes++)
        {
            step = Math.Min(step, StepShare * Excess(rank));
            if (BestChange(rank, keptRanks, step) is { } change)
            {
                Apply(change);
            }
            else if (step > Negligible)
            {
                step *= StepShare;
            }
            else
            {
                return;
            }
        }
    }

    private Change? BestChange(int rank, int keptRanks, double step)
    {
        Change? best = null;
        var leastPrice = double.PositiveInfinity;
        for (var stock = 0; stock < _drafts.Length; stock++)
        {
            var draft = _drafts[stock];
            if (draft.IsFixed)
            {
                continue;
            }

            foreach (var size in (ReadOnlySpan<double>)[draft.Smaller(step), draft.Larger(step)])
            {
                var change = new Change(stock, size);
                var gain = Gain(change, rank, keptRanks);
                var price = AddedDistance(change) / gain;
                if (gain > step / 1000 && price < leastPrice)
                {
                    best = change;
                    leastPrice = price;
                }
            }
        }

        return best;
    }

    /// <summary>The excess that a change removes from one rank; 0 where it adds to that of a kept one.</summary>
    private double Gain(Change change, int rank, int keptRanks)
    {
        var gain = 0.0;
        for (var j = 0; j < _sums.Length; j++)
        {
            if (_ranks[j] != rank && _ranks[j] >= keptRanks)
            {
                continue;
            }

            var removed = ExcessOf(j, _sums[j]) - ExcessOf(j, SumAfter(j, change));
            if (_ranks[j] == rank)
            {
                gain += removed;
            }
            else if (removed < 0)
            {
                return 0;
            }
        }

        return gain;
    }

    private double AddedDistance(Change change)
    {
        var draft = _drafts[change.Stock];
        var before = draft.Weight - draft.WantedWeight;
        var after = draft.WeightAt(change.Size) - draft.WantedWeight;
        return (after * after) - (before * before);
    }

    private void Apply(Change change)
    {
        for (var j = 0; j < _sums.Length; j++)
        {
            _sums[j] = SumAfter(j, change);
        }

        _drafts[change.Stock].Size = change.Size;
    }

    private double SumAfter(int j, Change change)
    {
        var draft = _drafts[change.Stock];
        var limit = _limits.Sums[j];
        var coefficient = _limits.Coefficients[j, change.Stock];
        var before = limit.Term(coefficient, draft.HeldWeight, draft.Weight);
        var after = limit.Term(coefficient, draft.HeldWeight, draft.WeightAt(change.Size));
        return _sums[j] + (after - before);
    }

    private double Excess(int rank)
    {
        var excess = 0.0;
        for (var j = 0; j < _sums.Length; j++)
        {
            excess += _ranks[j] == rank ? ExcessOf(j, _sums[j]) : 0;
        }

        return excess;
    }

    private double ExcessOf(int j, double sum) => Math.Max(Math.Abs(sum) - _allowed[j], 0) / _limits.Sums[j].Unit;

    /// <summary>A new size for one stock's order.</summary>
    private readonly record struct Change(int Stock, double Size);
}
