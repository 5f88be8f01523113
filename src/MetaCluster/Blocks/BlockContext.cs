using MetaCluster.Fields;
using MetaCluster.Lattices;
using MetaCluster.Sheets;

namespace MetaCluster.Blocks;

/// <summary>A block's nodes at one level of refinement, and the vectors on them.</summary>
internal sealed class BlockContext(Problem problem, Discretisation level, int index)
{
    public int Index { get; } = index;

    public Sheet Sheet { get; } = new(problem);

    public Discretisation Level { get; } = level;

    public NodeRange Range { get; } = level.Lattice.Block(index);

    public VectorStore Vectors { get; } = new();

    public Illumination Illumination => field ??= Illumination.Of(problem.Source, Sheet.K);

    public SheetSamples Samples => field ??= new(Sheet, Level, Range);

    public Complex[] Target(int slot) => Vectors.Target(slot, Range.Count);

    public void Load(Quantity quantity, Parity parity, Span<Complex> vector)
    {
        var background = Level.Background(parity);
        switch (quantity)
        {
            case Quantity.Zero:
                vector.Clear();
                break;
            case Quantity.Incident or Quantity.Drive:
                Illumination.Trace(Level, Range, parity, quantity == Quantity.Drive, vector);
                break;
            case Quantity.Window or Quantity.NearWindow:
                double taper = Window.TaperFor(1, Level.Depth);
                var window = quantity == Quantity.NearWindow && Level.Closure == Closure.Background && Sheet.Extent is var (start, end)
                    ? new(start, end, taper, taper, Level.Depth)
                    : Level.Window;
                for (int j = 0; j < vector.Length; j++)
                {
                    vector[j] = window[Level.Lattice[Range.Start + j]];
                }

                break;
            case Quantity.Noise:
                var random = new Random(unchecked((int)Range.Start));
                for (int j = 0; j < vector.Length; j++)
                {
                    vector[j] = new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
                }

                break;
            default:
                var r = Samples.Reflection(parity);
                for (int j = 0; j < vector.Length; j++)
                {
                    vector[j] = quantity == Quantity.Contrast ? r[j] - background
                        : quantity == Quantity.Support ? (r[j] == background ? 0 : 1)
                        : 1 - r[j].Real * r[j].Real - r[j].Imaginary * r[j].Imaginary;
                }

                break;
        }
    }
}
