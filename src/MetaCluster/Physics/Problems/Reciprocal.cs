namespace MetaCluster;

/// <summary>The reciprocal lattice of a scatterer's <see cref="IScatterer.Repeats"/>, in cycles per length.</summary>
internal static class Reciprocal
{
    public static Complex At(IReadOnlyList<Vertex> repeats, int m, int n)
    {
        Vertex a = repeats[0], b = repeats.Count > 1 ? repeats[1] : new(0, 1);
        return new Complex(m * b.Y - n * a.Y, n * a.X - m * b.X) / (a.X * b.Y - a.Y * b.X);
    }

    /// <summary>All points within a reach, and some beyond, but no more than so many steps each way.</summary>
    public static IEnumerable<Complex> Within(IReadOnlyList<Vertex> repeats, double reach, int steps = int.MaxValue / 2)
    {
        IEnumerable<int> Along(int axis) => axis < repeats.Count
            && (int)Math.Min(steps, reach * double.Hypot(repeats[axis].X, repeats[axis].Y)) is var most
                ? Enumerable.Range(-most, 2 * most + 1)
                : [0];
        return repeats.Count == 0 ? [0] : from m in Along(0) from n in Along(1) select At(repeats, m, n);
    }
}
