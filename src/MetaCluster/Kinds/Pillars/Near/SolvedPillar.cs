using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Pillars.Near;

/// <summary>The whole field of one pillar under what arrives at it, in all modes and its wall's harmonics.</summary>
internal sealed class SolvedPillar : ISolvedBody
{
    private readonly NearLevel _level;
    private readonly int _family;
    private readonly Expansion _arriving;

    /// <summary>For each wall, the envelopes of the modes outside and inside it, and later the waves.</summary>
    private readonly (Expansion Outside, Expansion Inside)[] _walls;

    /// <summary>For each wall that leans, its observed unknowns as rows, with a column for each harmonic.</summary>
    private readonly ComplexMatrix[] _zones;

    private (int Wall, StripForm[] Forms, ComplexMatrix[] Rows)? _read;

    /// <summary>`loads` are those of the TE and the TM driven wave at its centre.</summary>
    public SolvedPillar(NearLevel level, int family, Expansion arriving, (Complex TE, Complex TM) loads)
    {
        (_level, _family, _arriving, Loads) = (level, family, arriving.Reserve(level.Retained), loads);
        Shape =
            level.Kinds.Families[family].Shape(arriving.Radius).Cut(level.Lit.Basis.Stack, level.Lit.Basis.Sections);
        _walls = [.. Shape.Radii.Select((radius, j) => (
            level.Sections[Shape.Outside(j)].Envelopes(radius, Order),
            level.Sections[Shape.Sections[j]].Envelopes(Shape.Beside(j, inside: true), Order)))];
        _zones = [.. Shape.Zones.Select(
            zone => zone is null ? default : new ComplexMatrix(level.Observed(zone).Length, 2 * Order + 1))];
    }

    public BodyShape Shape { get; }

    public (Complex TE, Complex TM) Loads { get; }

    private int Order => _arriving.Order;

    /// <summary>Solves some pillars together. The driven waves run in a direction.</summary>
    public static void Solve(SolvedPillar[] pillars, double direction)
    {
        for (int n = 0; Array.Exists(pillars, pillar => pillar.Order >= n); n++)
        {
            var ruled = pillars.Where(pillar => pillar.Order >= n)
                .Select(pillar => (pillar, rule: pillar._level.Rule(pillar._family, n).At(pillar.Shape.Radius)));
            foreach (var alike in ruled.GroupBy(own => own.rule.Sizes).SelectMany(panel => panel.Chunk(32)))
            {
                var (level, family, sizes) = (alike[0].pillar._level, alike[0].pillar._family, alike[0].rule.Sizes);
                int[] harmonics = n == 0 ? [0] : [n, -n];
                var inputs = new ComplexMatrix(alike.Length * harmonics.Length, level.Retained + 2);
                for (int i = 0; i < inputs.Rows; i++)
                {
                    alike[i / harmonics.Length].pillar.Feed(harmonics[i % harmonics.Length], direction, inputs.Row(i));
                }

                var outputs = new ComplexMatrix(inputs.Rows, level.Answer(family, n, sizes[0]).Columns);
                foreach (var (node, size) in sizes.Index())
                {
                    var weighted = inputs.Copy();
                    Entrywise.Scale(
                        ComplexMatrix.Of(1, inputs.Rows, (_, i) => alike[i / harmonics.Length].rule.Weights[node]),
                        weighted,
                        null);
                    MatrixProduct.Add(weighted, level.Answer(family, n, size), outputs);
                }

                for (int i = 0; i < inputs.Rows; i++)
                {
                    alike[i / harmonics.Length].pillar.Take(harmonics[i % harmonics.Length], outputs.Row(i));
                }
            }
        }
    }

    /// <summary>Takes what arrives at a body from the bare waves over a point a step from its centre.</summary>
    public static void Subtract(NearLevel level, Expansion arriving, Complex step, Expansion bare)
    {
        var there = new Expansion(1, 0);
        level.Bare.Shift(arriving, step, there, level.Bare.Reaching(arriving.Radius - step.Magnitude));
        var sums = bare.Reserve(there.Modes).Parts;
        for (int i = 0; i < there.Parts.Length; i++)
        {
            sums[i] -= there.Parts[i];
        }
    }

