namespace StatArb.Cli;

/// <summary>A mistake on the command line. The message names the option and the mend.</summary>
internal sealed class UsageException(string message) : Exception(message);
