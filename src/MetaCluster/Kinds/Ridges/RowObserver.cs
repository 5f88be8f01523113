using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Layered;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// The total field on rows. Inside the layers it is read from the modes. In a half space it is what the face radiates,
/// with the incident field and its mirror image on the lit side.
/// </summary>
/// <param name="solved">The blocks.</param>
/// <param name="part">The device, or the locally periodic approximation.</param>
/// <param name="component">Outside, each radiates from its own values on the face.</param>
internal sealed class RowObserver(SolvedField solved, Part part, FieldComponent component = FieldComponent.U)
{
    private readonly LayerStack _stack = solved.Stack;
    private readonly RowObserver? _carrier = Spot.CarrierOf(component) is { } own ? new(solved, part, own) : null;
    private OutgoingHarmonics? _read;

    /// <summary>Those of the component on the faces of a periodic cell.</summary>
    public OutgoingHarmonics Harmonics => _carrier is null ? Read : Read with
    {
        Up = SolvedField.Completed(Read.Up, Read.Wavenumbers, _carrier.Read.Up),
        Down = SolvedField.Completed(Read.Down, Read.Wavenumbers, _carrier.Read.Down),
    };

    /// <summary>The same, without what its carrier adds.</summary>
    private OutgoingHarmonics Read => _read ??= solved.Harmonics(part, component);

    /// <summary>A carrier has no part in the waves that are known in closed form.</summary>
    private bool IsCarrier => component is FieldComponent.EzCarrier or FieldComponent.HxCarrier;

    private bool IsPeriodic => solved.Level.Geometry.Period is not null;

    /// <summary>The component or p·∇u on each row. Without `incident`, the source's own field is left out.</summary>
    public Complex[][] Total(Row[] rows, Derivative derivative, bool incident = true)
    {
        Complex[][] fields = [.. rows.Select(row => new Complex[row.Count])];
        if (solved.Sent is not null)
        {
            // A window would make a wave that comes in radiate. So it is taken off the faces, and added in closed form.
            Add(Part.Background, rows, fields, derivative, side => side is not null);
            fields = [.. fields.Select(field => Array.ConvertAll(field, Complex.Negate))];
        }

        Add(part, rows, fields, derivative, _ => true);
        if (part == Part.Cells && !IsPeriodic)
        {
            // Outside, the background's answer to a plane wave is known in closed form.
            Add(
                Part.Background, rows, fields, derivative,
                side => side is null || solved.Incident is not IncidentPlaneWave);
        }

        foreach (var (row, field) in rows.Zip(fields))
        {
            if (_stack.SideOf(row.Y) is { } side && IsOpen(side))
            {
                Finish(row, side, derivative, incident, field);
            }
        }

        int[] outside = [.. Enumerable.Range(0, rows.Length).Where(i => _stack.SideOf(rows[i].Y) is not null)];
        foreach (var (i, slope) in outside.Zip(_carrier?.Total([.. outside.Select(i => rows[i])], Derivative.X) ?? []))
        {
            ComplexVector.AddScaled(1, slope, fields[i]);
        }

        return fields;
    }

    private bool IsOpen(Side? side) => side != Side.Below || _stack.Below is not null;

    private double Distance(Row row, Side side, Derivative derivative) =>
        HalfSpaceKernel.Distance(row, _stack.Face(side), derivative);

    /// <summary>
    /// Adds what the blocks have of a part, on the rows of the wanted sides; null stands for the inside.
    /// </summary>
    private void Add(Part of, Row[] rows, Complex[][] fields, Derivative derivative, Func<Side?, bool> wanted)
    {
        var sides = Enumerable.Range(0, rows.Length).GroupBy(i => _stack.SideOf(rows[i].Y));
        foreach (var group in sides.Where(group => IsOpen(group.Key) && wanted(group.Key)))
        {
            // For a few points each block sums its own sources. For many, the sources are gathered and the rows
            // distributed out.
            bool few = !IsPeriodic && group.Key is not null
                && group.Sum(i => (long)rows[i].Count) <= DistributedRows.FewPoints;
            bool IsOwn(Row row) =>
                few || group.Key is not { } side || solved.Level.Kernel(side).IsNear(Distance(row, side, derivative));
            int[] own = [.. group.Where(i => IsOwn(rows[i]))];
            var request = new OwnRows(of, component, derivative, few, [.. own.Select(i => rows[i])]);
            foreach (var (i, patch) in own.Zip(own.Length == 0 ? [] : solved.Reduce(of, request)))
            {
                ComplexVector.AddScaled(1, patch.Values, fields[i].AsSpan(patch.First, patch.Values.Length));
            }

            if (!few && !IsPeriodic && group.Key is { } face && !solved.Level.Kernel(face).IsLocal)
            {
                Distribute(of, face, derivative, [.. group.Select(i => (rows[i], fields[i]))]);
            }
        }
    }

