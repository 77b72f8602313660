using System.CommandLine;
using System.Globalization;
using BenchmarkDotNet.Running;
using StatArb.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["suite", .. var rest])
{
    BenchmarkSwitcher.FromAssembly(typeof(Inputs).Assembly).Run(rest.Length == 0 ? ["--filter", "*"] : rest);
    return 0;
}

if (args is ["scale-one", var table])
{
    Scaling.RunOne(table);
    return 0;
}

var prices = new Option<string>("--prices")
{
    Description = "A wide CSV of prices. The default is a simulated market of the paper's size.",
};
var benchmark = new Option<string>("--benchmark")
{
    Description = "Its market index.",
    DefaultValueFactory = _ => "SPY",
};
var reference = new Option<string>("--reference")
{
    Description = "A NumPy backtest to use in place of numpy_backtest.py.",
};
var python = new Option<string>("--python")
{
    Description = "A Python with SciPy, pandas, scikit-learn and statsmodels.",
    DefaultValueFactory = _ => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python",
};
var only = new Option<string[]>("--only")
{
    Description = "Run just these parts.",
    AllowMultipleArgumentsPerToken = true,
}.AcceptOnlyFromAmong(Comparison.Parts);
var root = new RootCommand(
    "Times the library beside its peers and prints the ratios. 'suite' runs the BenchmarkDotNet suite instead."
)
{
    prices,
    benchmark,
    reference,
    python,
    only,
};
root.SetAction(parsed =>
{
    using var peers = new Peers(parsed.GetRequiredValue(python), parsed.GetValue(reference));
    new Comparison(peers, parsed.GetValue(prices), parsed.GetRequiredValue(benchmark)).Run(
        parsed.GetValue(only) is [_, ..] parts ? parts : Comparison.Parts
    );
});
return Math.Max(root.Parse(args).Invoke(), Environment.ExitCode);
