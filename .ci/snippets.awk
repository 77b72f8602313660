# Makes one program of the C# blocks in Markdown files. Each file's blocks run in order, in a scope of their own.
# They find prices.csv, factors.csv, a result, a model and its spreads ready. Those that need vendors' files are only compiled.
BEGIN {
    split("Core.Backtesting Core.Data Core.Estimation Core.Models Core.Numerics Core.Solvers Formats Reporting", spaces)
    for (i = 1; i in spaces; i++) print "using StatArb." spaces[i] ";"
    print "using static Given;"
    print "PriceFile.Write(market.Prices, \"prices.csv\");"
    print "File.WriteAllText(\"prices.csv\", File.ReadAllText(\"prices.csv\").Replace(SimulatedMarket.Benchmark, \"SPY\"));"
    print "PriceFile.Write(market.FactorReturns, \"factors.csv\");"
    print "{"
}
FNR == 1 { print (FILENAME ~ /data.md$/ ? "}\nif (File.Exists(\"prices.xlsx\")) {" : "}\n{") }
/^```/ { inside = /^```csharp$/; if (inside) print "#line " FNR + 1 " \"" FILENAME "\""; next }
inside { print (/^using [A-Z][A-Za-z.]*;/ ? "" : $0) }
END {
    print "}\nstatic class Given {"
    print "public static SimulatedMarket market = new(new() { Days = 600 });"
    print "public static BacktestResult result = Backtest.Run(market.Prices);"
    print "public static SpreadModel model = new SpreadModelEstimator().Fit(market.Prices.Returns()).Model;"
    print "public static MathNet.Numerics.LinearAlgebra.Vector<double> spreads = model.Theta;\n}"
}
