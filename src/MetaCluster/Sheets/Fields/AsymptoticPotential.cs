using MetaCluster.Sheets.Kernels;
using MetaCluster.Sheets.Lattices;
using MetaCluster.Waves;

namespace MetaCluster.Sheets.Fields;

/// <summary>
/// The field of strengths on a run of nodes through the saddle point and the guided-wave pole of the proto-Green's
/// function.
/// </summary>
internal static class AsymptoticPotential
{
    /// <summary>Each source radiates over its own r if there are samples, and over the background if not.</summary>
    public static void Add(
        Discretisation level,
        NodeRange range,
        SheetSamples? samples,
        Halves[] strengths,
        IReadOnlyList<Row> rows,
        Complex[][] fields)
    {
        var filter = new AntiAliasing(level);
        Complex[] r = new Complex[filter.Rates.Length], factors = new Complex[filter.Rates.Length];
        foreach (var parity in (ReadOnlySpan<Parity>)[Parity.Even, Parity.Odd])
        {
            for (int node = 0; node < range.Count; node++)
            {
                if (strengths.All(strength => strength[(int)parity][node] == 0))
                {
                    continue;
                }

                int terms = filter.Expand(
                    samples?.Reflection(parity)[node] ?? level.Background(parity),
                    samples?.Winding(parity)[node] ?? 0,
                    r,
                    factors);
                int index = 0;
                foreach (var row in rows)
                {
                    for (int i = 0; i < row.Count; i++, index++)
                    {
                        Complex kernel = 0;
                        for (int term = 0; term < terms; term++)
                        {
                            kernel += factors[term] * AsymptoticKernel.Value(
                                r[term], row[i] - level.Lattice[range.Start + node], Math.Max(row.Height, 1e-9));
                        }

                        kernel *= level.Lattice.Step / 2 * (parity == Parity.Odd ? row.Sign : 1);
                        for (int v = 0; v < strengths.Length; v++)
                        {
                            fields[v][index] += kernel * strengths[v][(int)parity][node];
                        }
                    }
                }
            }
        }
    }
}
