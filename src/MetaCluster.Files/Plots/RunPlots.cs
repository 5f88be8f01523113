using MetaCluster.Designs;

namespace MetaCluster.Files.Plots;

/// <summary>All pictures of a run, in the sequence of the report, and a sentence for each that could not be drawn.</summary>
internal sealed record RunPlots(IReadOnlyList<Figure> Figures, IReadOnlyList<string> Faults)
{
    public static RunPlots Draw(PlottedRun run, Verdict? verdict)
    {
        List<(string What, Func<Figure?> Draw)> jobs =
        [
            ("error against order", () => VerdictPlots.ErrorByOrder(verdict)),
            ("error along the surface", () => VerdictPlots.ErrorAlongSurface(run, verdict)),
            ("diffraction efficiencies", () => FarFieldPlots.Diffraction(run)),
            ("far-field pattern", () => FarFieldPlots.Pattern(run)),
        ];
        foreach ((int index, Grid grid) in run.Problem.Grids.Index())
        {
            string what = $"grid “{grid.Name}”";
            if (FieldLines.IsLine(grid))
            {
                jobs.Add((what, () => FieldLines.Line(run, index)));
                continue;
            }

            var maps = new FieldMaps(run, index);
            jobs.AddRange([(what, maps.RealPart), (what, maps.Magnitude), (what, maps.Errors), (what, maps.Comparison)]);
        }

        jobs.AddRange([("densities", () => FieldLines.Densities(run)), ("surface", () => ProfilePlot.Draw(run))]);
        var figures = new Figure?[jobs.Count];
        string?[] faults = new string?[jobs.Count];
        Parallel.For(0, jobs.Count, i =>
        {
            try
            {
                figures[i] = jobs[i].Draw();
            }
            catch (Exception fault)
            {
                // Hours of solving are not thrown away for a picture.
                faults[i] = $"A plot of the {jobs[i].What} could not be drawn: {fault.GetBaseException().Message}";
            }
        });
        return new([.. figures.OfType<Figure>()], [.. faults.OfType<string>().Distinct()]);
    }
}
