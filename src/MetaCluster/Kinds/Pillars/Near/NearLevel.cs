using System.Collections.Concurrent;
using MetaCluster.Kinds.Pillars.Contours;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars.Near;

/// <summary>
/// What the blocks of a process share to find the field near the pillars, on one level and under one source.
/// </summary>
internal sealed class NearLevel
{
    /// <summary>The most heights whose profiles are kept. Each takes some tens of kilobytes.</summary>
    private const int MostProfiles = 512;

    /// <summary>Of the fins whose factors are kept.</summary>
    private const long FinBytes = 800 << 20;

    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<
        PillarBasis, Dictionary<(Side, double), WeakReference<NearLevel>>> s_known = [];

    private readonly ConcurrentDictionary<(int Family, int N), Lazy<SizeRule>> _rules = [];
    private readonly ConcurrentDictionary<(int Family, int N, double Size), Lazy<ComplexMatrix>> _answers = [];
    private readonly ConcurrentDictionary<(int Section, double Z), Complex[][]> _profiles = [];
    private readonly ConcurrentDictionary<(int, FinSize), Lazy<(FinResponse, ComplexMatrix[])>> _fins = [];
    private readonly ConcurrentDictionary<Zone, int[]> _observed = [];

    private NearLevel(PillarBasis basis, Side lit, double kappa)
    {
        var level = (Basis = basis).Level;
        (Lit, Harmonics) = (new(level.Basis, lit, kappa), new(level));

        // The amplitudes of the half spaces' modes can exceed the field that they add up to.
        Sections = [.. level.Basis.Sections.Select((_, i) => new Translation(Lit[i].Beta, Depth + 2))];
    }

    public PillarBasis Basis { get; }

    public LitSections Lit { get; }

    public WallHarmonics Harmonics { get; }

    /// <summary>For each cross-section.</summary>
    public Translation[] Sections { get; }

    public Translation Bare => Sections[0];

    public PillarKinds Kinds => Basis.Level.Kinds;

    public int Retained => Basis.Level.Retained;

    public double Depth => Lit.Basis.MeshLevel.Depth;

    /// <summary>For points within reach of a fin. Threads that race make the same.</summary>
    public WallPotential Potential =>
        field ??= new(Array.ConvertAll(Sections, own => own.Beta), 3.01 * Basis.Radius + Basis.Level.Gap);

    /// <summary>It lasts for as long as any block holds it.</summary>
    public static NearLevel Of(PillarBasis basis, Side lit, double kappa)
    {
        var known = s_known.GetOrCreateValue(basis);
        lock (known)
        {
            if (!known.TryGetValue((lit, kappa), out var weak) || !weak.TryGetTarget(out var level))
            {
                known[(lit, kappa)] = new(level = new(basis, lit, kappa));
            }

            return level;
        }
    }

    /// <summary>A fin of one size, and the moments of the regular waves on its wall.</summary>
    public (FinResponse Body, ComplexMatrix[] Regular) Fin(int number, FinSize size)
    {
        var family = Kinds.Families[number];
        var orders = FinReduction.Orders(Basis.Level, family, read: true);
        if (!_fins.ContainsKey((number, size))
            && _fins.Count * FinResponse.BytesOf(Bare.Beta.Length, orders.Sum(own => own.Count)) > FinBytes)
        {
            _fins.Clear();
        }

        return _fins.GetOrAdd((number, size), _ => new(() =>
        {
            var body = new FinResponse(Lit.Basis, family.Fin!.Shape(family.Sections, size), orders);
            return (body, RegularWaves.Of(
                body.Contours[^1], Bare.Beta[..Retained], Harmonics.Most(size.Radius), size.Radius));
        })).Value;
    }

    /// <summary>The sizes from which the answer of a family in one harmonic is interpolated.</summary>
    public SizeRule Rule(int family, int n) => _rules.GetOrAdd((family, n), _ => new(() =>
    {
        // Modes arrive about as strongly as they cross the gap. Their phases follow no pattern.
        var probe = ComplexMatrix.Of(1, Retained + 2, (_, m) => Complex.FromPolarCoordinates(
            m < Retained ? Math.Exp(-Bare.Beta[m].Imaginary * Basis.Level.Gap) : 1, m * m));
        ComplexMatrix Sample(double size) => MatrixProduct.Of(probe, Answer(family, n, size));
        var own = Kinds.Families[family];
        double scale = own.Sizes.Length > 0 ? 0 : Sample(own.Most[^1]).Norm();
        return new(own, Sample, (1e-14 + scale * Lit.Basis.MeshLevel.Accuracy) / Harmonics.Strength(own.Most[^1], n));
    })).Value;

    /// <summary>
    /// A row for each input of a <see cref="BodyResponse"/>: wall by wall, the outgoing modes outside it and then the
    /// regular ones inside it; and then zone by zone, its <see cref="Observed"/> unknowns.
    /// </summary>
    public ComplexMatrix Answer(int family, int n, double size) => _answers.GetOrAdd((family, n, size), _ => new(() =>
    {
        var body = new BodyResponse(Lit.Basis, Lit, Kinds.Families[family].Shape(size), n, Retained);
        var (walls, rows) = (body.Composed(), Retained + 2);
        ComplexMatrix InZone(BodyZone zone, int wall)
        {
            int[] wanted = Observed(zone.Condensed.Form.Zone);
            var solved = zone.Solve(walls[wall].Inputs, wanted);
            return ComplexMatrix.Of(rows, wanted.Length, (input, i) => solved[wanted[i]][0, input]);
        }

        return ComplexMatrix.Beside(
        [
            .. walls.SelectMany(wall => new[] { wall.Outward, wall.Inward }),
            .. body.Zones.Index().Where(own => own.Item is not null).Select(own => InZone(own.Item!, own.Index)),
        ]);
    })).Value;

    /// <summary>The unknowns of a zone that count at the observed heights.</summary>
    public int[] Observed(Zone zone) => _observed.GetOrAdd(zone, _ =>
    {
        var form = Lit.Basis.FormOf(zone, 0, 0);
        return [.. Kinds.Observed.Select(z => form.Bands.At(z)).DistinctBy(band => band.FirstPoint)
            .SelectMany(band => form.Elements.SelectMany(own => form.UnknownsOf(own, band)))
            .Where(own => own >= 0).Distinct()];
    });

    /// <summary>
    /// For each component at a height: what multiplies the regular harmonics −1, 0 and 1, mode by mode. The two driven
    /// waves come last.
    /// </summary>
    public Complex[][] Profiles(int section, double z)
    {
        if (_profiles.TryGetValue((section, z), out var known))
        {
            return known;
        }

        if (_profiles.Count >= MostProfiles)
        {
            _profiles.Clear();
        }

        IEnumerable<Complex> Of(VerticalWaves waves, Complex[] beta, int field)
        {
            // (∂x ± i∂y)f/β is ∓ the harmonic ∓1.
            var read = waves.At(new(FieldComponent.Ex + field, null, z));
            return beta.SelectMany((own, m) => new[]
            {
                read(m, 0, new(0, 0.5), 0.5), read(m, own, 0, 0), read(m, 0, new(0, -0.5), 0.5),
            });
        }

        return _profiles[(section, z)] = [.. Enumerable.Range(0, 6).Select(field => Of(
            Lit[section].Waves, Lit[section].Beta, field).Concat(Of(Lit.Driven[section], [Lit.Kappa, Lit.Kappa], field))
            .ToArray())];
    }
}
