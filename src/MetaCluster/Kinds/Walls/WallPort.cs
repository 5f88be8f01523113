using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Quadrature;

namespace MetaCluster.Kinds.Walls;

/// <summary>The outer line of a pad, on which the field is taken apart into the orders of its half space.</summary>
internal sealed class WallPort
{
    public WallPort(WallSpace space, LayerStack stack, Side side, double kx, double reach)
    {
        var (sides, mesh, degree) = (space.Boundary(side), space.Mesh, space.Basis.Degree);
        (Sign, Permittivity, Height) =
            (side == Side.Above ? 1 : -1, stack.Permittivity(side), mesh[sides[0].From].Imaginary);
        Most = (int)Math.Ceiling((reach + Math.Abs(kx)) * mesh.Period / Math.Tau);
        Xi = [.. Enumerable.Range(-Most, 2 * Most + 1).Select(m => kx + m * Math.Tau / mesh.Period)];
        Away = Array.ConvertAll(Xi, xi => LayerStack.Vertical(Permittivity - Math.Pow(stack.Transverse ?? 0, 2), xi));
        Numbers = [.. sides.SelectMany(own => space.Of(own.From, own.To)).Select(own => own.Number).Distinct()];
        var (columns, rule) = (Numbers.Index().ToDictionary(own => own.Item, own => own.Index), GaussRule.Of(16));
        var moments = new ComplexMatrix(Xi.Length, Numbers.Length);
        foreach (var (from, to) in sides)
        {
            var (start, length, functions) = (mesh[from].Real, (mesh[to] - mesh[from]).Real, space.Of(from, to));
            int panels = 1 + (int)(Math.Abs(length) * (reach + 2 * Math.Abs(kx)) / 12 + degree / 10.0);
            int[] at = Array.ConvertAll(functions, own => columns[own.Number]);
            for (int n = 0; n < panels * rule.Nodes.Length; n++)
            {
                double t = (n / rule.Nodes.Length + rule.Nodes[n % rule.Nodes.Length]) / panels;
                double weight = rule.Weights[n % rule.Nodes.Length] * Math.Abs(length) / (panels * mesh.Period);
                var values = space.Basis.At(t, 0);
                for (int m = 0; m < Xi.Length; m++)
                {
                    var wave = Complex.FromPolarCoordinates(weight, -Xi[m] * (start + t * length));
                    for (int j = 0; j < at.Length; j++)
                    {
                        moments[m, at[j]] += wave * functions[j].Factor * values[j < 2 ? j : j + 1].Value;
                    }
                }
            }
        }

        Moments = moments;
    }

    /// <summary>+1 on top, and −1 below.</summary>
    public int Sign { get; }

    public Complex Permittivity { get; }

    public double Height { get; }

    /// <summary>The place of the zeroth order.</summary>
    public int Most { get; }

    /// <summary>The wavenumbers of the orders along the surface.</summary>
    public double[] Xi { get; }

    /// <summary>Those away from it.</summary>
    public Complex[] Away { get; }

    /// <summary>The unknowns on the line.</summary>
    public int[] Numbers { get; }

    /// <summary>Each order's amplitude in each of their functions.</summary>
    public ComplexMatrix Moments { get; }

    /// <summary>The form that multiplies each order by a factor, but for the period.</summary>
    public ComplexMatrix Form(Func<int, Complex> factor) => MatrixProduct.Of(
        Moments.Adjoint(), ComplexMatrix.Of(Xi.Length, Numbers.Length, (m, j) => factor(m) * Moments[m, j]));
}
