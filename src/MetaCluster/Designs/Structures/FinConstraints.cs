using MetaCluster.Designs.Optimising;
using MetaCluster.Kinds.Pillars;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics;
using static System.FormattableString;

namespace MetaCluster.Designs.Structures;

/// <summary>Frees the widths, lengths and angles of a layer's fins. The circle round each keeps to its room.</summary>
internal sealed class FinConstraints
{
    /// <summary>Of the distance between neighbours: the least gap to which their circles may grow.</summary>
    private const double LeastGap = 0.1;

    /// <summary>In degrees: a turn that matters as much as half the range of a size.</summary>
    private const double Turn = 45;

    private readonly Structure _structure;
    private readonly FinForm _form;
    private readonly int _layer;
    private readonly double _bias;

    public FinConstraints(int layer, IReadOnlyList<Condition> conditions)
    {
        var structure = (Structure)conditions[0].Problem.Scatterer;
        (_layer, _form, _bias) = (layer, structure.Layers[layer].FinForm!.Value, conditions.Max(c => Math.Abs(c.Bias)));
        Fins = Array.FindAll(structure.Layers[layer].Fins, fin => !_form.Of(fin).IsEmpty);
        _structure = new Pattern(layer, false).Fill(structure, Fins);
    }

    /// <summary>Those that have a size, in the given order.</summary>
    public Fin[] Fins { get; }

    /// <summary>A size without a range stays. `feature` is the least size, and the least gap between circles.</summary>
    /// <exception cref="ProblemException">No layout keeps the constraints.</exception>
    public ParameterVariables Free(
        (double Least, double Most)? widths, (double Least, double Most)? lengths, bool turning, double feature)
    {
        (double Least, double Most) Range((double Least, double Most)? range, double given) =>
            range is var (least, most) ? (Math.Max(least, feature), most) : (given, given);
        var (pitch, rooms) = Rooms(feature, turning);
        (Fin Least, Fin Most)[] boxes = [.. Fins.Zip(rooms, (fin, room) =>
        {
            var (w, l) = (Range(widths, fin.Width), Range(lengths, fin.Length));
            Validation.Require(
                w.Least <= w.Most && l.Least <= l.Most && Math.Min(w.Least, l.Least) >= feature,
                "optimize.min_feature",
                Invariant($"No width or no length is left above {feature:G4}."));
            Validation.Require(
                Math.Min(w.Least, l.Least) > _bias,
                _bias > 0 ? "optimize.etch_bias" : "optimize",
                "The least width and length must exceed 0 and the etch bias, or a fin would vanish.");
            Fin Grown(double by) => fin with
            {
                Width = Math.Clamp(fin.Width + by, w.Least, w.Most),
                Length = Math.Clamp(fin.Length + by, l.Least, l.Most),
            };

            // Both sides grow alike until the circle fills its room.
            var (fits, exceeds) = (0.0, pitch);
            while (exceeds - fits > 1e-6 * pitch && (fits + exceeds) / 2 is var middle)
            {
                (fits, exceeds) = Radius(Grown(middle), _bias) <= room ? (middle, exceeds) : (fits, middle);
            }

            return (Grown(double.NegativeInfinity), Grown(fits));
        })];
        FreeParameter Of(int parameter, Func<Fin, double> value) =>
            new(parameter, [.. boxes.Select(box => value(box.Least))], [.. boxes.Select(box => value(box.Most))]);
        List<FreeParameter> free =
        [
            .. widths is null ? [] : new[] { Of(FinPattern.Width, fin => fin.Width) },
            .. lengths is null ? [] : new[] { Of(FinPattern.Length, fin => fin.Length) },
        ];
        bool onlyTurn = free is [];
        double scale = free.Select(own => own.Most.Zip(own.Least).Max(ends => ends.First - ends.Second) / 2)
            .Append(1e-2 * pitch).Max();
        if (turning)
        {
            double[] Beside(double by) => Array.ConvertAll(Fins, fin => fin.Angle + by);
            free.Add(new(FinPattern.Angle, Beside(-180), Beside(180)) { Unit = Turn / scale });
        }

        // Width over length is least and most at two corners of a box, and the aspect is that or its inverse.
        const double Margin = 1 + 1e-9;
        (double Low, double High)[] ratios = Array.ConvertAll(boxes, box => (
            (box.Least.Width - _bias) / (box.Most.Length + _bias),
            (box.Most.Width + _bias) / (box.Least.Length - _bias)));
        return new(new FinPattern(_structure, _layer), [.. free], scale)
        {
            Sizes = onlyTurn ? null : (
                2 / Margin * boxes.Min(box => Radius(box.Least, -_bias)),
                2 * Margin * boxes.Max(box => Radius(box.Most, _bias))),
            Fins = new(
                ratios.Min(own => Math.Min(own.Low, 1 / own.High)) / Margin,
                Math.Min(1, Margin * ratios.Max(own => Math.Min(own.High, 1 / own.Low))),
                onlyTurn),
        };
    }

    private double Radius(Fin fin, double bias) =>
        _form.Of(fin with { Width = fin.Width + bias, Length = fin.Length + bias }).Radius;

    /// <summary>
    /// The least distance between two centres, and the radius to which each circle may grow: half of the way to each
    /// neighbour, and less to a wider one. Neighbours count up to four times the widest circle away.
    /// </summary>
    private (double Pitch, double[] Rooms) Rooms(double feature, bool turning)
    {
        Footprint[] all =
        [
            .. Fins.Select(_form.Of),
            .. _structure.Layers.Where((_, i) => i != _layer).SelectMany(l => l.Footprints).Where(own => !own.IsEmpty),
        ];
        double reach = 8 * all.Max(own => own.Radius);
        var near = new Neighbourhood(Array.ConvertAll(all, own => own.Centre), reach);
        var cell = _structure.Lattice is var (a, b) ? new BravaisLattice(new(a.X, a.Y), new(b.X, b.Y)) : default;
        var found = new List<int>();
        double Apart(int i, int j) => all[j].Centre - all[i].Centre is var step && _structure.Lattice is not null
            ? (step - cell.Nearest(step, apart: i == j)).Magnitude
            : i == j ? reach : step.Magnitude;
        IEnumerable<(double Distance, double Radius)> Around(int i) =>
            (_structure.Lattice is null ? near.Within(all[i].Centre, reach, found) : Enumerable.Range(0, all.Length))
            .Select(j => (Apart(i, j), all[j].Radius + _bias));
        var own = Enumerable.Range(0, Fins.Length);
        double pitch = own.Min(i => Around(i).Min(other => other.Distance)), gap = Math.Max(feature, LeastGap * pitch);
        Validation.Require(
            pitch > 1e-6 * reach, "optimize", "Fins that stand on other pillars, or under them, cannot be varied.");
        Validation.Require(
            !turning || own.All(i => Around(i).All(other => other.Distance > other.Radius + all[i].Radius)),
            "optimize",
            "The circles round some fins overlap, so these could meet as they turn. Write vary = \"widths\" to keep "
                + "their angles.");
        return (
            pitch,
            [.. own.Select(i => Around(i).Min(j => Math.Min((j.Distance - gap) / 2, j.Distance - gap - j.Radius)))]);
    }
}
