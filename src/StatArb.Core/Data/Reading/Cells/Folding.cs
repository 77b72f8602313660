namespace StatArb.Core.Data.Reading.Cells;

/// <summary>Reduces a word to the form in which names are compared, in the same way under every culture.</summary>
internal static class Folding
{
    private const string Accented = "àáâãäåąçćčèéêëęěìíîïıİłñńòóôõöøřśšşùúûüůýźżž";
    private const string Bare = "aaaaaaaccceeeeeeiiiiiilnnoooooorsssuuuuuyzzz";

    /// <summary>
    /// Its letters and digits, in lower case, of normal width and without accents: "Adj. Close*" becomes "adjclose".
    /// </summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        var folded = new char[text.Length];
        var length = 0;
        foreach (var c in text)
        {
            if (char.IsLetterOrDigit(c))
            {
                var lower = char.ToLowerInvariant(c is >= '０' and <= 'ｚ' ? (char)(c - '０' + '0') : c);
                folded[length++] =
                    !char.IsAscii(lower) && Accented.IndexOf(lower, StringComparison.Ordinal) is var at and >= 0
                        ? Bare[at]
                        : lower;
            }
        }

        return new(folded, 0, length);
    }
}
