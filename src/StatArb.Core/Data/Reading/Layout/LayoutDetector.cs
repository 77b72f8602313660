using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Vendors;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>Decides from the header and sample whether a source is long, wide or one ticker's.</summary>
internal sealed class LayoutDetector(Source source, TableStart start, ColumnHeadings headings)
{
    private static readonly Role[] BarParts = [Role.Open, Role.High, Role.Low, Role.Volume];
    private readonly FieldChoice _choice = new(source, headings.Line);

    /// <summary>All but the dates and any index.</summary>
    private readonly List<Column> _columns = [];

    private PriceFileOptions Options => source.Options;

    private bool HasRepeatedDates =>
        start.Sample.DistinctBy(row => row.Text(start.DateColumn)).Count() < start.Sample.Count;

    public TableLayout Decide()
    {
        ListColumns();
        var times = _columns.Find(column => Math.Abs(column.Index - start.DateColumn) == 1 && column.HoldsTimes);
        return ChooseLayout() with { TimeColumn = times?.Index };
    }

    /// <summary>Text such as EUR or 4.5M, which can come in runs as tickers do.</summary>
    private static bool IsCurrencyOrAmount(string text) =>
        WrittenNumber.IsCurrency(text) || WrittenNumber.ParseAmount(text).Exists;

    private static bool IsUnknownNumbers(Column column) =>
        column.HasNumbers && !column.Term.IsField && !Vendor.IsId(column.Name);

    /// <summary>India's NSE tells a company's shares, bonds and block deals apart by a two-letter code.</summary>
    private static bool HoldsSeries(Column column) =>
        Folding.Fold(column.Name) is "series" or "sctysrs"
        && column.HoldsText
        && column.Texts.All(code => code.Length == 2);

    private void ListColumns()
    {
        var named = Math.Max(headings.Names.Length, headings.Tickers?.Length ?? 0);
        var width = headings.Line is null ? start.Sample.Max(row => row.Count) : named;
        Column At(int index) => new(index, headings.Names.ElementAtOrDefault(index) ?? "", start.Sample, source);
        _columns.AddRange(Enumerable.Range(0, width).Where(index => index != start.DateColumn).Select(At));
        foreach (var index in _columns.Except(Vendor.IdColumns(_columns)).Where(NumbersRows).ToList())
        {
            _columns.Remove(index);
            source.Note(DataFindingKind.Skipped, $"Column {index.Index + 1} numbers the rows, and was left out.");
        }

        // O, H, L, C and V are all tickers. They are fields only as a set: in lower case, or alone and in that order.
        var letters = string.Concat(_columns.ConvertAll(column => column.Name.Length == 1 ? column.Name : " "));
        if (letters is not ("OHLC" or "OHLCV") && !"ohc".All(letters.Contains))
        {
            _columns.FindAll(column => column.Name.Length == 1).ForEach(column => column.Term = Term.Unknown);
        }

        if (headings.Line is null && Options.PriceColumn is null)
        {
            BarCheck.Infer(_columns, start, source);
        }
    }

    private TableLayout ChooseLayout()
    {
        var wide = new WideLayoutDetector(source, start, headings, _columns);
        var hasRowOfTickers = Options is { Layout: null, TickerColumn: null } && headings.Tickers is not null;
        if (Options.Layout == PriceFileLayout.Wide || hasRowOfTickers)
        {
            return wide.Decide();
        }

        var ids = Vendor.IdColumns(_columns);
        if (Options.Layout != PriceFileLayout.OneTicker && FindTickerColumn(ids) is { } tickers)
        {
            return LongLayout(tickers, ids);
        }

        if (Options.Layout == PriceFileLayout.LongForm)
        {
            throw source.Error(headings.Line, null, "no column holds tickers.", Option.TickerColumn);
        }

        var isOneTicker = Options.Layout == PriceFileLayout.OneTicker || IsOneTicker();
        return isOneTicker ? OneSecurityARow() with { IsNamedBySource = true } : wide.Decide();
    }

    private TableLayout LongLayout(Column tickers, List<Column> ids)
    {
        RefuseUnclearRows();
        _columns.RemoveAll(column => column == tickers && !ids.Contains(column));
        var identity = $"Securities were told apart by {string.Join(" and ", ids.Select(id => id.Label))}";
        var naming = tickers == ids.FirstOrDefault() ? "" : $", and named by their latest {tickers.Label}";
        var message = ids.Count == 0 ? $"Tickers were read from {tickers.Label}." : $"{identity}{naming}.";
        source.Note(DataFindingKind.Convention, message);
        return OneSecurityARow() with
        {
            TickerColumn = tickers.Index,
            IdColumns = ids.ConvertAll(id => id.Index),
            SeriesColumn = _columns.Find(HoldsSeries)?.Index,
        };
    }

