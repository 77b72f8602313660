using System.Text.Json.Serialization;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Models;
using StatArb.Core.Numerics;
using StatArb.Core.Portfolios;
using StatArb.Core.Solvers;

namespace StatArb.Extension.Tests.Hosting;

/// <summary>A generated serializer, as an application that is trimmed or compiled ahead of time declares one.</summary>
[JsonSerializable(typeof(PriceTable))]
[JsonSerializable(typeof(DatedValue))]
[JsonSerializable(typeof(DataFinding))]
[JsonSerializable(typeof(TickerCosts))]
[JsonSerializable(typeof(SimulatedMarket))]
[JsonSerializable(typeof(SimulatedPath))]
[JsonSerializable(typeof(SpreadFit))]
[JsonSerializable(typeof(FactorRegression))]
[JsonSerializable(typeof(RiskModel))]
[JsonSerializable(typeof(SurvivorshipFit))]
[JsonSerializable(typeof(KpssResult))]
[JsonSerializable(typeof(CointegrationReport))]
[JsonSerializable(typeof(PairScreenResult))]
[JsonSerializable(typeof(RiccatiSolution))]
[JsonSerializable(typeof(RiccatiPath))]
[JsonSerializable(typeof(LyapunovSolution))]
[JsonSerializable(typeof(SteadyStateSolution))]
[JsonSerializable(typeof(FiniteHorizonSolution))]
[JsonSerializable(typeof(HjbEquations))]
[JsonSerializable(typeof(StabilityReport))]
[JsonSerializable(typeof(OptimizedPortfolio))]
[JsonSerializable(typeof(Holdings))]
[JsonSerializable(typeof(Order))]
[JsonSerializable(typeof(OrderList))]
[JsonSerializable(typeof(BacktestResult))]
[JsonSerializable(typeof(CapacityPoint))]
[JsonSerializable(typeof(Performance))]
[JsonSerializable(typeof(SweepResult))]
[JsonSerializable(typeof(TargetWeights))]
[JsonSerializable(typeof(DayRecord))]
[JsonSerializable(typeof(PositionRecord))]
[JsonSerializable(typeof(WeightRecord))]
[JsonSerializable(typeof(CloseReport))]
[JsonSerializable(typeof(BasketFit))]
[JsonSerializable(typeof(CheckResult))]
[JsonSerializable(typeof(PlantedMarket))]
internal sealed partial class ExampleResultsJson : JsonSerializerContext;
