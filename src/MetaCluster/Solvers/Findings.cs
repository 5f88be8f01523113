using System.Globalization;
using MetaCluster.Lattices;
using MetaCluster.Observing;
using MetaCluster.Planning;
using static System.FormattableString;

namespace MetaCluster.Solvers;

/// <summary>Gathers the results as refinement retires them, and says what is wrong with them.</summary>
internal sealed class Findings(Plan plan)
{
    private readonly Dictionary<Wanted, Convergence> _results = [];
    private readonly List<string> _warnings = [.. SurfaceWarnings(plan)];
    private List<double>[] _termNorms = [[], []];
    private Lattice _finest;
    private int _iterations;

    /// <summary>What can be said of the sheet before it is solved.</summary>
    public static IEnumerable<string> SurfaceWarnings(Plan plan)
    {
        var survey = plan.Survey;
        if (survey.LargestReflection > 1 + Math.Clamp(0.1 * plan.Problem.Tolerance, 1e-9, 1e-5))
        {
            string advice = survey.GainShare > 0.9 || survey.SmallestReflection > 1 - 1e-9 ? " It has no loss anywhere: was it written for the other time convention?" : "";
            yield return Invariant($"The sheet has gain: |R ± T| exceeds 1 by up to {survey.LargestReflection - 1:G3}, at x = {survey.LargestReflectionAt / plan.Sheet.K:G5}.") + advice;
        }
    }

    public void Note(Level level)
    {
        _iterations += level.Iterations;
        _finest = level.Discretisation.Lattice.Count >= _finest.Count ? level.Discretisation.Lattice : _finest;
        _termNorms = level.TermNorms[0].Count >= _termNorms[0].Count ? level.TermNorms : _termNorms;
    }

    /// <summary>Takes a finished result, with what stopped refinement if anything did.</summary>
    public void Retire(Wanted wanted, Convergence result, string? obstacle)
    {
        _results[wanted] = result;
        double tolerance = plan.Problem.Tolerance;
        string name = $"Order {wanted.Order} of the {wanted.Model.ToString().ToLowerInvariant()} model";
        if (!(result.Estimate <= tolerance))
        {
            string cause = result.Latest!.Residual > 0.3 * result.Estimate ? "the Krylov iteration did not converge"
                : result.Estimate < 1e-10 ? "rounding errors are that large"
                : obstacle ?? "refinement no longer reduces it";
            string culprit = result.Worst == Knob.Window
                ? " The window does not converge, as happens when light runs along the sheet: near a Wood anomaly, or in a barely bound guided wave."
                : plan.Survey.HasJumps ? " Steps in the profile slow convergence." : "";
            string size = double.IsFinite(result.Estimate) ? Invariant($"about {result.Estimate:0.0e0}") : "unknown";
            _warnings.Add(Invariant($"{name} did not reach the tolerance {tolerance:0.#e0}: its error is {size}, and {cause}.{culprit}"));
        }

        if (result.DensityError > 10 * tolerance && wanted.Model == plan.Wanted.First(w => w.Order == wanted.Order).Model)
        {
            _warnings.Add(Invariant($"The densities of order {wanted.Order} are good only to about {result.DensityError:0.0e0} of their size: the tolerance governs what they radiate."));
        }
    }

    public Solution ToSolution((double Radius, bool Settled)[]? radii, Discretisation last)
    {
        _warnings.AddRange([.. radii?.All(radius => radius is ( < 1, true)) == true ? [] : Divergence(), .. MissingPower()]);
        if (radii is not null && !radii.All(radius => radius.Settled))
        {
            _warnings.Add("The spectral radius is only an estimate: its Arnoldi iteration did not settle, as happens when T is far from normal or nearly nilpotent.");
        }

        // An estimate must be a number that result files can hold.
        Result[] results = [.. plan.Wanted.Select(w => Results.Of(plan, w, _results[w].Latest!, double.MinNumber(_results[w].Estimate, 1e300), _results[w].AdvisoryError))];
        return new(results, _finest.Count, results.All(result => result.ErrorEstimate <= plan.Problem.Tolerance), _warnings)
        {
            NodesPerWavelength = 2 * Math.PI / _finest.Step,
            Iterations = _iterations,
            SpectralRadii = radii is null ? null : new(radii[0].Radius, radii[1].Radius, SpectralRadius.Describe(last)),
        };
    }

    /// <summary>The series diverges if its last term is no smaller than the one before, or its last order no nearer to the exact field.</summary>
    private IEnumerable<string> Divergence()
    {
        const string Advice = "Each order is still computed correctly, but a higher one need not be better: trust the exact field.";
        double growth = _termNorms.Max(norms => norms is [.., var before, var last] && last > 1e-9 * norms[0] ? last / before : 0);

        // The first correction of a phase ramp is mostly evanescent, and can be large in a series that converges.
        if (growth >= 1 && (_termNorms[0].Count > 2 || !_results.ContainsKey(new(Order.Exact, Model.Full))))
        {
            yield return Invariant($"The series appears to diverge: term {_termNorms[0].Count - 1} is {growth:G3} times as large as the one before. {Advice}");
            yield break;
        }

        var series = _results.Where(pair => pair.Key is { Model: Model.Full, Order.Corrections: not null }).OrderBy(pair => pair.Key.Order.Code).ToArray();
        if (series is [.., var lower, var higher] && _results.GetValueOrDefault(new(Order.Exact, Model.Full)) is { Latest: { } exact } reference)
        {
            double Distance(Convergence result) => plan.Layout.Probes.Length == 0 ? 0
                : Observation.Size(plan.Layout.Probes.SelectMany(row => result.Latest!.Fields[0][row]!.Zip(exact.Fields[0][row]!, Complex.Subtract)));
            double noise = 10 * exact.Largest * (higher.Value.Estimate + reference.Estimate);
            if (Distance(higher.Value) > Distance(lower.Value) + noise)
            {
                yield return $"The series appears to diverge: order {higher.Key.Order} is farther from the exact field than order {lower.Key.Order}. {Advice}";
            }
        }
    }

    private IEnumerable<string> MissingPower()
    {
        if (_results.GetValueOrDefault(new(Order.Exact, Model.Full)) is not { Latest: { } exact } result)
        {
            yield break;
        }

        double missing = exact.Power?.Imbalance ?? (plan.Closure == Closure.Ring && plan.Survey.IsLossless ? 1 - exact.Diffraction.Sum(d => d.Efficiency) : 0);
        if (missing > 10 * Math.Max(result.Estimate, plan.Problem.Tolerance))
        {
            yield return string.Create(CultureInfo.InvariantCulture, $"{100 * missing:G4}% of the power is neither radiated nor absorbed by the sheet's own loss. ")
                + "Where alpha or beta passes through infinity, guided waves shorten without end and carry it into that point: this is the limit of vanishing loss.";
        }
    }
}
