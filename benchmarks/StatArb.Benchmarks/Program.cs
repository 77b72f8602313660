using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Running;
using StatArb.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["suite", .. var rest])
{
    BenchmarkSwitcher.FromAssembly(typeof(Inputs).Assembly).Run(rest.Length == 0 ? ["--filter", "*"] : rest);
    return 0;
}

if (args is [Scaling.ChildCommand, .. var job])
{
    Scaling.RunChild(job);
    return 0;
}

var comparisons = ComparisonAttribute.FindAll();
var prices = new Option<string>("--prices")
{
    Description = "A wide CSV of prices. The default is a simulated market of the paper's size.",
};
var benchmark = new Option<string>("--benchmark")
{
    Description = "Its market index.",
    DefaultValueFactory = _ => "SPY",
};
var baseline = new Option<string>("--baseline")
{
    Description = "The StatArb.Cli.dll of release 1.0.0. The default is to build it from this repository's history.",
};
var tool = new Option<string>("--tool")
{
    Description = "The StatArb.Cli.dll to time. The default is to precompile this repository's.",
};
var python = new Option<string>("--python")
{
    Description = "A Python with SciPy, pandas, scikit-learn and statsmodels.",
    DefaultValueFactory = _ => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python",
};
var only = new Option<string[]>("--only")
{
    Description = "Run just these comparisons. The default is those of docs/performance.md.",
    AllowMultipleArgumentsPerToken = true,
}.AcceptOnlyFromAmong([.. comparisons.Select(comparison => comparison.Mark.Name)]);
var root = new RootCommand(
    "Times the library beside its peers and prints Markdown tables. 'suite' runs the BenchmarkDotNet suite instead."
)
{
    prices,
    benchmark,
    baseline,
    tool,
    python,
    only,
};
root.SetAction(parsed =>
{
    using var bench = new Bench(
        parsed.GetValue(prices),
        parsed.GetRequiredValue(benchmark),
        parsed.GetRequiredValue(python)
    )
    {
        Baseline = parsed.GetValue(baseline),
        Tool = parsed.GetValue(tool),
    };
    Console.WriteLine(
        $"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} processors, "
            + $"AVX-512 {Vector512.IsHardwareAccelerated}. Times are the best of several."
    );
    var wanted = parsed.GetValue(only) ?? [];
    foreach (var (mark, run) in comparisons)
    {
        if (wanted.Length == 0 ? mark.IsDefault : wanted.Contains(mark.Name))
        {
            run(bench);
        }
    }
});
return Math.Max(root.Parse(args).Invoke(), Environment.ExitCode);
