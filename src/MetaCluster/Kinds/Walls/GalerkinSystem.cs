using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Walls;

/// <summary>
/// Galerkin's equations for E and ηH along the ridges, or for the one of them that a scalar field is: see
/// docs/walls.md. A second load, of seeded noise, shows how near a resonance is.
/// </summary>
internal sealed class GalerkinSystem
{
    private const int Loads = 2;

    private readonly WallSpace _space;
    private readonly LayerStack _stack;
    private readonly HashSet<int> _mirrored;
    private readonly Complex[] _noise;
    private readonly double _beta;

    public GalerkinSystem(WallSpace space, LayerStack stack, Dictionary<Side, WallPort> ports)
    {
        (_space, _stack, Ports, _beta) = (space, stack, ports, stack.Transverse ?? 0);
        Magnetic = stack.IsVector ? [false, true] : [stack.Hz];
        _mirrored = stack.Below is not null ? []
            : [.. space.Boundary(Side.Below).SelectMany(own => space.Of(own.From, own.To)).Select(own => own.Number)];
        var random = new Random(space.Basis.Degree);
        _noise = [.. Enumerable.Range(0, 2 * space.Triangles.Max(own => own.Origin) + 2)
            .Select(_ => Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble()))];
    }

    /// <summary>For each unknown function, whether it is H.</summary>
    public bool[] Magnetic { get; }

    public Dictionary<Side, WallPort> Ports { get; }

    /// <summary>The field of a wave whose E and H on the lit port are given, and that of the noise.</summary>
    public (Complex[] Lit, Complex[] Noise) Solve(
        Side from, (Complex E, Complex H) wave, CancellationToken cancellation)
    {
        var functions = Enumerable.Range(0, _space.Triangles.Length).Select(_space.Of).ToArray();
        int[][] numbers = Array.ConvertAll(functions, own => Unknowns(own.Select(function => function.Number)));
        var solver = new NestedDissection(
            Magnetic.Length * _space.Count, Loads, numbers.Concat(Ports.Values.Select(own => Unknowns(own.Numbers))));
        var mesh = _space.Mesh;
        Complex[] centres = Array.ConvertAll(_space.Triangles, t => (mesh[t.A] + mesh[t.B] + mesh[t.C]) / 3 is var at
            ? at - mesh.Period * Math.Floor(at.Real / mesh.Period)
            : 0);
        NestedDissection.Front Reduce(int[] some)
        {
            cancellation.ThrowIfCancellationRequested();
            if (some is [var only])
            {
                return solver.Join(
                    NestedDissection.Part(numbers[only], Element(_space.Triangles[only], functions[only])));
            }

            // A straight cut halves the triangles, across the direction in which they are more spread.
            int[] Along(Func<Complex, double> place, out double spread)
            {
                int[] order = [.. some.OrderBy(i => place(centres[i]))];
                spread = place(centres[order[^(1 + order.Length / 4)]]) - place(centres[order[order.Length / 4]]);
                return order;
            }

            int[] byX = Along(at => at.Real, out double wide), byY = Along(at => at.Imaginary, out double high);
            int[] chosen = wide > high ? byX : byY;
            return solver.Join(Reduce(chosen[..(some.Length / 2)]), Reduce(chosen[(some.Length / 2)..]));
        }

        solver.Join(
        [
            Reduce([.. Enumerable.Range(0, centres.Length)]),
            .. Ports.Select(own => NestedDissection.Part(
                Unknowns(own.Value.Numbers), Outflow(own.Value, own.Key == from ? wave : default))),
        ]);
        return (solver.Solution(0), solver.Solution(1));
    }

    /// <summary>The p of ∇·(p∇u) + q·u.</summary>
    private Complex P(bool magnetic, Complex permittivity) =>
        (magnetic ? 1 : permittivity) / (permittivity - _beta * _beta);

    /// <summary>E vanishes on a mirror.</summary>
    private int[] Unknowns(IEnumerable<int> numbers) =>
    [
        .. Magnetic.SelectMany((magnetic, c) =>
            numbers.Select(number => !magnetic && _mirrored.Contains(number) ? -1 : c * _space.Count + number)),
    ];

    private ComplexMatrix Element(Triangle triangle, (int Number, Complex Factor)[] functions)
    {
        var (n, epsilon, area) = (functions.Length, triangle.Region.Permittivity, _space.Mesh.Jacobian(triangle));
        var ((r, s), size) = (_space.Gradients(triangle), Magnetic.Length * functions.Length);
        var (rr, rs, ss) = (Dot(r, r), Dot(r, s), Dot(s, s));
        double Dot(Complex a, Complex b) => area * (a.Real * b.Real + a.Imaginary * b.Imaginary);
        var (matrix, integrals) = (new ComplexMatrix(size, size + Loads), _space.Basis.Integrals);
        foreach (var (c, magnetic) in Magnetic.Index())
        {
            Complex p = P(magnetic, epsilon), q = area * (magnetic ? 1 : epsilon);
            var coupling = (magnetic ? -_beta : _beta) * P(true, epsilon);
            for (int i = 0; i < n; i++)
            {
                var test = Complex.Conjugate(functions[i].Factor);
                for (int j = 0; j < n; j++)
                {
                    var (own, factor) = (integrals[i * n + j], test * functions[j].Factor);
                    matrix[c * n + i, c * n + j] =
                        factor * (p * (rr * own.Rr + rs * own.Rs + ss * own.Ss) - q * own.Mass);
                    if (_stack.IsVector)
                    {
                        matrix[c * n + i, (1 - c) * n + j] = factor * coupling * own.Curl;
                    }
                }

                // The functions of the three nodes add up to 1.
                matrix[c * n + i, size + 1] = triangle.Region.Layer < 0 ? 0 : test * _noise[2 * triangle.Origin + c]
                    * area * (integrals[i * n].Mass + integrals[i * n + 1].Mass + integrals[i * n + 2].Mass);
            }
        }

        return matrix;
    }

    private ComplexMatrix Outflow(WallPort port, (Complex E, Complex H) wave)
    {
        var (n, period) = (port.Numbers.Length, _space.Mesh.Period);
        ComplexMatrix outward = port.Form(m => new Complex(0, -period) * port.Away[m]);
        var along = _stack.IsVector ? port.Form(m => new Complex(0, period * port.Sign * _beta * port.Xi[m])) : default;
        Complex[] p = Array.ConvertAll(Magnetic, magnetic => P(magnetic, port.Permittivity));
        int size = Magnetic.Length * n;
        return ComplexMatrix.Of(size, size + Loads, (i, j) =>
            j > size ? 0
            : j == size ? new Complex(0, -2 * period) * port.Away[port.Most] * p[i / n]
                * (Magnetic[i / n] ? wave.H : wave.E) * Complex.Conjugate(port.Moments[port.Most, i % n])
            : i / n == j / n ? p[i / n] * outward[i % n, j % n]
            : (i < n ? -1 : 1) * p[1] * along[i % n, j % n]);
    }
}
