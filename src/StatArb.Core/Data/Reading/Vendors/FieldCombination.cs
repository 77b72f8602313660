namespace StatArb.Core.Data.Reading.Vendors;

/// <summary>Makes the table's one value a day from a security's fields, once all files have been joined.</summary>
internal static class FieldCombination
{
    /// <summary>What a total loss leaves of a price, which must stay above 0.</summary>
    private const double Remnant = 1e-6;

    /// <param name="series">The fields.</param>
    /// <param name="rows">The row ids in order of date.</param>
    /// <param name="quantity">What the table holds.</param>
    public static SparseColumn Of(Series series, int[] rows, Quantity quantity)
    {
        Field[] adjustments = [Field.Return, Field.DelistingReturn, Field.SplitFactor, Field.DividendFactor];
        return quantity switch
        {
            Quantity.Prices => Array.Exists(adjustments, series.Has) ? Adjusted(series, rows) : series[Field.Price],
            Quantity.Returns => Fill(series[Field.Return], rows, row => WithDelisting(series, row)),
            _ => Fill(series[Field.TradedValue], rows, row => series[Field.Price][row] * series[Field.Volume][row]),
        };
    }

    private static SparseColumn Fill(SparseColumn column, int[] rows, Func<int, double> value)
    {
        foreach (var row in rows.Where(row => !double.IsNaN(value(row))))
        {
            column[row] = value(row);
        }

        return column;
    }

    private static double WithDelisting(Series series, int row)
    {
        var trading = double.IsNaN(series[Field.Return][row]) ? 0 : series[Field.Return][row];
        var delisting = series[Field.DelistingReturn][row];
        return trading + delisting + (trading * delisting);
    }

    /// <summary>
    /// Compounds the total returns; on a day without one, the change of the price and of its factors. Like an adjusted
    /// close, the result meets the latest price.
    /// </summary>
    private static SparseColumn Adjusted(Series series, int[] rows)
    {
        static double Or(double value, double otherwise) => double.IsNaN(value) ? otherwise : value;
        var levels = new SparseColumn();
        var level = double.NaN;
        var lastPrice = double.NaN;
        var lastSplit = double.NaN;
        var lastDividend = double.NaN;
        var anchor = (Level: 1.0, Price: 1.0);
        foreach (var row in rows)
        {
            var price = series[Field.Price][row];
            var growth = 1 + series[Field.Return][row];
            if (!double.IsNaN(price) || !double.IsNaN(growth))
            {
                var split = Or(series[Field.SplitFactor][row], lastSplit);
                var dividend = Or(series[Field.DividendFactor][row], lastDividend);
                var byFactors = Or(price / lastPrice, 1) * Or(lastSplit / split, 1) * Or(dividend / lastDividend, 1);
                level = Or(level * Math.Max(Remnant, Or(growth, byFactors)), 1);
                levels[row] = level;
                anchor = double.IsNaN(price) ? anchor : (level, price);
                lastPrice = Or(price, lastPrice * growth);
                lastSplit = split;
                lastDividend = dividend;
            }

            var delisted = level * Math.Max(Remnant, 1 + series[Field.DelistingReturn][row]);
            if (!double.IsNaN(delisted))
            {
                level = delisted;
                levels[row] = level;
            }
        }

        return Fill(new(), rows, row => levels[row] / anchor.Level * anchor.Price);
    }
}
