namespace MetaCluster;

/// <summary>The checks on a problem that hold for every kind of scatterer.</summary>
internal static class Validation
{
    public const string UnitAdvice = "Are all lengths in the unit of the wavelength?";

    /// <summary>Limits far beyond any use, which keep a slip of the finger from filling the memory.</summary>
    private const int HighestOrder = 1000, MostBlocks = 100_000;

    /// <summary>Beyond this many wavelengths from the origin, a phase has fewer than six digits left.</summary>
    private const double Farthest = 1e9;

    /// <summary>A period or extent of fewer wavelengths than this is taken for a slip of the unit.</summary>
    private const double Shortest = 1e-4;

    /// <summary>A point within this many wavelengths of a line source is on it, but for rounding.</summary>
    private const double OnTheSource = 1e-12;

    public static void Check(Problem problem)
    {
        Require(problem.Wavelength is > 1e-100 and < 1e100, "wavelength", "The wavelength must be a positive number.");
        DimensionChecks.Check(problem);
        CheckSolver(problem);
        CheckSpan(problem);
        CheckSource(problem);
        CheckMedium(problem, Side.Above, problem.Media.Above);
        CheckMedium(problem, Side.Below, problem.Media.Below);
        CheckObservation(problem);
    }

    public static void Require(bool condition, string key, string message)
    {
        if (!condition)
        {
            throw new ProblemException(key, message);
        }
    }

    public static void RequireNear(Problem problem, string key, params ReadOnlySpan<double> lengths)
    {
        foreach (double length in lengths)
        {
            Require(double.IsFinite(length), key, "A coordinate is not a finite number.");
            Require(
                Math.Abs(length) <= Farthest * problem.Wavelength,
                key,
                $"A coordinate is more than 1e9 wavelengths from the origin. {UnitAdvice}");
        }
    }

    private static void CheckSolver(Problem problem)
    {
        const string Orders = "solver.orders", Models = "solver.models";
        var (orders, models) = (problem.Orders, problem.Models);
        Require(
            problem.Tolerance is >= 1e-15 and < 1,
            "solver.tolerance",
            "The tolerance must be at least 1e-15, and below 1.");
        Require(orders.Count > 0, Orders, "Give at least one order.");
        Require(orders.All(order => order.Code <= HighestOrder), Orders, $"The highest order is {HighestOrder}.");
        Require(orders.Distinct().Count() == orders.Count, Orders, "An order is given twice.");
        Require(
            models.Count > 0 && models.All(Enum.IsDefined),
            Models,
            "Give at least one model: full, ray or asymptotic.");
        Require(models.Distinct().Count() == models.Count, Models, "A model is given twice.");
        Require(
            problem.Blocks is null or (>= 1 and <= MostBlocks),
            "solver.blocks",
            "The number of blocks must be from 1 to 100,000.");
    }

    private static void CheckSpan(Problem problem)
    {
        const string TooSmall = $"must be at least 1e-4 wavelengths. {UnitAdvice}";
        if (problem.Scatterer.Period is { } period)
        {
            string key = $"{problem.Scatterer.Section}.period";
            Require(period > 0, key, "The period must be a positive number.");
            RequireNear(problem, key, period);
            Require(period >= Shortest * problem.Wavelength, key, $"The period {TooSmall}");
        }

        if (problem.Scatterer.Extent is var (start, end))
        {
            string key = $"{problem.Scatterer.Section}.extent";
            RequireNear(problem, key, start, end);
            Require(start < end, key, "The extent must run from a smaller x to a larger one.");
            Require(end - start >= Shortest * problem.Wavelength, key, $"The extent {TooSmall}");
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
                RequireNear(problem, "source.focus", beam.Focus.X, beam.Focus.Y, beam.Across);
                CheckTilt(problem, beam);
                break;
            case FlatBeam flat:
                string key = flat.Length is null ? "source.diameter" : "source.size";
                Require(Math.Abs(flat.Wave.Angle) < 90, "source.angle", Angle);
                RequireNear(problem, key, flat.Width ?? 0, flat.Length ?? 0);
                double narrowest = Shortest * problem.Wavelength;
                Require(
                    !(flat.Width < narrowest || flat.Length < narrowest),
                    key,
                    $"A flat beam must be at least 1e-4 wavelengths wide. {UnitAdvice}");
                break;
            case GuidedSource:
                Require(
                    problem.Scatterer.Period is null,
                    $"{problem.Scatterer.Section}.period",
                    "A guided wave comes from beyond a finite device. Leave out the period, and list the ridges.");
                Require(
                    problem.Orders.All(order => order == Order.Exact),
                    "solver.orders",
                    "Under a guided wave there is the exact field alone. Write orders = [\"exact\"].");
                break;
            case LineSource { Position: var at }:
                RequireNear(problem, "source.position", at.X, at.Y);
                Require(
                    problem.Points.All(p => double.Hypot(p.X - at.X, p.Y - at.Y) > OnTheSource * problem.Wavelength),
                    "observe.points",
                    "A point lies on the line source, where the field is infinite.");
                break;
        }
    }

    /// <summary>
    /// In space a tilted beam must not reach the horizon, since its waves that miss the face are left out.
    /// </summary>
    private static void CheckTilt(Problem problem, GaussianBeam beam)
    {
        double index = (beam.From == Side.Above ? problem.Media.Above : problem.Media.Below)?.Real ?? 0;
        double least =
            2 * Math.Sqrt(-Math.Log(problem.Tolerance)) / (problem.K * index * double.CosPi(beam.Angle / 180));
        Require(
            problem.Dimensions == 2 || beam.Angle == 0 || !(index > 0) || beam.Waist >= least,
            "source.waist",
            $"At this angle so narrow a beam spreads past the surface. Give it a waist of {1.005 * least:G3} or more.");
    }

    private static void CheckMedium(Problem problem, Side side, Complex? index)
    {
        string name = side == Side.Above ? "above" : "below", key = $"{problem.Scatterer.Section}.{name}";
        bool lit = problem.Source.From == side && problem.Source is not GuidedSource;
        if (index is null)
        {
            Require(!lit, "source", $"The source is {name}, behind the mirror.");
            return;
        }

        var n = problem.InPhysics(index.Value);
        Require(
            Complex.IsFinite(n) && n != 0 && n.Real >= 0,
            key,
            $"The index {name} must be a finite number other than 0, whose real part is not negative.");
        Require(n.Imaginary >= 0, key, $"The medium {name} has gain. Is the time convention right?");
        Require(
            !lit || n.Imaginary == 0,
            key,
            $"The medium {name} absorbs, so no source can shine through it. Give it a real index.");
    }

    private static void CheckObservation(Problem problem)
    {
        foreach (var point in problem.Points)
        {
            RequireNear(problem, "observe.points", point.X, point.Y);
        }

        foreach (var grid in problem.Grids)
        {
            RequireNear(problem, "observe.grid", grid.X.From, grid.X.To, grid.Y.From, grid.Y.To);
            Require(grid.X.Count > 0 && grid.Y.Count > 0, "observe.grid", "A grid needs at least one point each way.");
        }

        if (problem.Pattern is { } pattern)
        {
            Require(
                pattern.Count > 0 && Math.Abs(pattern.From) <= 90 && Math.Abs(pattern.To) <= 90,
                "observe.pattern",
                "The pattern needs angles from -90 to 90 degrees.");
        }

        Require(
            !problem.Power || problem.Orders.Contains(Order.Exact),
            "observe.power",
            "The power balance is that of the exact field: add \"exact\" to the orders.");
    }
}
