using MetaCluster.Designs;

namespace MetaCluster.Files.Plots;

/// <summary>All pictures of a run, in the sequence of the report, and a sentence for each that could not be drawn.</summary>
internal sealed record RunPlots(IReadOnlyList<Figure> Figures, IReadOnlyList<string> Faults)
{
    /// <summary>
    /// The surface needs no solution, so it is drawn during the solve, on a thread of its own.
    /// Loading the drawing code, which is most of the cost of a small run's pictures, is then out of the way too.
    /// </summary>
    public static Task<Figure?> BeginSurface(Problem problem, string? unit) => Task.Factory.StartNew<Figure?>(
        () => ProfilePlot.Draw(problem, new(problem.Wavelength, unit)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static RunPlots Draw(PlottedRun run, Verdict? verdict, Task<Figure?> surface)
    {
        static Job Begin(string subject, Func<Figure?> draw) => new(subject, Task.Run(draw));
        List<Job> jobs =
        [
            Begin("error against order", () => VerdictPlots.ErrorByOrder(verdict)),
            Begin("error along the surface", () => VerdictPlots.ErrorAlongSurface(run, verdict)),
            Begin("diffraction efficiencies", () => FarFieldPlots.Diffraction(run)),
            Begin("far-field pattern", () => FarFieldPlots.Pattern(run)),
        ];
        for (int i = 0; i < run.Problem.Grids.Count; i++)
        {
            int index = i;
            string subject = $"grid “{run.Problem.Grids[i].Name}”";
            if (FieldLines.IsLine(run.Problem.Grids[i]))
            {
                jobs.Add(Begin(subject, () => FieldLines.Line(run, index)));
                continue;
            }

            var maps = new FieldMaps(run, index);
            jobs.AddRange([Begin(subject, maps.RealPart), Begin(subject, maps.Magnitude), Begin(subject, maps.Errors), Begin(subject, maps.Comparison)]);
        }

        jobs.AddRange([Begin("densities", () => FieldLines.Densities(run)), new("surface", surface)]);
        List<Figure> figures = [];
        List<string> faults = [];
        foreach (Job job in jobs)
        {
            try
            {
                figures.AddRange(job.Drawing.Result is { } figure ? [figure] : []);
            }
            catch (AggregateException fault)
            {
                // Hours of solving are not thrown away for a picture.
                faults.Add($"A plot of the {job.Subject} could not be drawn: {fault.GetBaseException().Message}");
            }
        }

        return new(figures, [.. faults.Distinct()]);
    }

    private sealed record Job(string Subject, Task<Figure?> Drawing);
}
