using MetaCluster.Distributed.Blocks;
using MetaCluster.Physics.Observing;

namespace MetaCluster.Refining;

/// <summary>
/// How one kind of scatterer solves a problem: all that refinement and the cluster know of it.
/// A worker makes a plan for each block that it creates, so a constructor must leave the real work for later.
/// </summary>
internal interface IPlan
{
    /// <summary>
    /// How many things refinement can raise independently. Their errors add. Parameter 0 is the resolution, and the
    /// only one of most plans.
    /// </summary>
    int Parameters => 1;

    /// <summary>
    /// n, if the error is known to fall no faster than cost⁻ⁿ. That shows early what is out of reach.
    /// </summary>
    double? PowerLaw => null;

    /// <summary>The refinements of the resolution that a problem usually takes, for the forecasts.</summary>
    int UsualRefinements => Outlook.UsualRefinements;

    /// <summary>The seconds that the reference core of the forecasts takes for each one of a level's cost.</summary>
    double Slowdown => 1;

    /// <summary>
    /// Checks what the general validation cannot, and returns the warnings that are known before solving.
    /// </summary>
    /// <exception cref="ProblemException">The problem is not valid.</exception>
    IReadOnlyList<string> Check();

    /// <summary>
    /// For changes that can be small by chance: the least share of each that the next is taken to be. Otherwise 0.
    /// </summary>
    double Erratic => 0;

    /// <summary>The results in groups that are refined one after another, each by the plan that suits it.</summary>
    IReadOnlyList<Stage> Stages(IReadOnlyList<Wanted> wanted) => [new(this, wanted)];

    /// <summary>Whether the theory behind a result holds for this scatterer.</summary>
    bool Covers(Wanted wanted) => true;

    /// <summary>The coarsest level worth solving on.</summary>
    ILevel First(IReadOnlyList<Wanted> wanted);

    /// <summary>
    /// A sentence on why a parameter may converge slowly, for a result that misses the tolerance; or null.
    /// </summary>
    string? WhySlow(int parameter) => null;

    /// <summary>A smaller scatterer that makes the same branches, to send to other nodes; or null.</summary>
    IScatterer? Outline() => null;

    IBranch CreateBranch(BlockRange blocks);

    /// <summary>Solves for the problem's objective and its gradient, on the first level alone.</summary>
    Sensitivity Differentiate(IBlockExchange exchange, CancellationToken cancellation) =>
        throw new ProblemException("optimize", "This kind of scatterer has no gradients.");
}

/// <summary>
/// One discretisation, for the results that are still wanted. Nothing is allocated until it is opened.
/// </summary>
internal interface ILevel
{
    /// <summary>The parameter that was refined to get here.</summary>
    int Parameter => 0;

    /// <summary>The size that is reported: nodes, or whatever counts the kind's unknowns.</summary>
    long Nodes { get; }

    int Blocks { get; }

    /// <summary>The size in words, for the progress line: "1,200 nodes".</summary>
    string Words { get; }

    /// <summary>What it takes for some or all of its results.</summary>
    Cost CostOf(IReadOnlyList<Wanted> wanted);

    /// <summary>
    /// The next level, given the history of the worst result; or null if there is none. The first has one.
    /// </summary>
    ILevel? Finer(IReadOnlyList<Wanted> wanted, ErrorHistory worst);

    /// <summary>Does on another thread what the next level will need and can keep. It changes no digit.</summary>
    void Anticipate()
    {
    }

    /// <summary>
    /// The key at fault if it does not fit in memory, and the cause: "The surface is too wide: 9 nodes".
    /// </summary>
    (string Key, string Cause) TooLarge();

    /// <summary>
    /// Opens its blocks, and drops any others. `report` takes a stage and the share of it that is done.
    /// </summary>
    IOpenLevel Open(IBlockExchange exchange, Action<string, double> report, CancellationToken cancellation);
}

/// <summary>A level on its blocks. It is held fixed, and can be solved for one source after another.</summary>
internal interface IOpenLevel
{
    /// <summary>Krylov iterations so far.</summary>
    int Iterations => 0;

    /// <summary>
    /// Solves for a source, and observes all that the problem asks for but the rows.
    /// A periodic level takes only plane waves with the Bloch phase of the problem's own.
    /// </summary>
    Dictionary<Wanted, Observation> Solve(Source source);

    /// <summary>
    /// Adds the last solve's fields on some of the <see cref="ObservedRows"/> to some of its observations.
    /// </summary>
    void Observe(IReadOnlyDictionary<Wanted, Observation> observations, int[] rows);

    /// <summary>
    /// The error that no change between levels would show, relative to the largest |u| observed.
    /// `incident` is the largest incident field on the probes.
    /// </summary>
    double Floor(Wanted result, Observation observation, double incident);

    /// <summary>
    /// For each parameter, or none: an error that levels may share, but that refining the parameter removes. It comes
    /// from this level alone, and is infinite where the level may have missed a resonance altogether.
    /// </summary>
    double[] Unseen(Wanted wanted) => [];

    /// <summary>
    /// On the last level: adds the kind's own results, and the warnings that are known only afterwards.
    /// </summary>
    Solution Conclude(Solution solution, IReadOnlyDictionary<Wanted, Convergence> results) => solution;
}

/// <summary>
/// What a level is expected to take: bytes over all blocks, and seconds on one core. It comes from a fixed model,
/// never a measurement, so that it decides alike everywhere.
/// </summary>
internal readonly record struct Cost(double Bytes, double Seconds)
{
    /// <summary>The part of Seconds for <see cref="ObservedRows.Probes"/>.</summary>
    public double ProbeSeconds { get; init; }

    /// <summary>The part of Seconds that only a last level spends, as on <see cref="ObservedRows.Others"/>.</summary>
    public double LastSeconds { get; init; }
}
