using MetaCluster.Kinds.Pillars.Contours;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// The multiple scattering of a cell of fins. A vector lists the bodies, and in each the field of the retained modes on
/// its outer wall. That reaches close bodies wall to wall, and all others through harmonics and the lattice sums.
/// </summary>
internal sealed class FinScattering : CellSystem
{
    private readonly FinBody[] _bodies;
    private readonly Answer[] _answers;

    /// <summary>For each mode, from the field on one body's wall to the moments on another's.</summary>
    private readonly (int To, int From, ComplexMatrix[] Blocks)[] _close;

    public FinScattering(
        PillarCell cell,
        LitSections lit,
        Complex bloch,
        FinSpacing spacing,
        Func<BodyShape, FinResponse> response,
        int retained,
        CancellationToken cancellation)
        : base(cell, lit[0], spacing.Most, retained, cancellation)
    {
        (_bodies, Spacing) = (cell.Fins, spacing);
        Complex[] beta = Bare.Beta[..retained];
        Answer Respond(BodyShape shape)
        {
            var own = response(shape);
            return new(
                own, RegularWaves.Of(own.Contours[^1], beta, Most, shape.Radius), own.Scales(retained, cancellation));
        }

        var known = _bodies.Select(body => body.Shape).Distinct().ToDictionary(shape => shape, Respond);
        _answers = Array.ConvertAll(_bodies, body => known[body.Shape]);
        var omitted = spacing.Close.ToDictionary(own => (own.To, own.From), own => own.Sites);
        Couple(
            bloch,
            (body, n, mode) => beta[mode] * _bodies[body].Shape.Radius is var z
                ? Bessel.Scaled(Math.Abs(n), z).LogH + Complex.ImaginaryOne * z : 0,
            (to, from) => omitted.GetValueOrDefault((to, from)));
        double longest = spacing.Close.SelectMany(own => own.Sites.Select(site =>
            (_bodies[own.To].Centre - _bodies[own.From].Centre - site).Magnitude)).Append(0).Max() + 2 * cell.Radius;
        var grid = new DistanceGrid(beta, longest);
        var kernels = new Lazy<Kernels>(() => grid.Of(beta));
        _close = Array.ConvertAll(spacing.Close, own => (own.To, own.From, Facing(own, bloch, grid, kernels.Value)));
    }

    public FinSpacing Spacing { get; }

    public FinResponse Response(int body) => _answers[body].Response;

    /// <summary>
    /// The outgoing waves of a wall's field, a harmonic a row from −most, in a frame that is not turned.
    /// </summary>
    public static ComplexMatrix Leaving(ComplexMatrix[] regular, ComplexMatrix field, Complex turn)
    {
        var (most, width, phase) = (regular.Length - 1, field.Columns / 2, Complex.One);
        var leaving = new ComplexMatrix(2 * most + 1, regular[0].Rows);
        for (int n = 0; n <= most; n++, phase *= turn)
        {
            for (int m = 0; m < leaving.Columns; m++)
            {
                Complex Moment(int parity)
                {
                    var (sum, waves) = (Complex.Zero, regular[n]);
                    for (int i = parity * width / 4; i < (parity + 1) * width / 4; i++)
                    {
                        sum += field[m, i] * waves[m, i] - field[m, width + i] * waves[m, width + i];
                    }

                    return sum;
                }

                Complex cos = new Complex(0, 0.25) * Moment(n & 1), sin = 0.25 * Moment(3 - (n & 1));
                leaving[most + n, m] = (cos + sin) * Complex.Conjugate(phase);
                leaving[most - n, m] = (cos - sin) * phase;
            }
        }

        return leaving;
    }

    /// <summary>Adds to some moments those of regular waves, given the amplitude of each harmonic and mode.</summary>
    public static void Arrive(
        ComplexMatrix[] regular, Func<int, int, Complex> amplitude, Complex turn, ComplexMatrix moments)
    {
        var (width, phase) = (moments.Columns / 2, Complex.One);
        for (int n = 0; n < regular.Length; n++, phase *= turn)
        {
            var waves = regular[n];
            for (int m = 0; m < moments.Rows; m++)
            {
                Complex plus = amplitude(n, m) * phase;
                Complex minus = n == 0 ? 0 : amplitude(-n, m) * Complex.Conjugate(phase);
                Complex cos = plus + minus, sin = Complex.ImaginaryOne * (plus - minus);
                for (int k = 0, count = width / 4; k < 2 * count; k++)
                {
                    int at = k < count ? k : width + k - count, even = at + (n & 1) * count;
                    int odd = at + (3 - (n & 1)) * count;
                    moments[m, even] += cos * waves[m, even];
                    moments[m, odd] += sin * waves[m, odd];
                }
            }
        }
    }

