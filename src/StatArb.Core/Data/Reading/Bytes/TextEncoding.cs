using System.Text;

namespace StatArb.Core.Data.Reading.Bytes;

/// <summary>Chooses the encoding of a text file.</summary>
internal static class TextEncoding
{
    /// <summary>
    /// By the byte-order mark; or as the user says; or UTF-16 by its zero bytes; or else UTF-8, in which any byte that
    /// is not valid is read as Windows-1252, with a note.
    /// </summary>
    public static Encoding Of(ReadOnlySpan<byte> start, Source source) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            not [0xEF, 0xBB, 0xBF, ..] when source.Options.Encoding is { } given => given,
            _ when MostlyZero(start, 1) && !MostlyZero(start, 0) => Encoding.Unicode,
            _ when MostlyZero(start, 0) && !MostlyZero(start, 1) => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback(source)),
        };

    /// <summary>Whether a name is damaged, or has the run of accents that another script decodes to.</summary>
    public static bool IsGarbled(string name, Source source)
    {
        var run = 0;
        foreach (var c in name)
        {
            run = char.IsAscii(c) ? 0 : run + 1;
            var isDamage = c == '\uFFFD' || (char.IsControl(c) && !char.IsWhiteSpace(c));
            if (isDamage || (run == 3 && source.HasGuessedEncoding))
            {
                return true;
            }
        }

        return false;
    }

    private static bool MostlyZero(ReadOnlySpan<byte> bytes, int parity)
    {
        var zeros = 0;
        for (var i = parity; i < bytes.Length; i += 2)
        {
            zeros += bytes[i] == 0 ? 1 : 0;
        }

        return zeros * 4 > bytes.Length;
    }

    private sealed class WesternFallback(Source source) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(source);

        private sealed class Buffer(Source source) : DecoderFallbackBuffer
        {
            // Asked of the provider itself: registering it would change the whole process.
            private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                source.HasGuessedEncoding = true;
                source.Note(DataFindingKind.Convention, "The text is not UTF-8, and was read as Windows-1252.");
                _text = Western.GetString(bytesUnknown);
                _next = 0;
                return true;
            }

            public override char GetNextChar() => _next < _text.Length ? _text[_next++] : '\0';

            public override bool MovePrevious()
            {
                var moved = _next > 0;
                _next -= moved ? 1 : 0;
                return moved;
            }
        }
    }
}
