using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Krylov;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// What cells of any bodies share: the lattice's coupling of their harmonics, the iteration, and the probe for
/// resonances. A slot is a body's harmonic, from −Most to Most, and holds the retained modes.
/// </summary>
internal abstract class CellSystem(
    PillarCell cell, SectionWaves bare, int most, int retained, CancellationToken cancellation)
{
    public const int MostIterations = 1200;

    /// <summary>Noise holds more than this of every resonance.</summary>
    protected const double NoiseResidual = 1e-4;

    /// <summary>For each mode, from the outgoing slots to the arriving ones.</summary>
    private ComplexMatrix[] _couplings = [];

    private int _iterations;

    public int Most => most;

    public int Retained => retained;

    public int Iterations => _iterations;

    /// <summary>The largest relative residual that a solve for a source has left.</summary>
    public double Residual { get; protected set; }

    protected PillarCell Cell => cell;

    protected SectionWaves Bare => bare;

    protected CancellationToken Cancellation => cancellation;

    protected int Width => 2 * Most + 1;

    protected int Slots => cell.Bodies.Length * Width;

    /// <summary>Solves for a plane wave. The probe may run beside it.</summary>
    public abstract LitCell Light(LitSections lit, IncidentVectorWave wave);

    /// <summary>
    /// What comes back of seeded noise: about 1/d, where d is the change of permittivity that would bring a mode of the
    /// cell into step.
    /// </summary>
    public abstract double Gain();

    /// <summary>A few profiles of noise over the layers, and a mixture of them in each slot.</summary>
    protected (Complex[][] Profiles, Complex[] Slots) Noise()
    {
        var (random, noise) = (new Random(1), new Complex[Slots * Retained]);
        Complex[][] profiles = [.. Enumerable.Range(0, 4).Select(_ => bare.Noise(random))];
        for (int slot = 0; slot < Slots; slot++)
        {
            foreach (var profile in profiles)
            {
                var share = Complex.FromPolarCoordinates(1.0 / profiles.Length, Math.Tau * random.NextDouble());
                ComplexVector.AddScaled(share, profile.AsSpan(0, Retained), noise.AsSpan(slot * Retained, Retained));
            }
        }

        return (profiles, noise);
    }

    /// <summary>From what the noise leaves in each slot and mode.</summary>
    protected double Gain(Complex[][] profiles, Func<int, int, Complex> echo, double residual)
    {
        double sum = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            foreach (var profile in profiles)
            {
                Complex read = 0;
                for (int m = 0; m < Retained; m++)
                {
                    read += profile[m] * echo(slot, m);
                }

                sum += Math.Pow(read.Magnitude * Math.PI / 2 * cell.Bodies[slot / Width].Shape.Radius, 2);
            }
        }

        // Each body adds its own broad response.
        return residual <= 2 * NoiseResidual
            ? Math.Sqrt(sum / Math.Max(1, cell.Bodies.Length))
            : double.PositiveInfinity;
    }

    /// <summary>
    /// Builds the coupling. `log` gives log Hₙ on the circle of a body, in a harmonic and a mode, and `omitted` the
    /// images of a second body that reach a first in another way.
    /// </summary>
    protected void Couple(Complex bloch, Func<int, int, int, Complex> log, Func<int, int, Complex[]?> omitted) =>
        _couplings = SpareThreads.Map(retained, mode => Coupling(mode, bloch, log, omitted));

    /// <summary>From the outgoing waves of each slot and mode to the regular ones that arrive.</summary>
    protected Complex[] Couple(Complex[] outgoing)
    {
        var arriving = new Complex[outgoing.Length];
        for (int m = 0; m < Retained && Slots > 0; m++)
        {
            var row = MatrixProduct.Of(ComplexMatrix.Of(1, Slots, (_, i) => outgoing[i * Retained + m]), _couplings[m]);
            for (int slot = 0; slot < Slots; slot++)
            {
                arriving[slot * Retained + m] = row[0, slot];
            }
        }

        return arriving;
    }

    /// <summary>Solves x = scatter(x) + load by GMRES without restarts. Gives the true relative residual too.</summary>
    protected (Complex[] Solution, double Residual) Iterate(
        Complex[] load, double tolerance, Func<Complex[], Complex[]> scatter)
    {
        static double Norm(Complex[] vector) => Math.Sqrt(ComplexVector.Dot(vector, vector).Real);
        Complex[] Apply(Complex[] x) => [.. x.Zip(scatter(x), Complex.Subtract)];
        double norm = Norm(load), length = norm;
        if (norm == 0)
        {
            return (load, 0);
        }

        var (basis, fit, next) = (new List<Complex[]>(), new HessenbergFit(norm), load);
        while (fit.Residual > tolerance * norm && length > 0 && basis.Count < Math.Min(load.Length, MostIterations))
        {
            cancellation.ThrowIfCancellationRequested();
            basis.Add(Array.ConvertAll(next, value => value / length));
            (next, var column) = (Apply(basis[^1]), new Complex[basis.Count + 1]);
            for (int i = 0; i < 2 * basis.Count; i++)
            {
                var part = ComplexVector.Dot(basis[i % basis.Count], next);
                column[i % basis.Count] += part;
                ComplexVector.AddScaled(-part, basis[i % basis.Count], next);
            }

            column[^1] = length = Norm(next);
            fit.Add(column);
            Interlocked.Increment(ref _iterations);
        }

        var solution = new Complex[load.Length];
        foreach (var (share, vector) in fit.Solve().Zip(basis))
        {
            ComplexVector.AddScaled(share, vector, solution);
        }

        return (solution, Norm([.. Apply(solution).Zip(load, Complex.Subtract)]) / norm);
    }

    /// <summary>Graf's theorem: harmonic n arrives as harmonic l through the lattice sum of order n − l.</summary>
    private ComplexMatrix Coupling(
        int mode, Complex bloch, Func<int, int, int, Complex> log, Func<int, int, Complex[]?> omitted)
    {
        cancellation.ThrowIfCancellationRequested();
        var (matrix, sums) = (new ComplexMatrix(Slots, Slots), new Dictionary<Complex, LatticeSum>());

        // Orders are rounded up, so that the diameters of a sweep share their sums.
        var (lattice, beta, orders) = (cell.Lattice, bare.Beta[mode], ComplexMatrix.Round(2 * Most, 8));
        Complex[] logs = [.. Enumerable.Range(0, Slots).Select(slot => log(slot / Width, slot % Width - Most, mode))];
        Complex[] phases = [.. logs.Select((own, slot) =>
            Complex.FromPolarCoordinates(1, -own.Imaginary) * LatticeSum.Parity(slot % Width - Most))];
        for (int from = 0; from < Slots; from += Width)
        {
            for (int to = 0; to < Slots; to += Width)
            {
                var offset = cell.Bodies[to / Width].Centre - cell.Bodies[from / Width].Centre;
                var sum = omitted(to / Width, from / Width) is { } sites
                    ? new(lattice, bloch, beta, offset, 2 * Most, sites)
                    : sums[offset] = sums.GetValueOrDefault(offset) ?? SharedWork.Get(
                        (lattice, bloch, beta, offset, orders),
                        () => new LatticeSum(lattice, bloch, beta, offset, orders),
                        _ => 48 * orders);
                for (int i = from; i < from + Width; i++)
                {
                    for (int j = to, n = i - from; j < to + Width; j++, n--)
                    {
                        matrix[i, j] = sum[n] * phases[i] * phases[j]
                            * Math.Exp(sum.LogScale(n) - logs[i].Real - logs[j].Real);
                    }
                }
            }
        }

        return matrix;
    }
}
