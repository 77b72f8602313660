# Makes one program of the C# blocks in Markdown files. Each file's blocks run in order, in a scope of their own.
# They find prices.csv, factors.csv, and a model with its spreads, ready. Those that need vendors' files are only compiled.
BEGIN {
    split("Core.Backtesting Core.Data Core.Estimation Core.Models Core.Numerics Core.Solvers Formats Reporting", spaces)
    for (i = 1; i in spaces; i++) print "using StatArb." spaces[i] ";"
    print "var simulated = new SimulatedMarket(new() { Days = 600 });"
    print "PriceFile.Write(simulated.Prices, \"prices.csv\");"
    print "File.WriteAllText(\"prices.csv\", File.ReadAllText(\"prices.csv\").Replace(SimulatedMarket.Benchmark, \"SPY\"));"
    print "PriceFile.Write(simulated.FactorReturns, \"factors.csv\");"
    print "var model = new SpreadModelEstimator().Fit(simulated.Prices.Returns()).Model;"
    print "var spreads = model.Theta;"
    print "{"
}
FNR == 1 { print FILENAME ~ /data.md$/ ? "}\nif (File.Exists(\"prices.xlsx\")) {" : "}\n{" }
/^```/ { inside = /^```csharp$/; if (inside) print "#line " FNR + 1 " \"" FILENAME "\""; next }
inside { print /^using [A-Z][A-Za-z.]*;$/ ? "" : $0 }
END { print "}" }
