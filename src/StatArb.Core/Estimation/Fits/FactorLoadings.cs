using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>β of some tickers on the factors of a <see cref="SpreadFit"/>.</summary>
public sealed class FactorLoadings
{
    private readonly string[] _tickers;

    /// <summary>Copies the loadings.</summary>
    /// <param name="tickers">At least one ticker, and none twice.</param>
    /// <param name="beta">β: a row for each ticker and a column for each of at least one factor.</param>
    /// <exception cref="ArgumentException">A ticker repeats, the sizes disagree or a value is not finite.</exception>
    public FactorLoadings(IEnumerable<string> tickers, Matrix<double> beta)
    {
        _tickers = [.. new TickerIndex(tickers).Names];
        Guard.AtLeast(_tickers.Length, 1, "The number of tickers");
        ByFactor = Guard.Copy(beta, _tickers.Length).Transpose();
        Guard.AtLeast(ByFactor.Rows, 1, "The number of factors");
    }

    /// <summary>Takes ownership of its arguments.</summary>
    internal FactorLoadings(string[] tickers, Dense byFactor)
    {
        _tickers = tickers;
        ByFactor = byFactor;
    }

    /// <summary>The tickers, in the order of the rows of <see cref="Beta"/>.</summary>
    public IReadOnlyList<string> Tickers => _tickers.AsReadOnly();

    /// <summary>β: a row for each ticker and a column for each factor.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public Matrix<double> Beta => ByFactor.Transpose().ToMatrix();

    /// <summary>βᵀ: a row for each factor and a column for each ticker. It is never written to.</summary>
    internal Dense ByFactor { get; }

    internal static FactorLoadings OfModel(SpreadDefinition chosen) =>
        new(chosen.Tickers, chosen.Model.Parts.Beta.Transpose());

    /// <summary>The model's own β, and least squares for the other tickers of its training window.</summary>
    internal static FactorLoadings OfWindow(ReturnTable training, SpreadDefinition chosen)
    {
        var factorReturns = chosen.Factors.Returns(training.Cells, chosen.Factors.PickerFor(training.Index));
        factorReturns.CentreColumns();
        var modelled = training.Index.Require(chosen.Tickers);
        int[] others = [.. Enumerable.Range(0, training.Tickers.Count).Except(modelled)];
        return OfModel(chosen).WithRegressed(new Universe(training), others, factorReturns);
    }

    /// <summary>For a fit without its window: the model's own β, and that of the other stocks reported.</summary>
    internal static FactorLoadings? OfReports(IReadOnlyList<StockFit> stocks, SpreadDefinition? chosen)
    {
        if (chosen is null)
        {
            return null;
        }

        var others = stocks
            .Where(stock => stock.Beta.Count == chosen.Factors.Count)
            .ExceptBy(chosen.Tickers, stock => stock.Ticker)
            .ToArray();
        var beta = new Dense(others.Length, chosen.Factors.Count);
        for (var i = 0; i < others.Length; i++)
        {
            others[i].Beta.ToArray().CopyTo(beta.Row(i));
        }

        return OfModel(chosen).With(Array.ConvertAll(others, stock => stock.Ticker), beta.Transpose());
    }

    /// <summary>Adds the least-squares β of those of the columns that have usable prices.</summary>
    internal FactorLoadings WithRegressed(Universe universe, int[] columns, Dense centredFactorReturns)
    {
        var priced = Array.FindAll(columns, universe.HasPrices);
        var returns = universe.Gather(priced);
        returns.CentreColumns();
        if (FactorRegression.Regress(centredFactorReturns, returns) is not { } byFactor)
        {
            return this;
        }

        return With(Array.ConvertAll(priced, column => universe.Window.Tickers[column]), byFactor);
    }

    /// <summary>Throws unless these loadings can give the exposure of any portfolio of the model's stocks.</summary>
    internal void RequireCovers(SpreadDefinition? chosen)
    {
        if (chosen is null)
        {
            return;
        }

        var factors = chosen.Factors.Count;
        Guard.Range(ByFactor.Rows == factors, ByFactor.Rows, $"the fit's {factors}", "The loadings' number of factors");
        if (chosen.Tickers.Except(_tickers).FirstOrDefault() is { } missing)
        {
            throw Guard.Unsuitable(
                nameof(SpreadFit.FactorLoadings),
                $"The loadings must cover every stock of the model, but lack {missing}."
            );
        }
    }

    private FactorLoadings With(string[] tickers, Dense byFactor)
    {
        var both = new Dense(ByFactor.Rows, _tickers.Length + tickers.Length);
        ByFactor.CopyTo(both.Slice(0, both.Rows, 0, _tickers.Length));
        byFactor.CopyTo(both.Slice(0, both.Rows, _tickers.Length, tickers.Length));
        return new([.. _tickers, .. tickers], both);
    }
}
