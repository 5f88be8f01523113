using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Krylov;
using MetaCluster.Distributed.Pages;
using MetaCluster.Kinds.Pillars.Near;
using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// Some of the pillars, with their share of every vector and of the coupling. Only the vectors are saved: the rest
/// follows from the messages that set a level up.
/// </summary>
internal sealed class LensBlock(int index, PageReader? pages) : IRestorable, IHoldsVectors, INearBlock
{
    /// <summary>Levels at least this coarse couple in single precision.</summary>
    private const double SingleAccuracy = 5e-6;

    /// <summary>The nodes on a panel of the table, which pairs read in every product, and a lattice once.</summary>
    public const int PairNodes = 6, LatticeNodes = 12;

    /// <summary>The blocks of a process share a table for as long as any needs it.</summary>
    private static readonly ConditionalWeakTable<PillarBasis, Dictionary<(double, int), WeakReference<CouplingTable>>>
        s_tables = [];

    private BeginLensLevel _level = null!;
    private PillarShare _share = null!;
    private Complex[][]? _responses;
    private SiteResponses? _own, _mean;
    private FoldedSites? _sites;
    private Emitters? _emitters;
    private (FaceCells Cells, Emitters Emitters)? _faces;

    public int Index => index;

    public int Blocks => _level.Holders;

    public PageReader? Pages => pages;

    /// <summary>The pillars that it has read from those, which later levels send again.</summary>
    public Parcel[]? Dealt { get; set; }

    public HarmonicSeries Series { get; private set; } = null!;

    public PillarBasis Basis => Series.Basis;

    public IMultipoles Multipoles => _faces?.Cells ?? (IMultipoles)Basis;

    public PillarShare Share => _share;

    public SiteGrid? Grid => _level.Grid;

    public VectorStore Vectors { get; } = new();

    public RadiationState Radiation { get; } = new();

    public NearState? Near { get; set; }

    public int[] Families => _share.Families;

    public double[] Sizes => _share.Sizes;

    public FinPose[] Poses => _share.Poses;

    /// <summary>Of each fin, in the frame of the components.</summary>
    public double[] Angles { get; private set; } = [];

    public ICoupling Coupling { get; private set; } = null!;

    /// <summary>The symmetry classes that the vectors hold.</summary>
    public int[] Classes { get; set; } = [];

    public FoldedSites Sites => _sites ??= new(_share, Grid, Basis.Components);

    public Emitters Emitters => _faces?.Emitters ?? Currents;

    private Emitters Currents => _emitters ??= new(
        Grid is not { } grid ? _share.Centres : [.. _share.Columns.Zip(_share.Rows, (i, j) =>
            grid.Origin + new Complex(i * grid.StepX, j * grid.StepY) * Complex.FromPolarCoordinates(1, grid.Angle))],
        [.. _share.Columns.Zip(_share.Rows)],
        new Complex[_share.Sizes.Length * Basis.Count]);

    /// <summary>S of each pillar.</summary>
    public Complex[][] Responses => _responses ??= Respond();

    public SiteResponses SiteResponses => _own ??= new(
        Basis, Basis.Count, p => Responses[p], Angles, Angles is [] ? Sites.Shared(p => Responses[p]) : null);

    /// <summary>The components of the mean lattice.</summary>
    public int Leading => _mean!.Leading;

    private int Length => Sites.Sites.Length * Classes.Length * Basis.Count;

    public static bool IsSingle(double accuracy) => accuracy >= SingleAccuracy;

    public Complex[] Target(int slot) => Vectors.Target(slot, Length);

    public Complex[] Unfolded(int slot)
    {
        var amplitudes = new Complex[Sizes.Length * Basis.Count];
        Sites.Unfold(Vectors[slot], Classes, amplitudes);
        return amplitudes;
    }

    public void Save(Stream destination)
    {
        using var writer = new BinaryWriter(destination, Encoding.UTF8, leaveOpen: true);
        writer.Write(Classes.Sum(own => 1 << own));
        Vectors.Save(writer);
        Radiation.Save(destination);
    }

    public void Load(Stream source)
    {
        using var reader = new BinaryReader(source, Encoding.UTF8, leaveOpen: true);
        int classes = reader.ReadInt32();
        Classes = [.. Enumerable.Range(0, 4).Where(own => (classes >> own & 1) != 0)];
        Vectors.Load(reader);
        Radiation.Load(source);
    }

    public void Begin(BeginLensLevel level)
    {
        (_level, Series, Coupling) = (level, HarmonicSeries.Of(level.Kinds, level.MeshLevel), null!);
        (_responses, _sites, _own, _mean) = (null, null, null, null);
        Rest();
    }

    public void Place(PillarShare share)
    {
        (_share, Angles) = (share, Array.ConvertAll(share.Poses, pose => pose.Angle - (Grid?.Angle ?? 0)));
        share.Equalise(Grid!, _level.Mirrors);
    }

    /// <summary>Lets go of the memory that only iterating or only observing needs.</summary>
    public void Rest()
    {
        (_emitters, Near) = (null, null);
        Vectors.Trim();
    }

    /// <summary>`mean` is S̄, and `centres` are those of all pillars if there is no grid.</summary>
    public void Couple(Complex[] mean, int leading, bool isPacked, Complex[] centres)
    {
        ICoupling In<T>()
            where T : unmanaged, IFloatingPointIeee754<T> => Grid is null
            ? new DirectCoupling<T>(Basis, Table(PairNodes), centres, _share.Centres, index, Blocks)
            : new LatticeCoupling<T>(
                new(Basis, Grid, leading, index, Blocks, isPacked && typeof(T) == typeof(float)),
                () => Table(LatticeNodes),
                Sites,
                Basis.Form.Matrix(mean, leading));
        _mean = new(Basis, leading, _ => mean, [], Sites.Shared(_ => mean));
        Coupling = IsSingle(_level.MeshLevel.Accuracy) ? In<float>() : In<double>();
    }

