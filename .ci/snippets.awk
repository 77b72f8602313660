# Makes one program of the C# blocks in Markdown files. Each file's blocks run in order, in a scope of their own.
# They find prices.csv, factors.csv, a result, a model and its spreads ready. A block that starts with a type's
# declaration is moved to the end. Blocks under <!-- compiled, not run -->, and those of data.md, which need vendors'
# files, are only compiled.
function emit(line) {
    if (declares) types = types line "\n"
    else statements = statements line "\n"
}

function use(line) {
    if (!(line in used)) print line
    used[line] = 1
}

BEGIN {
    split("Backtesting Data Estimation Models Numerics Portfolios Solvers", layers)
    for (i = 1; i in layers; i++) use("using StatArb.Core." layers[i] ";")
    use("using StatArb.Formats;")
    use("using StatArb.Reporting;")
    use("using static Given;")
    emit("PriceFile.Write(market.Prices, \"prices.csv\");")
    emit("File.WriteAllText(\"prices.csv\", File.ReadAllText(\"prices.csv\").Replace(SimulatedMarket.Benchmark, \"SPY\"));")
    emit("PriceFile.Write(market.FactorReturns, \"factors.csv\");")
    emit("{")
}
FNR == 1 { emit(FILENAME ~ /data.md$/ ? "}\nif (args.Length > 0) {" : "}\n{") }
/^```csharp$/ {
    inside = starts = 1
    skipped = previous == "<!-- compiled, not run -->"
    if (skipped) emit("if (args.Length > 0) {")
    next
}
/^```/ {
    declares = 0
    if (inside && skipped) emit("}")
    inside = 0
    next
}
inside && /^using [A-Z][A-Za-z.]*;/ { use(substr($0, 1, index($0, ";"))); next }
inside && /./ {
    if (starts) declares = /^(\[|((public|internal|sealed|partial) )*(class|record) )/
    starts = 0
    emit("#line " FNR " \"" FILENAME "\"\n" $0)
}
/./ { previous = $0 }
END {
    print statements "}\n" types "static class Given {"
    print "public static SimulatedMarket market = new(new() { Days = 600 });"
    print "public static BacktestResult result = Backtest.Run(market.Prices);"
    print "public static SpreadModel model = new SpreadModelEstimator().Fit(market.Prices.Returns()).Model;"
    print "public static MathNet.Numerics.LinearAlgebra.Vector<double> spreads = model.Theta;\n}"
}
