using System.Runtime.CompilerServices;
using StatArb.Core.Data.Reading.Cells;
using StatArb.Core.Data.Reading.Dates;
using StatArb.Core.Data.Reading.Layout;
using StatArb.Core.Data.Reading.Vendors;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// Reads the numbers of one source, and decides its decimal mark on the way. The first number that only one mark can
/// spell decides it; ambiguous numbers before that one are put right at the end.
/// </summary>
internal sealed class ValueReader(Source source)
{
    private const int Undecided = -1;

    private readonly double[] _missingNumbers = [.. source.Options.MissingValues.Select(NumberIn)];
    private readonly List<Pending> _pending = [];
    private int _mark = source.Options.DecimalSeparator ?? Undecided;
    private string _evidence = "as was asked";
    private char? _markElsewhere;
    private PriceFileException? _ambiguity;
    private string? _firstErrorCell;
    private long _errorCells;

    /// <summary>Whether ambiguous numbers are waiting for a clue.</summary>
    public bool NeedsClue => _ambiguity is not null && _mark == Undecided && _markElsewhere is null;

    /// <summary>Lets a cell that holds a value decide the mark, if it can.</summary>
    public void Observe(Row row, int column)
    {
        if (_mark == Undecided && WrittenNumber.Of(row, column).Mark is { } mark && !source.IsMissing(row[column]))
        {
            Decide(mark, row, column);
        }
    }

    /// <summary>Looks for a clue in all of a row's cells, volumes included. It counts if no value gives one.</summary>
    public void ObserveAll(Row row)
    {
        for (var j = 0; j < row.Count && _mark == Undecided && _markElsewhere is null; j++)
        {
            var isDate = WrittenDate.Parse(row[j], source.Options.DateFormat).IsCertain;
            _markElsewhere = isDate ? null : WrittenNumber.Of(row, j).Mark;
        }
    }

    /// <summary>The value, a return as a fraction; or NaN. The store and id say where it will be kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Read(Row row, ValueColumn column, SparseColumn store, int id)
    {
        var value = row.StoredNumber(column.Index) ?? PlainNumber.Parse(row[column.Index], _mark);
        if (value > 0 && value <= double.MaxValue && column.Field == Field.Price && _missingNumbers.Length == 0)
        {
            return value;
        }

        var mayBeCode = column.IsReturn && column.Vendor is { HasCrspCodes: true } && !(value >= -1);
        if (mayBeCode && Vendor.MissingReturnCode(row[column.Index]) is { } code && !(InPercent(column) && value < 0))
        {
            return MissingReturn(code, column);
        }

        return double.IsNaN(value) ? ReadSpelled(row, column, store, id) : Check(value, InPercent(column), row, column);
    }

    /// <summary>Puts the ambiguous numbers right, or refuses the source where nothing has decided them.</summary>
    public void Finish()
    {
        if (_ambiguity is not null && _mark == Undecided)
        {
            _mark = _markElsewhere ?? throw _ambiguity;
        }

        foreach (var (store, value, id, _) in _pending.Where(pending => pending.Mark != _mark))
        {
            store[id] = store[id] == value ? Math.Round(value * 1000) : store[id];
        }

        if (_mark == ',' && source.Options.DecimalSeparator is null)
        {
            source.Note(DataFindingKind.Convention, "Numbers were read with a decimal comma.");
        }

        if (_errorCells > 0)
        {
            var message =
                $"A spreadsheet's errors were read as missing: {_errorCells}, starting with {_firstErrorCell}.";
            source.Note(DataFindingKind.Skipped, message);
        }
    }

    private static double NumberIn(string text) => WrittenNumber.Parse(text).Likely;

    private bool InPercent(ValueColumn column) =>
        source.Unit is { } unit ? unit == ReturnUnit.Percent : column.Vendor is { ReturnsAreInPercent: true };

    private void Decide(char mark, Row row, int column)
    {
        _mark = mark;
        _evidence = $"like {Source.Quote(row[column])} on line {row.Line}";
    }

    private double MissingReturn(char code, ValueColumn column)
    {
        // A stands for a security that is still active.
        if (column.Field == Field.DelistingReturn && code != 'A')
        {
            source.Note(DataFindingKind.Skipped, "Some delisting returns are coded as unknown. No loss was assumed.");
        }

        return code == 'C' && column.StandsForPrices ? 0 : double.NaN;
    }

