namespace StatArb.Benchmarks;

/// <summary>Prints a Markdown table, a row at a time.</summary>
internal static class Table
{
    /// <summary>Starts a table. Without columns it is one for <see cref="Compare"/>.</summary>
    public static void Start(string title, params string[] columns)
    {
        if (columns.Length == 0)
        {
            columns = ["work", "time", "against", "its time", "ratio"];
        }

        Console.WriteLine($"\n### {title}\n");
        Row(columns);
        Console.WriteLine($"|{string.Concat(columns.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>
    /// Prints two times and their ratio. Where the answers differ by more than the relative tolerance, the row says so
    /// in place of the ratio, and the program fails.
    /// </summary>
    public static void Compare(string work, Timing ours, string peerName, Timing peer, double tolerance = 1e-6)
    {
        var agree =
            ours.Answer.Length > 0
            && ours.Answer.Length == peer.Answer.Length
            && ours.Answer.Zip(peer.Answer, (x, y) => Math.Abs(x - y) <= tolerance * Math.Abs(y)).All(close => close);
        var ratio = agree
            ? Ratio(peer.Seconds / ours.Seconds)
            : Wrong($"[{string.Join(", ", ours.Answer)}] against [{string.Join(", ", peer.Answer)}]");
        Row(work, Clock.Show(ours.Seconds), peerName, Clock.Show(peer.Seconds), ratio);
    }

    public static string Ratio(double ratio) => ratio >= 20 ? $"{ratio:0}" : $"{ratio:0.0#}";

    /// <summary>The cell for a row whose answer failed its check. The program will exit with an error.</summary>
    public static string Wrong(string what)
    {
        Environment.ExitCode = 1;
        return $"WRONG ANSWER: {what}";
    }
}
