using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Avellaneda and Lee's (2010) threshold rule on the window's chosen stocks, as a baseline. The score is s = (Z −
/// θ)/√(Σ3/(2δ)). A position of fixed size opens against a large score and closes as it returns. The thresholds default
/// to theirs.
/// </summary>
/// <remarks>
/// A new fit takes over the positions that the rule would hold after following that fit's training spreads.
/// </remarks>
public sealed record SScoreStrategy : IStrategy, IDescribed
{
    /// <summary>The name in results. The default is "s-score".</summary>
    public string Name
    {
        get;
        init => field = Guard.NotNull(value, nameof(Name));
    } = "s-score";

    /// <summary>Buy below minus this score, and sell short above it. The default is 1.25.</summary>
    public double Open
    {
        get;
        init => field = Guard.Positive(value, nameof(Open));
    } = 1.25;

    /// <summary>Close a long position above minus this score. The default is 0.5.</summary>
    public double CloseLong
    {
        get;
        init => field = Guard.Finite(value, nameof(CloseLong));
    } = 0.5;

    /// <summary>Close a short position below this score. The default is 0.75.</summary>
    public double CloseShort
    {
        get;
        init => field = Guard.Finite(value, nameof(CloseShort));
    } = 0.75;

    /// <summary>The size of each position, as a fraction of wealth. The default is 0.1.</summary>
    public double PositionSize
    {
        get;
        init => field = Guard.Positive(value, nameof(PositionSize));
    } = 0.1;

    /// <summary>
    /// Whether to sell β of the factor portfolios against each position. The default is true; turn it off for factors
    /// that cannot be traded.
    /// </summary>
    public bool Hedge { get; init; } = true;

    string IDescribed.Settings =>
        Invariant($"open={Open} long={CloseLong} short={CloseShort} size={PositionSize} hedge={Hedge}");

    /// <inheritdoc/>
    public TradingRule Prepare(TrainingWindow window)
    {
        if (Guard.NotNull(window).Fit.Chosen is not { Model.Parts: var model } fit)
        {
            return TradingRule.Cash(window.Fit.Failure!);
        }

        var sides = new double[fit.Tickers.Length];
        void Observe(ReadOnlySpan<double> spreads)
        {
            for (var i = 0; i < sides.Length; i++)
            {
                var score = (spreads[i] - model.Theta[i]) / Math.Sqrt(model.Sigma3[i, i] / (2 * model.Delta[i]));
                sides[i] = NextSide(sides[i], score);
            }
        }

        for (var t = 0; t < fit.Path.Rows - 1; t++)
        {
            Observe(fit.Path.Row(t));
        }

        // Row i is the portfolio that earns spread i: the stock, less its share of the factors.
        List<string> tickers = Hedge ? [.. fit.Factors.Tickers.Union(fit.Tickers)] : [.. fit.Tickers];
        var legs = new Dense(sides.Length, tickers.Count);
        if (Hedge)
        {
            legs.Slice(0, legs.Rows, 0, fit.Factors.Tickers.Count).AddProduct(-1, model.Beta, fit.Factors.Portfolios);
        }

        for (var i = 0; i < sides.Length; i++)
        {
            legs[i, tickers.IndexOf(fit.Tickers[i])] += 1;
        }

        return new(tickers, (day, weights) =>
        {
            Observe(day.Spreads);
            for (var i = 0; i < sides.Length; i++)
            {
                Vectors.AddScaled(sides[i] * PositionSize, legs.Row(i), weights);
            }
        });
    }

    /// <summary>1 for long, −1 for short and 0 for neither.</summary>
    private double NextSide(double side, double score)
    {
        if (Math.Abs(score) > Open)
        {
            return -Math.Sign(score);
        }

        var stays = side > 0 ? score <= -CloseLong : score >= CloseShort;
        return stays ? side : 0;
    }
}
