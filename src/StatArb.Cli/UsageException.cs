namespace StatArb.Cli;

/// <summary>A mistake on the command line. The message names the option and the mend.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>The library's message, with the flag, if there is one, in place of the property.</summary>
    public static string Reword(ArgumentException error, string? property, string? flag)
    {
        var message = error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal);
        if (flag is null)
        {
            return message;
        }

        if (property is not null && message.StartsWith($"{property} ", StringComparison.Ordinal))
        {
            return flag + message[property.Length..];
        }

        return $"{flag}: {message}";
    }
}
