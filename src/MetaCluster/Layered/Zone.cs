using MetaCluster.Distributed.Wire;

namespace MetaCluster.Layered;

/// <summary>
/// The strip round a leaning wall, or round several that overlap, in which the field is no sum of modes. Lines cut it
/// into columns. Each is straight within a layer and upright in the half spaces, and every wall lies on one.
/// </summary>
/// <param name="Width">From the cut on its left to that on its right.</param>
/// <param name="Lines">The x of each on each face, from the cut on the right. The first and the last bound it.</param>
/// <param name="Columns">The cross-section between each two lines.</param>
internal sealed record Zone(double Width, double[][] Lines, CrossSection[] Columns)
{
    /// <summary>How many edges it stands for.</summary>
    public int Edges { get; init; }

    /// <summary>Whether the corner of another layer may lie just outside it.</summary>
    public bool HasNeighbours { get; init; }

    /// <summary>By how much a column narrows at most, which magnifies rounding.</summary>
    public double Pinch => Columns.Select((_, k) => Widths(k).Max() / Widths(k).Min()).Max();

    public static Zone Read(WireReader r) =>
        new(r.Number(), r.List(r.Array<double>), r.List(() => CrossSection.Read(r)))
        {
            Edges =
            r.Integer(),
            HasNeighbours = r.Flag()
        };

    public WireWriter Write(WireWriter w) => w
        .Number(Width).List(Lines, line => w.Array<double>(line)).List(Columns, own => own.Write(w))
        .Integer(Edges).Flag(HasNeighbours);

    /// <summary>Those of a column on each face.</summary>
    public IEnumerable<double> Widths(int column) => Lines[column + 1].Zip(Lines[column], (end, start) => end - start);

    public bool Equals(Zone? other) => ReferenceEquals(this, other)
        || (other is not null && (Width, HasNeighbours) == (other.Width, other.HasNeighbours)
            && Columns.AsSpan().SequenceEqual(other.Columns)
            && Lines.Zip(other.Lines).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second)));

    public override int GetHashCode() => HashCode.Combine(Width, Lines.Length, Lines[1][0], Lines[^2][^1]);
}
