using MetaCluster.Designs.Optimising;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics;
using static System.FormattableString;

namespace MetaCluster.Designs.Structures;

/// <summary>
/// Frees the diameters of a layer's pillars. Each keeps to its half of the way to its neighbours, and those that are
/// mirror images of each other stay so if the conditions are.
/// </summary>
internal sealed class PillarConstraints
{
    /// <summary>A pillar with no neighbour near may grow to this many times the widest.</summary>
    private const double Growth = 4;

    /// <summary>The pillars across a strip. The search models runs of variables, which so become patches.</summary>
    private const int Strip = 6;

    /// <summary>Of the range of the sizes: about 20° of phase, and more than a narrow resonance is wide.</summary>
    private const double HopShare = 0.05;

    private readonly Structure _structure;
    private readonly IReadOnlyList<Condition> _conditions;
    private readonly Complex[] _centres;
    private readonly int _layer;

    /// <summary>For each pillar, the diameter at which it would touch a neighbour that had grown as far.</summary>
    private readonly double[] _room;

    public PillarConstraints(int layer, IReadOnlyList<Condition> conditions)
    {
        var structure = (Structure)conditions[0].Problem.Scatterer;
        Pillars = Array.FindAll(structure.Layers[layer].Pillars, pillar => pillar.Diameter > 0);
        (_layer, _conditions, _structure) = (layer, conditions, new Pattern(layer, false).Fill(structure, Pillars));
        _centres = Array.ConvertAll(Pillars, pillar => new Complex(pillar.X, pillar.Y));
        _room = Room();
    }

    /// <summary>Those that have a diameter, in the given order.</summary>
    public Pillar[] Pillars { get; }

    /// <summary>The least diameter, and the least gap that each would leave beside one as wide as itself.</summary>
    public double Smallest => Pillars.Zip(_room, (own, room) => Math.Min(own.Diameter, room - own.Diameter)).Min();

    /// <summary>The least room that a pillar and its gap have.</summary>
    public double Pitch => _room.Min();

    /// <summary>The share of the light polarized along x, less that along y, over all conditions.</summary>
    public double Preference => _conditions.Average(c => new PupilLight(c.Problem).Transverse is var (x, y)
        ? (x.Magnitude - y.Magnitude) * (x.Magnitude + y.Magnitude) / c.Problem.Source.Field.Intensity : 0);

    /// <summary>`feature` is the least diameter and gap, and 0 leaves those to the sizes.</summary>
    /// <exception cref="ProblemException">No layout keeps the constraints.</exception>
    public ParameterVariables Free(double feature, (double Least, double Most) sizes)
    {
        const string Key = "optimize.min_feature";
        double bias = _conditions.Max(condition => Math.Abs(condition.Bias)), narrowest = _room.Min();
        double least = Math.Max(feature, sizes.Least > 0 || feature > 0 ? sizes.Least : Pillars.Min(p => p.Diameter));
        double Most(double room) => Math.Min(sizes.Most, (1 - 1e-9) * room - feature);
        Validation.Require(
            Most(narrowest) > least, Key,
            feature > 0 && 2 * feature >= narrowest
                ? "A pillar and its gap do not fit in a cell: "
                    + Invariant($"the least feature must be below {narrowest / 2:G4}.")
                : Invariant($"No diameter is left: the least is {least:G4}, and the most {Most(narrowest):G4}."));
        Validation.Require(
            bias < least && _room.All(room => Most(room) + bias < room), feature > 0 ? Key : "optimize.etch_bias",
            "The least diameter and gap must exceed the etch bias, or a pillar or a gap would vanish.");
        int[] groups = Groups(narrowest);
        double[] most = [.. Enumerable.Repeat(double.PositiveInfinity, groups.Max() + 1)];
        bool alike = Most(_room.Max()) - Most(narrowest) < 1e-3 * narrowest;
        foreach (var (group, room) in groups.Zip(_room))
        {
            most[group] = Math.Min(most[group], Most(alike ? narrowest : room));
        }

        // The sizes span about one turn of phase, and half of that matters.
        return new(
            new PillarPattern(_structure, _layer), [new(PillarShape.Diameter, [.. most.Select(_ => least)], most)],
            (Most(narrowest) - least) / 2, groups)
        {
            Sizes = alike && PillarPattern.All(_structure).Count == 1 ? (least - bias, most[0] + bias) : null,
            Hop = _structure.Lattice is null ? HopShare * (Most(narrowest) - least) : 0,
        };
    }

