using MetaCluster.Dense;

namespace MetaCluster.Modal;

/// <summary>
/// The modes V·exp(±iβx) of one cross-section, longest-lived first, normalised by VᵀBVβ = 1. Then every
/// scattering matrix is symmetric, and a guided wave of amplitude a carries the power |a|².
/// </summary>
internal sealed class Modes
{
    /// <summary>Counts are padded to whole groups of lanes, with modes that have no field and die at once.</summary>
    public const int Group = Simd.ComplexLanes.Count;

    private const double Dead = 1e15;

    /// <summary>The half spaces' error can make a guided wave grow, but not by this share of its wavenumber.</summary>
    private const double SlightGrowth = 0.02;

    public Modes(Mesh mesh, CrossSection section)
    {
        var (a, b) = mesh.Matrices(section);
        Free = mesh.Free(section);
        int[] free = [.. Enumerable.Range(0, mesh.Size).Where(i => Free[i])];
        ComplexMatrix Kept(ComplexMatrix matrix) =>
            ComplexMatrix.Of(free.Length, free.Length, (i, j) => matrix[free[i], free[j]]);
        var (squares, vectors) = SymmetricPencil.Solve(Kept(a), Kept(b));
        bool mayRunBackwards = mesh.Stack.Hz
            && section.Permittivities.Concat(mesh.Stack.OpenSides.Select(mesh.Stack.Permittivity)).Any(e => e.Real < 0);
        Complex[] beta = [.. squares.Select((square, n) => Outgoing(square, mayRunBackwards ? vectors.Row(n) : null))];
        int[] order = [.. Enumerable.Range(0, free.Length).OrderBy(n => beta[n].Imaginary)];

        Count = ComplexMatrix.Round(mesh.Size, Group);
        Wavenumbers = [.. order.Select(n => beta[n]), .. Enumerable.Repeat(new Complex(0, Dead), Count - free.Length)];
        var shapes = Shapes = new(Count, mesh.Size);
        foreach (var (row, n) in order.Index())
        {
            var factor = 1 / Complex.Sqrt(beta[n]);
            for (int i = 0; i < free.Length; i++)
            {
                shapes[row, free[i]] = factor * vectors[n, i];
            }
        }

        Fluxes = MatrixProduct.Of(Shapes, b);
        Entrywise.Scale(ComplexMatrix.Of(1, Wavenumbers), Fluxes, null);
        Lanes = Simd.ComplexLanes.Pack(Wavenumbers);
    }

    public int Count { get; }

    /// <summary>β, with Im β ≥ 0 to within the mesh's error.</summary>
    public Complex[] Wavenumbers { get; }

    /// <summary>The same, in groups.</summary>
    public Simd.ComplexLanes[] Lanes { get; }

    /// <summary>V, a mode a row.</summary>
    public ComplexMatrix Shapes { get; }

    /// <summary>BVβ, a mode a row: its product with U is the amplitude of that mode.</summary>
    public ComplexMatrix Fluxes { get; }

    /// <summary>Which unknowns of the mesh the cross-section leaves free.</summary>
    public bool[] Free { get; }

    /// <summary>How many modes are stronger than exp(−depth) after a distance, in whole tiles.</summary>
    public int Alive(double distance, double depth)
    {
        int count = ComplexMatrix.Tile;
        while (count < Count && Wavenumbers[count].Imaginary * distance < depth)
        {
            count += ComplexMatrix.Tile;
        }

        return count;
    }

    /// <summary>The value in each mode of a weighted sum of the unknowns.</summary>
    public ComplexMatrix Read(double[] weights)
    {
        var (values, shapes) = (new ComplexMatrix(1, Count), Shapes);
        for (int i = 0; i < weights.Length; i++)
        {
            for (int n = 0; n < Count && weights[i] != 0; n++)
            {
                values[0, n] += weights[i] * shapes[n, i];
            }
        }

        return values;
    }

    /// <summary>The root that decays towards +x or, if it hardly decays, that carries power that way.</summary>
    private static Complex Outgoing(Complex square, ComplexMatrix? vector)
    {
        var beta = Complex.Sqrt(square);
        if (Math.Abs(beta.Imaginary) > SlightGrowth * beta.Real)
        {
            return beta.Imaginary < 0 ? -beta : beta;
        }

        // A plasmon with more flux in the metal than outside runs backwards: VᵀBV = 1 then makes V imaginary.
        var peak = vector?.ToArray().MaxBy(z => z.Magnitude) ?? 1;
        return Math.Abs(peak.Imaginary) > Math.Abs(peak.Real) && beta.Imaginary <= 0 ? -beta : beta;
    }
}
