using StatArb.Core.Numerics;
using StatArb.Core.Numerics.Kernels;

namespace StatArb.Core.Portfolios;

/// <summary><see cref="PortfolioLimits"/> laid out for one list of tickers, to measure books against.</summary>
internal sealed class LimitSet
{
    /// <summary>An excess up to this fraction of wealth is rounding.</summary>
    public const double Tolerance = 1e-9;

    private readonly HashSet<string> _noShort;
    private readonly double[] _floors;
    private readonly double? _maxParticipation;

    public LimitSet(PortfolioLimits limits, IReadOnlyList<string> tickers)
    {
        limits.Validate();
        Tickers = tickers;
        MaxPosition = limits.MaxPosition ?? double.PositiveInfinity;
        _maxParticipation = limits.MaxParticipation;
        _noShort = [.. limits.NoShort];
        _floors = [.. tickers.Select(FloorOf)];
        Sums = [.. SumLimits(limits)];
        Coefficients = new Dense(Sums.Length, tickers.Count);
        var sectors = limits.MaxSector is null ? [] : tickers.Select(limits.SectorOf).ToArray();
        for (var j = 0; j < Sums.Length; j++)
        {
            var limit = Sums[j];
            var row = Coefficients.Row(j);
            for (var i = 0; i < row.Length; i++)
            {
                // Looking up each stock's sector once, and not once a sector, keeps this cheap.
                row[i] = limit.Kind == LimitKind.Sector ? One(sectors[i] == limit.Name) : limit.Coefficient(tickers[i]);
            }
        }
    }

    public IReadOnlyList<string> Tickers { get; }

    /// <summary>The highest weight of any stock; infinite without a limit.</summary>
    public double MaxPosition { get; }

    /// <summary>The lowest weight of each stock: 0 where it may not be short.</summary>
    public ReadOnlySpan<double> Floors => _floors;

    /// <summary>The limits that tie stocks together.</summary>
    public SumLimit[] Sums { get; }

    /// <summary>A row for each of the <see cref="Sums"/> and a column for each ticker.</summary>
    public Dense Coefficients { get; }

    /// <summary>The largest trade in a stock; infinite without a limit or without traded values.</summary>
    public double MaxTrade(ReadOnlySpan<double> tradedValue, int stock) =>
        _maxParticipation is { } share && !tradedValue.IsEmpty ? share * tradedValue[stock] : double.PositiveInfinity;

    /// <summary>Throws unless there is no traded value, or one of 0 or more for each ticker.</summary>
    public void CheckTradedValue(ReadOnlySpan<double> tradedValue, string name)
    {
        Guard.Length(tradedValue.Length, tradedValue.IsEmpty ? 0 : Tickers.Count, name);
        for (var i = 0; i < tradedValue.Length; i++)
        {
            if (!(tradedValue[i] >= 0))
            {
                Guard.Range(false, tradedValue[i], "0 or more", $"{name} of {Tickers[i]}");
            }
        }
    }

    /// <summary>What positions in other tickers add to each of the <see cref="Sums"/>.</summary>
    public double[] Measure(IReadOnlyList<OutsidePosition> outside)
    {
        var sums = new double[Sums.Length];
        foreach (var position in outside)
        {
            for (var j = 0; j < sums.Length; j++)
            {
                sums[j] += Sums[j].Term(Sums[j].Coefficient(position.Ticker), position.Held, position.Weight);
            }
        }

        return sums;
    }

    /// <summary>The value of each of the <see cref="Sums"/> for a whole book.</summary>
    public double[] Measure(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> held,
        IReadOnlyList<OutsidePosition> outside
    )
    {
        var sums = Measure(outside);
        for (var j = 0; j < sums.Length; j++)
        {
            sums[j] += Sums[j].Kind switch
            {
                LimitKind.Leverage => DenseOperations.AbsoluteSum(weights),
                LimitKind.Turnover => Turnover(weights, held),
                _ => Vectors.Dot(weights, Coefficients.Row(j)),
            };
        }

        return sums;
    }

    /// <summary>Every limit that a book exceeds.</summary>
    public List<LimitBreach> Breaches(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> held,
        ReadOnlySpan<double> tradedValue,
        IReadOnlyList<OutsidePosition> outside
    )
    {
        var breaches = new List<LimitBreach>();
        for (var i = 0; i < weights.Length; i++)
        {
            if (weights[i] > MaxPosition || weights[i] < _floors[i])
            {
                AddPositionBreaches(breaches, Tickers[i], weights[i]);
            }

            var overTraded = Math.Abs(weights[i] - held[i]) - MaxTrade(tradedValue, i);
            if (overTraded > Tolerance)
            {
                breaches.Add(new(LimitKind.Participation, Tickers[i], overTraded));
            }
        }

        foreach (var position in outside)
        {
            AddPositionBreaches(breaches, position.Ticker, position.Weight);
        }

        var sums = Measure(weights, held, outside);
        for (var j = 0; j < sums.Length; j++)
        {
            if (Sums[j].Excess(sums[j]) > Tolerance)
            {
                breaches.Add(new(Sums[j].Kind, Sums[j].Name, Math.Abs(sums[j]) - Sums[j].Max));
            }
        }

        return breaches;
    }

    private static double One(bool condition) => condition ? 1 : 0;

    private static double Turnover(ReadOnlySpan<double> weights, ReadOnlySpan<double> held)
    {
        var turnover = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            turnover += Math.Abs(weights[i] - held[i]);
        }

        return turnover;
    }

    private static IEnumerable<SumLimit> SumLimits(PortfolioLimits limits)
    {
        if (limits.MaxLeverage is { } leverage)
        {
            yield return new(LimitKind.Leverage, null, leverage, _ => 1, 1);
        }

        if (limits.MaxTurnover is { } turnover)
        {
            yield return new(LimitKind.Turnover, null, turnover, _ => 1, 1);
        }

        if (limits.MaxNet is { } net)
        {
            yield return new(LimitKind.Net, null, net, _ => 1, 1);
        }

        if (limits is { MaxSector: { } max, Sectors: { } sectors })
        {
            var names = sectors.Values.Append(PortfolioLimits.NoSector).Distinct().Order(StringComparer.Ordinal);
            foreach (var name in names)
            {
                yield return new(LimitKind.Sector, name, max, ticker => One(limits.SectorOf(ticker) == name), 1);
            }
        }

        foreach (var exposure in limits.Exposures)
        {
            var largest = exposure.Coefficients.Values.Select(Math.Abs).DefaultIfEmpty().Max();
            yield return new(
                LimitKind.Exposure,
                exposure.Name,
                exposure.Max,
                ticker => exposure.Coefficients.GetValueOrDefault(ticker),
                largest > 0 ? largest : 1
            );
        }
    }

    private double FloorOf(string ticker) => _noShort.Contains(ticker) ? 0 : -MaxPosition;

    private void AddPositionBreaches(List<LimitBreach> breaches, string ticker, double weight)
    {
        if (Math.Abs(weight) - MaxPosition > Tolerance)
        {
            breaches.Add(new(LimitKind.Position, ticker, Math.Abs(weight) - MaxPosition));
        }

        if (weight < -Tolerance && _noShort.Contains(ticker))
        {
            breaches.Add(new(LimitKind.NoShort, ticker, -weight));
        }
    }
}
