using MetaCluster.Designs;
using MetaCluster.Files.Output;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Designs;

/// <summary>A device, and what it is to be judged by.</summary>
internal sealed record Design(Surface Surface)
{
    public const string LayoutFile = "layout.csv";

    public Goal? Goal { get; init; }

    /// <summary>The row along which the approximations are compared. Null where the case only sets the verdict's tolerance.</summary>
    public Grid? Row { get; init; }

    /// <summary>The distance from the exact field that counts as close enough. Null for the solver's tolerance.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The cells, where they were chosen for a target.</summary>
    public ChosenCells? Chosen { get; init; }

    /// <summary>The figures of one result by name, for a sweep's table. NaN marks one that was not found.</summary>
    public IReadOnlyList<(string Name, double Value)> Columns(Problem problem, Result result) =>
        Goal?.Measure(problem, result) is { } figures ? [.. Goal.Merits.Select(merit => (merit.Name, merit.Of(figures) ?? double.NaN))] : [];

    /// <summary>Adds the observations that the verdict and the figures need, and ray optics unless the user chose the models.</summary>
    public Problem Amend(Section root, Problem problem, Remarks remarks)
    {
        if (Row is null)
        {
            return problem;
        }

        if (problem.Grids.FirstOrDefault(grid => grid.Name.ToLowerInvariant() is Assessor.RowName or FocusGoal.LineName or FocusGoal.RegionName) is { } taken)
        {
            throw root["observe"].Section()["grid"].Error($"A design has its own grid named '{taken.Name}'. Choose another name.");
        }

        if (Goal is BeamGoal beam && problem.Pattern is { } angles && !beam.Resolves(angles))
        {
            remarks.Warnings.Add($"observe.pattern is too coarse to measure the beam on. Leave it out, or space its angles by {beam.Spacing:G2}°.");
        }

        // A device with a goal is judged where that is measured. Near the sheet the field converges slowly, and a rough one will do.
        problem = problem with { Grids = [.. problem.Grids, Row with { Advisory = Goal is not null }] };
        if (root.Find("solver")?.Section().Has("models") != true && problem.Orders.Contains(Order.Series(0)))
        {
            problem = problem with
            {
                Models = [Model.Ray, Model.Full],
                Omitted = [.. problem.Orders.Where(order => order != Order.Series(0)).Select(order => (order, Model.Ray))],
            };
        }

        return Goal?.Observe(problem) ?? problem;
    }

    public void WriteLayout(ResultFolder folder)
    {
        if (Chosen is not var (layout, wanted, given))
        {
            return;
        }

        using var file = new CsvFile(folder.Create(LayoutFile), "x", "size", "target_deg", "phase_deg", "magnitude");
        for (int i = 0; i < layout.Sizes.Length; i++)
        {
            file.Row(
                layout.Centre(i), layout.Sizes[i], double.RadiansToDegrees(Math.IEEERemainder(wanted[i], Math.Tau)), double.RadiansToDegrees(given[i].Phase), given[i].Magnitude);
        }
    }
}

/// <summary>A layout, with the phase in radians that each cell should give and the coefficient that it does, at the design wavelength.</summary>
internal sealed record ChosenCells(Layout Layout, double[] Wanted, Complex[] Given);
