using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>
/// Decides from a source's header and sample whether it is long, wide or one ticker's, and which columns to read.
/// </summary>
internal sealed class LayoutDetector
{
    private const string PriceColumn = nameof(PriceFileOptions.PriceColumn),
        TickerColumn = nameof(PriceFileOptions.TickerColumn);

    private readonly Source _source;
    private readonly TableStart _start;
    private readonly ColumnHeadings _headings;
    private readonly FieldChoice _choice;

    /// <summary>All but the dates and any index.</summary>
    private readonly List<Column> _columns = [];

    public LayoutDetector(Source source, TableStart start, ColumnHeadings headings)
    {
        (_source, _start, _headings, _choice) = (source, start, headings, new(source, headings.Line));
        var width = headings.Line is null
            ? start.Sample.Max(row => row.Count)
            : Math.Max(headings.Names.Length, headings.Tickers?.Length ?? 0);
        for (var j = 0; j < width; j++)
        {
            var column = new Column(
                j,
                j < headings.Names.Length ? headings.Names[j] : "",
                start.Sample,
                source.Options
            );
            if (j != start.DateColumn && !IsIndex(column))
            {
                _columns.Add(column);
            }
        }

        // O, H, L, C and V are all tickers. They are fields only as a full set: in lower case, or alone and in that
        // order.
        var letters = string.Concat(_columns.ConvertAll(column => column.Name.Length == 1 ? column.Name : " "));
        if (letters is not ("OHLC" or "OHLCV") && !"ohc".All(letters.Contains))
        {
            _columns.FindAll(column => column.Name.Length == 1).ForEach(column => column.Term = Term.Unknown);
        }
    }

    private PriceFileOptions Options => _source.Options;

    public TableLayout Decide()
    {
        var wide = new WideLayoutDetector(_source, _start, _headings, _columns, _choice);
        if (
            Options.Layout == PriceFileLayout.Wide
            || (Options.Layout is null && Options.TickerColumn is null && _headings.Tickers is not null)
        )
        {
            return wide.Decide();
        }

        if (Options.Layout != PriceFileLayout.OneTicker && FindTickerColumn() is { } tickers)
        {
            RefuseUnclearRows();
            _columns.Remove(tickers);
            _source.Note(DataFindingKind.Convention, $"Tickers were read from {tickers.Label}.");
            var ids = Options.TickerColumn is null ? _columns.Find(IsPermanentId) : null;
            return OneValueColumn() with { TickerColumn = tickers, IdColumn = ids, SeriesColumn = FindSeriesColumn() };
        }

        return Options.Layout == PriceFileLayout.LongForm
                ? throw _source.Error(_headings.Line, null, "no column holds tickers.", TickerColumn)
            : Options.Layout == PriceFileLayout.OneTicker || IsOneTicker()
                ? OneValueColumn() with
                {
                    IsNamedBySource = true,
                }
            : wide.Decide();
    }

    private static bool IsPermanentId(Column column) => Vocabulary.IsPermanentId(column.Name);

    /// <summary>Text such as EUR or 4.5M, which can come in runs as tickers do.</summary>
    private static bool IsCurrencyOrAmount(string text) =>
        WrittenNumber.IsCurrency(text) || WrittenNumber.Parse(text.AsSpan().TrimEnd("KMB")).Exists;

    private static bool IsUnknownNumbers(Column column) =>
        column.HasNumbers && !column.Term.IsField && !IsPermanentId(column);

    /// <summary>Row numbers: whole numbers that count up, or stand under no name or one such as "Unnamed: 0".</summary>
    private bool IsIndex(Column column)
    {
        if (
            column.HasFractions
            || !column.HasNumbers
            || column.HoldsText
            || IsAskedFor(column)
            || IsPermanentId(column)
        )
        {
            return false;
        }

        var isLeft = column.Index < _start.DateColumn;
        var isIndex = column switch
        {
            { Term.Role: Role.Index } => isLeft || column.Name.ContainsAny(':', '_') || column.CountsFrom <= 1,
            { Name: "id" or "Id" or "ID" } => column.CountsFrom is not null
                && !HasRepeatedDates()
                && (isLeft || column.Name != "ID"),
            { Name: "" or "#" }
                when isLeft && _headings.Line is not null && (HasNamedTickers() || !HasRepeatedDates()) => true,
            _ => isLeft
                && (column.Name.Length == 1 || !column.NameIsLikeTicker)
                && column.CountsFrom <= (_start.Sample.Count > 1 ? 1 : 0),
        };
        if (isIndex)
        {
            _source.Note(DataFindingKind.Skipped, $"Column {column.Index + 1} numbers the rows, and was left out.");
        }

        return isIndex;
    }

