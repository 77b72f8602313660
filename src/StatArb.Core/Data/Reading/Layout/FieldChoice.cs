namespace StatArb.Core.Data.Reading.Layout;

/// <summary>Chooses among a security's fields, adjusted close before close, and says which was taken.</summary>
internal sealed class FieldChoice(Source source, int? headerLine)
{
    public bool IsWanted(Term term) => source.Unit is null ? term.IsPrice : term.Role == Role.Return;

    /// <summary>
    /// The items with the best field: none, one, or several of one name, whose values then have to agree.
    /// </summary>
    public List<T> Best<T>(List<T> items, Func<T, Term> term)
    {
        var wanted = items.FindAll(item => IsWanted(term(item)));
        var best = wanted.Count == 0 ? 0 : wanted.Min(item => term(item).Rank);
        return wanted.FindAll(item => term(item).Rank == best);
    }

    public void Note(string label, Term term)
    {
        if (source.Unit is not null || term.Role == Role.Adjusted)
        {
            source.Note(
                DataFindingKind.Convention,
                $"{(source.Unit is null ? "Prices" : "Returns")} were read from {label}."
            );
        }
        else
        {
            source.Note(
                DataFindingKind.Unadjusted,
                $"Prices were read from {label}, which is not marked as adjusted for splits and dividends."
            );
        }
    }

    public PriceFileException NoneAmong(IEnumerable<string> names) =>
        source.Error(
            headerLine,
            null,
            source.Options.PriceColumn is { } wanted
                ? $"there is no column {Source.Quote(wanted)} among {Source.Quote(names.Distinct())}."
                : $"none of the columns {Source.Quote(names.Distinct())} is known to hold "
                    + $"{(source.Unit is null ? "closing prices" : "returns")}.",
            nameof(PriceFileOptions.PriceColumn)
        );
}
