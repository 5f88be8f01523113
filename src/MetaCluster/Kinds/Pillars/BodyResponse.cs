using MetaCluster.Cascades;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Pillars;

/// <summary>The modes of one cross-section on one circle, in one harmonic.</summary>
internal sealed class ModeCircle(SectionWaves section, int n, double radius)
{
    public SectionWaves Section => section;

    public int Harmonic => n;

    public double Radius => radius;

    public CylinderValues[] Values { get; } = Array.ConvertAll(section.Beta, beta => Bessel.Scaled(n, beta * radius));

    /// <summary>log Hₙ(βr).</summary>
    public Complex Log(int mode) => Values[mode].LogH + new Complex(0, radius) * section.Beta[mode];
}

/// <summary>
/// How a body answers in one harmonic n ≥ 0. Its inputs are rows: the regular modes on its outer wall, and last the two
/// driven waves. On a wall of radius R a regular mode is Jₙ(βr)·Hₙ(βR), and an outgoing one Hₙ(βr)/Hₙ(βR).
/// </summary>
internal sealed class BodyResponse
{
    /// <summary>For each wall, from its inputs: the regular modes inside it, and the outgoing ones outside.</summary>
    private readonly (ComplexMatrix Inward, ComplexMatrix Outward)[] _walls;

    /// <summary>For each wall, what the modes inside it keep on their way to or from the wall before.</summary>
    private readonly Complex[][] _passed;

    /// <summary>Only the first `retained` modes can arrive from outside. Without `lit`, nothing is driven.</summary>
    public BodyResponse(Basis basis, LitSections? lit, BodyShape shape, int n, int retained)
    {
        Shape = shape = shape.Cut(basis.Stack, basis.Sections);
        int count = shape.Radii.Length;
        Zones = new BodyZone?[count];
        (_walls, _passed) = (new (ComplexMatrix, ComplexMatrix)[count], new Complex[count][]);
        ModeCircle Circle(int section, double r) => new(SectionWaves.Of(basis, section), n, r);
        Circles = [.. shape.Radii.Select(
            (r, j) => (Circle(shape.Sections[j], shape.Beside(j, true)), Circle(shape.Outside(j), r)))];
        for (int j = 0; j < count; j++)
        {
            var (inner, outer) = Circles[j];
            var before = j > 0 ? Circles[j - 1].Outer : null;
            _passed[j] = before is null
                ? []
                : [.. inner.Values.Select((_, m) => Complex.Exp(inner.Log(m) - before.Log(m)))];
            if (shape.ZoneOf(j) is not null)
            {
                var echo = j > 0 ? Echo(j, _ => 1) : new(inner.Section.Count + 2, inner.Section.Count);
                var zone = Zones[j] =
                    new(basis, lit, shape, j, Circles[j], echo, j == count - 1 ? retained : echo.Columns);
                _walls[j] = (zone.Inward, zone.Outward);
                continue;
            }

            var (u, g) = Across(j, n / shape.Radii[j]);
            if (lit?.Jump(shape.Sections[j], shape.Outside(j), n, shape.Radii[j]) is var (drivenU, drivenG))
            {
                Entrywise.Add(1, drivenU, u.Slice(u.Rows - 2, 2, 0, u.Columns));
                Entrywise.Add(1, drivenG, g.Slice(u.Rows - 2, 2, 0, u.Columns));
            }

            _walls[j] = Invert(u, g, outer, shape.Radii[j], j == count - 1 ? retained : u.Columns);
        }

        Scattering = ComplexMatrix.Of(retained + 2, retained, (i, m) => _walls[^1].Outward[i, m]);
    }

    /// <summary>Once cut.</summary>
    public BodyShape Shape { get; }

    /// <summary>For each wall, if it leans.</summary>
    public BodyZone?[] Zones { get; }

    public (ModeCircle Inner, ModeCircle Outer)[] Circles { get; }

    /// <summary>T, to the retained modes.</summary>
    public ComplexMatrix Scattering { get; }

    public long Bytes => _walls.Sum(wall => 64L * wall.Inward.Rows * wall.Inward.Columns)
        + Zones.Sum(zone => zone?.Condensed.Bytes ?? 0);

    /// <summary>The amplitudes inside and outside each wall, for one row of inputs.</summary>
    public WallAmplitudes[] Solve(Complex[] inputs)
    {
        var (walls, driven) = (new WallAmplitudes[_walls.Length], inputs[^2..]);
        for (int j = walls.Length - 1; j >= 0; j--)
        {
            var (row, regular) = (ComplexMatrix.Of(1, inputs), new Complex[_walls[j].Inward.Columns]);
            inputs[..^2].CopyTo(regular, 0);
            var inward = MatrixProduct.Of(row, _walls[j].Inward).ToArray();
            var outward = MatrixProduct.Of(row, _walls[j].Outward).ToArray();
            walls[j] = new(inward, new Complex[inward.Length], regular, outward) { Inputs = row };
            inputs = [.. inward.Zip(_passed[j], Complex.Multiply), .. driven];
        }

        for (int j = 1; j < walls.Length; j++)
        {
            walls[j] = walls[j] with { Returning = [.. walls[j - 1].Outgoing.Zip(_passed[j], Complex.Multiply)] };
        }

        return walls;
    }

