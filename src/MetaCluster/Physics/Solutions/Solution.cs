namespace MetaCluster;

/// <summary>The results of one problem, in its units and time convention.</summary>
public sealed class Solution
{
    internal Solution(
        IReadOnlyList<Result> results, long nodes, bool toleranceReached, IReadOnlyList<string> warnings) =>
        (Results, Nodes, ToleranceReached, Warnings) = (results, nodes, toleranceReached, warnings);

    /// <summary>A result for each order and model, by order first, in the problem's sequence.</summary>
    public IReadOnlyList<Result> Results { get; }

    /// <summary>The quadrature nodes of the finest discretisation.</summary>
    public long Nodes { get; }

    /// <summary>
    /// Whether every error estimate is within the tolerance. Under the default orders, that leaves out the series on a
    /// sheet with steps, which its theory does not cover.
    /// </summary>
    public bool ToleranceReached { get; }

    /// <summary>What the reader must know before trusting the results.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal double NodesPerWavelength { get; init; }

    /// <summary>Krylov iterations, over all discretisations.</summary>
    internal int Iterations { get; init; }

    internal SpectralRadii? SpectralRadii { get; init; }

    /// <summary>What a problem with an objective has in place of results.</summary>
    internal Sensitivity? Sensitivity { get; init; }

    /// <summary>Those of the problem's companions.</summary>
    internal IReadOnlyList<Solution> Companions { get; private set; } = [];

    /// <summary>The result of one order and model.</summary>
    /// <exception cref="KeyNotFoundException">The problem did not ask for it.</exception>
    public Result Get(Order order, Model model = Model.Full) =>
        Find(order, model)
            ?? throw new KeyNotFoundException($"The problem did not ask for order {order} of the {model} model.");

    internal Solution With(IReadOnlyList<Solution> companions)
    {
        var copy = (Solution)MemberwiseClone();
        copy.Companions = companions;
        return copy;
    }

    internal Result? Find(Order order, Model model = Model.Full) =>
        Results.FirstOrDefault(r => r.Order == order && r.Model == model);

    /// <summary>A dataset of each name that has samples. Its columns may be more or fewer in other results.</summary>
    internal IEnumerable<Dataset> Outline() => Results.OrderByDescending(result => result.Data.Count)
        .SelectMany(result => result.Data).Where(set => set.Count > 0).DistinctBy(set => set.Name);
}

/// <summary>
/// The spectral radii of T1 (Even) and T2 (Odd), and in words the discretisation that they belong to.
/// </summary>
internal sealed record SpectralRadii(double Even, double Odd, string Discretisation);