    private double ReadSpelled(Row row, ValueColumn column, SparseColumn store, int id)
    {
        var text = row[column.Index];
        if (WrittenNumber.IsSpreadsheetError(text) && _errorCells++ == 0)
        {
            _firstErrorCell = $"{Source.Quote(text)} on line {row.Line}";
        }

        if (source.IsMissing(text))
        {
            return double.NaN;
        }

        var isAmount = column.Field is Field.Volume or Field.TradedValue;
        var number = isAmount ? WrittenNumber.ParseAmount(text) : WrittenNumber.Parse(text);
        if (!number.Exists)
        {
            const string Expected = "a number or a known mark for a missing value";
            throw source.Unreadable(row, column.Index, Expected, Option.MissingValues);
        }

        if (number.IsPercent && !column.IsReturn)
        {
            throw source.Unreadable(row, column.Index, "a price. If the file holds returns, read it as returns");
        }

        if (_mark == Undecided && number.IsAmbiguous)
        {
            // No return runs to thousands, and no thousands follow a lone point where commas separate the cells.
            var lone = text.Contains(',') ? ',' : '.';
            if (!column.IsReturn && (lone == ',' || source.Separator != ',' || _markElsewhere == ','))
            {
                var likely = Check(number.Likely, inPercent: false, row, column);
                if (!double.IsNaN(likely))
                {
                    _pending.Add(new(store, likely, id, lone));
                    var reason = number.ExplainAmbiguity(text);
                    _ambiguity ??= source.Error(row.Line, column.Index, reason, Option.DecimalSeparator);
                }

                return likely;
            }

            Decide(lone, row, column.Index);
        }

        Observe(row, column.Index);
        var value = _mark == Undecided ? number.Likely : number.Under((char)_mark);
        if (double.IsNaN(value))
        {
            var expected = $"a number with a decimal {(_mark == '.' ? "point" : "comma")}, {_evidence}";
            throw source.Unreadable(row, column.Index, expected, Option.DecimalSeparator);
        }

        return Check(value, number.IsPercent || InPercent(column), row, column);
    }

    private double Check(double value, bool inPercent, Row row, ValueColumn column)
    {
        if (double.IsInfinity(value))
        {
            throw source.Unreadable(row, column.Index, "a finite number");
        }

        return column.Field switch
        {
            _ when Array.IndexOf(_missingNumbers, value) >= 0 => double.NaN,
            Field.Return or Field.DelistingReturn => CheckReturn(value, inPercent, row, column.Index),
            Field.Price or Field.SparePrice => value > 0 ? value : NotAboveZero(value, row, column),
            Field.SplitFactor or Field.DividendFactor => value > 0 ? value : double.NaN,
            Field.Volume => value >= 0 ? value : double.NaN,
            _ => value,
        };
    }

    private double CheckReturn(double value, bool inPercent, Row row, int column)
    {
        if (source.Unit == ReturnUnit.Percent && value is -99.99 or -999)
        {
            const string Message = "-99.99 and -999 were read as missing returns, as in Kenneth French's files.";
            source.Note(DataFindingKind.Convention, Message);
            return double.NaN;
        }

        var fraction = inPercent ? value / 100 : value;
        if (fraction < -1)
        {
            var hint = inPercent ? "" : " If the returns are in percent, say so.";
            var reason = $"the return {Source.Quote(row[column])} is below -100%.{hint}";
            throw source.Error(row.Line, column, reason, Option.MissingValues);
        }

        return fraction;
    }

    private double NotAboveZero(double price, Row row, ValueColumn column)
    {
        if (column.Vendor is { HasCrspCodes: true })
        {
            const string Message = "a negative price was read as a bid-ask midpoint, and 0 as no price";
            source.Note(DataFindingKind.Convention, $"As CRSP defines them, {Message}.");
            return price == 0 ? double.NaN : -price;
        }

        const string ForZero = "If it stands for no price, list it as a missing value.";
        var advice = price == 0 ? ForZero : "If the file holds returns, read it as returns.";
        var reason = $"a price must be above 0, but this is {Source.Quote(row[column.Index])}. {advice}";
        throw source.Error(row.Line, column.Index, reason, Option.MissingValues);
    }

    /// <summary>A number such as 1,234, stored for now as if its mark were the decimal one.</summary>
    private readonly record struct Pending(SparseColumn Store, double Value, int Id, char Mark);
}