    /// <summary>
    /// For each wall and each input: the regular modes inside it, the outgoing ones outside, and the wall's own inputs.
    /// </summary>
    public (ComplexMatrix Inward, ComplexMatrix Outward, ComplexMatrix Inputs)[] Composed()
    {
        var walls = Array.ConvertAll(_walls, own => (own.Inward, own.Outward, ComplexMatrix.Identity(Scattering.Rows)));
        for (int j = walls.Length - 2; j >= 0; j--)
        {
            var (inward, passed) = (walls[j + 1].Inward, _passed[j + 1]);
            var inputs = ComplexMatrix.Of(inward.Rows, passed.Length + 2, (i, m) =>
                m < passed.Length ? inward[i, m] * passed[m] : m - passed.Length == i + 2 - inward.Rows ? 1 : 0);
            walls[j] = (MatrixProduct.Of(inputs, walls[j].Inward), MatrixProduct.Of(inputs, walls[j].Outward), inputs);
        }

        return walls;
    }

    /// <summary>From U and G outside a wall, the rows whose regular part there is one mode, or none.</summary>
    private static (ComplexMatrix, ComplexMatrix) Invert(
        ComplexMatrix u, ComplexMatrix g, ModeCircle outer, double radius, int inputs)
    {
        int size = u.Columns;
        ComplexMatrix regular = new(size, size + 2), outgoing = new(size + 2, size);
        for (int m = 0; m < size; m++)
        {
            // By the Wronskian of Jₙ and Hₙ.
            var (_, slope, product, productSlope) = outer.Values[m];
            var (scale, beta) = (new Complex(0, -Math.PI * radius / 2), outer.Section.Beta[m]);
            Complex a = scale * slope, b = -scale * beta, c = -scale * productSlope, d = scale * beta * product;
            for (int i = 0; i < size + 2; i++)
            {
                Complex value = u[i, m], rise = g[i, m];
                (regular[m, i], outgoing[i, m]) = (a * value + b * rise, c * value + d * rise);
            }
        }

        var loads = ComplexMatrix.Of(size, inputs + 2, (m, i) =>
            i >= inputs ? -regular[m, size + i - inputs] : i == m ? 1 : 0);
        var inward = GaussJordan.Solve(regular.Corner(size, size), loads).Transposed();
        var outward = MatrixProduct.Of(inward, outgoing.Corner(size, size));
        Entrywise.Add(1, outgoing.Slice(size, 2, 0, size), outward.Slice(inputs, 2, 0, size));
        return (inward, outward);
    }

    /// <summary>U and G outside a wall, of each regular mode inside with its echo, and of the driven echo.</summary>
    private (ComplexMatrix U, ComplexMatrix G) Across(int wall, double turn)
    {
        var (inner, outer) = Circles[wall];
        var ((x, y, z), size, beta) = (outer.Section.Around(inner.Section), inner.Section.Count, inner.Section.Beta);
        ComplexMatrix u = new(size + 2, size), g = new(size + 2, size);
        for (int i = 0; i < size; i++)
        {
            Complex value = beta[i] * inner.Values[i].JH, slope = inner.Values[i].JSlopeH, turned = turn * value;
            for (int m = 0; m < size; m++)
            {
                (u[i, m], g[i, m]) = (value * x[i, m], slope * y[i, m] + turned * z[i, m]);
            }
        }

        if (wall > 0)
        {
            var values = Echo(wall, m => beta[m]);
            Entrywise.Add(1, MatrixProduct.Of(values, x), u);
            Entrywise.Add(1, MatrixProduct.Of(Echo(wall, m => inner.Values[m].HSlope), y), g);
            Entrywise.Add(turn, MatrixProduct.Of(values, z), g);
        }

        return (u, g);
    }

    /// <summary>
    /// The modes that come back out to a wall, under each regular one and each driven wave, times a factor.
    /// </summary>
    private ComplexMatrix Echo(int wall, Func<int, Complex> factor)
    {
        var (passed, echo) = (_passed[wall], _walls[wall - 1].Outward);
        return ComplexMatrix.Of(passed.Length + 2, passed.Length, (i, m) =>
            (i < passed.Length ? passed[i] : 1) * echo[i, m] * passed[m] * factor(m));
    }
}

/// <summary>The regular and the outgoing modes just inside a wall, and then just outside it.</summary>
internal sealed record WallAmplitudes(Complex[] Inward, Complex[] Returning, Complex[] Arriving, Complex[] Outgoing)
{
    /// <summary>The row of the wall's inputs, in the harmonic |n|.</summary>
    public ComplexMatrix Inputs { get; init; }
}
