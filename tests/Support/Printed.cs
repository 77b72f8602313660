using System.Text.RegularExpressions;

namespace StatArb.Tests.Support;

internal static class Printed
{
    /// <summary>What an object prints, line by line, without the spaces that align its tables.</summary>
    public static string[] Lines(object printed) =>
        [.. $"{printed}".Split(Environment.NewLine).Select(line => Regex.Replace(line.Trim(), " +", " "))];
}
