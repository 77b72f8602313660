using System.Runtime.CompilerServices;
using StatArb.Core.Data.Reading.Cells;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// Reads the prices or returns of one source, and decides its decimal mark on the way. The first number that only one
/// mark can spell decides it; ambiguous numbers before that one are put right at the end.
/// </summary>
internal sealed class ValueReader
{
    private const int Undecided = -1;
    private const string DecimalSeparator = nameof(PriceFileOptions.DecimalSeparator),
        MissingValues = nameof(PriceFileOptions.MissingValues);

    private readonly Source _source;
    private readonly bool _negativeIsQuote;
    private readonly double[] _missingNumbers;
    private readonly double _divisor,
        _plainAbove;
    private readonly List<Pending> _pending = [];
    private int _mark;
    private string _evidence = "as was asked";
    private char? _markElsewhere;
    private PriceFileException? _ambiguity;

    /// <param name="source">The source.</param>
    /// <param name="negativeIsQuote">
    /// Whether, as in CRSP's files, a negative price is a bid-ask midpoint and 0 is no price.
    /// </param>
    public ValueReader(Source source, bool negativeIsQuote)
    {
        (_source, _negativeIsQuote) = (source, negativeIsQuote);
        _mark = source.Options.DecimalSeparator ?? Undecided;
        _divisor = source.Unit == ReturnUnit.Percent ? 100 : 1;
        _missingNumbers = new double[source.Options.MissingValues.Count];
        for (var i = 0; i < _missingNumbers.Length; i++)
        {
            _missingNumbers[i] = WrittenNumber.Parse(source.Options.MissingValues[i]).Likely;
        }

        _plainAbove = source.Unit is null ? 0 : -0.99 * _divisor;
    }

    /// <summary>Whether ambiguous numbers are waiting for a clue.</summary>
    public bool NeedsClue => _ambiguity is not null && _mark == Undecided && _markElsewhere is null;

    /// <summary>Lets a cell that holds a value decide the mark, if it can.</summary>
    public void Observe(Row row, int column)
    {
        if (_mark == Undecided && WrittenNumber.Of(row, column).Mark is { } mark && !IsMissing(row[column]))
        {
            Decide(mark, row, column);
        }
    }

    /// <summary>
    /// Looks for a clue in all of a row's cells, volumes included. It counts only if no value gives one.
    /// </summary>
    public void ObserveAll(Row row)
    {
        for (var j = 0; j < row.Count && _mark == Undecided && _markElsewhere is null; j++)
        {
            _markElsewhere = WrittenDate.Parse(row[j], _source.Options.DateFormat).IsCertain
                ? null
                : WrittenNumber.Of(row, j).Mark;
        }
    }

    /// <summary>
    /// The price, or the return as a fraction; NaN where there is none. The series and id say where it will be kept.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Read(Row row, int column, Series series, int id)
    {
        if (row.StoredNumber(column) is { } stored)
        {
            return Check(stored, _divisor, row, column);
        }

        var text = row[column];
        if (text.IsEmpty)
        {
            return double.NaN;
        }

        var value = PlainNumber.Parse(text, _mark);
        return value > _plainAbove && _missingNumbers.Length == 0 ? value / _divisor
            : double.IsNaN(value) ? ReadSpelled(row, column, series, id)
            : Check(value, _divisor, row, column);
    }

    public bool IsMissing(ReadOnlySpan<char> text) =>
        WrittenNumber.IsMissing(text)
        || (_missingNumbers.Length > 0 && _source.Options.MissingValues.Contains(text.ToString()));

    /// <summary>Puts the ambiguous numbers right, or refuses the source where nothing has decided them.</summary>
    public void Finish()
    {
        if (_ambiguity is not null)
        {
            _mark = _mark != Undecided ? _mark : _markElsewhere ?? throw _ambiguity;
            foreach (var pending in _pending.Where(pending => pending.Mark != _mark))
            {
                pending.Series[pending.Id] = Math.Round(pending.Value * 1000);
            }
        }

        if (_mark == ',' && _source.Options.DecimalSeparator is null)
        {
            _source.Note(DataFindingKind.Convention, "Numbers were read with a decimal comma.");
        }
    }

