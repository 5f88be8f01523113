using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;
using PureHDF;

namespace MetaCluster.Files.Arrays;

/// <summary>
/// The HDF5 file of a run. A group for each place of observation holds its coordinates,
/// and under ORDER/MODEL the complex arrays of each result.
/// </summary>
internal static class FieldsFile
{
    public const string FileName = "fields.h5";
    private const int Format = 1;

    /// <summary>Points alone are in points.csv, and do not call for this file.</summary>
    public static bool IsWanted(Case solved) =>
        solved.Problem is { Grids.Count: > 0 } or { Pattern: not null } or { Components: true }
        || solved.Presenter.Arrays(solved.Problem).Any();

    public static void Write(ResultFolder folder, Case solved, Solution solution)
    {
        Problem problem = solved.Problem;
        var file = new H5File
        {
            Attributes =
            {
                ["format"] = Format,
                ["title"] = solved.Title,
                ["wavelength"] = problem.Wavelength,
                ["polarization"] = problem.Polarization == Polarization.Ez ? "Ez" : "Hz",
                ["convention"] = problem.Convention == TimeConvention.Physics ? "physics" : "engineering",
                ["tolerance"] = problem.Tolerance,
                ["tolerance_reached"] = solution.ToleranceReached ? 1 : 0,
            },
        };
        if (solved.Unit is { Length: > 0 } unit)
        {
            file.Attributes["unit"] = unit;
        }

        string inPlane = problem.Polarization == Polarization.Ez ? "H" : "E";
        (string, Complex[]?)[] Field(Complex[] u, InPlaneField? components) => [("u", u), (inPlane + "x", components?.X), (inPlane + "y", components?.Y)];
        if (problem.Points.Count > 0)
        {
            file["points"] = Place(
                solution,
                [("x", [.. problem.Points.Select(p => p.X)]), ("y", [.. problem.Points.Select(p => p.Y)])],
                [(ulong)problem.Points.Count],
                r => Field([.. r.Points], r.PointComponents));
        }

        if (problem.Grids.Count > 0)
        {
            var grids = new H5Group();
            foreach ((int index, Grid grid) in problem.Grids.Index())
            {
                grids[grid.Name] = Place(
                    solution,
                    [("y", Values(grid.Y)), ("x", Values(grid.X))],
                    [(ulong)grid.Y.Count, (ulong)grid.X.Count],
                    r => Field(r.Grids[index].Values, r.Grids[index].Components));
            }

            file["grids"] = grids;
        }

        if (solution.Results.Select(r => r.Pattern).FirstOrDefault(p => p is not null) is { Angles: var angles })
        {
            file["pattern"] = Place(
                solution, [("angle", Values(angles))], [(ulong)angles.Count], r => [("reflected", r.Pattern?.Reflected), ("transmitted", r.Pattern?.Transmitted)]);
        }

        foreach (var (name, coordinate, axis, arraysOf) in solved.Presenter.Arrays(problem))
        {
            if (solution.Results.SelectMany(arraysOf).Any(array => array.Values is not null))
            {
                file[name] = Place(solution, [(coordinate, Values(axis))], [(ulong)axis.Count], arraysOf);
            }
        }

        // Not disposed on a failure, which would pass what was written for the whole file.
        var stream = folder.Create(FileName);
        file.Write(stream, new H5WriteOptions(PreferCompactDatasetLayout: false));
        stream.Dispose();
    }

    private static H5Group Place(
        Solution solution, (string Name, double[] Values)[] coordinates, ulong[] shape, Func<Result, (string Name, Complex[]? Values)[]> arraysOf)
    {
        var place = new H5Group();
        foreach ((string name, double[] values) in coordinates)
        {
            place[name] = values;
        }

        foreach (Result result in solution.Results)
        {
            var arrays = new H5Group { Attributes = { ["error_estimate"] = result.ErrorEstimate } };
            foreach ((string name, Complex[]? values) in arraysOf(result))
            {
                if (values is not null)
                {
                    arrays[name] = new H5Dataset(new ComplexPairs(values).Memory, fileDims: shape);
                }
            }

            if (arrays.Count > 0)
            {
                string order = result.Order.ToString();
                var models = (H5Group)(place.TryGetValue(order, out object? known) ? known : place[order] = new H5Group());
                models[Names.Of(result.Model)] = arrays;
            }
        }

        return place;
    }

    private static double[] Values(Axis axis)
    {
        double[] values = new double[axis.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = axis[i];
        }

        return values;
    }
}
