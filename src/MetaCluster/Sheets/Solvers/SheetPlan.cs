using MetaCluster.Blocks;
using MetaCluster.Refining;
using MetaCluster.Sheets.Blocks;
using MetaCluster.Sheets.Lattices;
using MetaCluster.Sheets.Planning;

namespace MetaCluster.Sheets.Solvers;

/// <summary>The integral equations of method.md, on ever finer lattices.</summary>
internal sealed class SheetPlan(Problem problem) : IPlan
{
    /// <summary>With steps the error falls at best as h², and the cost grows as 1/h.</summary>
    private const double SteppedOrder = 2;

    public int Knobs => Discretiser.Closure == Closure.Window ? 2 : 1;

    public double? PowerLaw => Discretiser.Survey.HasJumps ? SteppedOrder : null;

    private Discretiser Discretiser => field ??= new(problem);

    private SheetFindings Findings => field ??= new(Discretiser);

    public IReadOnlyList<string> Check() => [.. Findings.Gain()];

    public ILevel First(IReadOnlyList<Wanted> wanted) =>
        new SheetLevel(Discretiser, Findings, Discretiser.First, SheetLevel.NodesKnob, wanted);

    public string? WhySlow(int knob) => knob == SheetLevel.WindowKnob
        ? "The window does not converge, as happens when light runs along the sheet: "
            + "near a Wood anomaly, or in a barely bound guided wave."
        : Discretiser.Survey.HasJumps ? "Steps in the profile slow convergence." : null;

    public IBlock CreateBlock(int index) => new SheetBlock(problem, index);
}
