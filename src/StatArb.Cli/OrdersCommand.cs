using System.CommandLine;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;
using StatArb.Core.Estimation;
using StatArb.Core.Portfolios;

namespace StatArb.Cli;

/// <summary>statarb orders.</summary>
internal static class OrdersCommand
{
    /// <summary>The orders were written, but something on standard error needs a look.</summary>
    private const int NeedsALook = 3;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "orders",
            "Print, as CSV, the orders that take your holdings to the strategy's weights."
        );
        var holdings = new Flag("--holdings", "FILE", "Rows of ticker,shares; negative for a short position.")
        {
            Required = true,
        };
        var cash = new Flag("--cash", "X", "The account's cash, with the proceeds of short sales.") { Required = true };
        var lot = new Flag("--lot", "N", "Orders are multiples of this many shares; 0 for fractions. [default: 1]");
        var minOrder = new Flag("--min-order", "X", "Drop orders that are worth less than this. [default: 0]");
        var accept = new Flag("--accept", "LIST|all", "Tickers whose last close looks wrong but is real.");
        var holidays = new Flag("--holidays", "DATES", "Days on which the market was shut, and no row is missing.");
        foreach (var flag in new[] { holdings, cash, lot, minOrder, accept, holidays })
        {
            command.Options.Add(flag);
        }

        var flags = new BacktestFlags(command);
        _ = new OutputFlags(command, hidden: true);
        command.SetAction(parsed =>
        {
            var sizes = new OrderOptions
            {
                Lot = lot.One<double>(parsed) ?? 1,
                MinOrder = minOrder.One<double>(parsed) ?? 0,
            };

            // ALL in capitals is a ticker.
            var accepted = accept.List<string>(parsed) ?? [];
            var checks = new CloseCheckOptions
            {
                AcceptAll = accepted is ["all"],
                Accept = accepted is ["all"] ? [] : accepted,
                Holidays = holidays.List<DateOnly>(parsed) ?? [],
            };
            var shares = SideFile.ReadHoldings(parsed.GetRequiredValue(holdings), InputOptions.AnyFormat);
            var account = new Holdings(shares, cash.One<double>(parsed)!.Value);
            var job = flags.Read(parsed, terminal.Cancellation);
            var prices =
                job.Table as PriceTable
                ?? throw new UsageException(
                    "Orders are sized by prices, so neither --returns nor --paper can be used."
                );

            var orders = Orders.For(prices, account, job.Options, sizes, checks, terminal.Cancellation);
            orders.WriteCsv(terminal.Output);
            terminal.Error.WriteLine(orders);
            if (orders.CloseWarnings.Any(warning => warning.Ticker is not null))
            {
                terminal.Error.WriteLine("--accept TICKER clears a move that is real.");
            }

            if (account.Shares.Count == 0)
            {
                terminal.Error.WriteLine("The holdings are empty, so these orders open a whole book. Is that right?");
            }

            job.RemindOfAnchor(terminal);
            return orders.Warnings.Count > 0 ? NeedsALook : 0;
        });
        return command;
    }
}
