using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using StatArb.Core.Data;
using StatArb.Core.Models;
using StatArb.Core.Numerics;

namespace StatArb.Core.Estimation;

/// <summary>
/// Version 1 of a saved <see cref="SpreadFit"/>. These names are the file's, and never change. A matrix is an array of
/// rows.
/// </summary>
internal sealed partial record SavedFit(
    DateOnly Date,
    double PeriodsPerYear,
    string? Failure,
    int Passed,
    SavedFit.Chosen? Model,
    SavedFit.Stock[] Stocks
)
{
    private const string Format = "statarb-fit";

    public static void Write(SpreadFit fit, string path) =>
        SavedFile.Write(
            path,
            Format,
            new(
                fit.Date,
                fit.PeriodsPerYear,
                fit.Failure,
                fit.PassedCount,
                fit.HasModel ? Chosen.Of(fit) : null,
                [.. fit.Stocks.Select(Stock.Of)]
            ),
            FitJson.Default.SavedFit
        );

    public static SpreadFit Read(string path) => SavedFile.Read(path, Format, FitJson.Default.SavedFit, saved =>
        {
            var stocks = Array.ConvertAll(saved.Stocks, stock => Guard.NotNull(stock).Restore()).AsReadOnly();
            return new SpreadFit(
                saved.Date,
                Guard.Positive(saved.PeriodsPerYear),
                saved.Model?.Restore(),
                saved.Failure,
                () => stocks
            )
            {
                PassedCount = saved.Passed,
            };
        });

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
        double Rate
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
                fit.Model.Rate
            );

        public SpreadDefinition Restore()
        {
            var model = new SpreadModel(
                Rows(Sigma1),
                Rows(Sigma2),
                Rows(Sigma3),
                Rows(Beta),
                List(Delta),
                List(Theta),
                List(Mu),
                Rate
            );
            var path = Guard.Copy(Rows(Spreads), columns: model.StockCount, name: nameof(Spreads));
            return SpreadFit.Define(Tickers, model, new(FactorTickers, Rows(FactorWeights)), List(Alpha), 0) with
            {
                Path = path,
            };
        }

        private static Vector<double> List(double[] values) => Vector<double>.Build.Dense(values);

        private static Matrix<double> Rows(double[][] rows) =>
            rows is [{ } first, ..] && rows.All(row => row?.Length == first.Length)
                ? Matrix<double>.Build.DenseOfRowArrays(rows)
                : throw new ArgumentException("A matrix is empty, or its rows differ in length.");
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
                stock.UnitRoot is { } test
                    ? new(
                        test.Statistic,
                        test.PValue,
                        test.Lags,
                        test.Observations,
                        test.CriticalValues is var (one, five, ten) ? [one, five, ten] : null,
                        test.Failure
                    )
                    : null,
                stock.Process is { } ou
                    ? new(ou.Theta, ou.StationaryDeviation, ou.Autocorrelation, ou.Delta, ou.DeltaStandardError)
                    : null
            );

        public StockFit Restore() =>
            new(Ticker, Enum.Parse<Verdict>(Verdict), Reason)
            {
                Alpha = Alpha,
                Beta = Beta.AsReadOnly(),
                RSquared = RSquared,
                UnitRoot = Test is null
                    ? null
                    : new()
                    {
                        Statistic = Test.Statistic,
                        PValue = Test.PValue,
                        Lags = Test.Lags,
                        Observations = Test.Observations,
                        CriticalValues = Test.CriticalValues is [var one, var five, var ten]
                            ? new(one, five, ten)
                            : null,
                        Failure = Test.Failure,
                    },
                Process = Process is null
                    ? null
                    : new(
                        Process.Theta,
                        Process.Deviation,
                        Process.Autocorrelation,
                        (Process.Delta, Process.DeltaError)
                    ),
            };
    }

    internal sealed record Test(
        double? Statistic,
        double? PValue,
        int Lags,
        int Observations,
        double[]? CriticalValues,
        string? Failure
    );

    internal sealed record Process(
        double Theta,
        double Deviation,
        double Autocorrelation,
        double Delta,
        double DeltaError
    );

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true
    )]
    [JsonSerializable(typeof(SavedFit))]
    private sealed partial class FitJson : JsonSerializerContext;
}
