using MetaCluster.Cascades;
using MetaCluster.Numerics;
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

            using var scratch = new Scratch();
            var (u, g) = Across(j, n / shape.Radii[j], scratch);
            if (lit?.Jump(shape.Sections[j], shape.Outside(j), n, shape.Radii[j]) is var (drivenU, drivenG))
            {
                Entrywise.Add(1, drivenU, u.Slice(u.Rows - 2, 2, 0, u.Columns));
                Entrywise.Add(1, drivenG, g.Slice(u.Rows - 2, 2, 0, u.Columns));
            }

            _walls[j] = Invert(u, g, inner, outer, shape.Radii[j], j == count - 1 ? retained : u.Columns, scratch);
        }

        Scattering = _walls[^1].Outward.Corner(retained + 2, retained).Copy();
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
        ComplexMatrix u, ComplexMatrix g, ModeCircle inner, ModeCircle outer, double radius, int inputs,
        Scratch scratch)
    {
        // By the Wronskian of Jₙ and Hₙ. The outgoing part takes the place of U.
        var (size, scale, factors) =
            (u.Columns, new Complex(0, -Math.PI * radius / 2), new ComplexMatrix(4, u.Columns));
        for (int m = 0; m < size; m++)
        {
            var ((_, slope, product, productSlope), beta) = (outer.Values[m], outer.Section.Beta[m]);
            (factors[0, m], factors[1, m]) = (scale * slope, -scale * beta);
            (factors[2, m], factors[3, m]) = (-scale * productSlope, scale * beta * product);
        }

        ComplexMatrix regular = ComplexMatrix.Aligned(size + 2, size, scratch), outgoing = u;
        foreach (var (target, row) in (ReadOnlySpan<(ComplexMatrix, int)>)[(regular, 0), (outgoing, 2)])
        {
            Entrywise.Set(default, null, u, factors.Row(row), target);
            Entrywise.Set(target, null, g, factors.Row(row + 1), target);
        }

        // In harmonic 0, TE and TM modes do not meet.
        ComplexMatrix inward = new(inputs + 2, size), outward = new(inputs + 2, size);
        int[] all = [.. Enumerable.Range(0, size)];
        foreach (int sign in outer.Harmonic == 0 ? [-1, 1] : (int[])[0])
        {
            int[] Of(ModeCircle circle) => Array.FindAll(all, m => circle.Section.Signs[m] != -sign);
            Eliminate(regular, outgoing, Of(inner), Of(outer), inward, outward, scratch);
        }

        Entrywise.Add(1, outgoing.Slice(size, 2, 0, size), outward.Slice(inputs, 2, 0, size));
        return (inward, outward);
    }

    /// <summary>
    /// Fills in the rows of those inputs that are among some outer modes, which meet only some inner.
    /// </summary>
    private static void Eliminate(
        ComplexMatrix regular, ComplexMatrix outgoing, int[] inner, int[] outer, ComplexMatrix inward,
        ComplexMatrix outward, Scratch scratch)
    {
        int size = regular.Columns, count = inner.Length, padded = ComplexMatrix.Round(count, ComplexMatrix.Tile);
        int inputs = inward.Rows - 2, own = outer.Count(m => m < inputs);
        ComplexMatrix both = ComplexMatrix.Aligned(padded, padded + own + 2, scratch);
        ComplexMatrix leaving = ComplexMatrix.Aligned(count, count, scratch);
        new Selection(regular, inner, outer).Transposed.CopyTo(both);
        new Selection(outgoing, inner, outer).CopyTo(leaving);
        for (int m = 0; m < count; m++)
        {
            both[m, padded + Math.Min(m, own)] = 1;
            (both[m, padded + own], both[m, padded + own + 1]) =
                (-regular[size, outer[m]], -regular[size + 1, outer[m]]);
        }

        for (int m = count; m < padded; m++)
        {
            both[m, m] = 1;
        }

        new GaussJordan(both.Columns).Eliminate(both);
        var solved = both.Slice(0, count, padded, own + 2);
        var sent = ComplexMatrix.Aligned(own + 2, count, scratch);
        MatrixProduct.SetTransposed(solved, leaving, sent);
        int[] rows = [.. outer.AsSpan(0, own), inputs, inputs + 1];
        new Selection(inward, rows, inner).Transposed.Take(solved);
        new Selection(outward, rows, outer).Take(sent);
    }

    /// <summary>U and G outside a wall, of each regular mode inside with its echo, and of the driven echo.</summary>
    private (ComplexMatrix U, ComplexMatrix G) Across(int wall, double turn, Scratch scratch)
    {
        var (inner, outer) = Circles[wall];
        var ((x, y, z), size, beta) = (outer.Section.Around(inner.Section), inner.Section.Count, inner.Section.Beta);
        var (u, g) = (ComplexMatrix.Aligned(size + 2, size, scratch), ComplexMatrix.Aligned(size + 2, size, scratch));
        var factors = ComplexMatrix.Of(
            3, size, (k, i) => k == 1 ? inner.Values[i].JSlopeH : (k == 0 ? 1 : turn) * beta[i] * inner.Values[i].JH);
        ComplexMatrix top = u.Corner(size, size), rise = g.Corner(size, size);
        Entrywise.Set(default, factors.Row(0), x, null, top);
        Entrywise.Set(default, factors.Row(1), y, null, rise);
        Entrywise.Set(rise, factors.Row(2), z, null, rise);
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