    /// <summary>The field on each side of each wall of each body, given the steps of its driven waves.</summary>
    public ComplexMatrix[][] Solve(DrivenStep?[][] steps, double tolerance)
    {
        (var solution, Residual) = Iterate(Scatter(Moments(null), steps), tolerance, Apply);
        var fields = Unpack(solution);
        var arriving = Arriving(fields);
        return [.. _answers.Select((own, body) =>
        {
            // These differ by the residual, which a pole of the lattice sums would magnify.
            var sides = own.Response.Solve(arriving[body], steps[body]);
            fields[body].CopyTo(sides[^1]);
            return sides;
        })];
    }

    public override LitCell Light(LitSections lit, IncidentVectorWave wave) => new FinField(Cell, lit, this, wave);

    /// <summary>The noise arrives as regular waves, and is read from those that leave.</summary>
    public override double Gain()
    {
        var (profiles, noise) = Noise();
        var (solution, residual) = Iterate(Scatter(Moments(noise), null), NoiseResidual, Apply);
        var leaving = Harmonics(Unpack(solution));
        return Gain(profiles, (slot, m) => leaving[slot * Retained + m], residual);
    }

    private Complex[] Apply(Complex[] vector) => Scatter(Arriving(Unpack(vector)), null);

    private Complex[] Scatter(ComplexMatrix[] arriving, DrivenStep?[][]? steps) =>
    [
        .. _answers.SelectMany((own, body) =>
        {
            var field = own.Response.Scatter(arriving[body], steps?[body]).ToArray();
            Numerics.Simd.ComplexVector.Multiply(field, own.Scales, field);
            return field;
        }),
    ];

    private ComplexMatrix[] Unpack(Complex[] vector)
    {
        int next = 0;
        return Array.ConvertAll(_answers, own => ComplexMatrix.Of(
            Retained, own.Response.Ports, (m, i) => vector[next++] / own.Scales[m * own.Response.Ports + i].Real));
    }

    private Complex[] Harmonics(ComplexMatrix[] fields) =>
        [.. _answers.SelectMany((own, body) => Leaving(own.Regular, fields[body], _bodies[body].Turn).ToArray())];

    /// <summary>Those of the regular waves in each slot.</summary>
    private ComplexMatrix[] Moments(Complex[]? regular)
    {
        var moments = Array.ConvertAll(_answers, own => new ComplexMatrix(Retained, own.Response.Ports));
        for (int body = 0; body < _bodies.Length && regular is not null; body++)
        {
            int middle = body * Width + Most;
            Complex Amplitude(int n, int m) => regular[(middle + n) * Retained + m];
            Arrive(_answers[body].Regular, Amplitude, _bodies[body].Turn, moments[body]);
        }

        return moments;
    }

    private ComplexMatrix[] Arriving(ComplexMatrix[] fields)
    {
        var moments = Moments(Couple(Harmonics(fields)));
        foreach (var (to, from, blocks) in _close)
        {
            for (int m = 0; m < Retained; m++)
            {
                MatrixProduct.Add(fields[from].Row(m), blocks[m], moments[to].Row(m));
            }
        }

        return moments;
    }

    /// <summary>Green's representation of some images of one wall, tested on another.</summary>
    private ComplexMatrix[] Facing(
        (int To, int From, Complex[] Sites) pair, Complex bloch, DistanceGrid grid, Kernels kernels)
    {
        Cancellation.ThrowIfCancellationRequested();
        var (to, from) = (_bodies[pair.To], _bodies[pair.From]);
        var (target, source) = (Response(pair.To).Contours[^1], Response(pair.From).Contours[^1]);
        var images = pair.Sites.Select(site => (
            (to.Centre - from.Centre - site) / from.Turn,
            to.Turn / from.Turn,
            Complex.FromPolarCoordinates(1, BravaisLattice.Dot(bloch, site)),
            to.Shape.Radius * (4 + 4 / to.Outline.GapTo(from.Outline with { Centre = from.Centre + site }).Gap)));
        int first = grid.Weigh(0.9 * Cell.Gap, new double[DistanceGrid.Stencil]);
        var own = LayerWeights.Apart(target, source, grid, images).For(kernels, first);
        int width = source.Width;
        return [.. Bare.Beta.Take(Retained).Select((beta, m) => ComplexMatrix.Of(2 * width, 2 * target.Width, (j, i) =>
        {
            int a = i % target.Width, b = j % width, row = a * width + b;
            return (i < target.Width, j < width) switch
            {
                (true, true) =>
                    beta * beta * own.Normal[row, m] - own.Single[target.Slope(a) * width + source.Slope(b), m],
                (true, false) => -own.Adjoint[row, m],
                (false, true) => own.Double[row, m],
                _ => -own.Single[row, m],
            };
        }))];
    }

    /// <summary>
    /// A shape's response, its regular waves, and what makes the entries of its field alike in energy.
    /// </summary>
    private sealed record Answer(FinResponse Response, ComplexMatrix[] Regular, Complex[] Scales);
}
