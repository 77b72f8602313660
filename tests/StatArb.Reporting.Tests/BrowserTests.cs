using System.Collections.Concurrent;
using PuppeteerSharp;
using StatArb.Core.Backtesting;
using StatArb.Core.Data;

namespace StatArb.Reporting.Tests;

/// <summary>Opens reports in a real browser.</summary>
public sealed class BrowserTests
{
    private const string Hostile = "</script><b>",
        Odd = "<a href='x'>&amp;%{y}\"<!--";
    private const int Desktop = 1360,
        Phone = 360;

    // The headings of the charts on show that have no line, bar, point, square or dash.
    private const string Undrawn = """
        [...document.querySelectorAll('.chart')]
          .filter(chart => !chart.closest('[hidden]'))
          .filter(chart => !(chart.clientHeight > 100 && chart.querySelector('.js-line[d], .point, .annotation text')))
          .map(chart => chart.closest('article').querySelector('h3').textContent)
        """;

    private IBrowser? _browser;

    [OneTimeSetUp]
    public async Task Launch()
    {
        if (Chromium.Executable is null)
        {
            Assert.Ignore("Needs Chromium or Chrome on PATH.");
        }

        _browser = await Chromium.LaunchAsync();
    }

    [OneTimeTearDown]
    public void Quit() => _browser?.Dispose();

    [Test]
    public Task A_basket_is_drawn_in_two_panels()
    {
        IStrategy[] both = [BasketStrategy.Of(["A", "B"]), BasketStrategy.BestPairs(1)];
        var result = Backtest.Run(Samples.Pair, new() { Train = 100, Strategies = both });

        return Open(
            path => HtmlReport.Write(result, path),
            Phone,
            async page =>
            {
                Assert.That(await Texts(page, ".Basket .xy2 .trace"), Has.Length.EqualTo(4), "two legs in each");
                Assert.That(await Texts(page, ".Basket .y2title"), Is.EqualTo(["weight", "weight"]));
            }
        );
    }

    [Test]
    public Task A_backtest_draws_every_chart_and_shows_hostile_names_as_text()
    {
        var market = Samples.Market;
        var tickers = market.Tickers.Select((ticker, j) => ticker == Samples.Options.Benchmark ? Hostile : Hostile + j);
        var table = new ReturnTable(market.Dates, tickers, market.ToMatrix());
        var stock = table.Tickers.First(ticker => ticker != Hostile);
        IStrategy[] seven =
        [
            Samples.Holding(Odd, (stock, 1)),
            .. Strategy.Paper,
            new SScoreStrategy(),
            Samples.Holding("ruinous", (stock, 60)),
        ];
        var result = Backtest.Run(table, Samples.Options with { Benchmark = Hostile, Strategies = seven });

        return Open(
            path => HtmlReport.Write(result, path),
            Desktop,
            async page =>
            {
                Assert.That(
                    await Texts(page, ".chart.js-plotly-plot"),
                    Has.Length.EqualTo(11 + 4),
                    "eleven charts and four spreads"
                );
                Assert.That(await Texts(page, "thead th"), Does.Contain(Hostile).And.Contain(Odd));
                Assert.That(await Texts(page, ".legend button"), Does.Contain(Hostile).And.Contain(Odd));
                Assert.That(await Texts(page, ".Ranking .ytick text"), Does.Contain(stock + " "));
                Assert.That(await Texts(page, "figcaption strong"), Is.Not.Empty.And.All.StartsWith(Hostile));

                await page.HoverAsync(".Wealth .nsewdrag");
                await page.WaitForSelectorAsync(".hoverlayer .legendtext");
                Assert.That(
                    await Texts(page, ".hoverlayer .legendtext"),
                    Has.One.StartsWith(Hostile + " : ").And.One.StartsWith(Odd + " : ")
                );
                Assert.That(await Texts(page, "main b, main a"), Is.Empty);

                var lines = (await Texts(page, "[data-chart='0'] .scatterlayer .trace")).Length;
                await page.ClickAsync(".legend button");
                Assert.That(await Texts(page, "[data-chart='0'] .scatterlayer .trace"), Has.Length.EqualTo(lines - 1));
            }
        );
    }

