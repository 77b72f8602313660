using StatArb.Core.Data.Reading.Vendors;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>Chooses among a security's fields, adjusted close before close, and says which were taken.</summary>
internal sealed class FieldChoice(Source source, int? headerLine)
{
    /// <summary>Once the rows are read: falls back on the spare price if need be, and notes the choice.</summary>
    public static void Settle(Series series, List<ValueColumn> columns, Source source)
    {
        ValueColumn? Read(Field field) => columns.Find(column => column.Field == field);
        var price = Read(Field.Price);
        if (!series.Has(Field.Price) && series.Has(Field.SparePrice))
        {
            var spare = Read(Field.SparePrice)!;
            source.Note(DataFindingKind.Skipped, $"Where a ticker's {price!.Label} is empty, {spare.Label} was read.");
            series.Fields[(int)Field.Price] = series[Field.SparePrice];
            price = spare;
        }

        series.Fields[(int)Field.SparePrice] = null;
        var returns = Read(Field.Return) is { Vendor: not null } total && series.Has(Field.Return) ? total : null;
        var hasSplits = returns is not null || series.Has(Field.SplitFactor);
        series.IsAdjusted = hasSplits || price?.Term.Role == Role.Adjusted;
        var used = columns.Where(column => column.Field is not (Field.Price or Field.SparePrice) || column == price);
        var named = used.Where(column => column.FieldName is not null);
        var labels = string.Join(", ", named.Select(column => column.Label));
        if (labels.Length == 0)
        {
            return;
        }

        var said = $"{char.ToUpperInvariant(source.Noun[0])}{source.Noun[1..]}s were read from {labels}";
        var hasDividends = returns is null
            ? Read(Field.DividendFactor) is not null
            : !Vendor.LacksDividends(returns.Label);
        var (kind, remark) = source.Request.Quantity switch
        {
            not Quantity.Prices => (DataFindingKind.Convention, Read(Field.Volume) is null ? "" : ", as their product"),
            _ when !series.IsAdjusted => (
                DataFindingKind.Unadjusted,
                ", which is not marked as adjusted for splits and dividends"
            ),
            _ when !hasSplits => (DataFindingKind.Convention, ""),
            _ when hasDividends => (DataFindingKind.Convention, ", as a total return that ends at the latest price"),
            _ => (DataFindingKind.Unadjusted, ", and are adjusted for splits but not for dividends"),
        };
        source.Note(kind, $"{said}{remark}.");
        if (returns?.Vendor?.DelistingReturns is [_, ..] && Read(Field.DelistingReturn) is null)
        {
            source.Note(DataFindingKind.Skipped, "There is no DLRET, so gains and losses at delisting are left out.");
        }
    }

    public bool IsWanted(Term term) =>
        source.Unit is null
            ? term.IsPrice || (source.Request.IsTradedValue && term.IsTurnover)
            : term.Role == Role.Return;

    /// <summary>The columns to read for one security. Several of one field have to agree.</summary>
    /// <param name="offered">All its columns.</param>
    /// <param name="asked">Those that the user named, or null where none was named.</param>
    /// <param name="unknown">Those to take where no name is known.</param>
    public List<ValueColumn> Choose(List<ValueColumn> offered, List<ValueColumn>? asked, List<ValueColumn> unknown)
    {
        var vendor = Vendor.Of(offered.Select(column => column.FieldName ?? ""));
        List<ValueColumn> Named(string? names, Field field) =>
            As(field, Vendor.Find(names ?? "", offered, column => column.FieldName ?? ""));
        var returns = Named(vendor?.Returns, Field.Return);
        var delistings = Named(vendor?.DelistingReturns, Field.DelistingReturn);
        List<ValueColumn> chosen;
        if (source.Request.IsTradedValue)
        {
            chosen = ForTradedValue(offered, asked, unknown);
        }
        else if (source.Unit is not null)
        {
            chosen = As(Field.Return, asked ?? Best(offered, IsWanted) ?? unknown);
            chosen.AddRange(chosen.Intersect(returns).Any() ? delistings : []);
        }
        else if (asked is not null)
        {
            chosen = asked;
        }
        else if (Best(offered, IsWanted) is { } prices)
        {
            var filled = offered.FindAll(column => !column.Column.IsEmpty);
            var spare = prices[0].Column.IsEmpty ? Best(filled, IsWanted) : null;
            chosen = [.. prices, .. As(Field.SparePrice, spare ?? []), .. returns, .. delistings];
            if (prices[0].Term.Role != Role.Adjusted)
            {
                chosen.AddRange(Named(vendor?.SplitFactors, Field.SplitFactor));
                chosen.AddRange(Named(vendor?.DividendFactors, Field.DividendFactor));
            }
        }
        else
        {
            chosen = returns is [var only] ? [only with { StandsForPrices = true }, .. delistings] : unknown;
        }

        return chosen.ConvertAll(column => column with { Vendor = vendor });
    }

    public PriceFileException NoneAmong(IEnumerable<string> names)
    {
        var columns = Source.Quote(names.Distinct());
        var values = source.Request.Quantity == Quantity.Prices ? "closing price" : source.Noun;
        var reason = source.Options.PriceColumn is { } wanted
            ? $"there is no column {Source.Quote(wanted)} among {columns}."
            : $"none of the columns {columns} is known to hold {values}s.";
        return source.Error(headerLine, null, reason, Option.PriceColumn);
    }

    private static List<ValueColumn> As(Field field, IEnumerable<ValueColumn> columns) =>
        [.. columns.Select(column => column with { Field = field })];

    /// <summary>The columns with the best of the wanted names, or null where none has one.</summary>
    private static List<ValueColumn>? Best(List<ValueColumn> offered, Func<Term, bool> isWanted) =>
        offered
            .Where(column => isWanted(column.Term))
            .GroupBy(column => column.Term.Rank)
            .MinBy(rank => rank.Key)
            ?.ToList();

    /// <summary>A column that says so; or the close times the volume; or a turnover, whose unit is less sure.</summary>
    private List<ValueColumn> ForTradedValue(
        List<ValueColumn> offered,
        List<ValueColumn>? asked,
        List<ValueColumn> unknown
    )
    {
        var holdsPrices = source.Request.Quantity == Quantity.TradedValuesBesidePrices;
        var filled = offered.FindAll(column => !column.Column.IsEmpty);
        var prices = Best(offered, term => term.Role == Role.Close) ?? Best(offered, term => term.IsPrice);
        prices ??= holdsPrices ? asked ?? unknown : [];
        var volumes = Best(filled, term => term.Role == Role.Volume) ?? Best(offered, term => term.Role == Role.Volume);
        var stated = !holdsPrices && asked is [{ Term.IsPrice: false }, ..] ? asked : null;
        stated ??= Best(filled, term => term.Role == Role.TradedValue);
        if (stated is null && prices.Count > 0 && volumes is not null)
        {
            return [prices[0], volumes[0] with { Field = Field.Volume }];
        }

        stated ??= Best(offered, term => term.IsTurnover);
        if (stated is null && holdsPrices)
        {
            return prices;
        }

        var values = offered.FindAll(column => Vocabulary.MayBeTurnover(column.FieldName ?? ""));
        return As(Field.TradedValue, stated ?? asked ?? (values.Count > 0 ? values : unknown));
    }
}
