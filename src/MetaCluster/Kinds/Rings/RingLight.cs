using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Rings;

/// <summary>A source as its harmonics, with the waves that it drives in each cross-section.</summary>
internal sealed class RingLight
{
    private readonly Basis _basis;
    private readonly bool _readsZones;
    private readonly Lock _lock = new();
    private readonly Lazy<CylinderModes>[] _sections;

    /// <summary>exp(iφ) of the direction from which θ is measured.</summary>
    private readonly Complex _axis = 1;

    private RingJunctions? _last;

    public RingLight(RingPlan plan, Basis basis, Source source)
    {
        (Source, _basis, _readsZones) = (source, basis, plan.ReadsZones);
        if (source is GaussianBeam beam)
        {
            Harmonics = [(Beam = new(plan, basis, beam)).Harmonic()];
        }
        else
        {
            var wave = Plane = new(plan.Problem, (PlaneWave)source);
            Bare = new(basis.Stack, basis.Sections[0], wave.Meridional, wave);

            // A wave at a negative angle runs against κ̂, and turning that round turns p and s too.
            var (kappa, kz, sense) =
                (Math.Abs(wave.Meridional.Kx), wave.Meridional.Ky, wave.Meridional.Kx < 0 ? -1 : 1);
            Heading = new(wave.Direction.X, wave.Direction.Y);
            _axis = sense * Heading;
            var onFace = sense * Complex.FromPolarCoordinates(1, kz * basis.Stack.Face(source.From));
            (double, double, Complex)[] waves = [(kappa, Math.Abs(kz), onFace)];
            int count = Orders(kappa * plan.Reach, basis.MeshLevel.Depth);
            Harmonics = count == 1
                ? [BesselSource.Axial(waves, wave.Jones)]
                : [.. Enumerable.Range(0, count).Select(n => BesselSource.Oblique(n, waves, wave.Jones))];
        }

        _sections =
        [
            .. basis.Sections.Select((_, i) =>
                new Lazy<CylinderModes>(() => new(basis, i, source.From, Harmonics[0].Waves))),
        ];
    }

    public Source Source { get; }

    public BesselSource[] Harmonics { get; }

    /// <summary>Null for a beam, as is Bare.</summary>
    public IncidentVectorWave? Plane { get; }

    /// <summary>The plane wave in the background.</summary>
    public BareField? Bare { get; }

    /// <summary>Null for a plane wave.</summary>
    public BesselBeam? Beam { get; }

    /// <summary>κ̂, as x + iy.</summary>
    public Complex Heading { get; } = 1;

    /// <summary>How many n ≥ 0 of a plane wave reach inside the last wall, where κr is x.</summary>
    public static int Orders(double x, double depth)
    {
        if (x < Math.Exp(-depth))
        {
            return 1;
        }

        // Harmonic n holds Jₙ₋₁, which dies out within a few times ∛x of n = x.
        int start = (int)Math.Min(x, 1e9) + 1;
        double[] values = new double[(int)(2 * depth * Math.Cbrt(start))];
        Bessel.J(start, start - 1 + x % 1, values);
        return start + 1 + Array.FindIndex(values, value => Math.Abs(value) < Math.Exp(-depth));
    }

    public CylinderModes Section(int section) => _sections[section].Value;

    /// <summary>Those of the last harmonic that was asked for are kept.</summary>
    public RingJunctions Junctions(int harmonic)
    {
        lock (_lock)
        {
            return _last = ReferenceEquals(_last?.Source, Harmonics[harmonic])
                ? _last
                : new(_basis, Section, Harmonics[harmonic]) { ReadsZones = _readsZones };
        }
    }

    /// <summary>
    /// Harmonics n and −n together in the direction x + iy, in the problem's axes, from the field of each load. The
    /// mirror turns H the other way than E.
    /// </summary>
    public Cylindrical Compose(
        BesselSource source, Complex direction, Cylindrical direct, Cylindrical mirrored, bool magnetic = false)
    {
        var own = direction * Complex.Conjugate(_axis);
        var turn = source.Harmonic == 1 ? own : Complex.FromPolarCoordinates(1, source.Harmonic * own.Phase);
        var image = (magnetic ? -1 : 1) * source.Mirrored * Complex.Conjugate(turn);
        var sum = source.Direct * turn * direct + image * new Cylindrical(mirrored.Z, mirrored.Minus, mirrored.Plus);
        return new(sum.Z, sum.Plus * direction, sum.Minus * Complex.Conjugate(direction));
    }
}
