namespace MetaCluster.Designs;

/// <summary>Says where a lens sends its light, if that is not where its focus was expected.</summary>
internal static class StrayFocus
{
    /// <summary>A plane with more points than this takes too long to carry to many heights.</summary>
    private const int MostPoints = 250_000, MostColumns = 256;

    /// <summary>The heights that are tried, from a third of the expected one to three times it.</summary>
    private const int Heights = 16;

    /// <summary>Coma moves a peak by less than this many ideal widths.</summary>
    private const double MostWidths = 2;

    public static string Warning(LensGoal goal, Problem problem, Result result)
    {
        string Place(Location at) =>
            problem.Dimensions == 2 ? $"({at.X:G4}, {at.Z:G4})" : $"({at.X:G4}, {at.Y:G4}, {at.Z:G4})";
        return $"The light comes to no focus near {Place(goal.Target)}, so there are no figures of merit. "
            + (Find(goal, problem, result) is { } found
                ? $"It is brightest near {Place(found)}: set design.focus there to measure that."
                : "Observe a grid to find it, and set design.focus there.")
            + " To keep a design and change its light, sweep the angle or the wavelength.";
    }

    /// <summary>A spot in view that is not the one whose ideal it is measured against.</summary>
    public static string[] Aside(LensGoal goal, Problem problem, Figures figures) =>
        figures is { Focus: { } at, Strehl: not null } && goal.Sensor is null
        && double.Hypot(
            (at.X - goal.Target.X) / goal.Widths.X,
            problem.Dimensions == 2 ? 0 : (at.Y - goal.Target.Y) / goal.Widths.Y) > MostWidths
            ? ["The spot lies several of its widths beside design.focus, and the Strehl ratio is against a perfect "
                + "lens for that point, so it may even exceed 1. Set design.focus to where the spot is."]
            : [];

    /// <summary>From the plane waves of the field next to the device. Null if no point stands out.</summary>
    private static Location? Find(LensGoal goal, Problem problem, Result result)
    {
        var outlet = goal.Outlet;
        if (problem.Grids.FirstOrDefault(grid => grid.Name == Assessor.RowName) is not { } row
            || row.X[1] - row.X[0] > outlet.Wavelength / 2 || row.X.Count > (row.Z is null ? MostPoints : MostColumns)
            || Goal.Leaving(problem, result, row) is not { } field)
        {
            return null;
        }

        var (x, y) = (row.X, LensGoal.Across(row));

        // The focus may lie beside the device.
        Axis Wider(Axis own) => own.Count == 1 ? own
            : new(own[-(own.Count / 2)], own[own.Count - 1 + own.Count / 2], own.Count + 2 * (own.Count / 2));
        var (wide, high, start) = (Wider(x), Wider(y), outlet.Distance((row.Z ?? row.Y).From));
        PlaneSpectrum[] waves = [.. field.Take(2).Select(own => new PlaneSpectrum(
            wide,
            high,
            i => (i % wide.Count - x.Count / 2, i / wide.Count - y.Count / 2) is ( >= 0, >= 0) and var (a, b)
                && a < x.Count && b < y.Count ? own[b * x.Count + a] : 0,
            isWhole: true))];
        (double Peak, Location At) On(double height)
        {
            Complex Carried(double kx, double ky) =>
                Complex.Exp(new Complex(0, height - start) * Complex.Sqrt(outlet.K * outlet.K - kx * kx - ky * ky));
            double[] intensity = Goal.Intensities(Array.ConvertAll(waves, own => own.Filtered(Carried)));
            int top = Math.Max(0, Array.IndexOf(intensity, intensity.Max()));
            return (intensity[top], new(wide[top % wide.Count], high[top / wide.Count], outlet.At(height)));
        }

        double expected = Math.Max(outlet.Distance(goal.Target.Z), 3 * start), factor = Math.Pow(9, 1.0 / Heights);
        var best = Enumerable.Range(0, Heights + 1).Select(i => On(expected / 3 * Math.Pow(factor, i)))
            .MaxBy(own => own.Peak);
        for (int round = 0; round < 7; round++)
        {
            (factor, double height) = (Math.Sqrt(factor), outlet.Distance(best.At.Z));
            best = new[] { best, On(height * factor), On(height / factor) }.MaxBy(own => own.Peak);
        }

        return best.Peak > 0.1 * goal.IdealPeak ? best.At : null;
    }
}