    /// <summary>Row numbers: whole numbers that count up, or stand under no name or one such as "Unnamed: 0".</summary>
    private bool NumbersRows(Column column)
    {
        if (column.HasFractions || !column.HasNumbers || column.HoldsText || IsAskedFor(column))
        {
            return false;
        }

        var isLeft = column.Index < start.DateColumn;
        var mayBeTicker = column.Name.Length > 1 && column.NameIsLikeTicker;
        bool NamesTickers(string name) => Vocabulary.Of(name).Role == Role.Ticker;
        bool CannotBeTickers() => headings.Line is not null && (headings.Names.Any(NamesTickers) || !HasRepeatedDates);
        return column.Name switch
        {
            _ when column.Term.Role == Role.Index => isLeft
                || column.Name.ContainsAny(':', '_')
                || column.CountsFrom <= 1,
            "id" or "Id" or "ID" => column.CountsFrom is not null && !HasRepeatedDates && (isLeft || !mayBeTicker),
            "" or "#" when isLeft && CannotBeTickers() => true,
            _ => isLeft && !mayBeTicker && column.CountsFrom <= Math.Min(1, start.Sample.Count - 1),
        };
    }

    private bool IsAskedFor(Column column) =>
        Array.Exists([Options.TickerColumn, Options.PriceColumn], option =>
            Column.PositionIn(option) == column.Index || Column.IsNamedBy(option, column.Name)
        );

    private Column? Find(string option) =>
        _columns.Find(column => column.Name == option)
        ?? _columns.Find(column => Column.IsNamedBy(option, column.Name))
        ?? _columns.Find(column => column.Index == Column.PositionIn(option));

    private Column Require(string value, string option)
    {
        var others = Source.Quote(_columns.Select(column => column.Name));
        var reason = $"there is no column {Source.Quote(value)} beside the dates, only {others}.";
        return Find(value) ?? throw source.Error(headings.Line, null, reason, option);
    }

    private Column? FindTickerColumn(List<Column> ids)
    {
        if (Options.TickerColumn is { } wanted)
        {
            return Require(wanted, Option.TickerColumn);
        }

        // SYM and CODE can be tickers themselves, and then have prices below them; 7203 and 0700 are tickers too.
        var hasValueField =
            Options.PriceColumn is not null
            || _columns.Exists(column => column.IsSurelyField && _choice.IsWanted(column.Term));
        bool HoldsCodes(Column column) =>
            !column.HasFractions
            && (hasValueField || column.Name.Length > 4 || !column.NameIsLikeTicker)
            && (HasRepeatedDates || column.ComesInRuns || (hasValueField && column.Name != "id"));
        bool HoldsTickers(Column column) =>
            (column.HoldsText || HoldsCodes(column)) && column.Texts.Any(text => text.Length > 0);
        var named = _columns.FindAll(column => column.Term.Role == Role.Ticker && !IsAskedFor(column));
        bool IsOtherId(Column column) => Vendor.IsId(column.Name) && column != ids[0];
        named.RemoveAll(column => ids.Count == 0 ? !HoldsTickers(column) : IsOtherId(column));
        if (named.Count > 0)
        {
            return named.MinBy(column => column.Term.Rank);
        }

        // Under an unknown name, tickers are text that repeats a date or comes in runs, as weekdays and remarks do not.
        var texts = _columns.FindAll(column => column.HoldsText && !column.Term.IsField && !column.Texts.Contains(""));
        var numbers = _columns.FindAll(column => column.HasNumbers);
        if (texts.Count == 0 || !(hasValueField || numbers.Count == 1))
        {
            return null;
        }

        var mayBeLong =
            hasValueField || headings.Line is null || (start.Sample.Count > 1 && !numbers[0].NameIsLikeTicker);
        bool IsRunOfTickers(Column column) =>
            mayBeLong && column.ComesInRuns && !column.NameIsLikeTicker && !column.Texts.All(IsCurrencyOrAmount);
        return HasRepeatedDates ? texts[0] : texts.Find(IsRunOfTickers);
    }

    /// <summary>Refuses rows that may be closes or volumes, and two unknown columns of dates.</summary>
    private void RefuseUnclearRows()
    {
        foreach (var column in _columns.FindAll(column => column.HoldsText && column.Term.Role != Role.Ticker))
        {
            var volumes = column.Texts.Where(text => text.Length > 4 && Vocabulary.Of(text).Role == Role.Volume);
            if (volumes.FirstOrDefault() is { } field)
            {
                var reason = $"{column.Label} names fields, such as {Source.Quote(field)}. Keep only the rows of one.";
                throw source.Error(headings.Line, column.Index, reason);
            }
        }

        var isNamed = Vocabulary.Of(headings.Names.ElementAtOrDefault(start.DateColumn)).Role == Role.Date;
        if (!isNamed && Options.DateColumn is null && _columns.Find(column => column.HoldsDates) is { } dates)
        {
            var reason = $"this column and column {start.DateColumn + 1} both hold dates.";
            throw source.Error(headings.Line, dates.Index, reason, Option.DateColumn);
        }
    }