    private void Distribute(Part of, Side side, Derivative derivative, (Row Row, Complex[] Field)[] rows)
    {
        var lattice = FaceLattice.Sum(solved.Ask(of, new FetchLattice(of, side, component)));
        var (all, offset) = (new Complex[rows.Sum(pair => pair.Row.Count)], 0);
        DistributedRows.Distribute(
            solved.Team, [.. rows.Select(pair => pair.Row)], [all],
            distributed => new RadiateLattice(side, derivative, lattice, distributed));
        foreach (var (row, field) in rows)
        {
            ComplexVector.AddScaled(1, all.AsSpan(offset, row.Count), field);
            offset += row.Count;
        }
    }

    /// <summary>Adds the waves that are known in closed form, and turns the derivative into p·∇u.</summary>
    private void Finish(Row row, Side side, Derivative derivative, bool incident, Complex[] field)
    {
        var (medium, distance, values) =
            (solved.Level.Spaces[side]!.Value, Distance(row, side, derivative), new Complex[row.Count]);
        Complex Outgoing(double xi) =>
            Complex.Exp(Complex.ImaginaryOne * medium.Vertical(xi) * distance)
                * PlaneWaves.Slope(derivative, xi, medium.Vertical(xi));
        var kernel = solved.Level.Kernel(side);
        if (IsPeriodic && !kernel.IsLocal)
        {
            double[] xi = Read.Wavenumbers;
            var local = kernel.IsNear(distance)
                ? kernel.LocalTransform(xi, distance, derivative)
                : new Complex[xi.Length];
            PlaneWaves.Sum(
                row, solved.Accuracy, values, xi.Select((k, m) => (k, Read[side][m] * (Outgoing(k) - local[m]))));
        }
        else if (!IsPeriodic && !IsCarrier && solved.Incident is IncidentPlaneWave wave)
        {
            PlaneWaves.Sum(
                row,
                solved.Accuracy,
                values,
                [(wave.Kx, solved.Bare.OnFace(side, component) * Outgoing(wave.Kx))]);
        }

        solved.Sent?.Tail(row, side, distance, derivative, values);
        ComplexVector.AddScaled(1, values, field);
        if (side == solved.Incident.From && !IsCarrier)
        {
            AddStanding(row, distance, derivative, incident, field);
        }

        var factor = derivative == Derivative.None
            ? 1
            : medium.P * (derivative == Derivative.Y && side == Side.Below ? -1 : 1);
        for (int i = 0; i < field.Length; i++)
        {
            field[i] *= factor;
        }
    }

    /// <summary>
    /// The incident field less its mirror image, which is 0 on the lit face. The derivative in y is that away from it.
    /// </summary>
    private void AddStanding(Row row, double distance, Derivative derivative, bool incident, Complex[] field)
    {
        int outwards = solved.Incident.From == Side.Above ? 1 : -1;
        double face = _stack.Face(solved.Incident.From);
        var values = new Complex[row.Count];
        foreach (int mirror in incident ? (ReadOnlySpan<int>)[1, -1] : [-1])
        {
            var at = row with { Y = face + mirror * outwards * distance };
            if (solved.Incident is PlaneWaveSum sum)
            {
                // A wave that leaves the face is its own image.
                var arriving = sum.Waves(at).Where(wave => wave.Ky * outwards < 0);
                PlaneWaves.Sum(
                    at, solved.Accuracy, values, arriving.Select(wave => (wave.Kx, wave.At(at.Y, derivative))));
            }
            else
            {
                solved.Incident.Field(mirror == 1 ? row : at, derivative, solved.Accuracy, values);
            }

            var amplitude = BareField.Incident(solved.Vector, component);
            ComplexVector.AddScaled(amplitude * (derivative == Derivative.Y ? outwards : mirror), values, field);
        }
    }
}
