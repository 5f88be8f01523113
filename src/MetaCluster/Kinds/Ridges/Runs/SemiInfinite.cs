using MetaCluster.Cascades;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>
/// A periodic scatterer from some x outwards for ever, as a wave that enters it sees it. A slight loss tells the Bloch
/// waves that leave from those that return, whichever way their phases run. See (6) of docs/structure-method.md.
/// </summary>
internal sealed class SemiInfinite
{
    /// <summary>So many stretches are factored at once, which bounds the memory of a long period.</summary>
    private const int Piece = 256;

    /// <summary>Doubling ends when this little gets through, or after more periods than any loss needs.</summary>
    private const double Opaque = 1e-9, MostDoublings = 70;

    /// <summary>A Bloch wave that falls to less than this over a period cannot be told from rounding.</summary>
    private const double Faded = 1e-8;

    private readonly Basis _basis;
    private readonly Stretches _cell;
    private readonly double _period, _lead;

    /// <summary>The reflection at the start of any period, and the waves there from those that enter.</summary>
    private readonly ComplexMatrix _beyond, _admitted;

    /// <summary>From the waves at the start of a period to those at the next, and how each Bloch wave grows.</summary>
    private readonly ComplexMatrix _onward;
    private readonly Schur _bloch;

    /// <param name="basis">Its cross-sections are the geometry's, and then the same with the loss.</param>
    /// <param name="geometry">One period.</param>
    /// <param name="direction">±1, along x. It starts at <see cref="Anchor"/>, or whole periods from there.</param>
    public SemiInfinite(Basis basis, Geometry geometry, int direction)
    {
        var (anchor, room) = Anchor(geometry);
        (_basis, _period, _lead) = (basis, geometry.Period!.Value, room / 2);
        double from = anchor + direction * _lead;
        var (cuts, sections) =
            direction > 0 ? geometry.Window(from, from + _period) : geometry.Window(from - _period, from).Mirrored();
        int[] lossy = [.. sections[..^1].Append(sections[0]).Select(section => section + geometry.Sections.Length)];
        _cell = new([.. cuts.Select(x => x - cuts[0])], lossy);

        int pieces = _cell.Count / Piece + 1;
        var cell = Enumerable.Range(0, pieces).Select(i => Over(_cell.Share(i, pieces)).Junction).Aggregate(Join);
        var many = cell;
        for (int i = 0; i < MostDoublings && many.Rightward.ToArray().Any(t => t.Magnitude > Opaque); i++)
        {
            many = Join(many, many);
        }

        var lead = Over(new([0, _lead], [sections[0], lossy[0]])).Junction;
        (_beyond, Reflection) = (many.Left, Join(lead, many).Left);
        (_admitted, _onward) = (Through(lead), Through(cell));
        _bloch = new(basis.Count, (i, j) => _onward[i, j]);
    }

    public ComplexMatrix Reflection { get; }

    /// <summary>The middle of the widest stretch of a period, and half its width.</summary>
    public static (double X, double Room) Anchor(Geometry geometry)
    {
        var stretches = geometry.Window(geometry.Start, geometry.End);
        int widest = Enumerable.Range(0, stretches.Count).MaxBy(stretches.Width);
        return (stretches.Middle(widest), stretches.Width(widest) / 2);
    }

    /// <summary>
    /// The Bloch waves that decay by less than a rate: each one's wavenumber outwards, within ±π/period, and what the
    /// <see cref="ResonanceProbe"/> reads of it, which is about 1 if it lies in the layers.
    /// </summary>
    public (Complex Wavenumber, double Share)[] Waves(double rate)
    {
        var (vectors, noise) = (_bloch.Vectors(), _basis.Noise(_basis.Modes(_cell.Sections[0])));
        double Share(ComplexMatrix row) =>
            ResonanceProbe.Energy(noise, row) / row.ToArray().Sum(a => a.Magnitude * a.Magnitude);
        return [.. Lasting(_bloch, rate).Select(n => (Wavenumber(n), Share(vectors.Row(n))))];
    }

