namespace MetaCluster.Designs.Optimising;

/// <summary>What an optimiser may change of the shapes of one pattern.</summary>
internal abstract class ShapeVariables(IPattern pattern, FeasibleSet feasible, double scale, double[] given)
{
    public IPattern Pattern => pattern;

    public FeasibleSet Feasible => feasible;

    /// <summary>A change of one variable that matters: about the size of a feature.</summary>
    public double Scale => scale;

    /// <summary>The variables of the layout that was given, moved into the feasible set.</summary>
    public double[] Given { get; } = feasible.Project(given);

    /// <summary>The range of sizes that all shapes share, in every condition; or null.</summary>
    public (double Least, double Most)? Sizes { get; init; }

    /// <summary>The like for fins.</summary>
    public FinBounds? Fins { get; init; }

    /// <summary>Of a lens's sizes: a change of them all that leads to a neighbouring optimum. Otherwise 0.</summary>
    public double Hop { get; init; }

    /// <summary>What the last variables are.</summary>
    public IReadOnlyList<ProcessParameter> Process { get; init; } = [];

    /// <summary>The value of each of those, in its own unit.</summary>
    public IEnumerable<(ProcessParameter Parameter, double Value)> Settings(double[] variables) =>
        Process.Zip(variables[^Process.Count..], (own, value) => (own, value / (own.Lever ?? 1)));

    public abstract ShapeSet At(double[] variables);

    /// <summary>The gradient with respect to the variables, from that of a <see cref="Sensitivity"/>.</summary>
    public abstract double[] PullBack(double[] gradient);

    /// <summary>A condition's scatterer at these variables, with every size greater by the bias.</summary>
    public virtual IScatterer Apply(IScatterer scatterer, double[] variables, double bias)
    {
        double growth = bias / pattern.SizeUnit;
        return pattern.Fill(scatterer, pattern.Grown(At(variables), growth));
    }
}

/// <summary>
/// One wavelength, angle, polarization and etch bias at which a device must work, and what it must do there.
/// </summary>
internal sealed record Condition(Problem Problem, Objective Objective, double Bias = 0)
{
    public double Weight { get; init; } = 1;

    /// <summary>That of the source as it is stated, which is outside any wafer. Null for a line source.</summary>
    public double? Angle { get; init; }

    /// <summary>
    /// By what each one's value is multiplied before the mean or the least is taken. Where the worst counts, a
    /// condition of twice the weight must be twice as good.
    /// </summary>
    public static double[] Factors(IReadOnlyList<Condition> all, bool worst)
    {
        double mean = all.Average(own => own.Weight);
        return [.. all.Select(own => worst ? mean / own.Weight : own.Weight / mean)];
    }

    /// <summary>What is maximised, from the value in each.</summary>
    public static double Merit(IReadOnlyList<Condition> all, bool worst, IEnumerable<double> values)
    {
        var weighted = values.Zip(Factors(all, worst), (value, factor) => value * factor);
        return worst ? weighted.Min() : weighted.Average();
    }
}
