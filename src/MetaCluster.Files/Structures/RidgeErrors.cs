using MetaCluster.Designs.Structures;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>A structure as it might be made, with every ridge and strip a little off.</summary>
internal static class RidgeErrors
{
    /// <summary>The cells of order 0 stay where they were meant to be.</summary>
    public static Structure Apply(Structure meant, Func<(double Size, double Position)> next)
    {
        LayerErrors.RefusePolygons(meant);
        var made = meant with { CellStart = meant.CellStart ?? meant.FirstCentre - meant.Pitch / 2 };
        return Pattern.All(meant).Aggregate(
            made, (so, pattern) => pattern.Fill(so, Disturb(pattern.In(meant), meant, next)));
    }

    /// <summary>Ridges that come to overlap are joined, and one that has no width left is gone.</summary>
    private static Ridge[] Disturb(Ridge[] ridges, Structure structure, Func<(double Size, double Position)> next)
    {
        double? period = structure.Period;
        Ridge[] meant = [.. ridges.Where(ridge => ridge.Width > 0).OrderBy(ridge => ridge.Centre)];
        var moved = RidgePattern.RidgesOf(RidgePattern.ShapesOf(meant).Disturbed(next));
        for (int i = 0; structure.Concentric && i < moved.Length; i++)
        {
            // A disc stays one, and a ring that reaches the axis becomes one.
            bool isDisc = meant[i].IsDisc || moved[i].Start < 0;
            moved[i] = isDisc ? Between(0, moved[i].End) : moved[i];
        }

        // In a grating, all are taken to the period that starts at the first.
        double origin = moved.Select(ridge => ridge.Start).DefaultIfEmpty().Min();
        double Turns(Ridge ridge) => period * Math.Floor((ridge.Start - origin) / (period ?? 1)) ?? 0;
        List<Ridge> joined = [];
        var present = moved.Where(r => r.Width > 0).Select(r => r with { Centre = r.Centre - Turns(r) });
        foreach (var ridge in present.OrderBy(r => r.Start))
        {
            joined.Add(ridge);
            if (joined is [.., var last, _] && last.End >= ridge.Start)
            {
                joined.RemoveAt(joined.Count - 1);
                joined[^1] = Between(last.Start, Math.Max(last.End, ridge.End));
            }
        }

        while (joined is [var first, .., var last] && last.End >= first.Start + period)
        {
            joined[^1] = Between(last.Start, Math.Max(last.End, first.End + period!.Value));
            joined.RemoveAt(0);
        }

        return [.. joined.Select(ridge => ridge.Width > period ? ridge with { Width = period.Value } : ridge)];
    }

    private static Ridge Between(double start, double end) => new((start + end) / 2, end - start);
}
