using MetaCluster.Kinds.Structures;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Physics.Observing;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// The gradient of an order's efficiency in a cell of pillars. The adjoint is the cell under that order, sent back. A
/// wall that moves out turns a sliver from the field outside into the field inside: see docs/gradient-method.md.
/// </summary>
internal static class CellAdjoint
{
    public static Sensitivity Differentiate(Problem problem, Structure structure, OpenPillarLevel level)
    {
        var goal = (OrderObjective)problem.Objective!;
        var order = level.Solve(problem.Source).Values.Single().VectorOrders
            .Single(own => own.Reflected == goal.Reflected && own.Harmonic == (goal.Harmonic, goal.Second));
        var field = level.Field;
        level.Solve(SpatialGoals.Reversed(
            problem, SpatialGoals.SideOf(problem, goal), order.Angle, order.Azimuth, order.Amplitude));
        var (cell, k) = (field.Cell, problem.K);

        // A motion says how far a point of the wall moves along its normal, in radians.
        IEnumerable<double> Slopes(int layer, Footprint drawn, params Func<Complex, Complex, double>[] motions)
        {
            var outline = drawn.Scaled(k);
            double Distance(Complex step) => (step - cell.Lattice.Nearest(step)).Magnitude;
            var (_, body, wall) = cell.Bodies.Select((own, i) => (
                    Distance(own.Centre - outline.Centre),
                    i,
                    Wall: Array.FindIndex(own.Shape.Radii, radius => Math.Abs(radius - outline.Radius) < 1e-9)))
                .Where(own => own.Wall >= 0 && !outline.IsEmpty).DefaultIfEmpty((0, -1, -1)).Min();
            var sliver = body < 0 ? [] : Sliver(field, level.Field, body, wall, layer);
            return motions.Select(motion => -sliver.Sum(own => motion(own.At, own.Normal) * own.Product.Imaginary)
                / (cell.Lattice.Area * field.Wave.Flux));
        }

        IEnumerable<double> OfFin(int layer, FinForm form, Fin fin)
        {
            // A convex wall moves as its tangent does.
            double step = 1e-6 * Math.Min(fin.Width, fin.Length);
            Func<Complex, Complex, double> Growing(double width, double length)
            {
                Footprint Grown(double by) =>
                    form.Of(new(0, 0, fin.Width + by * width, fin.Length + by * length, fin.Angle));
                return (_, normal) => k / (2 * step)
                    * BravaisLattice.Dot(Grown(step).Facing(normal) - Grown(-step).Facing(normal), normal);
            }

            return Slopes(
                layer, form.Of(fin), Growing(1, 0), Growing(0, 1),
                (at, normal) => double.DegreesToRadians(BravaisLattice.Dot(Complex.ImaginaryOne * at, normal)));
        }

        return new(
            order.Efficiency,
            [
                .. structure.Layers.SelectMany((layer, number) => layer.FinForm is { } form
                    ? layer.Fins.SelectMany(fin => OfFin(number, form, fin))
                    : layer.Footprints.SelectMany(own => Slopes(number, own, (_, _) => k / 2))),
            ]);
    }

    /// <summary>∫ Δε·E·E† dz ds over one layer at each point of a wall, with E inside and E† outside.</summary>
    private static (Complex At, Complex Normal, Complex Product)[] Sliver(
        LitCell field, LitCell adjoint, int body, int wall, int layer)
    {
        var (shape, mesh, sections) = (field.Cell.Bodies[body].Shape, field.Lit.Basis.VectorMesh!, field.Cell.Sections);
        var step = sections[shape.Sections[wall]].Permittivities[layer]
            - sections[shape.Outside(wall)].Permittivities[layer];
        Complex[] steps = [.. mesh.Layers.Select(own => own == layer ? step : 0)];
        var along = field.AlongWall(body, wall, inside: true);
        var e = Electric(field, body, shape.Sections[wall], along);
        var v = Electric(adjoint, body, shape.Outside(wall), adjoint.AlongWall(body, wall, inside: false));
        var mass = mesh.Mass(steps, _ => 0);
        (e[0], e[1]) = (MatrixProduct.Of(e[0], mass), MatrixProduct.Of(e[1], mass));
        e[2] = ComplexMatrix.Of(e[2].Rows, e[2].Columns, (n, i) => e[2][n, i] * steps[i] * mesh.Weights[i]);
        return
        [
            .. along.Points.Select((own, i) => (own.At, own.Normal, own.Length * e.Zip(v)
                .Select(pair => ComplexVector.Sum(pair.First.Row(i).ToArray(), pair.Second.Row(i).ToArray()))
                .Aggregate(Complex.Add))),
        ];
    }

    /// <summary>E along the normal, along the wall and up, at every height. A point is a row.</summary>
    private static ComplexMatrix[] Electric(LitCell field, int body, int section, WallWaves wall)
    {
        var (modes, driven, count) = (field.Lit[section], field.Lit.Driven[section], field.Lit[section].Count);

        // The modes and then the two driven waves, each as β·f or as a part of ∇f/iβ.
        ComplexMatrix Part(ComplexMatrix own, Func<Complex, Complex> ofMode, Func<Complex, double> ofDriven) =>
            ComplexMatrix.Of(own.Rows, count + 2, (i, m) => m < count
                ? own[i, m] * ofMode(modes.Beta[m])
                : field.Loads[m - count] * field.Phase(field.Cell.Bodies[body].Centre + wall.Points[i].At)
                    * ofDriven(wall.Points[i].Normal));
        ComplexMatrix Slope(ComplexMatrix own, Complex turn) => Part(
            own, beta => -Complex.ImaginaryOne / beta, normal => BravaisLattice.Dot(field.Direction, turn * normal));
        ComplexMatrix Profiles(FieldComponent component) => ComplexMatrix.Of(
            count + 2,
            [
                .. Enumerable.Range(0, count + 2).SelectMany(m =>
                    m < count ? modes.Waves.Whole(m, component, 1, 1, 0) : driven.Whole(m - count, component, 1, 1, 0)),
            ]);
        ComplexMatrix along = Profiles(FieldComponent.Ex), across = Profiles(FieldComponent.Ey);
        ComplexMatrix outwards = Slope(wall.Outwards, 1), onwards = Slope(wall.Onwards, Complex.ImaginaryOne);
        ComplexMatrix normal = MatrixProduct.Of(outwards, along), tangent = MatrixProduct.Of(onwards, along);
        Entrywise.Add(-1, MatrixProduct.Of(onwards, across), normal);
        MatrixProduct.Add(outwards, across, tangent);
        var values = Part(wall.Values, beta => beta, _ => field.Lit.Kappa);
        return [normal, tangent, MatrixProduct.Of(values, Profiles(FieldComponent.Ez))];
    }
}
