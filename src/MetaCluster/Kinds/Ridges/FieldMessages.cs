using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Wire;
using MetaCluster.Kinds.Ridges.Faces;
using MetaCluster.Kinds.Ridges.Runs;
using MetaCluster.Layered;
using MetaCluster.Numerics.Simd;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>The values on a row from the point First on; the others are 0.</summary>
internal sealed record RowPatch(int First, Complex[] Values)
{
    private int End => First + Values.Length;

    public RowPatch Plus(RowPatch other)
    {
        if (Values.Length == 0 || other.Values.Length == 0)
        {
            return Values.Length == 0 ? other : this;
        }

        int first = Math.Min(First, other.First);
        var sum = new Complex[Math.Max(End, other.End) - first];
        Values.CopyTo(sum, First - first);
        ComplexVector.AddScaled(1, other.Values, sum.AsSpan(other.First - first, other.Values.Length));
        return new(first, sum);
    }
}

/// <summary>
/// What a block's own stretches add to rows: the field inside them, the local part near them and, if asked, the
/// band-limited part anywhere. Outside, the derivative in y is that away from the face, and p is left out.
/// </summary>
internal sealed record OwnRows(Part Part, FieldComponent Component, Derivative Derivative, bool WithLattice, Row[] Rows)
    : IReduction<ModalBlock, RowPatch[]>, IQuery
{
    public static OwnRows Read(WireReader r) =>
        new(r.Choice<Part>(), r.Choice<FieldComponent>(), r.Choice<Derivative>(), r.Flag(), DistributedRows.Read(r)
            .Rows);

    public void Write(WireWriter w) =>
        new DistributedRows(Rows, 1)
            .Write(w.Integer((int)Part).Integer((int)Component).Integer((int)Derivative).Flag(WithLattice));

    public void WriteReply(WireWriter w, RowPatch[] reply) =>
        w.List(reply, patch => w.Integer(patch.First).Array<Complex>(patch.Values));

    public RowPatch[] ReadReply(WireReader r) => r.List(() => new RowPatch(r.Integer(), r.Array<Complex>()));

    public RowPatch[] Join(RowPatch[] left, RowPatch[] right) => [.. left.Zip(right, (a, b) => a.Plus(b))];

    public RowPatch[] Run(ModalBlock block) => Array.ConvertAll(Rows, row =>
    {
        var values = new Complex[row.Count];
        if (block.Level.Stack.SideOf(row.Y) is { } side)
        {
            AddOutside(block, side, row, values);
        }
        else
        {
            AddInside(block, row, values);
        }

        int first = Math.Max(0, Array.FindIndex(values, value => value != 0));
        return new RowPatch(first, values[first..(Array.FindLastIndex(values, value => value != 0) + 1)]);
    });

    private void AddOutside(ModalBlock block, Side side, Row row, Complex[] values)
    {
        var (level, field, kernel) = (block.Level, block.Field(Part).At(row.Y), block.Level.Kernel(side));
        double distance = HalfSpaceKernel.Distance(row, level.Stack.Face(side), Derivative);
        if (kernel.IsNear(distance))
        {
            new NearField(kernel, block.Partition.Taper, distance, Derivative)
                .Add(field.Stretches, field.OnFace(side, Component), Periodic(block), row, values);
        }

        if (WithLattice)
        {
            block.Lattice(Part, side, Component).Add(kernel, distance, Derivative, row, values);
        }
    }

    private void AddInside(ModalBlock block, Row row, Complex[] values)
    {
        var (field, periodic, geometry) = (block.Field(Part).At(row.Y), Periodic(block), block.Level.Geometry);
        var (stretches, read) = (field.Stretches, field.Inside(row.Y, Component, Derivative));
        var (first, end) =
            periodic is null ? NearField.Within(row, stretches.Cuts[0], stretches.Cuts[^1]) : (0, row.Count);
        var home = Part == Part.Cells && periodic is not null
            ? geometry.With([(block.FirstCell, 0)], geometry.Period)
            : geometry;
        double shear = periodic is null ? 0 : geometry.Stack.ShearAt(row.Y);
        for (int i = first; i < end; i++)
        {
            double x = home.Home(row[i] - shear) + shear;
            if (stretches.Find(x) is >= 0 and var stretch && stretch < stretches.Count)
            {
                values[i] = read(stretch, x) * Complex.FromPolarCoordinates(1, (periodic?.Bloch ?? 0) * (row[i] - x));
            }
        }
    }

    private static (double Length, double Bloch)? Periodic(ModalBlock block) =>
        block.Level.Geometry.Period is { } period
            ? (period, ((IncidentPlaneWave)block.Level.Incident(block.Source)).Kx)
            : null;
}

/// <summary>Asks for the block's share of the sources on a face.</summary>
internal sealed record FetchLattice(Part Part, Side Side, FieldComponent Component)
    : IRequest<ModalBlock, FaceLattice>, IQuery
{
    public static FetchLattice Read(WireReader r) =>
        new(r.Choice<Part>(), r.Choice<Side>(), r.Choice<FieldComponent>());

    public void Write(WireWriter w) => w.Integer((int)Part).Integer((int)Side).Integer((int)Component);

    public FaceLattice Run(ModalBlock block) => block.Lattice(Part, Side, Component);

    public void WriteReply(WireWriter w, FaceLattice reply) => reply.Write(w);

    public FaceLattice ReadReply(WireReader r) => FaceLattice.Read(r);
}

