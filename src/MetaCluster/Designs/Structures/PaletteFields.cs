using MetaCluster.Kinds.Pillars;
using MetaCluster.Kinds.Pillars.Lenses;
using MetaCluster.Kinds.Structures;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Designs.Structures;

/// <summary>
/// The amplitudes in order 0 of each cell of a palette. They come from the stack, since a library may be another
/// solver's. Under a beam they take in the bare stack's wave; a plane wave's goes on by itself.
/// </summary>
internal sealed class PaletteFields
{
    /// <summary>The cells on which levels are compared.</summary>
    private const int Compared = 128;

    private const int MostLevels = 3;

    /// <summary>The tolerances that are heeded. The approximation itself is seldom better than the coarser.</summary>
    private const double Finest = 1e-4, Coarsest = 1e-2;

    /// <summary>Of the tolerance: what the levels may differ by.</summary>
    private const double LevelShare = 0.5;

    public PaletteFields(Problem problem, Pattern pattern, CellMap map, FocalFrame frame)
    {
        // Equal cells are one body, and an empty one is none.
        var (cells, sites) = (map.Palette.Cells, (LatticeSites)map.Sites);
        int[] palette = [.. Enumerable.Range(0, cells.Count)];
        int[][] alike =
        [
            .. from i in palette
               where cells.Kind.LeastSize(cells[i]) > 0
               group i by (cells[i][^3], cells[i][^2], cells[i][^1]) into own
               select own.ToArray(),
        ];
        var bodies = alike.SelectMany((own, body) => own.Select(i => (i, body))).ToDictionary();
        var ((a, b), side) = (LatticeSites.Vectors(sites.Pitch, sites.IsHexagonal), (int)Math.Sqrt(alike.Length) + 1);
        var placed = ShapeSet.Of(cells.Kind, alike.Length, (i, parameter) => parameter switch
        {
            0 => i % side * a.X + i / side % 2 * b.X,
            1 => i / side * b.Y,
            _ => cells[alike[i][0]][parameter],
        });
        var structure = pattern.Fill((Structure)problem.Scatterer, placed);
        double tolerance = Math.Clamp(problem.Tolerance, Finest, Coarsest);
        var sample = problem.Bare() with { Scatterer = structure, Tolerance = tolerance };
        var layout = new PillarLayout(sample, structure);
        var cell = new BravaisLattice(problem.K * a.X, problem.K * new Complex(b.X, b.Y));

        ComplexMatrix Of(int[] some, PeriodicCells level, double bare)
        {
            int[] own = Array.ConvertAll(some, i => bodies.GetValueOrDefault(i, -1));
            var added = own.Distinct().AsParallel()
                .ToDictionary(body => body, body => body < 0 ? [0, 0] : level.Added(layout, body));
            return ComplexMatrix.Of(some.Length, 2, (i, j) => added[own[i]][j] + bare * level.Empty[j]);
        }

        // An odd stride meets all phases of two targets.
        int[] compared = [.. palette[..Compared].Select(i => i * (palette.Length / Compared + 1) % palette.Length)];
        var (mesh, last) = (new LensPlan(sample, structure).FirstLevel, new ComplexMatrix(Compared, 2));
        do
        {
            Cells = new(sample, layout.Kinds, mesh, cell, frame.Outlet.Side);
            var leaving = Of(compared, Cells, 1);
            Entrywise.Add(-1, leaving, last);
            (Error, last, mesh) = (last.Norm() / leaving.Norm(), leaving, mesh with { Step = mesh.Step + 1 });
        }
        while (Error > LevelShare * tolerance && mesh.Step < MostLevels);

        Amplitudes = Of(palette, Cells, frame.Light.IsEndless ? 0 : 1);
        Error += map.Palette.Rounding;
    }

    public PeriodicCells Cells { get; }

    /// <summary>A row for each cell of the palette: Ex and Ey.</summary>
    public ComplexMatrix Amplitudes { get; }

    /// <summary>Relative, in the mean square over the phases.</summary>
    public double Error { get; }
}
