using MetaCluster.Distributed.Wire;

namespace MetaCluster.Designs.Optimising;

/// <summary>How long and how widely to search.</summary>
/// <param name="Iterations">
/// The most rounds. Each takes one value and gradient of every start that is still climbing.
/// </param>
/// <param name="Starts">The given layout, and random ones.</param>
/// <param name="Seed">Of the random ones.</param>
/// <param name="Worst">Whether the worst of the conditions counts, rather than their mean.</param>
internal sealed record SearchSettings(int Iterations, int Starts, int Seed, bool Worst)
{
    /// <summary>Whether it keeps to the optimum that it starts near.</summary>
    public bool Polishes { get; init; }
}

/// <summary>
/// A layout that was tried: its merit, which is the mean or the worst of its values in the conditions.
/// </summary>
internal sealed record Candidate(int Start, double[] Variables, double Merit, double[] Values);

/// <summary>
/// Climbs from many starts in step, and drops the worse half of them from time to time. It only names the problems of
/// a round and takes their answers, so the result does not depend on who solves them, or in which order.
/// </summary>
internal sealed class Search
{
    /// <summary>
    /// Starts are halved after this many rounds, twice as many, and so on, down to the fewest; by trial on deflectors.
    /// </summary>
    private const int FirstCull = 24, FewestStarts = 2;

    /// <summary>
    /// The worst is climbed as the mean of this negative power, which is smooth, and within 5% of it for three
    /// conditions.
    /// </summary>
    private const double Softness = 24;

    /// <summary>
    /// With more variables than this a random layout is hopeless, and a start is the given one, shaken.
    /// </summary>
    private const int MostForRandom = 32;

    /// <summary>The hints of a round are kept and saved, up to so many bytes.</summary>
    private const long MostHints = 64 << 20;

    private readonly ShapeVariables _variables;
    private readonly Condition[] _conditions;
    private readonly SearchSettings _settings;
    private readonly HoppingAscent[] _ascents;
    private readonly Candidate?[] _best;
    private readonly List<double> _history = [];
    private int[] _climbing;

    /// <summary>From the last solve of each start in each condition.</summary>
    private Dictionary<(int Start, int Condition), ReadOnlyMemory<byte>> _hints = [];

    /// <summary>The first start is the given layout, unless another is named.</summary>
    public Search(ShapeVariables variables, Condition[] conditions, SearchSettings settings, double[]? first = null)
    {
        (_variables, _conditions, _settings) = (variables, conditions, settings);
        var random = new Random(settings.Seed);
        double[] Start(int number) => number == 0 ? first ?? variables.Given
            : variables.Given.Length <= MostForRandom ? variables.Feasible.Draw(random)
            : variables.Feasible.Project(
                [.. variables.Given.Select(x => x + variables.Scale * (random.NextDouble() - 0.5) / 2)]);
        _climbing = [.. Enumerable.Range(0, settings.Starts)];
        _ascents = [.. _climbing.Select(number => new HoppingAscent(variables, Start(number), !settings.Polishes))];
        _best = new Candidate?[settings.Starts];
    }

    /// <summary>The most rounds.</summary>
    public int Iterations => _settings.Iterations;

    /// <summary>The best merit so far, after each round.</summary>
    public IReadOnlyList<double> History => _history;

    /// <summary>The layout that was given, once the first round is in.</summary>
    public Candidate? First { get; private set; }

    public Candidate? Best => _best.OfType<Candidate>().MaxBy(candidate => candidate.Merit);

    /// <summary>
    /// The problems of this round: each condition of each start that is climbing. 0 once the search has ended.
    /// </summary>
    public int Pending =>
        _history.Count < _settings.Iterations ? Gradients * ProcessParameter.Solves(_variables.Process) : 0;

    private int Gradients => _climbing.Length * _conditions.Length;

    public Problem ProblemAt(int index)
    {
        var (problem, objective, bias) = _conditions[index % _conditions.Length];
        var own = SolveAt(index % Gradients);
        var (sizes, fins) = (_variables.Sizes, _variables.Fins);
        var posed = (objective with { Sizes = sizes, Fins = fins, Hint = _hints.GetValueOrDefault(own) })
            .Pose(problem with { Scatterer = _variables.Apply(problem.Scatterer, _ascents[own.Start].Trial, bias) });
        return ProcessParameter.Nudged(_variables.Process, posed, index / Gradients);
    }

