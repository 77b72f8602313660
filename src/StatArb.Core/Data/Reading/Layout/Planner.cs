namespace StatArb.Core.Data.Reading.Layout;

/// <summary>Decides from a source's header and sample whether it is long, wide or one ticker's, and which columns to read.</summary>
internal sealed class Planner
{
    private const string PriceColumn = nameof(PriceFileOptions.PriceColumn), TickerColumn = nameof(PriceFileOptions.TickerColumn);

    private readonly Source _source;
    private readonly Head _head;
    private readonly Header _header;
    private readonly FieldChoice _choice;

    /// <summary>All but the dates and any index.</summary>
    private readonly List<Column> _columns = [];

    public Planner(Source source, Head head, Header header)
    {
        (_source, _head, _header, _choice) = (source, head, header, new(source, header.Line));
        var width = header.Line is null ? head.Sample.Max(row => row.Count) : Math.Max(header.Names.Length, header.Tickers?.Length ?? 0);
        for (var j = 0; j < width; j++)
        {
            var column = new Column(j, j < header.Names.Length ? header.Names[j] : "", head.Sample, source.Options);
            if (j != head.DateColumn && !IsIndex(column))
            {
                _columns.Add(column);
            }
        }

        // One letter is a field only in a full set in lower case, as Polygon writes it. O, H, L, C and V are all tickers.
        if (!_columns.Exists(column => column.Name == "c") || !_columns.Exists(column => column.Name == "o") || !_columns.Exists(column => column.Name == "h"))
        {
            _columns.FindAll(column => column.Name.Length == 1).ForEach(column => column.Term = Term.Unknown);
        }
    }

    private PriceFileOptions Options => _source.Options;

    public Plan Decide()
    {
        var wide = new WidePlanner(_source, _head, _header, _columns, _choice);
        if (Options.Layout == PriceFileLayout.Wide || (Options.Layout is null && Options.TickerColumn is null && _header.Tickers is not null))
        {
            return wide.Decide();
        }

        if (Options.Layout != PriceFileLayout.OneTicker && FindTickerColumn() is { } tickers)
        {
            _columns.Remove(tickers);
            _source.Note(DataFindingKind.Convention, $"Tickers were read from {tickers.Label}.");
            return OneValueColumn() with { TickerColumn = tickers, IdColumn = Options.TickerColumn is null ? _columns.Find(IsPermanentId) : null };
        }

        return Options.Layout == PriceFileLayout.LongForm ? throw _source.Error(_header.Line, null, "no column holds tickers.", TickerColumn)
            : Options.Layout == PriceFileLayout.OneTicker || IsOneTicker() ? OneValueColumn() with { IsNamedBySource = true }
            : wide.Decide();
    }

    private static bool IsPermanentId(Column column) => Vocabulary.IsPermanentId(column.Name);

    private static bool IsUnknownNumbers(Column column) => column.HasNumbers && !column.Term.IsField && !IsPermanentId(column);

    /// <summary>Row numbers: whole numbers under a name such as "Unnamed: 0", or left of the dates and unnamed or counting up.</summary>
    private bool IsIndex(Column column)
    {
        if (column.HasFractions || !column.HasNumbers || column.HoldsText || IsAskedFor(column) || IsPermanentId(column))
        {
            return false;
        }

        var counts = _head.Sample.Count > 1 && int.TryParse(_head.Sample[0][column.Index], out var first) && first is 0 or 1
            && _head.Sample.Select((row, i) => int.TryParse(row[column.Index], out var number) && number == first + i).All(matches => matches);
        var isIndex = column.Term.Role == Role.Index
            ? counts || column.Index < _head.DateColumn || column.Name.ContainsAny(':', '_')
            : column.Index < _head.DateColumn && (counts || (column.Name is "" or "#" && _header.Line is not null && !HasRepeatedDates()) || (column.Name.Length == 0 && HasNamedTickers()));
        if (isIndex)
        {
            _source.Note(DataFindingKind.Skipped, $"Column {column.Index + 1} numbers the rows, and was left out.");
        }

        return isIndex;
    }

    private bool HasNamedTickers() => Array.Exists(_header.Names, name => Vocabulary.Of(name).Role == Role.Ticker);

    private bool HasRepeatedDates() => _head.Sample.DistinctBy(row => row.Text(_head.DateColumn)).Count() < _head.Sample.Count;

    private bool IsAskedFor(Column column) => Array.Exists(
        [Options.TickerColumn, Options.PriceColumn], option => option is not null && (Head.Position(option) == column.Index || Head.Names(option, column.Name)));

    private Column? Find(string option) =>
        _columns.Find(column => column.Name == option) ?? _columns.Find(column => Head.Names(option, column.Name))
        ?? _columns.Find(column => column.Index == Head.Position(option));

