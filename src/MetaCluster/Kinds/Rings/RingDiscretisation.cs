using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// All that one level fixes: the modes, the faces that are observed, and the blocks. Those share either the walls of
/// every harmonic, or the harmonics if one block can hold all walls.
/// </summary>
internal sealed class RingDiscretisation
{
    /// <summary>The share of the modes that survive a typical stretch.</summary>
    public const double RetainedShare = 0.7;

    /// <summary>The least |β| of a typical cross-section.</summary>
    private const double SlowMode = 0.6;

    /// <summary>As for ridges: the walls that are worth a block of their own, and an ample share of them.</summary>
    private const int FewestStretches = 100, AmpleStretches = 1000;

    /// <summary>
    /// The most bytes in a block that shares the walls, and the most that are kept, not computed again.
    /// </summary>
    private const double BlockBytes = 64 << 20, KeptBytes = 384 << 20;

    private readonly Lock _lock = new();
    private readonly int[] _starts;
    private readonly Lazy<RingGratings> _gratings, _nearGratings;
    private (byte[] Source, RingLight Light)? _last;

    public RingDiscretisation(RingPlan plan, MeshLevel meshLevel)
    {
        var (problem, stack, rows) = ((Plan = plan).Problem, plan.Geometry.Stack, plan.Rows.Rows);
        double kappa = problem.Source is PlaneWave wave ? new IncidentVectorWave(problem, wave).Meridional.Kx : 0;
        double[] inside = [.. rows.Select(row => row.Y).Where(z => stack.SideOf(z) is null).Distinct()];
        var spectrum = Spectrum.Of(kappa, null, stack, plan.Features.HighestIndex);
        (Basis, IsReadInside) =
            (BasisCache.Of(plan.Geometry, plan.Features, spectrum, inside, meshLevel), inside is not []);
        Harmonics = RingLight.Orders(Math.Abs(kappa) * plan.Reach, meshLevel.Depth);
        _gratings = new(() => new(plan, plan.Stated, [], meshLevel));
        _nearGratings = new(() => new(plan, plan.Geometry, inside, meshLevel));
        Faces =
        [
            .. from side in stack.OpenSides
               let distances = rows.Where(row => stack.SideOf(row.Y) == side).Select(row => plan.Distance(side, row.Y))
               where distances.Any() || (stack.IsTransparent(side) && (problem.Power || problem.Pattern is not null))
               let decay = meshLevel.Depth / distances.Append(10 * meshLevel.Depth).Min()
               select (side, Math.Sqrt(Math.Max(0, stack.Permittivity(side).Real) + decay * decay)),
        ];

        double[] bytes = CumulativeBytes();
        (RunBytes, Junctions) =
            (bytes[^1], (bytes[^1] - MatrixBytes * FactorShare * plan.Stretches.Count) / JunctionBytes);
        double few = problem.BlocksFor(plan.Stretches.Count, FewestStretches, AmpleStretches);

        // A block off the axis does more work than a lone one, so a third would gain little.
        few = problem.Blocks is null && few is > 2 and < 4 ? 2 : few;
        bool isWhole = problem.Blocks is null && (few < 2 || Harmonics >= few);
        double shares = isWhole && RunBytes <= (Harmonics > 1 ? BlockBytes : KeptBytes)
            ? 1
            : Math.Clamp(Math.Ceiling(RunBytes / BlockBytes), Math.Floor(few), plan.Stretches.Count);

        // For its bytes, a factor takes about twice as long as a junction.
        double[] work = [.. bytes.Select((own, j) => own + j * FactorShare * MatrixBytes)];
        _starts =
        [
            .. Enumerable.Range(0, (int)shares)
                .Select(i => Array.BinarySearch(work, i * work[^1] / (int)shares) is var at && at < 0 ? ~at : at)
                .Append(plan.Stretches.Count).Distinct(),
        ];
        Lanes = Shares > 1 ? 1 : (int)problem.BlocksFor(Harmonics, 1, double.PositiveInfinity);
    }

    public RingPlan Plan { get; }

    public Basis Basis { get; }

    /// <summary>The cells of order 0, for what leaves their stated faces.</summary>
    public RingGratings Gratings => _gratings.Value;

    /// <summary>The same, for points in the layers and their padding.</summary>
    public RingGratings NearGratings => _nearGratings.Value;

    /// <summary>Whether any point lies in the layers.</summary>
    public bool IsReadInside { get; }

    /// <summary>The faces through which anything is observed, and the highest κ that counts on each.</summary>
    public (Side Side, double Band)[] Faces { get; }

    /// <summary>Those of the problem's own source.</summary>
    public int Harmonics { get; }

    /// <summary>The blocks that share the walls.</summary>
    public int Shares => _starts.Length - 1;

    /// <summary>The blocks that share the harmonics. This or Shares is 1.</summary>
    public int Lanes { get; }

    /// <summary>About how many junctions of a harmonic differ.</summary>
    public double Junctions { get; }

    /// <summary>What the junctions and factors of one harmonic take.</summary>
    public double RunBytes { get; }

    /// <summary>That of the largest zone, or nothing.</summary>
    public (double Bytes, double Seconds) ZoneCost =>
        Plan.Zones.Select(zone => ZoneLimits.Cost(Basis.MeshOf(zone).Nodes, Basis.Count)).DefaultIfEmpty().Max();

    /// <summary>What the free waves of one harmonic take.</summary>
    public double FieldBytes => 64.0 * Basis.Count * Plan.Stretches.Count;

    /// <summary>Whether a block keeps its factors from its reduction to its solve. No digit changes.</summary>
    public bool KeepsRuns => RunBytes <= KeptBytes;

    /// <summary>Whether the free waves of all harmonics are kept, rather than those of the last.</summary>
    public bool KeepsFields => IsReadInside && Harmonics * FieldBytes <= KeptBytes;

    private static double FactorShare => RetainedShare * RetainedShare;

    /// <summary>A zone keeps its stiffness and its faces, and all else only if it is read.</summary>
    private double JunctionBytes => field > 0 ? field : field = 4 * MatrixBytes
        + (Plan.Zones is [] ? 0 : Plan.ReadsZones ? ZoneCost.Bytes : 14 * MatrixBytes);

    private double MatrixBytes => 16.0 * Basis.Count * Basis.Count;

    public Stretches Share(int block) => Plan.Stretches.Range(_starts[block % Shares], _starts[block % Shares + 1]);

    /// <summary>The last source is kept, with the waves that it drives.</summary>
    public RingLight Light(Source source)
    {
        byte[] key = source.Write(new()).ToArray();
        lock (_lock)
        {
            _last = _last is var (known, _) && known.SequenceEqual(key) ? _last : (key, new(Plan, Basis, source));
            return _last.Value.Light;
        }
    }

    /// <summary>Before each stretch, in the highest harmonic. Far out, many walls share one junction.</summary>
    private double[] CumulativeBytes()
    {
        var (stretches, bytes) = (Plan.Stretches, new double[Plan.Stretches.Count + 1]);
        for (int j = 0; j < stretches.Count; j++)
        {
            var (from, to) = (stretches.Cuts[j], stretches.Cuts[j + 1]);
            double step = RingJunctions.Spacing(Basis, Harmonics, SlowMode, from, to);
            double own = step == 0 ? 1
                : Math.Min(1, Math.Max(Basis.Sections.Length, Plan.Zones.Length) * (1 / from - 1 / to) / step);
            bytes[j + 1] = bytes[j] + JunctionBytes * own + MatrixBytes * FactorShare;
        }

        return bytes;
    }
}
