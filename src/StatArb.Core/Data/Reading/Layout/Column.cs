using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading.Layout;

/// <summary>A column's name, and what its cells in the sample look like.</summary>
internal sealed class Column
{
    private readonly List<Row> _sample;
    private readonly int _numbers,
        _fractions,
        _dates,
        _times,
        _words,
        _others;

    public Column(int index, string name, List<Row> sample, PriceFileOptions options)
    {
        (Index, Name, Term, _sample) = (index, name, Vocabulary.Of(name), sample);
        foreach (var row in sample)
        {
            var text = row[index];
            var plain = PlainNumber.Parse(text, '.');
            if (!double.IsNaN(plain) && !IsDateInDigits(text, options))
            {
                _numbers++;
                _fractions += double.IsInteger(plain) ? 0 : 1;
            }
            else if (WrittenNumber.IsMissing(text) || options.MissingValues.Contains(text.ToString()))
            {
                continue;
            }
            else if (WrittenNumber.Of(row, index) is { Exists: true } number && !IsDateInDigits(text, options))
            {
                _numbers++;
                _fractions += double.IsInteger(number.Likely) ? 0 : 1;
            }
            else if (WrittenDate.Parse(text, options.DateFormat).Exists)
            {
                _dates++;
            }
            else if (DateWords.IsTime($" {text}"))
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

    public bool HasFractions => _fractions > 0;

    public bool IsEmpty => _numbers + _dates + _times + _words + _others == 0;

    public bool HoldsDates => _dates > _numbers + _times + _words + _others;

    /// <summary>Whether it is mostly text that could be tickers.</summary>
    public bool HoldsText => _words + _others > _numbers + _dates + _times;

    /// <summary>
    /// Whether it has only words, dates or times: nothing that could be a number in an unknown spelling.
    /// </summary>
    public bool HoldsNoValues => !IsEmpty && _numbers + _others == 0;

    /// <summary>The text of its cells.</summary>
    public IEnumerable<string> Texts => _sample.Select(row => row.Text(Index));

    /// <summary>Whether most cells equal the one above, as tickers do in a table sorted by them.</summary>
    public bool ComesInRuns =>
        Texts.Zip(Texts.Skip(1), (above, below) => above != below).Count(changes => changes) * 2 < _sample.Count;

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

    /// <summary>A number such as 20200114 is a date only under a name for dates.</summary>
    private bool IsDateInDigits(ReadOnlySpan<char> text, PriceFileOptions options) =>
        Term.Role == Role.Date && Name.Length > 3 && WrittenDate.Parse(text, options.DateFormat).Exists;
}