    /// <summary>
    /// u on a face as waves amplitude·exp(iκt), with t outwards from the start and |Re κ| up to a band: the harmonics
    /// of the Bloch waves that the entering ones excite, and that decay by less than a rate.
    /// </summary>
    public List<(Complex Kappa, Complex Amplitude)> OnFace(Complex[] entering, Side side, double rate, double band)
    {
        // Left eigenvectors pick these few out, though the others may be far from independent.
        var (m, left) = (_basis.Count, new Schur(_basis.Count, (i, j) => _onward[j, i]));
        int[] own = [.. Lasting(_bloch, rate)], dual = [.. Lasting(left, double.PositiveInfinity).Take(own.Length)];
        var (waves, count) = (new List<(Complex, Complex)>(), Math.Min(own.Length, dual.Length));
        if (count == 0)
        {
            return waves;
        }

        ComplexMatrix vectors = _bloch.Vectors(), duals = left.Vectors();
        var readers = ComplexMatrix.Of(count, m, (b, n) => duals[dual[b], n]);
        var shares = GaussJordan.Solve(
            MatrixProduct.Of(readers, ComplexMatrix.Of(m, count, (n, b) => vectors[own[b], n])),
            MatrixProduct.Of(readers, MatrixProduct.Of(_admitted, ComplexMatrix.Of(m, entering))));
        var (run, unloaded, spacing) = (Over(_cell), new Forcing(_basis, new Load(side)), Math.Tau / _period);
        foreach (var (b, n) in own[..count].Index())
        {
            var next = ComplexMatrix.Of(1, m, (_, i) => _bloch.Value(n) * vectors[n, i]);
            var free = run.Solve(unloaded, new(vectors.Row(n).Copy(), MatrixProduct.Of(next, _beyond)));
            var traces = new RunField(_basis, _cell, unloaded, free, false).OnFace(side, FieldComponent.U);
            int most = (int)(band / spacing) + 1;
            Complex[] kappa = [.. Enumerable.Range(-most, 2 * most + 1).Select(q => Wavenumber(n) + q * spacing)];
            var sums = new Complex[kappa.Length];
            for (int j = 0; j < _cell.Count; j++)
            {
                Trace.Sample([traces(j)], kappa[^1].Magnitude + spacing, _basis.MeshLevel.Depth, (_, t, weight) =>
                {
                    var term = weight * Complex.Exp(new Complex(0, -t - _lead) * kappa[0]);
                    var turn = Complex.FromPolarCoordinates(1, -spacing * (t + _lead));
                    for (int q = 0; q < sums.Length; q++, term *= turn)
                    {
                        sums[q] += term;
                    }
                });
            }

            waves.AddRange(kappa.Zip(sums, (own, sum) => (own, shares[b, 0] * sum / _period)));
        }

        return waves;
    }

    private static Junction Join(Junction a, Junction b) => Coupling.Of(a, b).Joined;

    private Run Over(Stretches stretches) => new(_basis, stretches, default, new(Keep: true));

    /// <summary>The waves just beyond a run, from those that enter it, when the endless periods follow.</summary>
    private ComplexMatrix Through(Junction run)
    {
        var system = ComplexMatrix.Identity(_basis.Count);
        Entrywise.Add(-1, MatrixProduct.Of(run.Right, _beyond), system);
        return GaussJordan.Solve(system, run.Rightward).Copy();
    }

    private Complex Wavenumber(int n) => Complex.Log(_bloch.Value(n)) / new Complex(0, _period);

    private IEnumerable<int> Lasting(Schur schur, double rate) => Enumerable.Range(0, _basis.Count)
        .Where(n => schur.Value(n).Magnitude > Math.Max(Faded, Math.Exp(-rate * _period)))
        .OrderByDescending(n => schur.Value(n).Magnitude);
}
