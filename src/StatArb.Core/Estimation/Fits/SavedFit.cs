using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Models;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Version 1 of a saved <see cref="SpreadFit"/>. These names are the file's, and never change. A matrix is an array of
/// rows. A member with a default may be missing from a file, and a reader that does not know it passes over it.
/// </summary>
internal sealed partial record SavedFit(
    DateOnly Date,
    double PeriodsPerYear,
    string? Failure,
    int Passed,
    SavedFit.Chosen? Model,
    SavedFit.Stock[] Stocks,
    SavedFit.TickerLoadings? Loadings = null
)
{
    private const string Format = "statarb-fit";
    private const int Version = 1;

    public static void Write(SpreadFit fit, string path)
    {
        var saved = new SavedFit(
            fit.Date,
            fit.PeriodsPerYear,
            fit.Failure,
            fit.PassedCount,
            fit.HasModel ? Chosen.Of(fit) : null,
            [.. fit.Stocks.Select(Stock.Of)],
            fit.FactorLoadings is { } loadings ? new([.. loadings.Tickers], loadings.Beta.ToRowArrays()) : null
        );
        SavedFile.Write(path, Format, Version, saved, FitJson.Default.SavedFit);
    }

    public static SpreadFit Read(string path) =>
        SavedFile.Read(path, Format, Version, FitJson.Default.SavedFit, saved => saved.Restore());

    private static Vector<double> ToVector(double[] values) => Vector<double>.Build.Dense(values);

    private static Matrix<double> ToMatrix(double[][] rows) =>
        rows is [{ } first, ..] && rows.All(row => row?.Length == first.Length)
            ? Matrix<double>.Build.DenseOfRowArrays(rows)
            : throw new ArgumentException("A matrix is empty, or its rows differ in length.");

    private SpreadFit Restore()
    {
        if ((Model is null) == (Failure is null))
        {
            throw new ArgumentException("A fit must have either a model or a failure.");
        }

        var stocks = Array.ConvertAll(Stocks, stock => Guard.NotNull(stock).Restore()).AsReadOnly();
        return new(Date, Guard.Positive(PeriodsPerYear), Model?.Restore(), Failure, () => stocks)
        {
            PassedCount = Passed,
            FactorLoadings = Loadings is null ? null : new(Loadings.Tickers, ToMatrix(Loadings.Beta)),
            FactorCovariance = Model?.Sigma0 is { } sigma0 ? ToMatrix(sigma0) : null,
            FactorDrifts = Model?.Eta is { } eta ? ToVector(eta) : null,
        };
    }

    internal sealed record TickerLoadings(string[] Tickers, double[][] Beta);

    internal sealed record Chosen(
        string[] Tickers,
        double[] Alpha,
        double[][] Spreads,
        string[] FactorTickers,
        double[][] FactorWeights,
        double[][] Sigma1,
        double[][] Sigma2,
        double[][] Sigma3,
        double[][] Beta,
        double[] Delta,
        double[] Theta,
        double[] Mu,
        double Rate,
        double[][]? Sigma0 = null,
        double[]? Eta = null
    )
    {
        public static Chosen Of(SpreadFit fit) =>
            new(
                [.. fit.Tickers],
                fit.Definition.Alpha,
                fit.TrainingSpreads.ToRowArrays(),
                [.. fit.Factors.Tickers],
                fit.Factors.Weights.ToRowArrays(),
                fit.Model.Sigma1.ToRowArrays(),
                fit.Model.Sigma2.ToRowArrays(),
                fit.Model.Sigma3.ToRowArrays(),
                fit.Model.Beta.ToRowArrays(),
                fit.Model.Parts.Delta,
                fit.Model.Parts.Theta,
                fit.Model.Parts.Mu,
                fit.Model.Rate,
                fit.FactorCovariance?.ToRowArrays(),
                fit.Definition.Eta
            );

        public SpreadDefinition Restore()
        {
            var model = new SpreadModel(
                ToMatrix(Sigma1),
                ToMatrix(Sigma2),
                ToMatrix(Sigma3),
                ToMatrix(Beta),
                ToVector(Delta),
                ToVector(Theta),
                ToVector(Mu),
                Rate
            );
            var factors = new FactorSet(FactorTickers, ToMatrix(FactorWeights));
            var path = Guard.Copy(ToMatrix(Spreads), columns: model.StockCount, name: nameof(Spreads));
            return SpreadDefinition.Checked(Tickers, model, factors, ToVector(Alpha), days: 0) with { Path = path };
        }
    }

    internal sealed record Stock(
        string Ticker,
        string Verdict,
        string Reason,
        double? Alpha,
        double[] Beta,
        double? RSquared,
        Test? Test,
        Process? Process
    )
    {
        public static Stock Of(StockFit stock) =>
            new(
                stock.Ticker,
                stock.Verdict.ToString(),
                stock.Reason,
                stock.Alpha,
                [.. stock.Beta],
                stock.RSquared,
                stock.UnitRoot is { } test ? Test.Of(test) : null,
                stock.Process is { } process ? Process.Of(process) : null
            );

        public StockFit Restore() =>
            new(Ticker, Enum.Parse<Verdict>(Verdict), Reason)
            {
                Alpha = Alpha,
                Beta = Beta,
                RSquared = RSquared,
                UnitRoot = Test?.Restore(),
                Process = Process?.Restore(),
            };
    }

    internal sealed record Test(
        double? Statistic,
        double? PValue,
        int Lags,
        int Observations,
        double[]? CriticalValues,
        string? Failure
    )
    {
        public static Test Of(UnitRootResult test) =>
            new(
                test.Statistic,
                test.PValue,
                test.Lags,
                test.Observations,
                test.CriticalValues is { } at ? [at.OnePercent, at.FivePercent, at.TenPercent] : null,
                test.Failure
            );

        public UnitRootResult Restore() =>
            new()
            {
                Statistic = Statistic,
                PValue = PValue,
                Lags = Lags,
                Observations = Observations,
                CriticalValues = CriticalValues is [var one, var five, var ten] ? new(one, five, ten) : null,
                Failure = Failure,
            };
    }

    internal sealed record Process(
        double Theta,
        double Deviation,
        double Autocorrelation,
        double Delta,
        double DeltaError
    )
    {
        public static Process Of(OrnsteinUhlenbeck ou) =>
            new(ou.Theta, ou.StationaryDeviation, ou.Autocorrelation, ou.Delta, ou.DeltaStandardError);

        public OrnsteinUhlenbeck Restore() => new(Theta, Deviation, Autocorrelation, Delta, DeltaError);
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(SavedFit))]
    private sealed partial class FitJson : JsonSerializerContext;
}
