using MetaCluster.Distributed.Blocks;
using MetaCluster.Layered;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>The blocks of a level under one source, as the coordinator sees them.</summary>
/// <param name="Team">The blocks.</param>
/// <param name="Level">Their discretisation.</param>
/// <param name="Source">The source.</param>
/// <param name="Prepare">Solves a part, if that has not been done for this source.</param>
internal sealed record SolvedField(
    IBlockTeam<ModalBlock> Team, Discretisation Level, Source Source, Action<Part> Prepare)
{
    public IncidentField Incident { get; } = Level.Incident(Source);

    /// <summary>What closes the line of a periodic scatterer under a beam or a line source; otherwise null.</summary>
    public EndlessLine? Endless { get; init; }

    /// <summary>Null in two dimensions.</summary>
    public IncidentVectorWave? Vector { get; } = Level.Projection.Vector(Source);

    /// <summary>The background's answer to a plane wave.</summary>
    public BareField Bare => field ??= new(Stack, Level.Basis.Sections[0], (IncidentPlaneWave)Incident, Vector);

    /// <summary>Null unless the source is a guided wave.</summary>
    public SentMode? Sent => field ??= Source is GuidedSource guided ? new(Level, guided) : null;

    public LayerStack Stack => Level.Stack;

    /// <summary>The accuracy of sums.</summary>
    public double Accuracy => Math.Max(ErrorBudget.Finest, Math.Exp(-Level.Depth));

    /// <summary>Asks the blocks that hold a part.</summary>
    public TReply[] Ask<TReply>(Part part, IRequest<ModalBlock, TReply> request) => Team.Ask(request, Solved(part));

    public TReply Reduce<TReply>(Part part, IReduction<ModalBlock, TReply> reduction) =>
        Team.Reduce(reduction, Solved(part));

    /// <summary>∫ u·exp(−iξx) dx of what a part radiates from a face.</summary>
    public Complex[] Transform(Part part, Side side, double[] xi, FieldComponent component = FieldComponent.U)
    {
        var spectrum = xi.Length == 0 ? [] : Reduce(part, new TransformFace(part, side, component, xi));
        if (xi.Length > 0 && part == Part.Device && Endless is { } endless)
        {
            var window = Level.Partition(Source).Taper;
            endless.AddTails(Reduce(part, new LeavingWaves(part, window.Start, window.End)), side, xi, spectrum);
        }

        return spectrum;
    }

    /// <summary>A component's spectrum on a face, from those of what is read of it and of its carrier.</summary>
    public static Complex[] Completed(Complex[] read, double[] xi, Complex[] carrier) =>
        [.. read.Select((own, m) => own + new Complex(0, xi[m]) * carrier[m])];

    public Complex OnLitFace(IncidentPlaneWave wave) =>
        Complex.FromPolarCoordinates(1, wave.Ky * Stack.Face(wave.From));

    /// <summary>The harmonics on the faces of one period, up to the band of each face's lattice.</summary>
    public OutgoingHarmonics Harmonics(Part part, FieldComponent component)
    {
        double period = Level.Geometry.Period!.Value, spacing = Math.Tau / period;
        double bloch = ((IncidentPlaneWave)Incident).Kx;
        double band = Stack.OpenSides.Max(side => Level.Kernel(side).Band);
        int first = (int)Math.Ceiling((-band - bloch) / spacing);
        int count = (int)Math.Floor((band - bloch) / spacing) - first + 1;
        double[] xi = [.. Enumerable.Range(first, count).Select(m => bloch + m * spacing)];
        Complex[] On(Side side) => !Stack.OpenSides.Contains(side)
            ? new Complex[count]
            :
            [
                .. Transform(part, side, xi, component)
                .Select((value, m) => Math.Abs(xi[m]) <= Level.Kernel(side).Band ? value / period : 0),
            ];

        return new(Level.Spaces, first, xi, On(Side.Above), On(Side.Below));
    }

    /// <summary>The blocks that hold a part, once it is solved.</summary>
    private Range Solved(Part part)
    {
        Prepare(part);
        return ..Level.Partition(Source).Holders(part, Team.Holders);
    }
}
