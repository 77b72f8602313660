using System.Text.Json.Serialization;

namespace StatArb.Core.Backtesting;

/// <summary>
/// A backtest's settings as plain numbers, names and paths, for configuration files and the command line. Null leaves
/// a default as it is. <see cref="ToOptions"/> checks them and builds the <see cref="BacktestOptions"/>.
/// </summary>
/// <remarks>
/// JSON with an unknown name is refused. A configuration binder skips unknown names unless it is told not to, so prefer
/// <see cref="FromConfiguration"/>.
/// </remarks>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed partial record BacktestSettings
{
    /// <inheritdoc cref="BacktestOptions.Benchmark"/>
    public string? Benchmark { get; set; }

    /// <summary>The first row to use, for <see cref="SelectRows"/>.</summary>
    public DateOnly? From { get; set; }

    /// <summary>The last row to use, for <see cref="SelectRows"/>.</summary>
    public DateOnly? To { get; set; }

    /// <summary>
    /// Whether <see cref="SelectRows"/> adjusts for survivorship as the paper does, which looks ahead.
    /// </summary>
    public bool Paper { get; set; }

    /// <summary>Whether to start from <see cref="BacktestOptions.Desk"/>, and not from the paper's defaults.</summary>
    public bool Desk { get; set; }

    /// <summary>Whether to trade through <see cref="Rebalancer.Optimizer"/>.</summary>
    public bool Optimize { get; set; }

    /// <summary>Some of <see cref="StrategyNames"/>.</summary>
    public IReadOnlyList<string>? Strategies { get; set; }

    /// <summary>The shares, by name, of strategies that are traded as one, named blend.</summary>
    public IReadOnlyDictionary<string, double>? Blend { get; set; }

    /// <inheritdoc cref="BacktestOptions.Train"/>
    public int? Train { get; set; }

    /// <inheritdoc cref="BacktestOptions.Test"/>
    public int? Test { get; set; }

    /// <summary>Whether to trade the mean of an ensemble of window pairs, as the desk always does.</summary>
    public bool Ensemble { get; set; }

    /// <summary>
    /// The ensemble's training lengths. The default is <see cref="Train"/> if set, or else the paper's.
    /// </summary>
    public IReadOnlyList<int>? EnsembleTrain { get; set; }

    /// <summary>
    /// The ensemble's trading lengths. The default is <see cref="Test"/> if set, or else the paper's.
    /// </summary>
    public IReadOnlyList<int>? EnsembleTest { get; set; }

    /// <summary>
    /// Whether to trade the ensemble's member with the best record so far, by <see cref="SettingsChoice"/>, in place
    /// of the mean.
    /// </summary>
    public bool Choose { get; set; }

    /// <summary>In place of <see cref="Factors"/>, numbers to choose among. It turns <see cref="Choose"/> on.</summary>
    public IReadOnlyList<int>? ChooseFactors { get; set; }

    /// <summary>The same in place of <see cref="MaxStocks"/>.</summary>
    public IReadOnlyList<int>? ChooseMaxStocks { get; set; }

    /// <summary>The training and trading lengths of <see cref="BacktestOptions.RiskWindow"/>: two numbers.</summary>
    public IReadOnlyList<int>? RiskWindow { get; set; }

    /// <inheritdoc cref="BacktestOptions.Anchor"/>
    public DateOnly? Anchor { get; set; }

    /// <inheritdoc cref="BacktestOptions.Gamma"/>
    public double? Gamma { get; set; }

    /// <summary>The number of eigenportfolios. The default is 6.</summary>
    public int? Factors { get; set; }

    /// <summary>In place of <see cref="Factors"/>, as many eigenportfolios as explain this share.</summary>
    public double? ExplainedVariance { get; set; }

    /// <summary>In place of <see cref="Factors"/>, these tickers as the factors, the market first.</summary>
    public IReadOnlyList<string>? FactorTickers { get; set; }

    /// <inheritdoc cref="Estimation.SpreadModelEstimator.MaxStocks"/>
    public int? MaxStocks { get; set; }

    /// <summary>
    /// The test that a spread must pass: dickey-fuller, which is the paper's and the default, or pinned for
    /// <see cref="Estimation.PinnedSpreadTest"/>.
    /// </summary>
    public string? Screen { get; set; }

    /// <inheritdoc cref="Estimation.SpreadModelEstimator.MinRSquared"/>
    public double? MinRSquared { get; set; }

    /// <inheritdoc cref="Estimation.SpreadModelEstimator.HedgeRisk"/>
    public double? HedgeRisk { get; set; }

    /// <inheritdoc cref="BacktestOptions.Rate"/>
    public double? Rate { get; set; }

    /// <inheritdoc cref="BacktestOptions.PeriodsPerYear"/>
    public double? PeriodsPerYear { get; set; }

    /// <summary>The cost of each purchase and sale in basis points. The default is 0, or 5 for the desk.</summary>
    public double? CostBps { get; set; }

    /// <summary>The annual fee on short positions, as a fraction.</summary>
    public double? BorrowFee { get; set; }

    /// <summary>The annual spread on borrowed cash, as a fraction.</summary>
    public double? FinancingSpread { get; set; }

    /// <summary>A file of ticker, cost_bps and borrow_fee. What it leaves out has the general figures.</summary>
    public string? CostsFile { get; set; }

    /// <inheritdoc cref="BacktestOptions.Delay"/>
    public int? Delay { get; set; }

    /// <inheritdoc cref="BacktestOptions.Horizon"/>
    public double? Horizon { get; set; }

    /// <summary>A file of ticker, first and last, for <see cref="BacktestOptions.Membership"/>.</summary>
    public string? MembershipFile { get; set; }

    /// <summary>A file or folder for <see cref="BacktestOptions.TradedValue"/>.</summary>
    public string? TradedValueFile { get; set; }

    /// <inheritdoc cref="BacktestOptions.Capital"/>
    public double? Capital { get; set; }

    /// <inheritdoc cref="BacktestOptions.Impact"/>
    public double? Impact { get; set; }

    /// <inheritdoc cref="BacktestOptions.MaxLeverage"/>
    public double? MaxLeverage { get; set; }

    /// <inheritdoc cref="BacktestOptions.MaxPosition"/>
    public double? MaxPosition { get; set; }

    /// <inheritdoc cref="BacktestOptions.MaxTurnover"/>
    public double? MaxTurnover { get; set; }

    /// <inheritdoc cref="BacktestOptions.MaxNet"/>
    public double? MaxNet { get; set; }

    /// <summary>A file of ticker and sector, for <see cref="BacktestOptions.Sectors"/>.</summary>
    public string? SectorsFile { get; set; }

    /// <inheritdoc cref="BacktestOptions.MaxSector"/>
    public double? MaxSector { get; set; }

    /// <inheritdoc cref="BacktestOptions.NoShort"/>
    public IReadOnlyList<string>? NoShort { get; set; }

    /// <summary>A file of more tickers for <see cref="NoShort"/>.</summary>
    public string? NoShortFile { get; set; }

    /// <inheritdoc cref="BacktestOptions.MaxParticipation"/>
    public double? MaxParticipation { get; set; }

    /// <inheritdoc cref="BacktestOptions.Threads"/>
    public int? Threads { get; set; }
}
