using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>The heat of a vector field: ∫ Im ε·|E|² in each layer, and then ∫ Re(η/Z)·|E|² along each face.</summary>
internal static class VectorAbsorption
{
    public static double[] Of(RunField field)
    {
        var (basis, stretches, mesh) = (field.Basis, field.Stretches, field.Basis.VectorMesh!);
        int layers = basis.Stack.Thicknesses.Length;
        double[] heat = new double[2 * layers + 1];
        var lossy = Enumerable.Range(0, stretches.Count).GroupBy(j => stretches.Sections[j])
            .Where(group => !basis.Sections[group.Key].IsLossless && basis.Modes(group.Key) is ConicalModes);
        foreach (var group in lossy)
        {
            var (section, modes) = (basis.Sections[group.Key], (ConicalModes)basis.Modes(group.Key));
            var forced = field.Forcing.In(group.Key, 0);
            foreach (var component in (FieldComponent[])[FieldComponent.Ex, FieldComponent.Ey, FieldComponent.Ez])
            {
                var (shapes, driven) = (modes.Whole(component), forced.Whole(component));
                var squares = new ComplexMatrix(shapes.Columns, shapes.Columns);
                foreach (int j in group)
                {
                    var (offsets, weights) = Absorption.Rule(basis, stretches.Width(j));
                    Complex[] phases = [.. offsets.Select(t => forced.Load.Phase(0, stretches.Cuts[j] + t))];
                    var values = ComplexMatrix.Of(offsets.Length, driven.Length, (node, i) => phases[node] * driven[i]);
                    MatrixProduct.Add(Amplitudes(field, j, offsets, component == FieldComponent.Ex), shapes, values);
                    var weighted = ComplexMatrix.Of(
                        offsets.Length, driven.Length, (node, i) => weights[node] * Complex.Conjugate(values[node, i]));
                    MatrixProduct.AddTransposed(weighted, values, squares);
                }

                Add(mesh, section, squares, component == FieldComponent.Ez, heat);
            }
        }

        return heat;
    }

    /// <summary>The free waves at offsets into a stretch, a row each.</summary>
    public static ComplexMatrix Amplitudes(RunField field, int stretch, double[] offsets, bool isOdd)
    {
        var (beta, free) = (field.Basis.Modes(field.Stretches.Sections[stretch]).Wavenumbers, field.Free);
        double width = field.Stretches.Width(stretch);
        return ComplexMatrix.Of(offsets.Length, beta.Length, (node, n) =>
            free.Forward[stretch, n] * Complex.Exp(new Complex(0, offsets[node]) * beta[n])
            + (isOdd ? -1 : 1) * free.Backward[stretch, n] * Complex.Exp(
                new Complex(0, width - offsets[node]) * beta[n]));
    }

    /// <summary>Adds the heat of a component, from ∫ Ēᵢ·Eⱼ dx for each pair of its unknowns.</summary>
    public static void Add(VectorMesh mesh, CrossSection section, ComplexMatrix squares, bool atPoints, double[] heat)
    {
        if (atPoints)
        {
            foreach (var (i, layer) in mesh.Layers.TakeWhile(layer => layer >= 0).Index())
            {
                heat[layer] += section.Permittivities[layer].Imaginary * mesh.Weights[i].Real * squares[i, i].Real;
            }

            return;
        }

        foreach (var ((layer, _, length, degree), nodes) in mesh.Mesh.Elements)
        {
            var mass = LobattoBasis.Of(degree).Mass;
            heat[layer] += section.Permittivities[layer].Imaginary * length / 2 * nodes.Index().Sum(row =>
                nodes.Select((node, j) => mass[row.Index, j] * squares[row.Item.Unknown, node.Unknown].Real).Sum());
        }

        foreach (var (face, film) in section.Interfaces.Index().Where(face => face.Item.HasMean))
        {
            int unknown = mesh.Mesh.Face(face).Mean;
            heat[section.Permittivities.Length + face] += film.Mean.Real * squares[unknown, unknown].Real;
        }
    }
}
