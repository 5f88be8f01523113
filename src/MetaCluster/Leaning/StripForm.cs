using System.Runtime.CompilerServices;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Leaning;

/// <summary>
/// An element's functions at a share of the way across its column: the continuous ones, their slopes by that share, and
/// those of E along the surface.
/// </summary>
internal sealed record ShareSample(double Share, double Weight, double[] Values, double[] Slopes, double[] Broken);

/// <summary>
/// A part of a column, through all heights. Its continuous functions are numbered from First, and so are the others.
/// </summary>
internal sealed record StripElement(int Column, int First, ShareSample[] Samples);

/// <summary>
/// Rows that give the field at points of one finite element: for each share and, within that, each height, Ex, Ey, Ez
/// and the same of their curl. A scalar field is Ey. The weights are those of ∫ … dx·dy, with the ring's stretch.
/// </summary>
internal sealed record Sampled(int[] Unknowns, ComplexMatrix Rows, double[] X, Complex[] Weights)
{
    /// <summary>The rows of one point.</summary>
    public const int Parts = 6;

    /// <summary>
    /// A component of a vector field, from the parts of a point in one solution. H is −i times the curl.
    /// </summary>
    public static Complex Of(FieldComponent component, ComplexMatrix parts, int solution) =>
        parts[component - FieldComponent.Ex, solution] * (component < FieldComponent.Hx ? 1 : -Complex.ImaginaryOne);

    /// <summary>In some solutions, which have a row for each unknown and a column each.</summary>
    public ComplexMatrix In(ComplexMatrix[] solutions, int count)
    {
        var own = new ComplexMatrix(Unknowns.Length, count);
        for (int i = 0; i < Unknowns.Length; i++)
        {
            if (Unknowns[i] >= 0)
            {
                solutions[Unknowns[i]].CopyTo(own.Row(i));
            }
        }

        return MatrixProduct.Of(Rows, own);
    }
}

/// <summary>
/// Finite elements between the lines of a zone, with the vertical mesh along each line. E has its covariant components
/// in Nédélec's spaces, so that only the metric tells a leaning or a curved element from an upright one. See (1) and
/// (2) of docs/leaning-method.md.
/// </summary>
internal sealed class StripForm
{
    private readonly double _transverse, _curvature;
    private readonly bool[] _held;
    private readonly int _nodes;

    /// <param name="bands">The vertical mesh.</param>
    /// <param name="zone">The lines and the materials.</param>
    /// <param name="elements">From left to right.</param>
    /// <param name="transverse">The wavenumber along the walls, on the zone's right.</param>
    /// <param name="curvature">1/r there.</param>
    public StripForm(Bands bands, Zone zone, StripElement[] elements, double transverse, double curvature)
    {
        (Bands, Zone, Elements, _transverse, _curvature) = (bands, zone, elements, transverse, curvature);
        _nodes = elements[^1].First + elements[^1].Samples[0].Values.Length;
        _held = new bool[_nodes * bands.OnCut + (IsVector ? (_nodes - 1) * bands.Mesh.Size : 0)];
        foreach (var (column, first, samples) in elements)
        {
            foreach (var (unknown, _) in bands.Mesh.Free(zone.Columns[column]).Index().Where(own => !own.Item))
            {
                for (int i = 0; i < samples[0].Values.Length; i++)
                {
                    _held[(first + i) * bands.OnCut + unknown] = true;
                    _held[IsVector && i > 0 ? Along(first + i - 1, unknown) : first * bands.OnCut + unknown] = true;
                }
            }
        }
    }

    public Bands Bands { get; }

    public Zone Zone { get; }

    public StripElement[] Elements { get; }

    /// <summary>Those of each cut in turn, and then those of E along the surface.</summary>
    public int Size => _held.Length;

    public bool IsVector => Bands.Vector is not null;

    /// <summary>The unknowns on the first cut or the last, with −1 for those that a conductor holds at 0.</summary>
    public int[] OnEnd(bool last) =>
        [.. Enumerable.Range(last ? (_nodes - 1) * Bands.OnCut : 0, Bands.OnCut).Select(Free)];

    /// <summary>r over that on the right.</summary>
    public double Stretch(double x) => 1 + _curvature * x;

    /// <summary>Those of Ey, then of E up the lines, and then of E along the surface.</summary>
    public int[] UnknownsOf(StripElement element, ZoneBand band)
    {
        var (nodes, cut) = (Enumerable.Range(element.First, element.Samples[0].Values.Length), Bands.OnCut);
        var points = Enumerable.Range(Bands.Mesh.Size + band.FirstPoint, band.Samples[0].Broken.Length);
        return
        [
            .. nodes.SelectMany(node => band.Unknowns.Select(own => Free(node * cut + own))),
            .. nodes.SelectMany(node => points.Select(own => node * cut + own)),
            .. nodes.Skip(IsVector ? 1 : _nodes)
                .SelectMany(node => band.Unknowns.Select(i => Free(Along(node - 1, i)))),
        ];
    }

