using System.CommandLine;
using StatArb.Core.Backtesting;
using StatArb.Core.Models;

namespace StatArb.Cli;

/// <summary>The prices and the settings that backtest, sweep, check, weights and orders share.</summary>
internal sealed class BacktestFlags
{
    /// <summary>The settings for which a sweep takes a list, which goes into its grid.</summary>
    private static readonly string[] Swept =
    [
        nameof(BacktestSettings.Train),
        nameof(BacktestSettings.Test),
        nameof(BacktestSettings.Gamma),
        nameof(BacktestSettings.Factors),
        nameof(BacktestSettings.MaxStocks),
        nameof(BacktestSettings.CostBps),
        nameof(BacktestSettings.Capital),
    ];

    private readonly InputOptions _input = new();
    private readonly Flag _config = new(
        "--config",
        "FILE",
        "Settings as JSON, or an earlier run's summary.json. Options given here win."
    );
    private readonly SettingFlag[] _settings;
    private readonly bool _sweeps;

    /// <summary>Adds the options to a command.</summary>
    public BacktestFlags(Command command, bool sweeps = false)
    {
        _sweeps = sweeps;
        _settings = SettingFlags.All(sweeps);
        command.Options.Add(_config);
        foreach (var setting in _settings)
        {
            command.Options.Add(setting.Option);
        }

        _input.AddTo(command, required: command.Name is not ("backtest" or "check"));
    }

    /// <summary>The file of --config, if one is given.</summary>
    public string? ConfigPath(ParseResult parsed) => parsed.GetValue(_config);

    /// <summary>
    /// Checks the settings, and then reads the prices: the planted market's where no file is given.
    /// </summary>
    public Job Read(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = Settings(parsed);
        if (!_input.IsGiven(parsed))
        {
            var market = new PlantedMarket();
            settings.Benchmark ??= SimulatedMarket.Benchmark;
            var rows = settings.SelectRows(market.Prices);
            return new(settings, settings.ToOptions(InputOptions.AnyFormat, cancellation), rows) { Planted = market };
        }

        WarmUp.Start(settings.Threads);
        var options = settings.ToOptions(InputOptions.AnyFormat, cancellation);
        var table = settings.SelectRows(_input.Read(parsed, cancellation));
        var needsVolumes =
            (settings.Capital ?? settings.Impact ?? settings.MaxParticipation) is not null
            || IsList(parsed, nameof(settings.Capital));
        if (needsVolumes && options.TradedValue is null)
        {
            options = options with { TradedValue = _input.TradedValue(parsed, cancellation) };
        }

        return new(settings, options, table);
    }

    /// <summary>The lists of a sweep. A setting with one value stays in the options, except for the windows.</summary>
    public SweepGrid Grid(ParseResult parsed, Job job)
    {
        var settings = job.Settings;
        T[]? Several<T>(string setting)
            where T : IParsable<T> => IsList(parsed, setting) ? FlagOf(setting).List<T>(parsed) : null;

        ICostModel CostsAt(double basisPoints) =>
            (settings with { CostBps = basisPoints }).ToCosts(InputOptions.AnyFormat);

        var grid = new SweepGrid
        {
            Gamma = Several<double>(nameof(settings.Gamma)),
            Factors = Several<int>(nameof(settings.Factors)),
            MaxStocks = Several<int>(nameof(settings.MaxStocks)),
            Costs = Several<double>(nameof(settings.CostBps))?.Distinct().Select(CostsAt).ToArray(),
            Capital = Several<double>(nameof(settings.Capital)),
        };
        int[]? Lengths(string setting, int? configured) =>
            Several<int>(setting) ?? (job.Options.Ensemble is null && configured is { } length ? [length] : null);

        if (Lengths(nameof(settings.Train), settings.Train) is { } train)
        {
            grid = grid with { Train = train };
        }

        if (Lengths(nameof(settings.Test), settings.Test) is { } test)
        {
            grid = grid with { Test = test };
        }

        return grid;
    }

    private BacktestSettings Settings(ParseResult parsed)
    {
        var settings = ConfigPath(parsed) is { } path ? BacktestSettings.Load(path) : new();
        ClearRivals(parsed, settings);
        foreach (var setting in _settings.Where(setting => !IsList(parsed, setting.Setting)))
        {
            setting.Apply(parsed, settings);
        }

        // A list of factor counts contradicts the other ways of choosing factors, as one count does.
        if (IsList(parsed, nameof(settings.Factors)))
        {
            settings.Factors = FlagOf(nameof(settings.Factors)).List<int>(parsed)![0];
        }

        return settings;
    }

    /// <summary>Where several settings make one choice, an option for any replaces all that a file had.</summary>
    private void ClearRivals(ParseResult parsed, BacktestSettings settings)
    {
        bool AnyGiven(params string[] names) => names.Any(name => parsed.GetValue(FlagOf(name)) is not null);

        if (AnyGiven(nameof(settings.Factors), nameof(settings.ExplainedVariance), nameof(settings.FactorTickers)))
        {
            settings.Factors = null;
            settings.ExplainedVariance = null;
            settings.FactorTickers = null;
        }

        if (AnyGiven(nameof(settings.Strategies), nameof(settings.Blend)))
        {
            settings.Strategies = null;
            settings.Blend = null;
        }
    }

    private bool IsList(ParseResult parsed, string setting)
    {
        if (!_sweeps || !Swept.Contains(setting) || parsed.GetValue(FlagOf(setting)) is not { } text)
        {
            return false;
        }

        return text.Contains(',') || setting is nameof(BacktestSettings.Train) or nameof(BacktestSettings.Test);
    }

    private Flag FlagOf(string setting) => (Flag)_settings.First(flag => flag.Setting == setting).Option;
}
