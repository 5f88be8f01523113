using System.Runtime.CompilerServices;
using MetaCluster.Cascades;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>The field of a solved run: in each stretch, free waves both ways and the forced ones.</summary>
/// <param name="basis">The modes.</param>
/// <param name="stretches">The run.</param>
/// <param name="forcing">The load.</param>
/// <param name="free">The amplitudes of the free waves, at the end from which each starts.</param>
/// <param name="lessBackground">Whether the faces radiate only what departs from the background's forced wave.</param>
internal sealed class RunField(
    Basis basis, Stretches stretches, Forcing forcing, FreeWaves free, bool lessBackground) : IField
{
    public Stretches Stretches => stretches;

    public Basis Basis => basis;

    public double Gain => free.Gain;

    public FreeWaves Free => free;

    public Forcing Forcing => forcing;

    /// <summary>Whether the faces radiate only what departs from the background's forced wave.</summary>
    public bool LessBackground => lessBackground;

    public ZoneFields Zones => field ??= new(this);

    public IField At(double y) => stretches.Zones is [] ? this : new LeaningField(this, y);

    public Func<int, Trace> OnFace(Side side, FieldComponent component) => Traces(new(component, side), lessBackground);

    public Func<int, double, Complex> Inside(double y, FieldComponent component, Derivative derivative)
    {
        var traces = Traces(new(component, null, y) { IsSlope = derivative == Derivative.Y }, false);
        var (layer, last, trace) = (basis.Stack.LayerAt(y), -1, (Trace?)null);
        return (stretch, x) =>
        {
            (last, trace) = (stretch, stretch == last ? trace! : traces(stretch));
            var permittivity = basis.Sections[stretches.Sections[stretch]].Permittivities[layer];
            return trace.At(x, derivative == Derivative.X)
                * (derivative == Derivative.None ? 1 : basis.Stack.P(permittivity));
        };
    }

    /// <summary>
    /// The free waves that run left from x and right from it, where x is a cut; zeros where this run has none.
    /// </summary>
    public (Complex[] Left, Complex[] Right) Leaving(double left, double right)
    {
        int before = Array.BinarySearch(stretches.Cuts, left) - 1, after = Array.BinarySearch(stretches.Cuts, right);
        return (
            before >= 0 ? free.Backward.Row(before).ToArray() : new Complex[basis.Count],
            after >= 0 && after < stretches.Count ? free.Forward.Row(after).ToArray() : new Complex[basis.Count]);
    }

    /// <summary>The amplitudes of the modes in U and in U′ at offsets into a stretch, a row each.</summary>
    public (ComplexMatrix Values, ComplexMatrix Slopes) Amplitudes(int stretch, double[] offsets)
    {
        var ((values, slopes), beta) = (Waves(stretch, offsets), basis.Modes(stretches.Sections[stretch]).Lanes);
        for (int i = 0; i < offsets.Length; i++)
        {
            for (int group = 0, n = 0; group < beta.Length; group++, n += ComplexLanes.Count)
            {
                ComplexLanes right = Lanes(values, i, n), left = Lanes(slopes, i, n);
                (right + left).Store(values.Real(i), values.Imaginary(i), n);
                ((right - left) * new ComplexLanes(-beta[group].Im, beta[group].Re))
                    .Store(slopes.Real(i), slopes.Imaginary(i), n);
            }
        }

        return (values, slopes);
    }

    /// <summary>The same in the waves that run right and left, free and forced together.</summary>
    public (ComplexMatrix Right, ComplexMatrix Left) Waves(int stretch, double[] offsets)
    {
        var modes = basis.Modes(stretches.Sections[stretch]);
        var forced = forcing.In(stretches.Sections[stretch], stretches.Middle(stretch));
        ComplexMatrix right = new(offsets.Length, modes.Count), left = new(offsets.Length, modes.Count);
        for (int i = 0; i < offsets.Length; i++)
        {
            forced.At(stretches.Cuts[stretch] + offsets[i], right.Row(i), left.Row(i));
            for (int group = 0, n = 0; n < modes.Count; group++, n += ComplexLanes.Count)
            {
                var (beta, rest) = (modes.Lanes[group], stretches.Width(stretch) - offsets[i]);
                (Lanes(right, i, n) + Lanes(free.Forward, stretch, n) * Propagation.Over(beta, offsets[i]))
                    .Store(right.Real(i), right.Imaginary(i), n);
                (Lanes(left, i, n) + Lanes(free.Backward, stretch, n) * Propagation.Over(beta, rest))
                    .Store(left.Real(i), left.Imaginary(i), n);
            }
        }

        return (right, left);
    }

    private static ComplexLanes Lanes(in ComplexMatrix matrix, int row, int column) =>
        ComplexLanes.Load(matrix.Real(row), matrix.Imaginary(row), column);

    /// <summary>The products of two rows in groups, followed by zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe ComplexLanes[] Weighted(in ComplexMatrix values, in ComplexMatrix amplitudes, int groups)
    {
        var products = new ComplexLanes[groups];
        Span<double> re = values.Real(0), im = values.Imaginary(0);
        Span<double> real = amplitudes.Real(0), imaginary = amplitudes.Imaginary(0);
        fixed (ComplexLanes* first = products)
        {
            for (int n = 0; n < re.Length; n += ComplexPart.Count)
            {
                ComplexPart value = new(new(re[n..]), new(im[n..])), wave = new(new(real[n..]), new(imaginary[n..]));
                (value * wave).Store(first + n / ComplexLanes.Count, n % ComplexLanes.Count);
            }
        }

        return products;
    }

    /// <summary>What the background's forced waves are at a spot, where the load meets the lit face at x.</summary>
    public Complex[] Bare(Spot spot, double x)
    {
        var (on, back) = Values(0, spot);
        return forcing.In(0, x).Read(spot, on, back);
    }

    /// <summary>Of the modes that run each way.</summary>
    private (ComplexMatrix Forward, ComplexMatrix Backward) Values(int section, Spot spot)
    {
        var modes = basis.Modes(section);
        var values = spot.Face is { } side ? basis.OnFace(section, side, spot.Component) : modes.Read(spot);
        var backward = ReferenceEquals(modes.Reversed, modes) ? values.Copy() : modes.Reversed.Read(spot);
        Entrywise.Set(spot.IsOdd ? -1 : 1, backward, backward);
        return (values, backward);
    }

    private Func<int, Trace> Traces(Spot spot, bool subtract)
    {
        var (readings, stack) = (new Dictionary<int, Readout>(), basis.Stack);
        double shear = stack.ShearAt(spot.Face is { } side ? stack.Face(side) : spot.Height);
        return stretch =>
        {
            var (section, middle) = (stretches.Sections[stretch], stretches.Middle(stretch));
            var waves = forcing.In(section, middle);
            if (!readings.TryGetValue(section, out var reading) || !ReferenceEquals(reading.Waves.Load, waves.Load))
            {
                var (values, backward) = reading is null ? Values(section, spot) : (reading.Values, reading.Backward);
                var (forced, shift) = (waves.Read(spot, values, backward), section == 0 ? 0 : shear);
                foreach (var (q, bare) in (subtract ? Bare(spot, middle) : []).Index())
                {
                    forced[q] -= bare * Complex.FromPolarCoordinates(
                        1, waves.Load.Wavenumbers[q] * (shift - waves.Shift));
                }

                readings[section] = reading = new(
                    values, backward, waves, ComplexLanes.Pack(forced),
                        [.. basis.Modes(section).Lanes, .. waves.Load.Lanes()], shift);
            }

            return TraceOf(stretch, reading);
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Trace TraceOf(int stretch, Readout reading)
    {
        int groups = reading.Wavenumbers.Length, own = groups - reading.Forced.Length;
        ComplexLanes[] forward = Weighted(reading.Values, free.Forward.Row(stretch), groups);
        ComplexLanes[] backward = Weighted(reading.Backward, free.Backward.Row(stretch), groups);
        for (int group = own; group < groups; group++)
        {
            forward[group] = reading.Forced[group - own]
                * Propagation.Over(reading.Wavenumbers[group], stretches.Cuts[stretch]
                    + reading.Waves.Shift - reading.Waves.Load.Origin);
        }

        return new(
            stretches.Cuts[stretch] + reading.Shift, stretches.Width(stretch), reading.Wavenumbers, forward, backward);
    }

    /// <summary>A quantity in one cross-section on one segment: in each mode both ways, and each forced wave.</summary>
    private sealed record Readout(
        ComplexMatrix Values, ComplexMatrix Backward, ForcedWaves Waves, ComplexLanes[] Forced,
        ComplexLanes[] Wavenumbers, double Shift);
}
