using MetaCluster.Distributed.Wire;

namespace MetaCluster.Kinds.Pillars.Radiating;

/// <summary>
/// Site (i, j) lies at Origin + (i·StepX + √−1·j·StepY)·exp(√−1·Angle). A hexagonal lattice is a centred grid: every
/// other site is empty.
/// </summary>
internal sealed record SiteGrid(
    Complex Origin, double Angle, double StepX, double StepY, int Columns, int Rows, bool Centred)
{
    public static SiteGrid Read(WireReader r) =>
        new(r.Complex(), r.Number(), r.Number(), r.Number(), r.Integer(), r.Integer(), r.Flag());

    public WireWriter Write(WireWriter w) =>
        w.Complex(Origin).Number(Angle).Number(StepX).Number(StepY).Integer(Columns).Integer(Rows).Flag(Centred);

    /// <summary>The distance between neighbours.</summary>
    public double Nearest =>
        Centred ? Math.Min(double.Hypot(StepX, StepY), 2 * Math.Min(StepX, StepY)) : Math.Min(StepX, StepY);
}

/// <summary>A block's pillars. On a grid it holds some whole rows.</summary>
/// <param name="Centres">As x + iy.</param>
/// <param name="Sites">Empty off any grid.</param>
/// <param name="Amplitudes">Pillar by pillar, one for each component.</param>
internal sealed record Emitters(Complex[] Centres, (int I, int J)[] Sites, Complex[] Amplitudes);

/// <summary>What a <see cref="Radiator"/> needs of a block.</summary>
internal interface IRadiatingBlock
{
    int Index { get; }

    int Blocks { get; }

    IMultipoles Multipoles { get; }

    SiteGrid? Grid { get; }

    /// <summary>The result in hand. A source writes its drive into the amplitudes.</summary>
    Emitters Emitters { get; }

    RadiationState Radiation { get; }
}
