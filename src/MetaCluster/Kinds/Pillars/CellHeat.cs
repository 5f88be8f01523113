using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// The heat of a cell. The integral of one wave times the conjugate of another is a sum over the walls, by Green's
/// identity: (6) of docs/pillar-method.md. The two driven waves count as one, after the modes.
/// </summary>
internal static class CellHeat
{
    /// <summary>The share of the incident power in each of the problem's layers, and then on each face.</summary>
    public static double[] Of(LitCell field)
    {
        var (cell, mesh) = (field.Cell, field.Lit.Basis.VectorMesh!);
        int layers = cell.Unpadded.Thicknesses.Length, padding = -Math.Sign(cell.Geometry.Stack.Bottom);
        double[] heat = new double[2 * layers + 1];
        foreach (var (number, section) in cell.Sections.Index().Where(own => !own.Item.IsLossless))
        {
            // Ez, and Ex ± iEy over √2.
            ComplexMatrix up = Squares(field, number, 0), along = Squares(field, number, 1);
            Entrywise.Add(1, Squares(field, number, -1), along);
            double Sum(ComplexMatrix mass) =>
                mass.ToArray().Zip(along.ToArray(), (weight, square) => weight.Real * square.Real).Sum();
            foreach (var (layer, epsilon) in section.Permittivities.Index().Where(own => own.Item.Imaginary != 0))
            {
                Complex[] within = [.. mesh.Layers.Select(own => own == layer + padding ? Complex.One : 0)];
                heat[layer] += epsilon.Imaginary * (Sum(mesh.Mass(within, _ => 0))
                    + within.Select((one, i) => (one * mesh.Weights[i]).Real * up[i, i].Real).Sum());
            }

            foreach (var (face, film) in section.Interfaces.Index().Where(own => own.Item.HasMean))
            {
                int unknown = mesh.Mesh.Face(face + padding).Mean;
                heat[layers + face] += film.Mean.Real * along[unknown, unknown].Real;
            }
        }

        double[] leaning = field is CellField round ? InZones(round) : new double[2 * mesh.Mesh.Stack.Faces.Length];
        for (int i = 0, padded = mesh.Mesh.Stack.Thicknesses.Length; i < heat.Length; i++)
        {
            heat[i] += leaning[i + padding + (i < layers ? 0 : padded - layers)];
        }

        return Array.ConvertAll(heat, part => part / (cell.Lattice.Area * field.Wave.Flux));
    }

    /// <summary>That in the zones of leaning walls, by the padded layers and faces.</summary>
    private static double[] InZones(CellField field)
    {
        double[] heat = new double[2 * field.Lit.Basis.Stack.Faces.Length];
        foreach (var (radius, (zone, solution)) in
            from body in Enumerable.Range(0, field.Cell.Bodies.Length)
            from wall in field.Shape(body).Zones.Index().Where(own => own.Item is not null)
            from n in Enumerable.Range(-field.Scattering.Most, 2 * field.Scattering.Most + 1)
            select (field.Shape(body).Radii[wall.Index], field.InZone(body, n, wall.Index)))
        {
            zone.Form.AddHeat(solution, [Math.Tau * radius], heat);
        }

        return heat;
    }

    /// <summary>∫ Ēᵢ·Eⱼ over a cross-section's area, for each pair of the unknowns of one part of E.</summary>
    private static ComplexMatrix Squares(LitCell field, int section, int spin)
    {
        Complex[] beta = [.. field.Lit[section].Beta, field.Lit.Kappa];
        Complex[] Shape(VerticalWaves waves, int wave, Complex own) => spin == 0
            ? waves.Whole(wave, FieldComponent.Ez, own, 1, 0)
            : [.. waves.Whole(wave, FieldComponent.Ex, own, 1, 0).Zip(
                waves.Whole(wave, FieldComponent.Ey, own, 1, 0),
                (x, y) => (x + new Complex(0, spin) * y) / Math.Sqrt(2))];
        var driven = field.Lit.Driven[section];
        var shapes = ComplexMatrix.Of(
            beta.Length,
            [
                .. beta[..^1].SelectMany((own, m) => Shape(field.Lit[section].Waves, m, own)),
                .. Shape(driven, 0, beta[^1]).Zip(
                    Shape(driven, 1, beta[^1]), (te, tm) => field.Loads[0] * te + field.Loads[1] * tm),
            ]);
        var adjoint = ComplexMatrix.Of(shapes.Columns, shapes.Rows, (i, m) => Complex.Conjugate(shapes[m, i]));
        var products = field is CellField round ? Products(round, section, spin, beta) : new(beta.Length, beta.Length);
        foreach (var region in (field as FinField)?.Regions.Where(own => own.Section == section) ?? [])
        {
            Entrywise.Add(
                1, region.Products(spin, field.Lit.Kappa, field.Direction, field.Cell.Lattice.Area), products);
        }

        return MatrixProduct.Of(adjoint, MatrixProduct.Of(products, shapes));
    }

    /// <summary>∫ ḡᵢ·gⱼ, where g is f or (∂x ± i∂y)f/β.</summary>
    private static ComplexMatrix Products(CellField field, int section, int spin, Complex[] beta)
    {
        var (flow, most) = (new ComplexMatrix(beta.Length, beta.Length), field.Scattering.Most);
        double area = section == 0 ? field.Cell.Lattice.Area : 0;
        double[] j = new double[2 * most + 3];
        var sides =
            from body in Enumerable.Range(0, field.Cell.Bodies.Length)
            let shape = field.Shape(body)
            from wall in Enumerable.Range(0, shape.Radii.Length)
            from sign in (int[])[1, -1]
            where section == (sign > 0 ? shape.Sections[wall] : shape.Outside(wall))
            select (body, wall, sign, shape.Beside(wall, sign > 0));
        foreach (var (body, wall, sign, r) in sides)
        {
            area += sign * Math.PI * r * r;
            Bessel.J(-most - 1, field.Lit.Kappa * r, j);
            ComplexMatrix values = new(2 * most + 1, beta.Length), slopes = new(2 * most + 1, beta.Length);
            for (int n = -most, row = 0; n <= most; n++, row++)
            {
                // A multiple of g in the slope of g adds nothing to the identity.
                void Set(int m, Complex f, Complex g, Complex turned) => (values[row, m], slopes[row, m]) =
                    spin == 0 ? (f, beta[m] * g) : (g - spin * turned, -beta[m] * f);
                foreach (var (m, (f, g)) in field.OnWall(body, n, wall, sign > 0).Index())
                {
                    Set(m, f, g, n * f / (beta[m] * r));
                }

                var half = field.Share(body, n) * LatticeSum.Parity(n) / 2;
                Set(beta.Length - 1, 2 * half * j[row + 1], half * (j[row] - j[row + 2]), half * (j[row] + j[row + 2]));
            }

            var adjoint = ComplexMatrix.Of(beta.Length, values.Rows, (m, row) => Complex.Conjugate(slopes[row, m]));
            Entrywise.Add(sign * Math.Tau * r, MatrixProduct.Of(adjoint, values), flow);
        }

        // The driven wave has |g| = 1. A mode with a real β² does not reach what absorbs.
        return ComplexMatrix.Of(beta.Length, beta.Length, (a, b) => a == b && a == beta.Length - 1 ? area
            : beta[b] * beta[b] - Complex.Conjugate(beta[a] * beta[a]) is var gap && gap != 0
                ? (flow[a, b] - Complex.Conjugate(flow[b, a])) / gap
                : 0);
    }
}