    private Column Require(string value, string option) => Find(value) ?? throw _source.Error(
        _header.Line, null, $"there is no column {Source.Quote(value)} beside the dates, only {Source.Quote(_columns.Select(column => column.Name))}.", option);

    private Column? FindTickerColumn()
    {
        if (Options.TickerColumn is { } wanted)
        {
            return Require(wanted, TickerColumn);
        }

        // SYM and CODE can be tickers themselves, and then have prices below them; 7203 and 0700 are tickers too.
        var hasValueField = Options.PriceColumn is not null || _columns.Exists(column => column.IsSurelyField && _choice.IsWanted(column.Term));
        var named = _columns.FindAll(column => column.Term.Role == Role.Ticker && !IsAskedFor(column)
            && (column.HoldsText || (!column.HasFractions && (hasValueField || column.Name.Length > 4 || !column.NameIsLikeTicker)))
            && _head.Sample.Exists(row => !row[column.Index].IsEmpty));
        if (named.Count > 0)
        {
            return named.MinBy(column => column.Term.Rank);
        }

        // Under an unknown name, tickers are text that either repeats a date or comes in runs, as weekdays and remarks do not.
        var texts = _columns.FindAll(column => column.HoldsText && !column.Term.IsField);
        return texts.Count > 0 && (hasValueField || _columns.Count(column => column.HasNumbers) == 1)
            ? texts.Find(column => _head.Sample.TrueForAll(row => !row[column.Index].IsEmpty) && (HasRepeatedDates() || (ComesInRuns(column) && !column.NameIsLikeTicker)))
            : null;
    }

    private bool ComesInRuns(Column column) =>
        _head.Sample.Skip(1).Where((row, i) => !row[column.Index].SequenceEqual(_head.Sample[i][column.Index])).Count() * 2 < _head.Sample.Count;

    private bool IsOneTicker()
    {
        if (_header.Line is null || (Options.PriceColumn is { } wanted && Find(wanted) is not null))
        {
            return true;
        }

        var fields = _columns.FindAll(column => column.Term.IsField);
        if (fields.Count == 0)
        {
            return false;
        }

        var unknown = _columns.FindAll(IsUnknownNumbers);
        var barParts = fields.Where(column => column.Term.IsBarPart).Select(column => column.Term.Role).Distinct().ToList();
        var price = fields.Find(column => column.Term.IsPrice || column.Term.Role == Role.Return);
        var isBar = barParts.Count + (price is null ? 0 : 1) >= 3;
        if (!fields.Exists(column => column.IsSurelyField))
        {
            return unknown.Count == 0 && (isBar || (price is not null && Vocabulary.IsCrspPrice(price.Name)));
        }

        if (price is null)
        {
            return unknown.Count == 0 || barParts.Count >= 3 || (barParts.Count == 2 && barParts.Contains(Role.High));
        }

        if (!isBar && (unknown.Count > fields.Count || unknown.Exists(column => column.NameIsLikeTicker || price.Name.Length <= 4)))
        {
            throw _source.Error(
                _header.Line,
                price.Index,
                $"{price.Label} could be one ticker's {_source.Value}, or a ticker beside {Source.Quote(unknown.Select(column => column.Name))}.",
                nameof(PriceFileOptions.Layout));
        }

        return true;
    }

    private Plan OneValueColumn()
    {
        List<Column> chosen = Options.PriceColumn is { } wanted ? [Require(wanted, PriceColumn)] : _choice.Best(_columns, column => column.Term);
        if (chosen.Count == 0)
        {
            chosen = _columns.FindAll(IsUnknownNumbers);
            if (chosen.Count != 1 || _columns.Exists(column => column.Term.IsPrice || column.Term.Role is Role.Open or Role.High or Role.Low))
            {
                throw _header.Line is null
                    ? _source.Error(_head.Sample[0].Line, null, $"there is no header, so give the position of the column of {_source.Value}s, or add a header.", PriceColumn)
                    : _choice.NoneAmong(_columns.Select(column => column.Name));
            }
        }

        if (chosen.Count > 1 && _columns.Exists(column => column.HoldsDates && column.Term.Role == Role.Date))
        {
            throw _source.Error(_header.Line, chosen[1].Index, $"{chosen[1].Label} comes more than once, and no row above names the tickers.", PriceColumn);
        }

        _choice.Note(chosen[0].Label, chosen[0].Term);
        return new([new(_head.DateColumn, chosen.ConvertAll(column => new ValueColumn(column.Index, _source.Ticker)))])
        {
            NegativeIsQuote = Vocabulary.IsCrspPrice(chosen[0].Name),
        };
    }
}
