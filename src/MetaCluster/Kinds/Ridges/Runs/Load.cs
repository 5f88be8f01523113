using MetaCluster.Layered;
using MetaCluster.Numerics.Quadrature;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Special;
using MetaCluster.Numerics.Transforms;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>Σ Amplitudes·exp(i·Wavenumbers·(x − Origin)).</summary>
internal sealed record LocalWaves(double Origin, double[] Wavenumbers, Complex[] Amplitudes)
{
    public static LocalWaves None { get; } = new(0, [], []);

    public int Count => Wavenumbers.Length;

    public ComplexLanes[] Lanes() => ComplexLanes.Pack([.. Wavenumbers.Select(xi => (Complex)xi)]);

    public Complex Phase(int wave, double x) => Complex.FromPolarCoordinates(1, Wavenumbers[wave] * (x - Origin));
}

/// <summary>
/// The source as the load f = −2i·p·s·u_inc on the lit face. A beam or a line source is cut into segments, and is a
/// short sum of waves on each, so that its cost is linear in the width. One thread uses it at a time.
/// </summary>
internal sealed class Load
{
    /// <summary>
    /// In radians. Longer segments need more waves each; shorter ones need wider spectra for their tapers.
    /// </summary>
    public const double Segment = 32;

    /// <summary>An irrational offset of the wavenumbers, which keeps them off a guided wave's.</summary>
    private const double Offset = 0.381966;

    private readonly IncidentField _incident = null!;
    private readonly Window _window;
    private readonly double _face, _depth;
    private readonly Dictionary<int, LocalWaves> _segments = [];

    /// <summary>No load.</summary>
    public Load(Side side) => (Side, Plane) = (side, LocalWaves.None);

    /// <summary>The load exp(iξx).</summary>
    public Load(Side side, double xi) => (Side, Plane) = (side, new(0, [xi], [1]));

    public Load(LayerStack stack, IncidentField incident, Window window, double depth)
    {
        (_incident, Side, _window, _face, _depth) = (incident, incident.From, window, stack.Face(incident.From), depth);
        if (incident is IncidentPlaneWave wave)
        {
            Plane = new(0, [wave.Kx], [Of(new(wave.Kx, wave.Ky, 1))]);
            return;
        }

        // Segments shrink towards a line source, so that each sees it from about its own length.
        var (start, end) = Coverage.Lit(stack, incident, depth);
        (start, end) = (Math.Max(start, window.Start - window.Left), Math.Min(end, window.End + window.Right));
        var (centre, nearest) = incident is IncidentLine line
            ? (line.Position.X, Math.Abs(line.Position.Y - _face))
            : (start, Segment);
        var cuts = new List<double> { start, end };
        for (double offset = Math.Min(nearest, Segment / 2); offset < end - start; offset += Math.Min(offset, Segment))
        {
            double[] pair = [centre - offset, centre + offset];
            cuts.AddRange(pair.Where(x => x > start + Segment / 4 && x < end - Segment / 4));
        }

        Cuts = start < end ? [.. cuts.Order()] : [];
    }

    public Side Side { get; }

    /// <summary>In three dimensions, the wave for which the plane one stands.</summary>
    public IncidentVectorWave? Vector { get; init; }

    /// <summary>The one wave, or none, of a load that is the same everywhere but for its phase; else null.</summary>
    public LocalWaves? Plane { get; }

    /// <summary>The ends of the segments. A plane wave has none.</summary>
    public double[] Cuts { get; } = [];

    /// <summary>The waves that give the load on the segment that holds x.</summary>
    public LocalWaves At(double x)
    {
        int found = Array.BinarySearch(Cuts, x), segment = found >= 0 ? found : ~found - 1;
        return Plane ?? (segment < 0 || segment >= Cuts.Length - 1 ? LocalWaves.None
            : _segments.TryGetValue(segment, out var waves) ? waves
            : _segments[segment] = Expand(Cuts[segment], Cuts[segment + 1]));
    }

    /// <summary>f at x.</summary>
    public Complex Value(double x)
    {
        var (waves, sum) = (At(x), Complex.Zero);
        for (int q = 0; q < waves.Count; q++)
        {
            sum += waves.Amplitudes[q] * waves.Phase(q, x);
        }

        return sum;
    }

    /// <summary>The wavenumber along x of the ray that meets the lit face at x.</summary>
    public double Ray(double x) => _incident switch
    {
        IncidentLine { Position: var at } =>
            _incident.Medium.Index.Real * (x - at.X) / double.Hypot(x - at.X, at.Y - _face),
        IncidentBeam beam => _incident.Medium.Index.Real * Math.Sin(beam.Angle),
        _ => Plane!.Wavenumbers[0],
    };

    private Complex Of(PlaneWaveTerm wave) =>
        new Complex(0, -2 * Math.Abs(wave.Ky)) * _incident.Medium.P * wave.At(_face, Derivative.None);

    /// <summary>The Fourier series of the load, tapered off over half a segment on each side.</summary>
    private LocalWaves Expand(double from, double to)
    {
        double taper = (to - from) / 2, period = 4 * taper, origin = from - taper, index = _incident.Medium.Index.Real;
        double band = index + 4 * _depth / taper + 4 * _depth / _window.Left;
        if (_incident is IncidentLine { Position: var at })
        {
            band += _depth / double.Hypot(Math.Max(0, Math.Abs(at.X - from - taper) - 2 * taper), at.Y - _face);
        }

        int count = (int)BitOperations.RoundUpToPowerOf2((uint)(band * period / Math.PI));
        var (row, values) = (new Row(origin, period / count, count, _face), new Complex[count]);
        var own = new Window(from, to, taper, taper, _depth);
        Sample(row, values);
        for (int i = 0; i < count; i++)
        {
            values[i] *= Complex.FromPolarCoordinates(
                own[row[i]] * _window[row[i]] / count, -Math.Tau * Offset * i / count);
        }

        Fourier.Forward(values);
        double noise = _incident is IncidentLine ? 0 : ErrorBudget.Finest * index * _incident.Medium.P.Real;
        double least = Math.Max(noise, Math.Exp(-_depth) * values.Max(Complex.Abs) / Math.Sqrt(count));
        int[] kept = [.. Enumerable.Range(-count / 2, count).Where(q => values[q & (count - 1)].Magnitude > least)];
        return new(
            origin,
            [.. kept.Select(q => Math.Tau * (q + Offset) / period)],
            [.. kept.Select(q => values[q & (count - 1)])]);
    }

    private void Sample(Row row, Complex[] values)
    {
        if (_incident is PlaneWaveSum sum)
        {
            PlaneWaves.Sum(row, ErrorBudget.Finest, values, sum.Waves(row).Select(wave => (wave.Kx, Of(wave))));
            return;
        }

        // Every wave of a line source travels towards the face, so −i·s is the derivative away from it.
        _incident.Field(row, Derivative.Y, ErrorBudget.Finest, values);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= (Side == Side.Above ? 2 : -2) * _incident.Medium.P;
        }
    }
}
