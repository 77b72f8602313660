using System.Runtime.CompilerServices;

namespace StatArb.Core.Data.Reading;

/// <summary>
/// The values of one ticker by row id, in blocks that are allocated when first written, so that nothing is ever copied
/// to grow.
/// </summary>
internal sealed class Series(string ticker)
{
    public const int BlockSize = 256;

    private double[]?[] _blocks = [];

    public string Ticker { get; set; } = ticker;

    /// <summary>The value in a row; NaN where there is none.</summary>
    public ref double this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref (Block((int)((uint)row / BlockSize)) ?? Allocate(row / BlockSize))[(uint)row % BlockSize];
    }

    /// <summary>
    /// The rows from <paramref name="index"/> × <see cref="BlockSize"/> on, or null where none was written.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[]? Block(int index) => (uint)index < (uint)_blocks.Length ? _blocks[index] : null;

    private double[] Allocate(int index)
    {
        if (index >= _blocks.Length)
        {
            Array.Resize(ref _blocks, (2 * index) + 1);
        }

        var block = _blocks[index] = new double[BlockSize];
        Array.Fill(block, double.NaN);
        return block;
    }
}
