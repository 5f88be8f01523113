namespace MetaCluster.Designs;

/// <summary>A periodic device that sends a plane wave into one diffraction order.</summary>
internal sealed class HarmonicGoal(int harmonic, bool reflected) : Goal
{
    public override IReadOnlyList<Merit> Merits { get; } =
        [Merit.DeflectionAngle, Merit.DeflectionEfficiency, Merit.SideLobe];

    public int Harmonic => harmonic;

    public bool IsReflected => reflected;

    public override Objective Pursue(Remarks remarks) => new OrderObjective(harmonic, reflected);

    public override Problem Observe(Problem problem) => problem;

    public override Figures Measure(Problem problem, Result result)
    {
        var waves =
            result.Diffraction.Where(wave => wave.Reflected == reflected).ToLookup(wave => wave.Harmonic == harmonic);
        double stray = waves[false].Select(wave => wave.Efficiency).DefaultIfEmpty().Max();
        var meant = waves[true].FirstOrDefault();
        return new(result.Order, result.Model)
        {
            DeflectionAngle = meant?.Angle,
            DeflectionEfficiency = meant?.Efficiency,
            SideLobeDb = stray > 0 && meant?.Efficiency > 0 ? 10 * Math.Log10(stray / meant.Efficiency) : null,
        };
    }
}
