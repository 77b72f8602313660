namespace StatArb.Cli.Tests;

/// <summary>One run of the tool, inside the test's process.</summary>
internal sealed record Run(int Code, string Output, string Error)
{
    public static Run Of(params string[] args) => Of(args, CancellationToken.None);

    public static Run Of(string[] args, CancellationToken cancellation)
    {
        using StringWriter output = new(),
            error = new();
        return new(
            Tool.Run(args, new(output, error, ShowsProgress: false, cancellation)),
            output.ToString(),
            error.ToString()
        );
    }
}