    [Test]
    public Task A_sweep_fits_a_phone_and_its_menus_keep_in_step()
    {
        var options = Samples.Options with
        {
            Strategies = [Strategy.Paper[1], Samples.Holding(Hostile, (Samples.Market.Tickers[1], 60))],
        };
        var grid = new SweepGrid
        {
            Train = [90, 110],
            Test = [60, 80],
            Gamma = [-70, -100],
            Factors = [1, 2],
            MaxStocks = [3, 4],
        };
        var result = Sweep.Run(Samples.Market, options, grid);

        return Open(
            path => HtmlReport.Write(result, path),
            Phone,
            async page =>
            {
                const string Last = "γ -100, 2 factors, 4 stocks";
                await page.SelectAsync("select[name=Settings]", Last);
                await page.SelectAsync("select[name=Statistic]", "Volatility");
                await page.WaitForSelectorAsync("html[data-drawn]");

                var cell = result.Cells.First(cell => cell.ToString() == $"90/60, {Last}");
                var squares = await page.EvaluateExpressionAsync<double[]>(
                    "document.querySelector('.RiskHeat.js-plotly-plot').data[0].marker.color"
                );
                Assert.That(squares[0], Is.EqualTo(cell.Curves[0].Performance.Volatility).Within(1e-6));
                Assert.That(await Texts(page, ".RiskHeat .bartext"), Has.Exactly(4).Matches(@"^[\d.]+%$"));
                Assert.That(
                    await Texts(page, ".RiskHeat .annotation"),
                    Has.Exactly(4).EqualTo("–"),
                    "the second strategy is ruined in every cell"
                );
                Assert.That(await Texts(page, "figcaption strong"), Does.Contain(Hostile));
            }
        );
    }

    [Test]
    public Task One_day_of_one_strategy_without_a_benchmark_still_draws()
    {
        var result = Samples.Run(
            Samples.Table(new(2020, 1, 1), ("0700", [0.01, 0.02])),
            Samples.Holding(new('x', 80), ("0700", 1))
        );

        return Open(
            path => HtmlReport.Write(result, path),
            Phone,
            async page => Assert.That(await Texts(page, ".Ranking .ytick text"), Is.EqualTo(new[] { "0700 " }))
        );
    }

    [Test]
    public Task A_ruined_square_of_a_heat_map_shows_a_dash_and_no_number()
    {
        // Only the cell with the shorter training trades the crash.
        var table = Samples.Table(new(2020, 1, 1), ("A", [0, -0.3, 0.1, 0.2]));
        var options = new BacktestOptions { Rate = 0, Strategies = [Samples.Holding("bold", ("A", 4))] };
        var result = Sweep.Run(table, options, new() { Train = [1, 2], Test = [9] });

        return Open(
            path => HtmlReport.Write(result, path),
            Desktop,
            async page =>
                Assert.That(
                    (await Texts(page, ".Heat .bartext, .Heat .annotation text")).Where(label => label != ""),
                    Is.EquivalentTo(new[] { "33.67", "–" }),
                    "returns of 40% and 80% have a Sharpe ratio of 0.6/√0.08 × √252"
                )
        );
    }

    private static Task<string[]> Texts(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)",
            selector
        );

    /// <summary>
    /// Runs a test's own checks, and those that every report must pass, also with the last option of each menu.
    /// </summary>
    private async Task Open(Action<string> write, int width, Func<IPage, Task> check)
    {
        using var folder = new TempFolder();
        write(folder["report.html"]);
        var address = new Uri(folder["report.html"]).AbsoluteUri;
        var (messages, requests) = (new ConcurrentQueue<string>(), new ConcurrentQueue<string>());
        await using var page = await _browser!.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = 120_000;
        page.Console += (_, e) => messages.Enqueue(e.Message.Text);
        page.PageError += (_, e) => messages.Enqueue(e.Message);
        page.Request += (_, e) => requests.Enqueue(e.Request.Url);
        await page.EvaluateExpressionOnNewDocumentAsync(
            "addEventListener('securitypolicyviolation', e => console.error('Blocked ' + e.blockedURI))"
        );
        await page.SetViewportAsync(new() { Width = width, Height = 900 });

        await page.GoToAsync(address);
        await page.WaitForSelectorAsync("html[data-drawn]");
        Assert.That(await page.EvaluateExpressionAsync<string[]>(Undrawn), Is.Empty);
        await check(page);

        await page.EvaluateExpressionAsync(
            """
            for (const menu of document.querySelectorAll('select')) {
              menu.selectedIndex = menu.length - 1;
              menu.dispatchEvent(new Event('change', { bubbles: true }));
            }
            """
        );
        await page.WaitForSelectorAsync("html[data-drawn]");
        Assert.That(await page.EvaluateExpressionAsync<string[]>(Undrawn), Is.Empty);
        Assert.That(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), Is.EqualTo(width));
        Assert.That(messages, Is.Empty);
        Assert.That(
            requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)),
            Is.EqualTo(new[] { address })
        );
    }
}
