using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using Front = MetaCluster.Numerics.Dense.NestedDissection.Front;

namespace MetaCluster.Leaning;

/// <summary>
/// A zone with all but its inputs eliminated. Those are the shapes on its left cut and on its right one, and then the
/// loads on the unknowns of its outer faces. On a ring a shape has the factor √r. See (3) of docs/leaning-method.md.
/// </summary>
internal sealed class CondensedZone
{
    private readonly NestedDissection _solver;
    private readonly int[] _inputs, _loaded;
    private readonly double[] _scales;

    /// <summary>Without `isLit` it takes no loads.</summary>
    public CondensedZone(StripForm form, ZoneMesh mesh, bool isLit)
    {
        (Form, Mesh) = (form, mesh);
        var (bands, cut) = (form.Bands, form.Bands.OnCut);
        _loaded = [.. (isLit ? bands.Stack.OpenSides : []).SelectMany(OnFace).Distinct()];
        _inputs = [.. form.OnEnd(false), .. form.OnEnd(true), .. Enumerable.Range(form.Size, _loaded.Length)];
        double root = Math.Sqrt(form.Stretch(-form.Zone.Width));
        _scales = [.. _inputs.Select((_, i) => i < bands.Mesh.Size ? root : i < cut ? 1 / root : 1)];

        ZoneBand[] inner = [.. bands.Inner.Where(band => form.Zone.Columns.Any(own => band.Medium(own) != (0, 0)))];
        int[] loads = [.. _loaded, .. _inputs[(2 * cut)..]];
        _solver = new(form.Size + _loaded.Length, 0, bands.Chains.Values.SelectMany(own => own).Concat(inner)
            .SelectMany(band => form.Elements.Select(own => form.UnknownsOf(own, band))).Append(_inputs).Append(loads));
        Front Row(ZoneBand band) => Tree(form.Elements, own =>
            _solver.Join(NestedDissection.Part(form.UnknownsOf(own, band), ElementMatrices.Of(form, own, band))));
        var whole = _solver.Join(
        [
            .. bands.Chains.Values.Select(chain => Tree(chain, Row)),
            .. inner is [] ? [] : new[] { Tree(inner, Row) },
            NestedDissection.Part(
                loads,
                    ComplexMatrix.Of(loads.Length, loads.Length, (i, j) => Math.Abs(i - j) == _loaded.Length ? -1 : 0)),
        ]);
        int[] at = Array.ConvertAll(_inputs, own => own < 0 ? -1 : Array.IndexOf(whole.Unknowns, own));
        Stiffness = ComplexMatrix.Of(at.Length, at.Length, (i, j) => at[i] < 0 || at[j] < 0
            ? 0
            : (whole.Matrix[at[i], at[j]] + whole.Matrix[at[j], at[i]]) * (_scales[i] * _scales[j] / 2));
    }

    public StripForm Form { get; }

    public ZoneMesh Mesh { get; }

    /// <summary>
    /// A row of inputs times this starts with −i times the flux on the left, and i times that on the right.
    /// </summary>
    public ComplexMatrix Stiffness { get; }

    /// <summary>How many of the inputs are loads.</summary>
    public int Loads => _loaded.Length;

    public long Bytes => _solver.Bytes + 16L * Stiffness.Rows * Stiffness.Rows;

    /// <summary>
    /// The unknowns as rows, with a column for each row of inputs. Only those that are wanted need be.
    /// </summary>
    public ComplexMatrix[] Solve(ComplexMatrix inputs, IEnumerable<int>? wanted = null)
    {
        int[] free = [.. Enumerable.Range(0, _inputs.Length).Where(i => _inputs[i] >= 0)];
        return _solver.Extend(
            Array.ConvertAll(free, i => _inputs[i]),
            ComplexMatrix.Of(free.Length, inputs.Rows, (i, k) => inputs[k, free[i]] * _scales[free[i]]),
            wanted);
    }

    /// <summary>A component at the nodes of a face's quadrature, for each input.</summary>
    public FaceReading Read(Spot spot)
    {
        var sampled = Array.ConvertAll(Form.Elements, own => Form.Read(own, spot));
        var solutions = Solve(ComplexMatrix.Identity(_inputs.Length), sampled.SelectMany(own => own.Unknowns));
        var (values, row) = (new ComplexMatrix(sampled.Sum(own => own.X.Length), _inputs.Length), 0);
        foreach (var own in sampled)
        {
            own.In(solutions, _inputs.Length).CopyTo(values.Slice(row, own.X.Length, 0, _inputs.Length));
            row += own.X.Length;
        }

        return new(
            [.. sampled.SelectMany(own => own.X)],
            [.. sampled.SelectMany(own => own.Weights.Select(weight => weight.Real))],
            values.Transposed());
    }

    /// <summary>
    /// The loads of a density on a face, with a row for each node of its quadrature. The density is f for a scalar
    /// field, and i·Jy or −i·Jx for a vector one.
    /// </summary>
    public ComplexMatrix Loading(Side side, FieldComponent component)
    {
        var sampled = Array.ConvertAll(Form.Elements, own => Form.Read(own, new(component, side)));
        var (loading, row) = (new ComplexMatrix(sampled.Sum(own => own.X.Length), Loads), 0);
        foreach (var (unknowns, rows, _, weights) in sampled)
        {
            foreach (var (n, load) in unknowns.Select(own => Array.IndexOf(_loaded, own)).Index()
                .Where(own => own.Item >= 0))
            {
                for (int k = 0; k < weights.Length; k++)
                {
                    loading[row + k, load] += weights[k] * rows[k, n];
                }
            }

            row += weights.Length;
        }

        return loading;
    }

    /// <summary>Those of a face's quadrature, from the right cut.</summary>
    public double[] Nodes(Side side) =>
        [.. Form.Elements.SelectMany(own => Form.Sample(own, Form.Bands.Chains[side][0]).X)];

    /// <summary>See <see cref="ZoneMesh.At"/>.</summary>
    public (Sampled Field, int Column) At(double x, double y) => Mesh.At(Form, x, y);

    private IEnumerable<int> OnFace(Side side) =>
        from component in Form.IsVector ? [FieldComponent.Ex, FieldComponent.Ey] : new[] { FieldComponent.U }
        from element in Form.Elements
        let read = Form.Read(element, new(component, side))
        from own in read.Unknowns.Index()
        where own.Item >= 0 && Enumerable.Range(0, read.X.Length).Any(k => read.Rows[k, own.Index] != 0)
        select own.Item;

    private Front Tree<T>(T[] leaves, Func<T, Front> front) => leaves is [var only]
        ? front(only)
        : _solver.Join(Tree(leaves[..(leaves.Length / 2)], front), Tree(leaves[(leaves.Length / 2)..], front));
}

/// <summary>
/// A quadrature along a zone's face, from its right cut; and a field at its nodes, a row for each input.
/// </summary>
internal sealed record FaceReading(double[] X, double[] Weights, ComplexMatrix Values);
