using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Krylov;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Pillars.Near;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>What a <see cref="LensBlock"/> can be told and asked.</summary>
internal static class LensMessages
{
    public static Protocol<LensBlock> Protocol { get; } = new Protocol<LensBlock>()
        .WithVectors()
        .WithRadiation()
        .WithNearField()
        .With(BeginLensLevel.Read)
        .With(PlacePillars.Read)
        .With(ReadPillars.Read)
        .With(ReduceHarmonics.Read)
        .With(SumResponses.Read)
        .With(BeginCoupling.Read)
        .With(AskForCoupling.Read)
        .With(BuildCoupling.Read)
        .With(WeighClasses.Read)
        .With(KeepDrive.Read)
        .With(TakeDrive.Read)
        .With(ShowCurrents.Read)
        .With(ShowCells.Read)
        .With(ProlongCurrents.Read)
        .With(SendCurrents.Read)
        .With(ReturnDrive.Read)
        .With(AddEcho.Read)
        .With(ReturnField.Read)
        .With(SizeSlopes.Read)
        .With(GetCurrents.Read)
        .With(PutCurrents.Read);
}

/// <summary>The squared norm of the drive in hand, in each of the four symmetry classes.</summary>
internal sealed record WeighClasses : ISum<LensBlock>, IQuery
{
    public static WeighClasses Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public Complex[] Run(LensBlock block)
    {
        var vector = new Complex[block.Sites.Sites.Length * block.Basis.Count];
        return [.. Enumerable.Range(0, 4).Select(own =>
        {
            block.Sites.Fold(block.Emitters.Amplitudes, [own], vector);
            return Numerics.Simd.ComplexVector.Dot(vector, vector);
        })];
    }
}

/// <summary>Writes the drive in hand to a vector.</summary>
internal sealed record KeepDrive(int[] Classes, int Slot) : ICommand<LensBlock>
{
    public static KeepDrive Read(WireReader r) => new(r.Array<int>(), r.Integer());

    public void Write(WireWriter w) => w.Array<int>(Classes).Integer(Slot);

    public void Run(LensBlock block) =>
        block.Sites.Fold(block.Emitters.Amplitudes, block.Classes = Classes, block.Target(Slot));
}

/// <summary>
/// From the drive in hand, writes the currents S·a of lone pillars. With the coupling of an endless lattice, it writes
/// those of order 0 too.
/// </summary>
internal sealed record TakeDrive(int[] Classes, int Load, ComplexMatrix? Periodic, int Zeroth) : ICommand<LensBlock>
{
    public static TakeDrive Read(WireReader r) =>
        new(r.Array<int>(), r.Integer(), r.Flag() ? r.Matrix() : null, r.Integer());

    public void Write(WireWriter w) =>
        w.Array<int>(Classes).Integer(Load).Optional(Periodic, coupling => w.Matrix(coupling)).Integer(Zeroth);

    public void Run(LensBlock block)
    {
        block.Classes = Classes;
        var (load, width) = (block.Target(Load), Classes.Length * block.Basis.Count);
        var drive = new Complex[load.Length];
        block.Sites.Fold(block.Emitters.Amplitudes, Classes, drive);
        for (int site = 0; site * width < load.Length; site++)
        {
            var own = drive.AsSpan(site * width, width);
            block.Sites.Respond(block.SiteResponses, site, Classes, own, load.AsSpan(site * width, width));
        }

        if (Periodic is { } coupling)
        {
            block.RespondPeriodically(coupling);
            block.Sites.Fold(block.Emitters.Amplitudes, Classes, block.Target(Zeroth));
        }

        block.Rest();
    }
}

/// <summary>Makes a vector the currents that radiate.</summary>
internal sealed record ShowCurrents(int Slot) : ICommand<LensBlock>
{
    public static ShowCurrents Read(WireReader r) => new(r.Integer());

    public void Write(WireWriter w) => w.Integer(Slot);

