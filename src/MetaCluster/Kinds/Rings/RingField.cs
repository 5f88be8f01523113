using MetaCluster.Cascades;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Quadrature;
using MetaCluster.Numerics.Transforms;

namespace MetaCluster.Kinds.Rings;

/// <summary>One harmonic of the field on a run of concentric stretches, for each load.</summary>
/// <param name="basis">The modes.</param>
/// <param name="sections">Those of each cross-section.</param>
/// <param name="stretches">The run.</param>
/// <param name="source">What drives it.</param>
/// <param name="free">For each load, the free waves of each stretch, at the wall from which each starts.</param>
internal sealed class RingField(
    Basis basis,
    Func<int, CylinderModes> sections,
    Stretches stretches,
    BesselSource source,
    (ComplexMatrix Outward, ComplexMatrix Inward)[] free)
{
    /// <summary>The share of a corner's singular part that Gauss's rule misses on the panel that touches it.</summary>
    private const double Missed = 0.01;

    /// <summary>See <see cref="ResonanceProbe"/>.</summary>
    public double Gain { get; init; }

    /// <summary>That which ends each stretch, if one does.</summary>
    public SolvedZone?[] Zones { get; init; } = [null];

    /// <summary>The waves that run outwards from the last wall, a row for each load.</summary>
    public ComplexMatrix Leaving =>
        ComplexMatrix.Of(free.Length, basis.Count, (load, k) => free[load].Outward[stretches.Count, k]);

    /// <summary>The background from one radius to another, with waves that run outwards from the first.</summary>
    public static RingField Beyond(
        Basis basis, Func<int, CylinderModes> sections, BesselSource source, double from, double to,
        ComplexMatrix leaving) =>
        new(basis, sections, new([from, to], [0, 0]), source,
            [.. source.Loads.Select((_, load) => (leaving.Row(load), new ComplexMatrix(1, basis.Count)))]);

    /// <summary>
    /// The departure from the bare background at ascending radii in the run: for each radius, load and spot, E or H. A
    /// spot's component is Ex or Hx, and stands for all three. On an outer face only the part along it is right.
    /// </summary>
    public Cylindrical[] At(double[] radii, Spot[] spots) =>
    [
        .. radii.GroupBy(r => Math.Min(stretches.Find(r), stretches.Count - 1) is var j && Zones[j] is not null
            && r > stretches.End(j) ? ~j : j)
            .SelectMany(
                own => own.Key < 0 ? InZone(Zones[~own.Key]!, [.. own], spots) : Departure(own.Key, [.. own], spots)),
    ];

    /// <summary>
    /// The departure on some faces under a window, as sources for Bessel functions up to each face's band: for each
    /// face and load, those of Plus and then of Minus.
    /// </summary>
    public FaceLattice[][] OnFaces((Side Side, double Band)[] faces, Window window)
    {
        var (cuts, depth) = (stretches.Cuts, RadialSpectrum.Depth(basis));
        var lattices = Array.ConvertAll(faces, face => Enumerable.Range(0, 2 * free.Length)
            .Select(_ => FaceLattice.Empty(cuts[0], cuts[^1], Math.PI / (2 * face.Band), depth)).ToArray());
        var spreaders =
            Array.ConvertAll(lattices, own =>
                Array.ConvertAll(own, one => new Spreader(depth, one.Weights, one.First)));
        var spots = Array.ConvertAll(faces, face => new Spot(FieldComponent.Ex, face.Side));
        for (int j = 0; j < stretches.Count && faces.Length > 0; j++)
        {
            var (radii, weights) = Rule(j, faces.Max(face => face.Band));
            var values = Departure(j, radii, spots);
            for (int i = 0, at = 0; i < radii.Length; i++)
            {
                double weight = weights[i] * window[radii[i]];
                for (int part = 0; part < 2 * free.Length; part += 2)
                {
                    for (int face = 0; face < faces.Length; face++, at++)
                    {
                        double position = radii[i] / lattices[face][0].Step;
                        spreaders[face][part].Add(position, weight * values[at].Plus);
                        spreaders[face][part + 1].Add(position, weight * values[at].Minus);
                    }
                }
            }
        }

        foreach (var (face, (side, _)) in faces.Index().Where(_ => stretches.Zones is not []))
        {
            var bare = Array.ConvertAll(source.Loads, load => sections(0).Driven(spots[face], source, load));
            foreach (var (zone, states) in Zones.OfType<SolvedZone>())
            {
                var (radii, weights) = (zone.Radii(side), zone.Shares[0].Zone.Weights(side));
                for (int load = 0; load < free.Length; load++)
                {
                    foreach (var (i, total) in zone.OnFace(side, states[load]).Index())
                    {
                        var value = weights[i] * radii[i] * window[radii[i]] * (total + -1 * bare[load](radii[i]));
                        spreaders[face][2 * load].Add(radii[i] / lattices[face][0].Step, value.Plus);
                        spreaders[face][2 * load + 1].Add(radii[i] / lattices[face][0].Step, value.Minus);
                    }
                }
            }
        }

        Array.ForEach(spreaders, own => Array.ForEach(own, spreader => spreader.Flush()));
        return lattices;
    }

    /// <summary>The heat of all loads together, as <see cref="VectorAbsorption"/> lists it.</summary>
    public double[] Heat()
    {
        double[] heat = new double[2 * basis.Stack.Thicknesses.Length + 1];
        var lossy = Enumerable.Range(0, stretches.Count).GroupBy(j => stretches.Sections[j])
            .Where(group => !basis.Sections[group.Key].IsLossless);
        foreach (var group in lossy)
        {
            var own = sections(group.Key);
            ComplexMatrix x = own.Whole(FieldComponent.Ex), y = own.Whole(FieldComponent.Ey);
            ComplexMatrix Circular(int sign) =>
                ComplexMatrix.Of(x.Rows, x.Columns, (k, i) =>
                    (x[k, i] + new Complex(0, sign) * y[k, i]) / Math.Sqrt(2));
            ComplexMatrix[] shapes = [own.Whole(FieldComponent.Ez), Circular(1), Circular(-1)];
            var squares = Array.ConvertAll(shapes, shape => new ComplexMatrix(shape.Columns, shape.Columns));
            foreach (int j in group)
            {
                var (radii, weights) = Rule(j, basis.Features.FastestWave);
                var waves = Array.ConvertAll(shapes, _ => new ComplexMatrix(radii.Length * free.Length, own.Columns));
                Visit(j, radii, nearOnly: false, (sample, k, wave) =>
                    (waves[0][sample, k], waves[1][sample, k], waves[2][sample, k]) = (wave.Z, wave.Plus, wave.Minus));
                for (int part = 0; part < shapes.Length; part++)
                {
                    var values = MatrixProduct.Of(waves[part], shapes[part]);
                    var weighted = ComplexMatrix.Of(values.Rows, values.Columns, (sample, i) =>
                        Math.Tau * weights[sample / free.Length] * Complex.Conjugate(values[sample, i]));
                    MatrixProduct.AddTransposed(weighted, values, squares[part]);
                }
            }

            for (int part = 0; part < shapes.Length; part++)
            {
                VectorAbsorption.Add(basis.VectorMesh!, basis.Sections[group.Key], squares[part], part == 0, heat);
            }
        }

        foreach (var (zone, states) in Zones.OfType<SolvedZone>()
            .Where(own => own.Zone.Shares[0].Zone.Inside is not null))
        {
            Array.ForEach(states, state => zone.AddHeat(state, heat));
        }

        return heat;
    }

    /// <summary>
    /// Nodes and weights for ∫ … r·dr over a stretch, of the field times a wave of up to a wavenumber. The panels
    /// shrink towards the walls, where the field goes as the root of a singularity's strength over the distance.
    /// </summary>
    private (double[] Radii, double[] Weights) Rule(int stretch, double band)
    {
        var (features, accuracy) = (basis.Features, basis.MeshLevel.Accuracy);

        // Where a value must agree with its gradient, both take the same rule.
        return basis.MeshLevel.LeastDepth > 0 ? WavesOf(stretch).FullRule(band) : StretchRule.Of(
            stretches.Cuts[stretch],
            stretches.End(stretch),
            Math.Max(4, (int)(0.45 * -Math.Log(basis.MeshLevel.First)) + 1) + basis.MeshLevel.Step,
            band + features.FastestWave,
            length => features.Singularities.Any(s => double.IsInfinity(s.Exponent)
                ? length > s.Scale
                : Missed * Math.Sqrt(s.Strength(length)) > accuracy));
    }

    private FreeRadialWaves WavesOf(int stretch) => new(
        basis, sections(stretches.Sections[stretch]).Modes, source.Harmonic, stretches.Cuts[stretch],
        stretches.End(stretch));

    private IEnumerable<Cylindrical> InZone(SolvedZone solved, double[] radii, Spot[] spots)
    {
        var fields = Array.ConvertAll(solved.States, solved.Zone.Inside);
        var bare = Array.ConvertAll(
            source.Loads, load => Array.ConvertAll(spots, spot => sections(0).Driven(spot, source, load)));
        return
            from r in radii
            from load in Enumerable.Range(0, free.Length)
            from spot in spots.Index()
            select fields[load](r, spot.Item) + -1 * bare[load][spot.Index](r);
    }

    private Cylindrical[] Departure(int stretch, double[] radii, Spot[] spots)
    {
        var planar =
            Array.ConvertAll(spots, spot => sections(stretches.Sections[stretch]).Departure(spot, sections(0)));
        var sums = new Cylindrical[radii.Length * free.Length * spots.Length];
        Visit(stretch, radii, nearOnly: true, (sample, column, wave) =>
        {
            for (int i = 0; i < planar.Length; i++)
            {
                sums[sample * planar.Length + i] += planar[i][column] * wave;
            }
        });
        var amplitudes = Array.ConvertAll(free, own => (own.Outward.Row(stretch), own.Inward.Row(stretch)));
        WavesOf(stretch).Far.Add(amplitudes, planar, radii, sums);
        return sums;
    }

    /// <summary>
    /// Gives each column's radial wave that has not died out, for each radius and, within that, each load. Those that
    /// <see cref="FarWaves"/> sums may be left out.
    /// </summary>
    private void Visit(int stretch, double[] radii, bool nearOnly, Action<int, int, Cylindrical> take)
    {
        WavesOf(stretch).Visit(radii, nearOnly, (i, k, in outward, in inward) =>
        {
            for (int load = 0; load < free.Length; load++)
            {
                var (leaving, arriving) = (free[load].Outward[stretch, k], free[load].Inward[stretch, k]);
                take(i * free.Length + load, k, leaving * outward + arriving * inward);
            }
        });

        // The background's own driven waves are no departure from it, and heat it only where that has no end.
        for (int i = 0; i < radii.Length && stretches.Sections[stretch] != 0; i++)
        {
            foreach (var (number, (kappa, _, _)) in source.Waves.Index())
            {
                var wave = source.Wave(kappa * radii[i]);
                for (int load = 0; load < free.Length; load++)
                {
                    take(i * free.Length + load, basis.Count + 2 * number, source.Loads[load].S * wave);
                    take(i * free.Length + load, basis.Count + 2 * number + 1, source.Loads[load].P * wave);
                }
            }
        }
    }
}
