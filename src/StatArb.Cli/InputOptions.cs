using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using StatArb.Core.Data;
using StatArb.Formats;

namespace StatArb.Cli;

/// <summary>The PRICES argument and the options that say how to read it. Every command has them.</summary>
internal sealed class InputOptions
{
    private const string LastOfDay = "--last-of-day";
    private const string Returns = "--returns";
    private const string ReturnUnits = "fraction|percent";

    /// <summary>
    /// The flag for each property of <see cref="PriceFileOptions"/>. An enum's words are in the order of its values.
    /// </summary>
    private static readonly Setting[] Settings =
    [
        new(
            nameof(PriceFileOptions.PriceColumn),
            "--price-column",
            "NAME",
            "The column or field of prices, by name or position from 1."
        ),
        new(nameof(PriceFileOptions.DateColumn), "--date-column", "NAME", "The column of dates."),
        new(nameof(PriceFileOptions.TickerColumn), "--ticker-column", "NAME", "The column of tickers in a long table."),
        new(
            nameof(PriceFileOptions.Layout),
            "--layout",
            "wide|long|single",
            "A column for each ticker, a row for each, or a file for each."
        ),
        new(
            nameof(PriceFileOptions.DateOrder),
            "--date-order",
            "dmy|mdy|ymd",
            "How to read a date such as 01/02/2020."
        ),
        new(
            nameof(PriceFileOptions.DateFormat),
            "--date-format",
            "FORMAT",
            "The dates' .NET format, such as yyMMdd, or excel for day numbers."
        ),
        new(
            nameof(PriceFileOptions.TimeZone),
            "--time-zone",
            "ZONE",
            "The market's time zone, such as Europe/Berlin or +09:00, in which a time stamp gives its day."
        ),
        new(nameof(PriceFileOptions.DecimalSeparator), "--decimal", "point|comma", "The decimal mark."),
        new(
            nameof(PriceFileOptions.Separator),
            "--separator",
            "CHAR",
            "What separates cells: a character, or tab, space, comma or semicolon."
        ),
        new(
            nameof(PriceFileOptions.Encoding),
            "--encoding",
            "NAME",
            "The encoding of a text file, such as windows-1251 or gbk."
        ),
        new(
            nameof(PriceFileOptions.MissingValues),
            "--missing",
            "MARKS",
            "More marks for a missing value, such as 0,HALT."
        ),
        new(nameof(PriceFileOptions.HeaderLine), "--header-line", "N", "The line on which the header starts."),
        new(nameof(PriceFileOptions.LastLine), "--last-line", "N", "The last line to read."),
        new(nameof(PriceFileOptions.Sheet), "--sheet", "NAME", "The sheet of a workbook."),
    ];

    private readonly Argument<string[]> _paths = new("PRICES")
    {
        Description = "Files or folders of prices: CSV, Excel or Parquet; plain, .gz or .zip.",
    };
    private readonly Flag _returns = new(
        Returns,
        ReturnUnits,
        "The files hold simple returns in this unit, and not prices."
    );
    private readonly Option<bool> _lastOfDay = new(LastOfDay)
    {
        Description = "Take each day's last price from bars shorter than a day.",
    };
    private readonly Flag[] _flags = Array.ConvertAll(Settings, setting => new Flag(
        setting.Flag,
        setting.Values,
        setting.Description
    ));

    /// <summary>Every format, and none of the options, which are for the prices and not for side files.</summary>
    public static PriceFileOptions AnyFormat => new() { Formats = [new ExcelFormat(), new ParquetFormat()] };

    /// <summary>The properties of <see cref="PriceFileOptions"/> that have a flag.</summary>
    public static IEnumerable<string> Properties =>
        Settings.Select(setting => setting.Property).Append(nameof(PriceFileOptions.LastOfDay));

    /// <summary>The reader's message, with the command line's name for the option that settles it.</summary>
    public static string Explain(PriceFileException error)
    {
        // The unit of returns is an argument of the reader and not an option, so only the message tells that it may be
        // the mend.
        bool Says(string words) => error.Problem.Contains(words, StringComparison.Ordinal);
        var mends = new List<string>();
        if (Says("read it as returns") || Says("are in percent"))
        {
            mends.Add($"{Returns} {ReturnUnits}");
        }

        if (Array.Find(Settings, setting => setting.Property == error.Option) is { } mend)
        {
            mends.Add($"{mend.Flag} {mend.Values}");
        }

        if (error.Option == nameof(PriceFileOptions.LastOfDay))
        {
            mends.Add(LastOfDay);
        }

        return mends.Count == 0 ? error.Problem : $"{error.Problem} Use {string.Join(" or ", mends)}.";
    }