    /// <summary>Ends a product with C site by site, so that each vector is passed over once.</summary>
    public void Collect(Parcel[] parcels, Complex[] echo, Complex[] target)
    {
        var (responses, sites, classes, leading) = (SiteResponses, Sites, Classes, echo is [] ? 0 : Leading);
        Coupling.Collect(parcels, new(false, classes), (site, drive) =>
        {
            var currents = target.AsSpan(site * drive.Length, drive.Length);
            sites.Respond(responses, site, classes, drive, currents);
            for (int number = 0, rank = responses.Leading; number < classes.Length; number++)
            {
                var own = echo.AsSpan((site * classes.Length + number) * leading, leading);
                TakeFrom(own, currents.Slice(number * rank, rank));
            }
        });
    }

    /// <summary>The same with W.</summary>
    public void CollectEcho(Parcel[] parcels, int target)
    {
        var (mean, sites, classes, rank, leading) = (_mean!, Sites, Classes, Basis.Count, Leading);
        Complex[] echo = Vectors.Target(target, Length / rank * leading), currents = new Complex[classes.Length * rank];
        Coupling.Collect(parcels, new(true, classes), (site, drive) =>
        {
            sites.Respond(mean, site, classes, drive, currents);
            for (int number = 0; number < classes.Length; number++)
            {
                currents.AsSpan(number * rank, leading).CopyTo(echo.AsSpan((site * classes.Length + number) * leading));
            }
        });
    }

    /// <summary>
    /// Turns each pillar's drive into the currents that it would carry in an endless lattice of its like.
    /// </summary>
    public void RespondPeriodically(ComplexMatrix coupling)
    {
        var (rank, amplitudes, responses) = (Basis.Count, Emitters.Amplitudes, Responses);
        foreach (var alike in Enumerable.Range(0, responses.Length)
            .GroupBy(pillar => (Response: responses[pillar], Angle: Angles is [] ? default(double?) : Angles[pillar])))
        {
            var (response, system) =
                (Basis.Form.Turned(alike.Key.Response, alike.Key.Angle), ComplexMatrix.Identity(rank));
            Entrywise.Add(-1, MatrixProduct.Of(response, coupling), system);
            int[] pillars = [.. alike];
            var drives = ComplexMatrix.Of(rank, pillars.Length, (c, p) => amplitudes[pillars[p] * rank + c]);
            var currents = GaussJordan.Solve(system, MatrixProduct.Of(response, drives));
            for (int i = 0; i < pillars.Length * rank; i++)
            {
                amplitudes[pillars[i / rank] * rank + i % rank] = currents[i % rank, i / rank];
            }
        }
    }

    /// <summary>Lets the cells of order 0 radiate for the currents in hand, until it is given none.</summary>
    public void Show(FaceCells? cells)
    {
        var (shares, rank) = (cells?.FromCurrents(Grid?.Angle ?? 0) ?? [], Basis.Count);
        var amplitudes = new Complex[Sizes.Length * shares.Length];
        for (int i = 0; i < amplitudes.Length; i++)
        {
            var own = Currents.Amplitudes.AsSpan(i / shares.Length * rank, rank);
            amplitudes[i] = ComplexVector.Sum(shares[i % shares.Length], own);
        }

        _faces = cells is null ? null : (cells, Currents with { Amplitudes = amplitudes });
    }

    /// <summary>Takes a vector from another level, whose classes may differ.</summary>
    public void Prolong(Complex[] old, int[] classes, ComplexMatrix map, Complex[] vector)
    {
        var rows = Enumerable.Range(0, map.Rows).Select(i => map.Row(i).ToArray()).ToArray();
        Array.Clear(vector);
        for (int slot = 0; slot < Sites.Sites.Length * Classes.Length; slot++)
        {
            int number = Array.IndexOf(classes, Classes[slot % Classes.Length]);
            for (int i = 0; i < rows.Length && number >= 0; i++)
            {
                var amplitude = old[(slot / Classes.Length * classes.Length + number) * rows.Length + i];
                ComplexVector.AddScaled(amplitude, rows[i], vector.AsSpan(slot * map.Columns, map.Columns));
            }
        }
    }

    /// <summary>currents = echo − currents, where the echo may end sooner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeFrom(ReadOnlySpan<Complex> echo, Span<Complex> currents)
    {
        var from = MemoryMarshal.Cast<Complex, Vector128<double>>(echo);
        var own = MemoryMarshal.Cast<Complex, Vector128<double>>(currents);
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = (i < from.Length ? from[i] : default) - own[i];
        }
    }

    private Complex[][] Respond()
    {
        var known = new Dictionary<(int, FinSize), Complex[]>();
        Complex[] Of(int family, FinSize size) => known.TryGetValue((family, size), out var own) ? own
            : known[(family, size)] = Poses is [] ? Basis.Response(family, size.Radius) : Basis.Response(family, size);
        return [.. Families.Select((family, p) => Of(family, new(Sizes[p], Poses is [] ? 1 : Poses[p].Aspect)))];
    }

    private CouplingTable Table(int order)
    {
        var tables = s_tables.GetOrCreateValue(Basis);
        lock (tables)
        {
            if (!tables.TryGetValue((_level.Farthest, order), out var known) || !known.TryGetTarget(out var table))
            {
                tables[(_level.Farthest, order)] = new(table = new(Basis, _level.Farthest, order));
            }

            return table;
        }
    }
}
