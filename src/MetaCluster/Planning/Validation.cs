namespace MetaCluster.Planning;

/// <summary>The checks on a problem that need no look at its profile.</summary>
internal static class Validation
{
    public const int HighestOrder = 1000;

    /// <summary>Beyond this many wavelengths from the origin, a phase has fewer than six digits left.</summary>
    private const double Farthest = 1e9;

    public static void Check(Problem problem)
    {
        Require(problem.Wavelength is > 1e-100 and < 1e100, "wavelength", "The wavelength must be a positive number.");
        Require(problem.Tolerance is >= 1e-15 and < 1, "solver.tolerance", "The tolerance must be at least 1e-15, and below 1.");
        Require(problem.Orders.Count > 0, "solver.orders", "Give at least one order.");
        Require(problem.Orders.All(order => order.Code <= HighestOrder), "solver.orders", $"The highest order is {HighestOrder}.");
        Require(problem.Orders.Distinct().Count() == problem.Orders.Count, "solver.orders", "An order is given twice.");
        Require(problem.Models.Count > 0 && problem.Models.All(Enum.IsDefined), "solver.models", "Give at least one model: full, ray or asymptotic.");
        Require(problem.Models.Distinct().Count() == problem.Models.Count, "solver.models", "A model is given twice.");
        Require(problem.Blocks is null or (>= 1 and <= 100_000), "solver.blocks", "The number of blocks must be from 1 to 100,000.");
        CheckSurface(problem);
        CheckSource(problem);
        CheckObservation(problem);
    }

    public static void Require(bool condition, string key, string message)
    {
        if (!condition)
        {
            throw new ProblemException(key, message);
        }
    }

    private static void RequireNear(Problem problem, string key, params ReadOnlySpan<double> lengths)
    {
        foreach (double length in lengths)
        {
            Require(double.IsFinite(length), key, "A coordinate is not a finite number.");
            Require(Math.Abs(length) <= Farthest * problem.Wavelength, key, "A coordinate is more than 1e9 wavelengths from the origin. Are all lengths in the unit of the wavelength?");
        }
    }

    private static void CheckSurface(Problem problem)
    {
        const string TooSmall = "must be at least 1e-4 wavelengths. Are all lengths in the unit of the wavelength?";
        if (problem.Surface.Period is { } period)
        {
            Require(period > 0, "surface.period", "The period must be a positive number.");
            RequireNear(problem, "surface.period", period);
            Require(period >= 1e-4 * problem.Wavelength, "surface.period", $"The period {TooSmall}");
        }

        if (problem.Surface.Extent is var (start, end))
        {
            RequireNear(problem, "surface.extent", start, end);
            Require(start < end, "surface.extent", "The extent must run from a smaller x to a larger one.");
            Require(end - start >= 1e-4 * problem.Wavelength, "surface.extent", $"The extent {TooSmall}");
        }
    }

    private static void CheckSource(Problem problem)
    {
        Require(Enum.IsDefined(problem.Source.From), "source.from", "The source must come from above or from below.");
        const string Angle = "The angle must lie strictly between -90 and 90 degrees from the normal.";
        switch (problem.Source)
        {
            case PlaneWave wave:
                Require(Math.Abs(wave.Angle) < 90, "source.angle", Angle);
                break;
            case GaussianBeam beam:
                Require(Math.Abs(beam.Angle) < 90, "source.angle", Angle);
                Require(beam.Waist > 0, "source.waist", "The waist must be a positive number.");
                RequireNear(problem, "source.waist", beam.Waist);
                RequireNear(problem, "source.focus", beam.Focus.X, beam.Focus.Y);
                break;
            case LineSource line:
                RequireNear(problem, "source.position", line.Position.X, line.Position.Y);
                Require(line.Position.Y != 0, "source.position", "The line source must be off the sheet: its y is 0.");
                Require(
                    problem.Points.All(p => double.Hypot(p.X - line.Position.X, p.Y - line.Position.Y) > 1e-12 * problem.Wavelength),
                    "observe.points",
                    "A point lies on the line source, where the field is infinite.");
                break;
        }
    }

    private static void CheckObservation(Problem problem)
    {
        foreach (var point in problem.Points)
        {
            RequireNear(problem, "observe.points", point.X, point.Y);
            Require(point.Y != 0, "observe.points", "A point lies on the sheet, y = 0, across which the field jumps. Move it just above or below.");
        }

        foreach (var grid in problem.Grids)
        {
            RequireNear(problem, "observe.grid", grid.X.From, grid.X.To, grid.Y.From, grid.Y.To);
            Require(grid.X.Count > 0 && grid.Y.Count > 0, "observe.grid", "A grid needs at least one point each way.");
        }

        if (problem.Pattern is { } pattern)
        {
            Require(pattern.Count > 0 && Math.Abs(pattern.From) <= 90 && Math.Abs(pattern.To) <= 90, "observe.pattern", "The pattern needs angles from -90 to 90 degrees.");
        }

        if (problem.Densities is { } densities)
        {
            RequireNear(problem, "observe.densities", densities.From, densities.To);
            Require(densities.Count > 0, "observe.densities", "The densities need at least one position.");
        }

        Require(!problem.Power || problem.Orders.Contains(Order.Exact), "observe.power", "The power balance is that of the exact field: add \"exact\" to the orders.");
    }
}