    private bool HasNamedTickers() => Array.Exists(_headings.Names, name => Vocabulary.Of(name).Role == Role.Ticker);

    private bool HasRepeatedDates() =>
        _start.Sample.DistinctBy(row => row.Text(_start.DateColumn)).Count() < _start.Sample.Count;

    private bool IsAskedFor(Column column) =>
        Array.Exists([Options.TickerColumn, Options.PriceColumn], option =>
            option is not null && (TableStart.Position(option) == column.Index || TableStart.Names(option, column.Name))
        );

    private Column? Find(string option) =>
        _columns.Find(column => column.Name == option)
        ?? _columns.Find(column => TableStart.Names(option, column.Name))
        ?? _columns.Find(column => column.Index == TableStart.Position(option));

    private Column Require(string value, string option) =>
        Find(value)
        ?? throw _source.Error(
            _headings.Line,
            null,
            $"there is no column {Source.Quote(value)} beside the dates, only {Source.Quote(_columns.Select(column => column.Name))}.",
            option
        );

    private Column? FindTickerColumn()
    {
        if (Options.TickerColumn is { } wanted)
        {
            return Require(wanted, TickerColumn);
        }

        // SYM and CODE can be tickers themselves, and then have prices below them; 7203 and 0700 are tickers too.
        var hasValueField =
            Options.PriceColumn is not null
            || _columns.Exists(column => column.IsSurelyField && _choice.IsWanted(column.Term));
        bool HoldsCodes(Column column) =>
            !column.HasFractions
            && (hasValueField || column.Name.Length > 4 || !column.NameIsLikeTicker)
            && (HasRepeatedDates() || column.ComesInRuns || (hasValueField && column.Name != "id"));
        var named = _columns.FindAll(column =>
            column.Term.Role == Role.Ticker
            && !IsAskedFor(column)
            && (column.HoldsText || HoldsCodes(column))
            && column.Texts.Any(text => text.Length > 0)
        );
        if (named.Count > 0)
        {
            return named.MinBy(column => column.Term.Rank);
        }

        // Under an unknown name, tickers are text that either repeats a date or comes in runs, as weekdays and remarks
        // do not.
        var texts = _columns.FindAll(column => column.HoldsText && !column.Term.IsField && !column.Texts.Contains(""));
        var numbers = _columns.FindAll(column => column.HasNumbers);
        return texts.Count == 0 || !(hasValueField || numbers.Count == 1) ? null
            : HasRepeatedDates() ? texts[0]
            : texts.Find(column =>
                column.ComesInRuns
                && !column.NameIsLikeTicker
                && !column.Texts.All(IsCurrencyOrAmount)
                && (
                    hasValueField || _headings.Line is null || (_start.Sample.Count > 1 && !numbers[0].NameIsLikeTicker)
                )
            );
    }

    /// <summary>
    /// India's National Stock Exchange tells a company's shares, bonds and block deals apart by a two-letter code.
    /// </summary>
    private Column? FindSeriesColumn() =>
        _columns.Find(column =>
            Folding.Fold(column.Name) is "series" or "sctysrs"
            && column.HoldsText
            && column.Texts.All(code => code.Length == 2)
        );

    /// <summary>
    /// Refuses a table in which a row's value may be a close or a volume, and one with two unknown columns of dates.
    /// </summary>
    private void RefuseUnclearRows()
    {
        foreach (var column in _columns.FindAll(column => column.HoldsText))
        {
            if (
                column.Term.Role != Role.Ticker
                && column.Texts.FirstOrDefault(text => text.Length > 4 && Vocabulary.Of(text).Role == Role.Volume)
                    is { } field
            )
            {
                var reason =
                    $"{column.Label} names fields, such as {Source.Quote(field)}. Keep only the rows of one field.";
                throw _source.Error(_headings.Line, column.Index, reason);
            }
        }

        if (
            Options.DateColumn is null
            && Vocabulary.Of(_headings.Names.ElementAtOrDefault(_start.DateColumn)) is { Role: not Role.Date }
            && _columns.Find(column => column.HoldsDates) is { } dates
        )
        {
            var reason = $"this column and column {_start.DateColumn + 1} both hold dates.";
            throw _source.Error(_headings.Line, dates.Index, reason, nameof(PriceFileOptions.DateColumn));
        }
    }

