using StatArb.Core.Estimation;
using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;
using static System.FormattableString;

namespace StatArb.Core.Backtesting;

/// <summary>
/// Leans against the recent surprises of every stock in the risk model. A surprise is a return less the factors' part
/// of it, in units of the stock's own risk σ. With z their fading sum, the direction is −Σ⁻¹(σ ∘ z). It predicts
/// nothing: its size comes from its record, so where there is no edge it holds almost nothing.
/// </summary>
public sealed record BroadStrategy : IStrategy
{
    /// <summary>The name in results. The default is "broad".</summary>
    public string Name
    {
        get;
        init => field = Guard.NotNull(value, nameof(Name));
    } = "broad";

    /// <summary>The rows in which a surprise fades by half. The default is 5.</summary>
    public double HalfLife
    {
        get;
        init => field = Guard.Positive(value, nameof(HalfLife));
    } = 5;

    /// <summary>The most that one surprise counts for, in standard deviations. The default is 3.</summary>
    public double MaxSurprise
    {
        get;
        init => field = Guard.Positive(value, nameof(MaxSurprise));
    } = 3;

    /// <summary>How the record sizes the direction.</summary>
    public RecordSizing Sizing
    {
        get;
        init => field = Guard.NotNull(value, nameof(Sizing));
    } = new();

    /// <inheritdoc/>
    public IReadOnlyList<StrategyPart> Parts => [new(new Directions(this)) { Sizing = Sizing }];

    /// <summary>One window's rule cannot know the record, so this throws. Use <see cref="Parts"/>.</summary>
    TradingRule IStrategy.Prepare(TrainingWindow window) => throw CompositeStrategy.NeedsRecord(this);

    private sealed class Directions(BroadStrategy settings) : IStrategy, IDescribed
    {
        public string Name => settings.Name;

        public string Settings => Invariant($"half-life={settings.HalfLife} max-surprise={settings.MaxSurprise}");

        public TradingRule Prepare(TrainingWindow window)
        {
            if (window.Risk is not { } risk)
            {
                return TradingRule.Cash("The risk model needs two stocks or more.");
            }

            var surprises = new FadingSurprises(risk, settings);
            using var workspace = new Workspace(1, window.Train, risk.Tickers.Count);
            surprises.Add(window.CopyRiskReturns(workspace[0]));
            return new(risk.Tickers, (day, direction) =>
            {
                // The first close's returns are the last of training.
                if (day.Elapsed > 0)
                {
                    surprises.Add(day.Returns);
                }

                surprises.WriteDirection(direction);
            });
        }
    }

    private sealed class FadingSurprises(RiskModel risk, BroadStrategy settings)
    {
        private readonly double _fade = Math.Pow(0.5, 1 / settings.HalfLife);
        private readonly double[] _bounds = Array.ConvertAll(risk.SpecificSpan.ToArray(), specific =>
            settings.MaxSurprise * specific
        );
        private readonly double[] _residuals = new double[risk.Tickers.Count];

        /// <summary>−σ ∘ z: the return that would undo each stock's surprises.</summary>
        private readonly double[] _reversal = new double[risk.Tickers.Count];

        /// <summary>Overwrites the returns.</summary>
        public void Add(Dense returns)
        {
            risk.Residuals(returns);
            for (var row = 0; row < returns.Rows; row++)
            {
                AddResiduals(returns.Row(row));
            }
        }

        public void Add(ReadOnlySpan<double> returns)
        {
            risk.Residuals(returns, _residuals);
            AddResiduals(_residuals);
        }

        public void WriteDirection(Span<double> direction) => risk.Solve(_reversal, direction);

        private void AddResiduals(ReadOnlySpan<double> residuals) =>
            Vectors.FadeAndSubtractClamped(_fade, residuals, _bounds, _reversal);
    }
}