    public void Run(LensBlock block)
    {
        block.Vectors.Trim();
        block.Sites.Unfold(block.Vectors[Slot], block.Classes, block.Emitters.Amplitudes);
    }
}

/// <summary>Makes the <see cref="FaceCells"/> of a lattice radiate for those currents, or with none, ends it.</summary>
internal sealed record ShowCells(BravaisLattice? Lattice, Complex Bloch) : ICommand<LensBlock>
{
    public static ShowCells Read(WireReader r) => new(r.Flag() ? new(r.Complex(), r.Complex()) : null, r.Complex());

    public void Write(WireWriter w) => w.Optional(Lattice, cell => w.Complex(cell.A).Complex(cell.B)).Complex(Bloch);

    public void Run(LensBlock block) => block.Show(Lattice is { } cell ? new(block.Basis, cell, Bloch) : null);
}

/// <summary>Brings a vector of another level, which has those classes, to this one.</summary>
internal sealed record ProlongCurrents(int Slot, int[] Classes, ComplexMatrix Map, int Target) : ICommand<LensBlock>
{
    public static ProlongCurrents Read(WireReader r) => new(r.Integer(), r.Array<int>(), r.Matrix(), r.Integer());

    public void Write(WireWriter w) => w.Integer(Slot).Array<int>(Classes).Matrix(Map).Integer(Target);

    public void Run(LensBlock block) => block.Prolong(block.Vectors[Slot], Classes, Map, block.Target(Target));
}

/// <summary>
/// The first half of a product with C, or with the mean lattice's W. An echo is added to the currents, unless it is −1.
/// </summary>
internal sealed record SendCurrents(int Slot, bool IsMean, int Echo = -1) : IShuffle<LensBlock>
{
    public static SendCurrents Read(WireReader r) => new(r.Integer(), r.Flag(), r.Integer());

    public void Write(WireWriter w) => w.Integer(Slot).Flag(IsMean).Integer(Echo);

    public Parcel[] Send(LensBlock block) =>
        block.Coupling.Send(block.Vectors[Slot], Echo < 0 ? [] : block.Vectors[Echo], new(IsMean, block.Classes));

    public void Receive(LensBlock block, Parcel[] parcels) =>
        block.Coupling.Multiply(parcels, new(IsMean, block.Classes));
}

/// <summary>
/// The second half, which ends with each pillar's response. The target is echo − S·C·(y + echo), or the echo S̄·W·y.
/// </summary>
internal sealed record ReturnDrive(int Target, bool IsMean, int Echo) : IShuffle<LensBlock>
{
    public static ReturnDrive Read(WireReader r) => new(r.Integer(), r.Flag(), r.Integer());

    public void Write(WireWriter w) => w.Integer(Target).Flag(IsMean).Integer(Echo);

    public Parcel[] Send(LensBlock block) => block.Coupling.Return();

    public void Receive(LensBlock block, Parcel[] parcels)
    {
        if (IsMean)
        {
            block.CollectEcho(parcels, Target);
        }
        else
        {
            block.Collect(parcels, Echo < 0 ? [] : block.Vectors[Echo], block.Target(Target));
        }
    }
}

/// <summary>Adds an echo to the leading components of a vector.</summary>
internal sealed record AddEcho(int Echo, int Target) : ICommand<LensBlock>
{
    public static AddEcho Read(WireReader r) => new(r.Integer(), r.Integer());

    public void Write(WireWriter w) => w.Integer(Echo).Integer(Target);

    public void Run(LensBlock block)
    {
        var (echo, vector, leading) = (block.Vectors[Echo], block.Vectors[Target], block.Leading);
        for (int i = 0; i * leading < echo.Length; i++)
        {
            Numerics.Simd.ComplexVector.AddScaled(
                1, echo.AsSpan(i * leading), vector.AsSpan(i * block.Basis.Count, leading));
        }
    }
}
