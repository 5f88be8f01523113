using System.Runtime.CompilerServices;
using MetaCluster.Cascades;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Refining;
using static System.FormattableString;

namespace MetaCluster.Kinds.Structures;

/// <summary>Solves a structure by the sideways modal method.</summary>
internal sealed class StructurePlan(Problem problem, Structure structure) : IPlan
{
    /// <summary>The blocks of a process share one plan of a problem, and so its edges and its modes.</summary>
    private static readonly ConditionalWeakTable<Problem, Lazy<ModalPlan>> s_plans = [];

    public int Parameters => Modal.Parameters;

    public ModalPlan Modal => s_plans.GetValue(problem, key => new(() => Slice(key))).Value;

    /// <summary>Refuses too many cross-sections, and too many modes on the first level if it has any.</summary>
    public static void CheckSize(Problem problem, Structure structure, Geometry geometry, Func<Basis>? first)
    {
        int sections = geometry.Sections.Length;
        int most = structure.Concentric ? StructureChecks.MostSections : SliceLimits.MostSections;
        Validation.Require(
            sections <= most,
            "structure.layer",
            Invariant($"The {(structure.Concentric ? "rings" : "ridges")} make {sections:N0} distinct cross-sections, ")
            + Invariant($"and the limit is {most:N0}."));
        if (first is not null)
        {
            CheckThickness(problem, structure, first);
        }
    }

    public IReadOnlyList<string> Check()
    {
        StructureChecks.Check(problem, structure);
        CheckSize(problem, structure, Modal.Geometry, Modal.IsPlain ? null : () => Modal.Discretise(default).Basis);
        return Modal.Check();
    }

    public ILevel First(IReadOnlyList<Wanted> wanted) => Modal.First(wanted);

    public string? WhySlow(int parameter) => Modal.WhySlow(parameter);

    public IScatterer? Outline() => Modal.Outline();

    public IBranch CreateBranch(BlockRange blocks) => Modal.CreateBranch(blocks);

    /// <summary>
    /// The gradient lists the start and the end of each ridge, layer by layer, and then of each strip.
    /// </summary>
    public Sensitivity Differentiate(IBlockExchange exchange, CancellationToken cancellation)
    {
        var (value, byEdge) = Modal.Differentiate(exchange, cancellation);
        return new(
            value,
            [
                .. new Slicer(problem, structure).EdgeNumbers(Modal.Geometry)
                .Select(edge => edge < 0 ? 0 : problem.K * byEdge[edge]),
            ]);
    }

    private static ModalPlan Slice(Problem problem)
    {
        var structure = (Structure)problem.Scatterer;
        if (structure.TableFor(problem) is RidgeTable table && new Slicer(problem, structure.Sampled) is var sample
            && sample.Geometry() is { IsUniform: false } some && !Corners.MayHold(some.Stack, problem))
        {
            return new(problem, some, sample.Grid()) { Paged = table.Edges };
        }

        var slicer = new Slicer(problem, structure);
        var geometry = slicer.Geometry();
        if (geometry is { Period: not null, Stack.Leans: not [], IsUniform: false })
        {
            // A period must not start in a zone.
            var own = geometry.Window(geometry.Start, geometry.End);
            geometry = geometry.From(own.Middle(Enumerable.Range(0, own.Count).MaxBy(own.Width)));
        }

        return new(problem, geometry, slicer.Grid());
    }

    /// <summary>A layer needs at least π modes for each wavelength across it.</summary>
    private static void CheckThickness(Problem problem, Structure structure, Func<Basis> first)
    {
        static double Index(Complex index) => index.Imaginary > index.Real ? 0 : index.Real;
        double[] optical =
        [
            .. structure.Layers.Select(
                l => l.Thickness * Math.Max(Index(l.Index), Index(l.RidgeIndex)) / problem.Wavelength),
        ];
        SliceLimits.CheckModes(structure, Math.PI * (problem.Dimensions - 1) * optical.Sum(), () => first().Unknowns);
        if (Math.PI * (problem.Dimensions - 1) * optical.Sum() > ModalLevel.MostModes
            || first().Unknowns > ModalLevel.MostModes)
        {
            int thickest = Array.IndexOf(optical, optical.Max());
            throw new ProblemException(
                Invariant($"structure.layer.{thickest + 1}.thickness"),
                Invariant($"The layers, {optical.Sum():G3} wavelengths thick in their materials, ")
                + Invariant($"need more than the limit of {ModalLevel.MostModes:N0} modes. ")
                + $"Give a thick substrate as a half space, or loosen the tolerance. {Validation.UnitAdvice}");
        }
    }
}
