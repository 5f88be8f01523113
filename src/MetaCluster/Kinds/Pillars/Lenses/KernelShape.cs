using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>An entry of C: its components, its place in the table, and its parity.</summary>
internal readonly record struct KernelEntry(int Row, int Column, int Pair, int Parity, bool IsTapered);

/// <summary>Which entries of the lower triangle of C a grid keeps.</summary>
/// <param name="Lengths">Of its rows.</param>
/// <param name="Precise">The rows that keep all their digits.</param>
/// <param name="Whole">Those of the mean lattice, which keep all their entries too.</param>
internal sealed record KernelShape(int[] Lengths, int Precise, int Whole)
{
    /// <summary>Currents weaker than this many cuts are coupled well enough with 8 bits.</summary>
    private const double Weak = 200;

    public static KernelShape Of(PillarBasis basis, CouplingTable table, SiteGrid grid, int whole, bool isSingle)
    {
        var components = basis.Components;
        int[] functions =
            table.Lengths(Enumerable.Range(0, 32).Select(k => table.Find(grid.Nearest * (1L << k))).Distinct());
        int[] lengths = new int[components.Length];
        for (int i = 0; i < lengths.Length; i++)
        {
            while (lengths[i] <= i
                && (i < whole || components[lengths[i]].Function < functions[components[i].Function]))
            {
                lengths[i]++;
            }
        }

        return new(lengths, isSingle ? Math.Max(whole, basis.Leading(Weak * basis.Level.Cut)) : basis.Count, whole);
    }

    /// <summary>Those of C, and then the tapered ones of the mean lattice.</summary>
    public KernelEntry[] Entries(Multipole[] components)
    {
        int plain = Lengths.Sum(), at = 0;
        var entries = new KernelEntry[plain + Lengths[..Whole].Sum()];
        for (int i = 0; i < Lengths.Length; i++)
        {
            for (int j = 0, f = components[i].Function; j < Lengths[i]; j++, at++)
            {
                int parity = FoldedSites.Parity(components[i]) ^ FoldedSites.Parity(components[j]);
                entries[at] = new(i, j, f * (f + 1) + 2 * components[j].Function, parity, false);
                if (i < Whole)
                {
                    entries[plain + at] = entries[at] with { IsTapered = true };
                }
            }
        }

        return entries;
    }
}
