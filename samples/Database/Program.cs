// Prices from a SQLite database and from a DataFrame, and results back into each.
using Microsoft.Data.Analysis;
using Microsoft.Data.Sqlite;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Models;

// A simulated market stands in for your data.
var simulated = new SimulatedMarket(new() { Stocks = 40, Days = 500 }).Prices;
DatedValue[] closes = [.. simulated.ToRecords()];
var options = new BacktestOptions { Benchmark = SimulatedMarket.Benchmark, Costs = Costs.BasisPoints(1) };

using var database = new SqliteConnection("Data Source=:memory:");
database.Open();
Execute("create table closes (date text, ticker text, close real)");
Insert("closes", closes.Select(close => new object?[] { close.Date, close.Ticker, close.Value }));

// From a query. Its columns are recognised as a file's are, and its rows may come in any order.
using var query = new SqliteCommand("select ticker, date, close from closes order by close", database);
using var rows = query.ExecuteReader();
var result = Backtest.Run(PriceTable.FromReader(rows), options);

// Back into the database.
Execute("create table days (strategy text, date text, wealth real)");
Insert("days", result.ToDayRecords().Select(day => new object?[] { day.Strategy, day.Date, day.Wealth }));
var finalWealth = Execute("select wealth from days where strategy = 'neutral-optimal' order by date desc limit 1");
Console.WriteLine($"From SQLite, neutral-optimal ends with {finalWealth:0.000000}");

// From a DataFrame.
var frame = new DataFrame(
    new DateTimeDataFrameColumn("date", closes.Select(close => close.Date.ToDateTime(TimeOnly.MinValue))),
    new StringDataFrameColumn("ticker", closes.Select(close => close.Ticker)),
    new DoubleDataFrameColumn("close", closes.Select(close => close.Value))
);
var records = frame.Rows.Select(row => new DatedValue(
    DateOnly.FromDateTime((DateTime)row["date"]),
    (string)row["ticker"],
    (double?)row["close"]
));
var again = Backtest.Run(PriceTable.FromRecords(records), options);
Console.WriteLine($"From a DataFrame, it ends with {again["neutral-optimal"].Curve.Wealth[^1]:0.000000}");

// Back into a DataFrame.
PositionRecord[] positions = [.. again.ToPositionRecords().Where(row => row.Strategy == "neutral-optimal")];
var traded = new DataFrame(
    new StringDataFrameColumn("ticker", positions.Select(position => position.Ticker)),
    new DoubleDataFrameColumn("traded", positions.Select(position => Math.Abs(position.Trade)))
);
Console.WriteLine("Its most traded stocks, in multiples of wealth:");
Console.WriteLine(traded.GroupBy("ticker").Sum("traded").OrderByDescending("traded").Head(3));

object? Execute(string sql)
{
    using var command = new SqliteCommand(sql, database);
    return command.ExecuteScalar();
}

void Insert(string table, IEnumerable<object?[]> threeColumns)
{
    using var transaction = database.BeginTransaction();
    using var insert = new SqliteCommand($"insert into {table} values ($0, $1, $2)", database, transaction);
    foreach (var row in threeColumns)
    {
        insert.Parameters.Clear();
        insert.Parameters.AddRange(row.Select((value, i) => new SqliteParameter($"${i}", value ?? DBNull.Value)));
        insert.ExecuteNonQuery();
    }

    transaction.Commit();
}