    private bool IsOneTicker()
    {
        if (_headings.Line is null || (Options.PriceColumn is { } wanted && Find(wanted) is not null))
        {
            return true;
        }

        var fields = _columns.FindAll(column => column.Term.IsField);
        if (fields.Count == 0)
        {
            return false;
        }

        var unknown = _columns.FindAll(IsUnknownNumbers);
        int Has(Role role) => fields.Exists(column => column.Term.Role == role) ? 1 : 0;
        var barParts = Has(Role.Open) + Has(Role.High) + Has(Role.Low) + Has(Role.Volume);
        var price = fields.Find(column => column.Term.IsPrice || _choice.IsWanted(column.Term));
        var isBar =
            barParts + (price is null ? 0 : 1) >= 3
            && (
                fields.Exists(column => column.IsSurelyField && !column.Term.IsPrice)
                || (Has(Role.High) == 1 && unknown.Count < fields.Count)
            );
        var isAmongWords =
            price is not null && unknown.Count > 0 && unknown.TrueForAll(column => column.Name.Any(char.IsLower));
        if (!fields.Exists(column => column.IsSurelyField) && !isAmongWords)
        {
            return unknown.Count == 0 && (isBar || (price is not null && Vocabulary.IsCrspPrice(price.Name)));
        }

        if (price is null)
        {
            return unknown.Count == 0 || barParts >= 3 || (barParts == 2 && Has(Role.High) == 1);
        }

        if (
            !isBar
            && (
                unknown.Count > fields.Count
                || unknown.Exists(column => column.NameIsLikeTicker || price.Name.Length <= 4)
            )
        )
        {
            throw _source.Error(
                _headings.Line,
                price.Index,
                $"{price.Label} could be one ticker's {_source.Value}, "
                    + $"or a ticker beside {Source.Quote(unknown.Select(column => column.Name))}.",
                nameof(PriceFileOptions.Layout)
            );
        }

        return true;
    }

    private TableLayout OneValueColumn()
    {
        var hasTrading = _columns.Exists(column =>
            column.Term.Role is Role.Open or Role.High or Role.Low or Role.Volume
        );
        List<Column> chosen = Options.PriceColumn is { } wanted
            ? [Require(wanted, PriceColumn)]
            : _choice.Best(_columns.FindAll(column => !(hasTrading && Vocabulary.MayBeTurnover(column.Name))), column =>
                column.Term
            );
        if (chosen.Count == 0)
        {
            chosen = _columns.FindAll(IsUnknownNumbers);
            if (
                chosen.Count != 1
                || _columns.Exists(column =>
                    column.Term.IsPrice || column.Term.Role is Role.Open or Role.High or Role.Low
                )
            )
            {
                throw _headings.Line is null
                    ? _source.Error(
                        _start.Sample[0].Line,
                        null,
                        $"there is no header, so give the position of the column of {_source.Value}s, or add a header.",
                        PriceColumn
                    )
                    : _choice.NoneAmong(_columns.Select(column => column.Name));
            }
        }

        if (chosen.Count > 1 && _columns.Exists(column => column.HoldsDates && column.Term.Role == Role.Date))
        {
            throw _source.Error(
                _headings.Line,
                chosen[1].Index,
                $"{chosen[1].Label} comes more than once, and no row above names the tickers.",
                PriceColumn
            );
        }

        _choice.Note(chosen[0].Label, chosen[0].Term);
        return new([new(_start.DateColumn, chosen.ConvertAll(column => new ValueColumn(column.Index, _source.Ticker)))])
        {
            NegativeIsQuote = Vocabulary.IsCrspPrice(chosen[0].Name),
            HasUnnamedEnd = HasUnnamedEnd(chosen[0]),
        };
    }

    /// <summary>
    /// Whether every row has one cell more than the header, and the names still fit the cells below them. Between
    /// commas, that cell could be half of a number.
    /// </summary>
    private bool HasUnnamedEnd(Column price)
    {
        var named = _headings.Names.Length;
        if (
            _source.Separator == ','
            || !_start.Sample.TrueForAll(row => row.Count == named + 1)
            || _start.Sample.TrueForAll(row => row[named].IsEmpty)
            || !BarCheck.IsWithinRange(price, _columns, _start.Sample)
        )
        {
            return false;
        }

        _source.Note(DataFindingKind.Skipped, $"Column {named + 1} has no name, and was left out.");
        return true;
    }
}
