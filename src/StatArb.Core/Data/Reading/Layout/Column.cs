using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Dates;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>A column's name, and what its cells in the sample look like.</summary>
internal sealed class Column
{
    private readonly List<Row> _sample;
    private readonly int _numbers;
    private readonly int _dates;
    private readonly int _times;
    private readonly int _words;
    private readonly int _others;

    public Column(int index, string name, List<Row> sample, Source source)
    {
        Index = index;
        Name = name;
        Term = Vocabulary.Of(name);
        _sample = sample;

        // A number such as 20200114 is a date only under a name for dates.
        var mayHoldDatesInDigits = Term.Role == Role.Date && Name.Length > 3;
        foreach (var row in sample)
        {
            var text = row[index];
            var number = PlainNumber.Parse(text, '.');
            if (double.IsNaN(number) && source.IsMissing(text))
            {
                continue;
            }

            if (double.IsNaN(number))
            {
                var mayBeAmount = source.Request.IsTradedValue && Term.Role != Role.Ticker;
                number = (mayBeAmount ? WrittenNumber.ParseAmount(text) : WrittenNumber.Of(row, index)).Likely;
            }
            var mayBeDate = double.IsNaN(number) || mayHoldDatesInDigits;
            if (mayBeDate && WrittenDate.Parse(text, source.Options.DateFormat).Exists)
            {
                _dates++;
            }
            else if (!double.IsNaN(number))
            {
                _numbers++;
                HasFractions |= !double.IsInteger(number);
            }
            else if (WrittenTime.After($" {text}") is not null)
            {
                _times++;
            }
            else if (text.ContainsAnyInRange('0', '9'))
            {
                _others++;
            }
            else
            {
                _words++;
            }
        }
    }

    public int Index { get; }

    /// <summary>The name in the header; empty where there is none.</summary>
    public string Name { get; }

    public Term Term { get; set; }

    public bool HasNumbers => _numbers > 0;

    public bool HasFractions { get; }

    public bool IsEmpty => _numbers + _dates + _times + _words + _others == 0;

    public bool HoldsDates => _dates > _numbers + _times + _words + _others;

    /// <summary>Whether it holds times of day, which under a name such as TIME may be six digits.</summary>
    public bool HoldsTimes =>
        _times > _numbers + _dates + _words + _others
        || (Folding.Fold(Name) == "time" && Texts.All(text => WrittenTime.After($" {text}") is not null));

    /// <summary>Whether it is mostly text that could be tickers.</summary>
    public bool HoldsText => _words + _others > _numbers + _dates + _times;

    /// <summary>Whether it has only words, dates or times, and nothing that could be a number.</summary>
    public bool HoldsNoValues => !IsEmpty && _numbers + _others == 0;

    /// <summary>The text of its cells.</summary>
    public IEnumerable<string> Texts => _sample.Select(row => row.Text(Index));

    /// <summary>Whether most cells equal the one above, as tickers do in a table sorted by them.</summary>
    public bool ComesInRuns => Texts.Zip(Texts.Skip(1)).Count(pair => pair.First != pair.Second) * 2 < _sample.Count;

    /// <summary>The first of its numbers where each of the others is 1 more than the one above; or null.</summary>
    public int? CountsFrom =>
        int.TryParse(_sample[0][Index], out var first)
        && Texts.Select((text, i) => int.TryParse(text, out var number) && number == first + i).All(follows => follows)
            ? first
            : null;

    public bool NameIsLikeTicker => IsLikeTicker(Name);

    /// <summary>Whether the name is that of a field, and not also a possible ticker such as LOW, OPEN or PX.</summary>
    public bool IsSurelyField => Term.IsField && !(Name.Length <= 4 && NameIsLikeTicker);

    /// <summary>The column in a message.</summary>
    public string Label => Name.Length == 0 ? $"column {Index + 1}" : Source.Quote(Name);

    /// <summary>Whether a name is spelled as tickers are: in capitals, and without spaces.</summary>
    public static bool IsLikeTicker(string name) =>
        name.Length is > 0 and <= 12 && !name.Any(c => char.IsLower(c) || c is ' ' or '_' or '<' || !char.IsAscii(c));

    /// <summary>The zero-based column that an option gives by its position, or −1.</summary>
    public static int PositionIn(string? option) =>
        int.TryParse(option, out var number) && number is >= 1 and <= Limits.Columns ? number - 1 : -1;

    /// <summary>Whether an option gives this name, in any case and with any punctuation.</summary>
    public static bool IsNamedBy(string? option, ReadOnlySpan<char> name) =>
        option is not null
        && (name.SequenceEqual(option) || (Folding.Fold(name) is [_, ..] folded && folded == Folding.Fold(option)));
}
