namespace MetaCluster.Designs.Optimising;

/// <summary>
/// A number that all the shapes of a layer share, such as their height. The goal stays where it is. There are few of
/// them, so a derivative is a difference: each problem is solved as it is, and a hair to each side.
/// </summary>
/// <param name="Name">Its key in [optimize].</param>
/// <param name="Of">Reads it.</param>
/// <param name="Set">Changes it.</param>
internal sealed record ProcessParameter(
    string Name, Func<IScatterer, double> Of, Func<IScatterer, double, IScatterer> Set)
{
    public const string Height = "height";

    /// <summary>
    /// The slopes of the two sides are those of one curve if they differ by no more than this share of them, and a
    /// curvature of so many times the value.
    /// </summary>
    private const double Bend = 0.1, Curvature = 30;

    /// <summary>For an angle, the length by which a degree moves a wall. A variable is such a length.</summary>
    public double? Lever { get; init; }

    /// <summary>Whether the solver iterates, so that its values have only five or six digits.</summary>
    public bool IsRough { get; init; }

    /// <summary>Whether each solve has a mesh of its own, which is fine enough that no change of it shows.</summary>
    public bool IsRemeshed { get; init; }

    /// <summary>The problems to solve for each one whose gradient is wanted.</summary>
    public static int Solves(IReadOnlyList<ProcessParameter> all) => 1 + 2 * all.Count;

    /// <summary>Number 0 is the problem itself. Then each parameter is lower, and higher.</summary>
    public static Problem Nudged(IReadOnlyList<ProcessParameter> all, Problem problem, int number)
    {
        if (number == 0)
        {
            return problem;
        }

        var own = all[(number - 1) / 2];
        double step = (number % 2 == 0 ? 1 : -1) * own.Hair(problem) / problem.K / (own.Lever ?? 1);
        return problem with
        {
            Scatterer = own.Set(problem.Scatterer, own.Of(problem.Scatterer) + step),
            Objective = problem.Objective! with { ValueAlone = true },
        };
    }

    /// <summary>
    /// From the answers to number 0 of all problems, then to 1 and so on: one for each, whose gradient ends with those
    /// by the parameters. `problems` gives each one's wavelength and tolerance.
    /// </summary>
    public static Sensitivity[] Join(
        IReadOnlyList<ProcessParameter> all, IReadOnlyList<Sensitivity> answers, Func<int, Problem> problems)
    {
        int count = answers.Count / Solves(all);
        return all.Count == 0 ? [.. answers] : [.. answers.Take(count).Select((own, i) => own with
        {
            Gradient =
            [
                .. own.Gradient,
                .. all.Select((parameter, n) => parameter.Slope(
                    problems(i), answers[(2 * n + 1) * count + i].Value, own.Value,
                        answers[(2 * n + 2) * count + i].Value)),
            ],
        })];
    }

    /// <summary>Where the mesh does change, the value jumps on one side, and the other side has the slope.</summary>
    private double Slope(Problem problem, double lower, double value, double higher)
    {
        var (below, above, hair) = (value - lower, higher - value, Hair(problem));
        double smooth = Bend * Math.Abs(above + below) + Curvature * hair * hair * value;
        return problem.K / hair
            * (IsRemeshed || Math.Abs(above - below) <= smooth ? (above + below) / 2 : Math.MinMagnitude(above, below));
    }

    /// <summary>In radians: short enough that the mesh rarely changes, and far above the noise.</summary>
    private double Hair(Problem problem) =>
        IsRough ? Math.Clamp(0.3 * Math.Sqrt(problem.Tolerance), 1e-3, 1e-2) : IsRemeshed ? 3e-3 : 1e-4;
}

/// <summary>The variables of some shapes, and then those of their layer's process, between bounds.</summary>
internal sealed class ProcessVariables(ShapeVariables shapes, double[] given, Bounds bounds)
    : ShapeVariables(
        shapes.Pattern, new Extended(shapes.Feasible, bounds, given.Length), shapes.Scale, [.. shapes.Given, .. given])
{
    public override ShapeSet At(double[] variables) => shapes.At(variables[..^Process.Count]);

    public override double[] PullBack(double[] gradient) =>
        [.. shapes.PullBack(gradient[..^Process.Count]), .. gradient[^Process.Count..]];

    public override IScatterer Apply(IScatterer scatterer, double[] variables, double bias) => Settings(variables)
        .Aggregate(base.Apply(scatterer, variables, bias), (so, own) => own.Parameter.Set(so, own.Value));

    private sealed class Extended(FeasibleSet first, Bounds last, int count) : FeasibleSet
    {
        public override double[] Project(double[] x) => [.. first.Project(x[..^count]), .. last.Project(x[^count..])];

        public override Func<double[], double[]> Along(double[] x)
        {
            var (head, tail) = (first.Along(x[..^count]), last.Along(x[^count..]));
            return direction => [.. head(direction[..^count]), .. tail(direction[^count..])];
        }

        public override double[] Draw(Random random) => [.. first.Draw(random), .. last.Draw(random)];
    }
}
