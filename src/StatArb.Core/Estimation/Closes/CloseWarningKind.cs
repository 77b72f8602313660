namespace StatArb.Core.Estimation;

/// <summary>What a <see cref="CloseWarning"/> is about.</summary>
public enum CloseWarningKind
{
    /// <summary>A stock's last close is too far from what the factors explain. The stock is suspect.</summary>
    LargeMove,

    /// <summary>A stock's last close looks like a split that the prices are not adjusted for. It is suspect.</summary>
    Split,

    /// <summary>
    /// One of the five closes before the last looks like such a split, and still distorts every signal. The last close
    /// itself is in order, so the stock is not suspect.
    /// </summary>
    EarlierSplit,

    /// <summary>Most of the last closes are the same as those before them.</summary>
    RepeatedCloses,

    /// <summary>More than a tenth of the stocks that had a price in the five rows before have no last close.</summary>
    MissingCloses,

    /// <summary>Rows seem to be missing between the last and the one before it.</summary>
    SkippedDays,
}