    /// <summary>For each share and, within that, each height; and the weights of ∫ … h·dx·dy.</summary>
    public (Metric[] Metrics, Complex[] Weights) Metrics(StripElement element, ZoneBand band)
    {
        var (left, right, stack) = (Zone.Lines[element.Column], Zone.Lines[element.Column + 1], Bands.Stack);
        double Slope(double[] line) =>
            band.Layer < 0 ? 0 : (line[band.Layer + 1] - line[band.Layer]) / stack.Thicknesses[band.Layer];
        int heights = band.Samples.Length;
        var (metrics, weights) =
            (new Metric[element.Samples.Length * heights], new Complex[element.Samples.Length * heights]);
        foreach (var (k, up) in band.Samples.Index())
        {
            double start = stack.Along(left, up.Y), width = stack.Along(right, up.Y) - start;
            for (int q = 0; q < element.Samples.Length; q++)
            {
                var (share, weight, _, _, _) = element.Samples[q];
                double x = start + share * width;
                metrics[q * heights + k] =
                    new(x, width, double.Lerp(Slope(left), Slope(right), share), Stretch(x), _transverse);
                weights[q * heights + k] = weight * width * Stretch(x) * up.Weight;
            }
        }

        return (metrics, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sampled Sample(StripElement element, ZoneBand band)
    {
        var (unknowns, (metrics, weights)) = (UnknownsOf(element, band), Metrics(element, band));
        var rows = new ComplexMatrix(Sampled.Parts * metrics.Length, unknowns.Length);
        int nodes = element.Samples[0].Values.Length, continuous = nodes * band.Unknowns.Length;
        ReadOnlySpan<int> first = [0, continuous, continuous + nodes * band.Samples[0].Broken.Length];
        Span<Complex> parts = stackalloc Complex[Sampled.Parts];
        for (int point = 0; point < metrics.Length; point++)
        {
            var (across, up) =
                (element.Samples[point / band.Samples.Length], band.Samples[point % band.Samples.Length]);
            foreach (var term in StrainTerm.All.AsSpan(0, IsVector ? StrainTerm.All.Length : 3))
            {
                term.Parts(metrics[point], parts);
                var (values, count) = (term.Of(across), term.Count(up));
                for (int part = 0; part < parts.Length; part++)
                {
                    for (int b = 0; b < count && parts[part] != 0; b++)
                    {
                        var own = parts[part] * term.Of(up, b);
                        for (int a = 0; a < values.Length; a++)
                        {
                            rows[Sampled.Parts * point + part, first[term.Block] + a * count + b] += own * values[a];
                        }
                    }
                }
            }
        }

        return new(unknowns, rows, Array.ConvertAll(metrics, own => own.X), weights);
    }

    /// <summary>
    /// A component at each share of an element, as the modes give it: a row of one row each. See <see cref="Spot"/>.
    /// </summary>
    public Sampled Read(StripElement element, Spot spot)
    {
        var band = spot.Face is { } side ? Bands.Beside(side) : Bands.At(spot.Height);
        var (unknowns, rows, x, weights) = Sample(element, band);
        var (i, heights, epsilon) = (Complex.ImaginaryOne, band.Samples.Length, band.Medium(Zone.Columns[0]).Q);

        // What may jump at a face is taken back to it from the middle of the first link, by Maxwell's equations.
        var half = spot.Face is null ? 0 : band.Samples[0].Weight / (spot.Face == Side.Above ? 2 : -2);
        (int Row, Complex Factor)[] terms = spot.Component switch
        {
            FieldComponent.U => [spot.IsSlope ? (3, -1) : (1, 1)],
            <= FieldComponent.Hz when spot.Face is null || spot.Component is FieldComponent.Ex or FieldComponent.Ey
                or FieldComponent.Hz => [((int)spot.Component - 1, spot.Component < FieldComponent.Hx ? 1 : -i)],
            FieldComponent.Ez => [(8, 1), (7, half * i * _transverse)],
            FieldComponent.Hx => [(9, -i), (7, half * i * epsilon)],
            FieldComponent.Hy => [(10, -i), (11, -half * _transverse), (6, -half * i * epsilon)],
            FieldComponent.EzCarrier => [(6, half)],
            _ => [(11, half * i)],
        };
        var read = ComplexMatrix.Of(element.Samples.Length, unknowns.Length, (k, n) =>
            terms.Aggregate(
                Complex.Zero, (sum, own) => sum + own.Factor * rows[k * heights * Sampled.Parts + own.Row, n]));
        return new(
            unknowns,
            read,
            [.. x.Where((_, k) => k % heights == 0)],
            [.. weights.Where((_, k) => k % heights == 0).Select(weight => weight / band.Samples[0].Weight)]);
    }

    /// <summary>
    /// Adds the heat of some solutions, each with a weight: that of each layer, and then that on each face.
    /// </summary>
    public void AddHeat(ComplexMatrix[] solutions, double[] weights, double[] heat)
    {
        foreach (var (element, band) in Elements.SelectMany(_ => Bands.Inner, (own, band) => (own, band)))
        {
            var (p, q) = band.Medium(Zone.Columns[element.Column]);
            if ((p.Imaginary, q.Imaginary) == (0, 0))
            {
                continue;
            }

            var sampled = Sample(element, band);
            var values = sampled.In(solutions, weights.Length);
            for (int row = 0; row < values.Rows; row++)
            {
                double own = sampled.Weights[row / Sampled.Parts].Real * (row % Sampled.Parts < 3 ? q : -p).Imaginary;
                for (int k = 0; k < weights.Length && own != 0; k++)
                {
                    heat[band.Sink] += own * weights[k] * Modulus.Square(values[row, k]);
                }
            }
        }
    }

    private int Free(int unknown) => _held[unknown] ? -1 : unknown;

    private int Along(int cell, int unknown) => _nodes * Bands.OnCut + cell * Bands.Mesh.Size + unknown;
}