    public (int Section, Expansion Waves)? AddOver(Complex step, Expansion bare)
    {
        double distance = step.Magnitude;
        int wall = Array.FindIndex(Shape.Radii, radius => distance < radius);
        if (wall < 0)
        {
            _level.Bare.Carry(_walls[^1].Outside, step, distance, bare, 1);
            return null;
        }

        var (section, inside) = (_level.Sections[Shape.Sections[wall]], new Expansion(1, 0));
        section.Shift(_walls[wall].Inside, step, inside, section.Reaching(Shape.Beside(wall, inside: true) - distance));
        if (wall > 0)
        {
            section.Carry(_walls[wall - 1].Outside, step, distance, inside, 1);
        }

        Subtract(_level, _arriving, step, bare);
        return (Shape.Sections[wall], inside);
    }

    public Complex[]? InZone(Complex step, double[] heights, int fields, Expansion bare)
    {
        var (distance, basis) = (step.Magnitude, _level.Lit.Basis);
        int wall = Array.FindIndex(Shape.Radii, radius => distance < radius);
        if (wall < 0 || distance <= Shape.Beside(wall, inside: true))
        {
            return null;
        }

        var (zone, r) = (Shape.Zones[wall]!, Shape.Radii[wall]);
        if (_read?.Wall != wall)
        {
            StripForm[] forms = [.. Enumerable.Range(0, Order + 1).Select(n => basis.FormOf(zone, n / r, 1 / r))];
            var rows = new ComplexMatrix[forms[0].Size];
            foreach (var (i, unknown) in _level.Observed(zone).Index())
            {
                rows[unknown] = _zones[wall].Row(i);
            }

            _read = (wall, forms, rows);
        }

        var sums = new Complex[heights.Length * fields];
        for (int entry = 0; entry < heights.Length * (Order + 1); entry++)
        {
            var (height, n) = Math.DivRem(entry, Order + 1);
            var parts = basis.MeshOf(zone).At(_read.Value.Forms[n], distance - r, heights[height])
                .Field.In(_read.Value.Rows, 2 * Order + 1);
            for (int field = 0; field < fields; field++)
            {
                Complex Of(int harmonic) =>
                    BodyZone.Read(FieldComponent.Ex + field, parts, Order + harmonic, harmonic, step.Phase);
                sums[height * fields + field] += n == 0 ? Of(0) : Of(n) + Of(-n);
            }
        }

        Subtract(_level, _arriving, step, bare);
        return sums;
    }

    /// <summary>Harmonic −n is the mirror image of harmonic n, in which TE waves change their sign.</summary>
    private void Feed(int n, double direction, ComplexMatrix inputs)
    {
        var (signs, envelopes, retained) = (_level.Lit[0].Signs, _walls[^1].Outside, _level.Retained);
        for (int m = 0; m < _arriving.Modes; m++)
        {
            if (m < retained)
            {
                inputs[0, m] = (n < 0 ? signs[m] : 1) * _arriving[m, n] / envelopes[m, n];
            }
            else
            {
                _arriving[m, n] = 0;
            }
        }

        var share = Complex.FromPolarCoordinates(1, Math.Abs(n) * Math.PI / 2 - n * direction);
        (inputs[0, retained], inputs[0, retained + 1]) = ((n < 0 ? -1 : 1) * share * Loads.TE, share * Loads.TM);
    }

    private void Take(int n, ComplexMatrix outputs)
    {
        int width = _level.Bare.Beta.Length, column = 2 * _walls.Length * width;
        foreach (var zone in _zones)
        {
            for (int i = 0; i < zone.Rows; i++)
            {
                zone[i, Order + n] = outputs[0, column++];
            }
        }

        foreach (var (j, (outside, inside)) in _walls.Index())
        {
            int[] outer = _level.Lit[Shape.Outside(j)].Signs, inner = _level.Lit[Shape.Sections[j]].Signs;
            for (int m = 0; m < outside.Modes; m++)
            {
                (outside[m, n], inside[m, n]) = m >= outer.Length ? default : (
                    (n < 0 ? outer[m] : 1) * outputs[0, 2 * j * width + m] / outside[m, n],
                    (n < 0 ? inner[m] : 1) * outputs[0, (2 * j + 1) * width + m] * inside[m, n]);
            }
        }
    }
}