/// <summary>The band-limited field of a whole face's sources, on the block's share of the rows.</summary>
internal sealed record RadiateLattice(Side Side, Derivative Derivative, FaceLattice Lattice, DistributedRows Rows)
    : IArraysRequest<ModalBlock>, IQuery
{
    public static RadiateLattice Read(WireReader r) =>
        new(r.Choice<Side>(), r.Choice<Derivative>(), FaceLattice.Read(r), DistributedRows.Read(r));

    public void Write(WireWriter w)
    {
        Lattice.Write(w.Integer((int)Side).Integer((int)Derivative));
        Rows.Write(w);
    }

    public Complex[][] Run(ModalBlock block)
    {
        var (kernel, face) = (block.Level.Kernel(Side), block.Level.Stack.Face(Side));
        return
        [
            Rows.Fill(
                block.Index, (row, field) =>
                    Lattice.Add(kernel, HalfSpaceKernel.Distance(row, face, Derivative), Derivative, row, field)),
        ];
    }
}

/// <summary>
/// ∫ u·exp(−iξx) dx over the block's share of a face, with the tails that the taper cuts off at a device's ends.
/// </summary>
internal sealed record TransformFace(Part Part, Side Side, FieldComponent Component, double[] Xi)
    : ISum<ModalBlock>, IQuery
{
    public static TransformFace Read(WireReader r) =>
        new(r.Choice<Part>(), r.Choice<Side>(), r.Choice<FieldComponent>(), r.Array<double>());

    public void Write(WireWriter w) =>
        w.Integer((int)Part).Integer((int)Side).Integer((int)Component).Array<double>(Xi);

    public Complex[] Run(ModalBlock block)
    {
        var spectrum = block.Lattice(Part, Side, Component).Transform(Xi, block.Level.Depth);
        if (block.Partition.Coverage is { Trace: var window } && block.Level.IsOpen(Part)
            && block.Field(Part) is RunField field)
        {
            var (beta, onFace) = (field.Basis.Modes(0).Wavenumbers, field.Basis.OnFace(0, Side, Component));
            var (left, right) = field.Leaving(window.Start, window.End);
            int parity = new Spot(Component, Side).IsOdd ? -1 : 1;
            TaperTail.Add(left.Select((a, n) => (beta[n], parity * a * onFace[0, n])), window, -1, Xi, spectrum);
            TaperTail.Add(right.Select((a, n) => (beta[n], a * onFace[0, n])), window, 1, Xi, spectrum);
        }

        return spectrum;
    }
}

/// <summary>The amplitudes of the modes that leave two cuts, to the left and to the right.</summary>
internal sealed record LeavingWaves(Part Part, double Left, double Right) : ISum<ModalBlock>, IQuery
{
    public static LeavingWaves Read(WireReader r) => new(r.Choice<Part>(), r.Number(), r.Number());

    public void Write(WireWriter w) => w.Integer((int)Part).Number(Left).Number(Right);

    public Complex[] Run(ModalBlock block)
    {
        var (left, right) = ((RunField)block.Field(Part)).Leaving(Left, Right);
        return [.. left, .. right];
    }
}

/// <summary>The largest gain of any block. See <see cref="ResonanceProbe"/>.</summary>
internal sealed record LargestGain(Part Part) : IReduction<ModalBlock, double>, IQuery
{
    public static LargestGain Read(WireReader r) => new(r.Choice<Part>());

    public void Write(WireWriter w) => w.Integer((int)Part);

    public double Run(ModalBlock block) => block.Field(Part).Gain;

    public double Join(double left, double right) => Math.Max(left, right);

    public void WriteReply(WireWriter w, double reply) => w.Number(reply);

    public double ReadReply(WireReader r) => r.Number();
}

/// <summary>The power that the block's stretches absorb: in all, or for a vector field part by part.</summary>
internal sealed record Heat : ISum<ModalBlock>, IQuery
{
    public static Heat Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public Complex[] Run(ModalBlock block)
    {
        var field = (RunField)block.Field(Part.Device);
        double[] leaning = field.Zones.Heat();
        return block.Level.Stack.IsVector
            ? [.. VectorAbsorption.Of(field).Zip(leaning, (upright, own) => upright + own)]
            : [Absorption.Of(field) + leaning.Sum()];
    }
}

/// <summary>What moving each of the block's cuts does to the objective's amplitude.</summary>
internal sealed record EdgeJumps : IArrayRequest<ModalBlock, Complex>, IQuery
{
    public static EdgeJumps Read(WireReader _) => new();

    public void Write(WireWriter w)
    {
    }

    public Complex[] Run(ModalBlock block) =>
        Adjoint.Jumps((RunField)block.Field(Part.Device), (RunField)block.Field(Part.Adjoint));
}