    public void AddTo(Command command, bool required)
    {
        _paths.Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore;
        command.Arguments.Add(_paths);
        command.Options.Add(_returns);
        Array.ForEach(_flags, command.Options.Add);
        command.Options.Add(_lastOfDay);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_paths) is [_, ..];

    /// <summary>The traded values that volumes beside the prices give; null where the files have none.</summary>
    public TradedValueTable? TradedValue(ParseResult parsed, CancellationToken cancellationToken)
    {
        try
        {
            return PriceFile.ReadTradedValue(parsed.GetRequiredValue(_paths), Options(parsed), cancellationToken);
        }
        catch (PriceFileException)
        {
            return null;
        }
    }

    public DatedTable Read(ParseResult parsed, CancellationToken cancellationToken = default)
    {
        var paths = parsed.GetRequiredValue(_paths);
        if (Array.Find(paths, path => path.StartsWith('-') && !Path.Exists(path)) is { } unknown)
        {
            throw new UsageException(
                $"There is no option {unknown}. See statarb {parsed.CommandResult.Command.Name} --help."
            );
        }

        return _returns.Choice(parsed) is { } unit
            ? PriceFile.ReadReturns(paths, (ReturnUnit)unit, Options(parsed), cancellationToken)
            : PriceFile.Read(paths, Options(parsed), cancellationToken);
    }

    private static char Character(string text) =>
        text switch
        {
            "tab" or "\\t" => '\t',
            "space" => ' ',
            "comma" => ',',
            "semicolon" => ';',
            "point" => '.',
            [var character] => character,
            _ => throw new ArgumentException($"'{text}' is not one character or the name of one."),
        };

    private static Encoding EncodingNamed(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException($"'{name}' is not a known encoding, such as utf-16 or windows-1252.", error);
        }
    }

    private static TimeZoneInfo ZoneNamed(string name)
    {
        var offset = name.StartsWith("UTC", StringComparison.OrdinalIgnoreCase) ? name[3..] : name;
        string[] formats = ["zzz", "%z"];
        if (DateTimeOffset.TryParseExact(offset, formats, CultureInfo.InvariantCulture, default, out var time))
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, time.Offset, name, name);
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
            ? zone
            : throw new ArgumentException($"'{name}' is not a known time zone, such as Europe/Berlin, UTC or +09:00.");
    }

    private static PriceFileOptions With(
        PriceFileOptions options,
        string property,
        Flag flag,
        ParseResult parsed,
        string text
    ) =>
        property switch
        {
            nameof(options.PriceColumn) => options with { PriceColumn = text },
            nameof(options.DateColumn) => options with { DateColumn = text },
            nameof(options.TickerColumn) => options with { TickerColumn = text },
            nameof(options.Layout) => options with { Layout = (PriceFileLayout?)flag.Choice(parsed) },
            nameof(options.DateOrder) => options with { DateOrder = (DateOrder?)flag.Choice(parsed) },
            nameof(options.DateFormat) => options with { DateFormat = text },
            nameof(options.DecimalSeparator) => options with { DecimalSeparator = Character(text) },
            nameof(options.Separator) => options with { Separator = Character(text) },
            nameof(options.Encoding) => options with { Encoding = EncodingNamed(text) },
            nameof(options.MissingValues) => options with { MissingValues = flag.List<string>(parsed)! },
            nameof(options.HeaderLine) => options with { HeaderLine = flag.One<int>(parsed) },
            nameof(options.LastLine) => options with { LastLine = flag.One<int>(parsed) },
            nameof(options.TimeZone) => options with { TimeZone = ZoneNamed(text) },
            nameof(options.Sheet) => options with { Sheet = text },
            _ => throw new UnreachableException($"No flag sets {property}."),
        };

    private PriceFileOptions Options(ParseResult parsed)
    {
        var options = AnyFormat with { LastOfDay = parsed.GetValue(_lastOfDay) };
        foreach (var (setting, flag) in Settings.Zip(_flags))
        {
            if (parsed.GetValue(flag) is not { } text)
            {
                continue;
            }

            try
            {
                options = With(options, setting.Property, flag, parsed, text);
            }
            catch (ArgumentException error)
            {
                throw new UsageException(UsageException.Reword(error, setting.Property, setting.Flag));
            }
        }

        return options;
    }

    private sealed record Setting(string Property, string Flag, string Values, string Description);
}