    private bool IsOneTicker()
    {
        if (headings.Line is null || (Options.PriceColumn is { } wanted && Find(wanted) is not null))
        {
            return true;
        }

        var fields = _columns.FindAll(column => column.Term.IsField);
        if (fields.Count == 0)
        {
            return false;
        }

        var unknown = _columns.FindAll(IsUnknownNumbers);
        var barParts = BarParts.Intersect(fields.Select(column => column.Term.Role)).ToList();
        var hasHigh = barParts.Contains(Role.High);
        var price = fields.Find(column => column.Term.IsPrice || _choice.IsWanted(column.Term));
        var hasSurePart = fields.Exists(column => column.IsSurelyField && !column.Term.IsPrice);
        var isBar =
            barParts.Count + (price is null ? 0 : 1) >= 3 && (hasSurePart || (hasHigh && unknown.Count < fields.Count));
        var isAmongWords =
            price is not null && unknown.Count > 0 && unknown.All(column => column.Name.Any(char.IsLower));
        if (!fields.Exists(column => column.IsSurelyField) && !isAmongWords)
        {
            return unknown.Count == 0 && (isBar || (price is not null && Vendor.Of([price.Name]) is not null));
        }

        if (price is null)
        {
            return unknown.Count == 0 || barParts.Count >= 3 || (barParts.Count == 2 && hasHigh);
        }

        var mayBeWide =
            unknown.Count > fields.Count || unknown.Exists(column => column.NameIsLikeTicker || price.Name.Length <= 4);
        if (mayBeWide && !isBar)
        {
            var others = Source.Quote(unknown.Select(column => column.Name));
            var reason = $"{price.Label} could be one ticker's {source.Noun}, or a ticker beside {others}.";
            throw source.Error(headings.Line, price.Index, reason, Option.Layout);
        }

        return true;
    }

    /// <summary>The layout where a row holds one security's fields: a long table, or one ticker's.</summary>
    private TableLayout OneSecurityARow()
    {
        ValueColumn Offer(Column column) => new(column, source.Ticker, column.Name, column.Term);
        bool Has(params Role[] roles) => _columns.Exists(column => roles.Contains(column.Term.Role));
        var isTrading = Has(BarParts);
        foreach (var column in _columns.Where(column => isTrading && Vocabulary.MayBeTurnover(column.Name)))
        {
            column.Term = Vocabulary.Of("turnover");
        }

        var unknown = _columns.FindAll(IsUnknownNumbers).ConvertAll(Offer);
        var isPlain = unknown.Count == 1 && !Has(Role.Adjusted, Role.Close, Role.Open, Role.High, Role.Low);
        var named = Options.PriceColumn is { } wanted ? Offer(Require(wanted, Option.PriceColumn)) : null;
        var chosen = _choice.Choose(_columns.ConvertAll(Offer), named is null ? null : [named], isPlain ? unknown : []);
        if (chosen.Count == 0)
        {
            var reason = $"there is no header, so give the position of the column of {source.Noun}s, or add a header.";
            throw headings.Line is null
                ? source.Error(start.Sample[0].Line, null, reason, Option.PriceColumn)
                : _choice.NoneAmong(_columns.Select(column => column.Name));
        }

        var hasBlocks = _columns.Exists(column => column.HoldsDates && column.Term.Role == Role.Date);
        if (hasBlocks && chosen is [var first, var second, ..] && first.Field == second.Field)
        {
            var reason = $"{second.Label} comes more than once, and no row above names the tickers.";
            throw source.Error(headings.Line, second.Index, reason, Option.PriceColumn);
        }

        return new([new(start.DateColumn, chosen)]) { HasUnnamedEnd = HasUnnamedEnd(chosen[0].Column) };
    }

    /// <summary>
    /// Whether every row has one cell more than the header, and the names still fit the cells below them. Between
    /// commas, that cell could be half of a number.
    /// </summary>
    private bool HasUnnamedEnd(Column price)
    {
        var named = headings.Names.Length;
        var isLonger = start.Sample.All(row => row.Count == named + 1) && !start.Sample.All(row => row[named].IsEmpty);
        if (source.Separator == ',' || !isLonger || !BarCheck.IsWithinRange(price, _columns, start.Sample))
        {
            return false;
        }

        source.Note(DataFindingKind.Skipped, $"Column {named + 1} has no name, and was left out.");
        return true;
    }
}