    private double[] Room()
    {
        Pillar[] fixedOnes = [.. _structure.Layers.Where((_, i) => i != _layer).SelectMany(layer => layer.Pillars)];
        Pillar[] all = [.. Pillars, .. fixedOnes.Where(pillar => pillar.Diameter > 0)];
        double widest = all.Max(pillar => pillar.Diameter), reach = Growth * widest;
        var lattice = _structure.Lattice?.Reduced();
        var near = new Neighbourhood([.. all.Select(pillar => new Complex(pillar.X, pillar.Y))], reach);
        var found = new List<int>();
        return [.. _centres.Select(centre =>
        {
            double room = lattice is { A: var shortest } ? double.Hypot(shortest.X, shortest.Y) : reach;
            foreach (int other in lattice is null ? near.Within(centre, reach, found) : Enumerable.Range(0, all.Length))
            {
                var step = new Vertex(all[other].X - centre.Real, all[other].Y - centre.Imaginary);
                step = lattice?.Shortest(step) ?? step;
                if (double.Hypot(step.X, step.Y) is var distance && distance > 1e-6 * widest)
                {
                    room = Math.Min(room, other < Pillars.Length ? distance : 2 * distance - all[other].Diameter);
                }
            }

            return room;
        })];
    }

    /// <summary>The free pillar of each, numbered strip by strip.</summary>
    private int[] Groups(double pitch)
    {
        int[] first = [.. Enumerable.Range(0, Pillars.Length)];
        foreach (int[] images in Mirrors(pitch))
        {
            first = [.. first.Select((own, i) => Math.Min(own, first[images[i]]))];
        }

        (double, double) Place(int i)
        {
            double strip = Math.Floor(Pillars[i].Y / (Strip * pitch));
            return (strip, strip % 2 == 0 ? Pillars[i].X : -Pillars[i].X);
        }

        var numbers = first.Distinct().OrderBy(Place).Index().ToDictionary(own => own.Item, own => own.Index);
        return Array.ConvertAll(first, own => numbers[own]);
    }

    /// <summary>
    /// Each pillar's image in the planes x = 0, y = 0 and x = y through the middle, as far as they leave a finite lens,
    /// the rays and the goal as they are. The diagonal also needs as much light polarized along x as along y.
    /// </summary>
    private List<int[]> Mirrors(double pitch)
    {
        var middle = new Complex(
            Pillars.Min(p => p.X) + Pillars.Max(p => p.X), Pillars.Min(p => p.Y) + Pillars.Max(p => p.Y)) / 2;
        var (near, found, slack) = (new Neighbourhood(_centres, pitch), new List<int>(), 1e-5 * pitch);
        List<int[]> mirrors = [];
        foreach (var turn in (Complex[])[-1, 1, Complex.ImaginaryOne])
        {
            Complex Image(Complex at) => middle + turn * Complex.Conjugate(at - middle);
            bool Stays(double x, double y) => (Image(new(x, y)) - new Complex(x, y)).Magnitude < slack;
            bool Runs(double angle, double azimuth) => middle + pitch * double.SinPi(angle / 180)
                * Complex.FromPolarCoordinates(1, double.DegreesToRadians(azimuth)) is var at
                && Stays(at.Real, at.Imaginary);
            bool IsMirrored(Condition c) => Runs(c.Problem.Source.Central!.Angle, c.Problem.Source.Central.Azimuth)
                && c.Problem.Source switch
                {
                    GaussianBeam beam => Stays(beam.Focus.X, beam.Across),
                    FlatBeam { Width: not null } beam =>
                        Stays(0, 0) && (turn.Real != 0 || (beam.Length ?? beam.Width) == beam.Width),
                    _ => true,
                }
                && c.Objective switch
                {
                    FocusObjective focus => Stays(focus.At.X, focus.Across),
                    PupilBeamObjective beam => Runs(beam.Angle, beam.Azimuth) && Stays(beam.Centre.X, beam.Centre.Y),
                    _ => false,
                };
            if (PillarPattern.All(_structure).Count == 1 && _conditions.All(IsMirrored)
                && (turn.Real != 0 || Math.Abs(Preference) < 1e-9))
            {
                int[] images = [.. _centres.Select((at, i) => near.Within(Image(at), slack, found)
                    .FirstOrDefault(j => Math.Abs(Pillars[j].Diameter - Pillars[i].Diameter) < slack, -1))];
                mirrors.AddRange(images.Contains(-1) ? [] : [images]);
            }
        }

        return mirrors;
    }
}
