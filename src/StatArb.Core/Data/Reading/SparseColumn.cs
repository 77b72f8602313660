using System.Runtime.CompilerServices;

namespace StatArb.Core.Data.Reading;

/// <summary>Values by row id, in blocks that are allocated when first written and never copied.</summary>
internal sealed class SparseColumn
{
    public const int BlockSize = 256;

    private double[]?[] _blocks = [];

    public bool HasValues => _blocks.Length > 0;

    /// <summary>How many values repeated the one that their row had.</summary>
    public long Repeats { get; set; }

    /// <summary>The time of each value, where the latest of a day counts.</summary>
    public SparseColumn? Times { get; private set; }

    /// <summary>The value in a row; NaN where there is none.</summary>
    public double this[int row]
    {
        get => Block(row / BlockSize)?[row % BlockSize] ?? double.NaN;
        set => (Block(row / BlockSize) ?? Allocate(row / BlockSize))[row % BlockSize] = value;
    }

    /// <summary>A block of <see cref="BlockSize"/> rows; null where none of them was written.</summary>
    public double[]? Block(int index) => (uint)index < (uint)_blocks.Length ? _blocks[index] : null;

    /// <summary>Keeps a value, unless its row has another. Of values with times, the latest is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int row, double value, double? time)
    {
        ref var kept = ref (Block(row / BlockSize) ?? Allocate(row / BlockSize))[(uint)row % BlockSize];
        if (time is { } now && (Times ??= new())[row] != now)
        {
            if (!(now < Times[row]))
            {
                Times[row] = now;
                kept = value;
            }

            return true;
        }

        if (double.IsNaN(kept))
        {
            kept = value;
            return true;
        }

        Repeats++;
        return kept == value;
    }

    private double[] Allocate(int index)
    {
        if (index >= _blocks.Length)
        {
            Array.Resize(ref _blocks, (2 * index) + 1);
        }

        var block = new double[BlockSize];
        Array.Fill(block, double.NaN);
        _blocks[index] = block;
        return block;
    }
}
