using System.Text.RegularExpressions;

namespace StatArb.Core.Tests;

public class LayerTests
{
    private static readonly string[] Layers =
    [
        "Numerics",
        "Data",
        "Models",
        "Estimation",
        "Solvers",
        "Portfolios",
        "Backtesting",
    ];

    [TestCaseSource(nameof(Layers))]
    public void A_layer_names_none_that_comes_after_it(string layer)
    {
        var files = Directory.GetFiles(
            Paths.InRepository($"src/StatArb.Core/{layer}"),
            "*.cs",
            SearchOption.AllDirectories
        );
        Assert.That(files, Is.Not.Empty);
        var laterLayers = Layers.SkipWhile(name => name != layer).Skip(1).ToDictionary(name => name, NamesIn);
        foreach (var file in files)
        {
            // A type of another namespace cannot be used without "Layer." or "StatArb.Core.Layer" somewhere in the
            // file.
            var code = Regex.Replace(File.ReadAllText(file), "//.*", "");
            Assert.That(code, Does.Contain($"namespace StatArb.Core.{layer}").And.Not.Contain("global using"), file);
            foreach (var (later, names) in laterLayers)
            {
                Assert.That(code, Does.Not.Match($@"\bCore\.{later}\b|(?<![\w.]){later}\.({names})\b"), file);
            }
        }
    }

    [Test]
    public void Every_public_type_is_in_a_layers_own_namespace() =>
        Assert.That(
            typeof(Core.Data.PriceTable).Assembly.ExportedTypes.Select(type => type.Namespace).Distinct(),
            Is.EquivalentTo(Layers.Select(layer => $"StatArb.Core.{layer}"))
        );

    /// <summary>
    /// A layer's types and inner namespaces, as a pattern. A property may share the layer's own name.
    /// </summary>
    private static string NamesIn(string layer)
    {
        var names = typeof(Core.Data.PriceTable)
            .Assembly.GetTypes()
            .Select(type => Regex.Match(type.FullName!, $@"^StatArb\.Core\.{layer}\.(\w+)"))
            .Where(match => match.Success)
            .Select(match => match.Groups[1].Value);
        return string.Join('|', names.Distinct());
    }
}
