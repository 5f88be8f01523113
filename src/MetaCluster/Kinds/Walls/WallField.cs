using MetaCluster.Numerics.Dense;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Walls;

/// <summary>Reads a solution on the mesh.</summary>
internal sealed class WallField(WallSpace space, bool[] magnetic, double beta, Complex[] values)
{
    /// <summary>A point on a wall belongs to what is above it, or else to its right.</summary>
    private static readonly Complex Nudge = new(1e-13, 3e-12);

    private readonly Complex[]?[] _local = new Complex[space.Triangles.Length][];

    /// <summary>The amplitude of E or H in each order on a port.</summary>
    public Complex[] On(WallPort port, bool isMagnetic) => Array.IndexOf(magnetic, isMagnetic) is >= 0 and var c
        ? MatrixProduct.Of(
            port.Moments, ComplexMatrix.Of(port.Numbers.Length, 1, (j, _) => values[c * space.Count + port.Numbers[j]]))
            .ToArray()
        : new Complex[port.Xi.Length];

    /// <summary>At the points of a row that crosses the mesh, whose field has the given Bloch wavenumber.</summary>
    public IEnumerable<AxialField> Along(Row row, double kx)
    {
        var (mesh, y) = (space.Mesh, row.Y + Nudge.Imaginary);
        var met = (
            from own in space.Triangles.Index()
            let t = own.Item
            let heights = new[] { mesh[t.A].Imaginary, mesh[t.B].Imaginary, mesh[t.C].Imaginary }
            where heights.Min() <= y && y <= heights.Max()
            select (own.Index, Origin: mesh[t.A], Middle: (mesh[t.A] + mesh[t.B] + mesh[t.C]).Real / 3,
                Gradients: space.Gradients(t))).ToList();
        for (int i = 0; i < row.Count; i++)
        {
            var (inside, number, shift, r, s) = (double.NegativeInfinity, 0, 0.0, 0.0, 0.0);
            foreach (var (index, origin, middle, gradients) in met)
            {
                double moved = mesh.Period * Math.Round((row[i] - middle) / mesh.Period);
                var from = Complex.Conjugate(new Complex(row[i] - moved + Nudge.Real, y) - origin);
                var (a, b) = ((from * gradients.R).Real, (from * gradients.S).Real);
                if (Math.Min(Math.Min(a, b), 1 - a - b) is var least && least > inside)
                {
                    (inside, number, shift, r, s) = (least, index, moved, a, b);
                }
            }

            var (field, phase) = (At(number, space.Basis.At(r, s)), Complex.FromPolarCoordinates(1, kx * shift));
            yield return field with { E = phase * field.E, H = phase * field.H };
        }
    }

    /// <summary>The integral of something over one triangle.</summary>
    public double Integrate(int triangle, Func<AxialField, double> density) =>
        space.Mesh.Jacobian(space.Triangles[triangle])
        * space.Basis.Quadrature.Sum(own => own.Weight * density(At(triangle, own.Values)));

    /// <summary>∫(|E|² + |H|²) of the components along the ridges, over one triangle.</summary>
    public double Energy(int triangle)
    {
        var (local, integrals, n, sum) = (Local(triangle), space.Basis.Integrals, space.Basis.Count, 0.0);
        for (int i = 0; i < local.Length; i++)
        {
            for (int j = 0; j < n; j++)
            {
                var other = local[i - i % n + j];
                sum += integrals[i % n * n + j].Mass
                    * (local[i].Real * other.Real + local[i].Imaginary * other.Imaginary);
            }
        }

        return sum * space.Mesh.Jacobian(space.Triangles[triangle]);
    }

    private Complex[] Local(int triangle) => _local[triangle] ??= space.Of(triangle) is var functions
        ? [.. magnetic.SelectMany((_, c) => functions.Select(own => own.Factor * values[c * space.Count + own.Number]))]
        : [];

    private AxialField At(int triangle, Sloped[] basis)
    {
        var (local, (r, s)) = (Local(triangle), space.Gradients(space.Triangles[triangle]));
        Axial Of(bool isMagnetic)
        {
            Complex value = 0, byR = 0, byS = 0;
            for (int c = Array.IndexOf(magnetic, isMagnetic), j = 0; c >= 0 && j < basis.Length; j++)
            {
                var own = local[c * basis.Length + j];
                (value, byR, byS) = (value + own * basis[j].Value, byR + own * basis[j].R, byS + own * basis[j].S);
            }

            return new(value, byR * r.Real + byS * s.Real, byR * r.Imaginary + byS * s.Imaginary);
        }

        return new(Of(false), Of(true), space.Triangles[triangle].Region.Permittivity, beta);
    }
}