    private void Decide(char mark, Row row, int column) =>
        (_mark, _evidence) = (mark, $"like {Source.Quote(row[column])} on line {row.Line}");

    private double ReadSpelled(Row row, int column, Series series, int id)
    {
        var text = row[column];
        if (IsMissing(text))
        {
            return double.NaN;
        }

        var number = WrittenNumber.Parse(text);
        if (!number.Exists || (number.IsPercent && _source.Unit is null))
        {
            throw number.Exists
                ? _source.Error(
                    row.Line,
                    column,
                    $"{Source.Quote(text)} is not a price. If the file holds returns, read it as returns."
                )
                : _source.Error(
                    row.Line,
                    column,
                    $"{Source.Quote(text)} is not a number or a known mark for a missing value.",
                    MissingValues
                );
        }

        var divisor = number.IsPercent ? 100 : _divisor;
        if (_mark == Undecided && number.IsAmbiguous)
        {
            // No return runs to thousands, and a file that has commas between its cells has no thousands after a lone
            // point.
            var lone = text.Contains(',') ? ',' : '.';
            if (_source.Unit is null && (lone == ',' || _source.Separator != ',' || _markElsewhere == ','))
            {
                return Defer(number, lone, row, column, series, id);
            }

            Decide(lone, row, column);
        }

        Observe(row, column);
        var value = _mark == Undecided ? number.Likely : number.Under((char)_mark);
        return double.IsNaN(value)
            ? throw _source.Error(
                row.Line,
                column,
                $"{Source.Quote(text)} is not a number with a decimal {(_mark == '.' ? "point" : "comma")}, {_evidence}.",
                DecimalSeparator
            )
            : Check(value, divisor, row, column);
    }

    private double Defer(WrittenNumber number, char mark, Row row, int column, Series series, int id)
    {
        var value = Check(number.Likely, 1, row, column);
        if (!double.IsNaN(value))
        {
            _pending.Add(new(series, value, id, mark));
            _ambiguity ??= _source.Error(
                row.Line,
                column,
                $"{Source.Quote(row[column])} is ambiguous: "
                    + $"it could be {Source.Number(value)} or {Source.Number(Math.Round(value * 1000))}, "
                    + "and no number in the file settles the decimal mark.",
                DecimalSeparator
            );
        }

        return value;
    }

    private double Check(double value, double divisor, Row row, int column)
    {
        if (double.IsNaN(value) || Array.IndexOf(_missingNumbers, value) >= 0)
        {
            return double.NaN;
        }

        if (double.IsInfinity(value))
        {
            throw _source.Error(row.Line, column, $"{Source.Quote(row[column])} is not a finite number.");
        }

        if (_source.Unit == ReturnUnit.Percent && value is -99.99 or -999)
        {
            _source.Note(
                DataFindingKind.Convention,
                "-99.99 and -999 were read as missing returns, as in Kenneth French's files."
            );
            return double.NaN;
        }

        if (_source.Unit is not null)
        {
            var hint = divisor == 1 ? " If the returns are in percent, say so." : "";
            return value / divisor >= -1
                ? value / divisor
                : throw _source.Error(
                    row.Line,
                    column,
                    $"the return {Source.Quote(row[column])} is below -100%.{hint}",
                    MissingValues
                );
        }

        if (_source.Request.IsTradedValue)
        {
            return value;
        }

        if (value <= 0 && _negativeIsQuote)
        {
            _source.Note(
                DataFindingKind.Convention,
                "As CRSP defines them, a negative price was read as a bid-ask midpoint, and 0 as no price."
            );
            return value == 0 ? double.NaN : -value;
        }

        var advice =
            value == 0
                ? "If it stands for no price, list it as a missing value."
                : "If the file holds returns, read it as returns.";
        return value > 0
            ? value
            : throw _source.Error(
                row.Line,
                column,
                $"a price must be above 0, but this is {Source.Quote(row[column])}. {advice}",
                MissingValues
            );
    }

    /// <summary>A number such as 1,234, stored for now as if its mark were the decimal one.</summary>
    private readonly record struct Pending(Series Series, double Value, int Id, char Mark);
}