    /// <summary>Takes the answers to the round's problems, in their order.</summary>
    public void Tell(IReadOnlyList<Sensitivity> answers)
    {
        answers = ProcessParameter.Join(_variables.Process, answers, i => _conditions[i % _conditions.Length].Problem);
        double[] factors = Condition.Factors(_conditions, _settings.Worst);
        answers = [.. answers.Select((own, i) => own.Times(factors[i % factors.Length]))];
        long kept = 0;
        _hints = answers.Index()
            .Where(own => !own.Item.Hint.IsEmpty && (kept += own.Item.Hint.Length) <= MostHints)
            .ToDictionary(own => SolveAt(own.Index), own => own.Item.Hint);
        foreach (var (start, own) in _climbing.Zip(answers.Chunk(_conditions.Length)))
        {
            double[] values = [.. own.Select(answer => answer.Value)];
            var candidate =
                new Candidate(start, _ascents[start].Trial, _settings.Worst ? values.Min() : values.Average(), values);
            First ??= candidate;
            _best[start] = candidate.Merit > (_best[start]?.Merit ?? -1) ? candidate : _best[start];
            var (value, gradient) = Combine(own);
            _ascents[start].Tell(value, gradient);
        }

        _history.Add(Best?.Merit ?? double.NaN);
        _climbing = [.. _climbing.Where(start => !_ascents[start].HasEnded)];
        if (_history.Count % FirstCull == 0 && BitOperations.IsPow2(_history.Count / FirstCull))
        {
            var ranked = _climbing.OrderByDescending(start => _best[start]?.Merit);
            _climbing = [.. ranked.Take(Math.Max(FewestStarts, _climbing.Length / 2)).Order()];
        }
    }

    /// <summary>Writes the state between two rounds.</summary>
    public void Write(WireWriter w)
    {
        void Put(Candidate? candidate) =>
            w.Optional(
                candidate, c => w.Integer(c.Start).Array<double>(c.Variables).Number(c.Merit).Array<double>(c.Values));
        w.Array<int>(_climbing).Array<double>([.. _history]);
        Array.ForEach([First, .. _best], Put);
        Array.ForEach(_climbing, start => _ascents[start].Write(w));
        w.List([.. _hints], own => w.Integer(own.Key.Start).Integer(own.Key.Condition).Array(own.Value.Span));
    }

    /// <summary>Goes on from a state that the same search wrote.</summary>
    public void Read(WireReader r)
    {
        Candidate? Take() => r.Flag() ? new(r.Integer(), r.Array<double>(), r.Number(), r.Array<double>()) : null;
        _climbing = r.Array<int>();
        _history.Clear();
        _history.AddRange(r.Array<double>());
        First = Take();
        for (int start = 0; start < _best.Length; start++)
        {
            _best[start] = Take();
        }

        Array.ForEach(_climbing, start => _ascents[start].Read(r));
        _hints = r.List(() => ((r.Integer(), r.Integer()), (ReadOnlyMemory<byte>)r.Array<byte>())).ToDictionary();
    }

    private (int Start, int Condition) SolveAt(int index) =>
        (_climbing[index / _conditions.Length], index % _conditions.Length);

    /// <summary>
    /// The logarithm of a power mean of the values, and its gradient. The power 1 gives the plain mean.
    /// </summary>
    private (double Value, double[] Gradient) Combine(Sensitivity[] answers)
    {
        double power = _settings.Worst ? -Softness : 1;
        double unit = _settings.Worst ? answers.Min(a => a.Value) : answers.Max(a => a.Value);
        double total = answers.Sum(answer => Math.Pow(answer.Value / unit, power));
        double[] gradient = new double[_variables.Given.Length];
        foreach (var answer in answers)
        {
            double weight = Math.Pow(answer.Value / unit, power - 1) / (unit * total);
            foreach (var (i, slope) in _variables.PullBack(answer.Gradient).Index())
            {
                gradient[i] += weight * slope;
            }
        }

        return (Math.Log(unit) + Math.Log(total / answers.Length) / power, gradient);
    }
}
