namespace StatArb.Core.Data.Reading.Cells;

/// <summary>Reduces a word to the form in which names are compared, in the same way under every culture.</summary>
internal static class Folding
{
    private const string Accented = "àáâãäåąçćčèéêëęěìíîïıİłñńòóôõöøřśšşùúûüůýźżž";
    private const string Bare = "aaaaaaaccceeeeeeiiiiiilnnoooooorsssuuuuuyzzz";

    /// <summary>Its letters and digits in plain lower case: "Adj. Clôse*" becomes "adjclose".</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        var folded = new char[text.Length];
        var length = 0;
        foreach (var c in text)
        {
            if (char.IsLetterOrDigit(c))
            {
                var lower = char.ToLowerInvariant(c is >= '０' and <= 'ｚ' ? (char)(c - '０' + '0') : c);
                var accent = char.IsAscii(lower) ? -1 : Accented.IndexOf(lower, StringComparison.Ordinal);
                folded[length++] = accent >= 0 ? Bare[accent] : lower;
            }
        }

        return new(folded, 0, length);
    }
}
