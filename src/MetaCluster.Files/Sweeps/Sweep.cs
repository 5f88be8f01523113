using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Input;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Sweeps;

/// <summary>A case and its grid of points, which has been found valid at one point at least. Thread-safe.</summary>
internal sealed class Sweep
{
    private const int MostTrials = 32;

    private readonly Func<Problem, Problem> _amend;
    private readonly List<string> _cautions = [];

    /// <param name="file">The case.</param>
    /// <param name="amend">Applies the command's options to each point's problem.</param>
    /// <param name="check">Throws the solver's objection to a problem.</param>
    /// <exception cref="InputException">
    /// There is no valid [sweep], or the case is at fault wherever it was tried.
    /// </exception>
    public Sweep(CaseFile file, Func<Problem, Problem> amend, Action<Problem> check)
    {
        (File, _amend) = (file, amend);
        Grid = SweepSection.Read(file)
            ?? throw new InputException(
                new(file.Path),
                "The case has no [sweep]. Add one, such as [sweep] angle = [0, 15, 30], or use 'metacluster run'.");
        Limits = Limit.Read(file);
        Sample = FirstValid(check);
        Remark();
        var problem = Sample.Problem;
        Identity = new(
            file.Fingerprint(),
            problem.Operator == OperatorKind.Direct ? "direct" : "fast",
            typeof(Sweep).Assembly.GetName().Version!.ToString(3));
        Series = [.. problem.Orders.SelectMany(order => problem.Models.Select(model => (order, model)))
            .Except(problem.Omitted)];
    }

    public CaseFile File { get; }

    public SweepGrid Grid { get; }

    public IReadOnlyList<Limit> Limits { get; }

    /// <summary>The case at one valid point, without errors of fabrication.</summary>
    public LoadedCase Sample { get; private set; }

    /// <summary>Whether all points have the layout that the design makes of the case.</summary>
    public bool HasOneLayout =>
        Sample.Device?.Map is not null && Grid.Errors is null && !Grid.Axes.Any(axis => axis.IsParameter);

    public SweepIdentity Identity { get; }

    /// <summary>The orders and models that were asked for.</summary>
    public IReadOnlyList<(Order Order, Model Model)> Series { get; }

    /// <summary>The most exact of those.</summary>
    public (Order Order, Model Model) Best => Series.OrderBy(s => s.Model)
        .ThenByDescending(s => s.Order == Order.Exact).ThenByDescending(s => s.Order.Code).First();

    /// <summary>What the user asked for and will not get.</summary>
    public IEnumerable<string> Cautions()
    {
        var root = File.Root();
        bool IsSet(SweepAxis axis) =>
            root.OrEmpty(axis.IsParameter ? "parameters" : "source").Find(axis.Name) is { } entry
            && entry.Place.File != File.Path;

        foreach (var axis in Grid.Axes.Where(IsSet))
        {
            yield return $"{axis.Name} is swept, so --set does not fix its value.";
        }

        foreach (string caution in _cautions)
        {
            yield return caution;
        }

        if (root.Find("observe")?.Section().Entries.Select(entry => entry.Key)
            .Except(["points", "power", "spectral_radius", "spots"]).ToList() is [_, ..] unkept)
        {
            yield return $"A sweep leaves out {string.Join(" and ", unkept)} of [observe]. "
                + "Use 'metacluster run' for these.";
        }
    }

    /// <exception cref="InputException">The case is not valid at this point.</exception>
    public LoadedCase Load(int point)
    {
        var meant = Meant(point);
        return !Grid.Axes.Any(axis => axis.IsError) ? meant : meant with
        {
            Problem = new Fabrication(Grid, File.Root()["sweep"].Section()).Make(meant.Problem, meant.Presenter, point),
        };
    }

    /// <summary>Why a point failed, in words that do not depend on where the case lies.</summary>
    public string Explain(Exception error) =>
        (error is ProblemException objection ? File.Locate(objection) : error) switch
        {
            InputException input => $"{input.Place with { File = Path.GetFileName(input.Place.File) }}: {input.Cause}",
            OutOfMemoryException => "Out of memory.",
            _ => error.Message,
        };

    /// <summary>The case at a point, as it is drawn.</summary>
    private LoadedCase Meant(int point)
    {
        var values = Grid.Axes.Zip(Grid[point]).Where(pair => !pair.First.IsError);
        var loaded = File.Load(values.ToDictionary(pair => pair.First.Override, pair => pair.Second)).Solvable();
        var problem = _amend(Kept(loaded));

        // Errors are distances from the exact field, which only the full model has.
        if (problem.Orders.Contains(Order.Exact) && !problem.Models.Contains(Model.Full))
        {
            problem = problem with
            {
                Models = [.. problem.Models, Model.Full],
                Omitted =
                [
                    .. problem.Omitted,
                    .. problem.Orders.Where(order => order != Order.Exact).Select(order => (order, Model.Full)),
                ],
            };
        }

        return loaded with { Problem = problem };
    }

    /// <summary>The problem without the observations that no record keeps and no figure of merit needs.</summary>
    private static Problem Kept(LoadedCase loaded)
    {
        var whole = loaded.Problem with { Densities = null, Components = false };
        var kept = whole with { Grids = [], Pattern = null };
        kept = loaded.Device?.Measuring(kept, near: false) ?? kept;

        // An error estimate must be of something.
        return kept.HasOrders || kept is { Points.Count: > 0 } or { Locations.Count: > 0 } or { Pattern: not null }
            ? kept
            : whole is { Grids.Count: > 0 } or { Pattern: not null } || whole.Power || whole.SpectralRadius ? whole
            : loaded.Problem;
    }

    /// <summary>Says where the figures of a lens are taken, and which parameters lay the device out anew.</summary>
    private void Remark()
    {
        var (notes, root) = (Sample.Notes.ToList(), File.Root());
        if (Sample.Device?.Goal is LensGoal { Sensor: null }
            && Grid.Axes.Any(axis => axis is { IsParameter: false, IsNamed: false, IsError: false }))
        {
            // A lens that was optimised for several colours is meant for one plane.
            notes.Remove(LensGoal.Moved);
            bool isAchromat = root.OrEmpty("optimize").Entries.Any(own => own.Key is "wavelengths" or "condition");
            (isAchromat ? _cautions : notes).Add(LensGoal.Moved);
        }

        foreach (var (number, axis) in Grid.Axes.Index().Where(own => own.Item.IsParameter))
        {
            if (Sample.Device?.Map is not null && axis.Values.Count > 1 && Tried(0) is { Map: { } first } one
                && Tried(Grid.Stride(number) * (axis.Values.Count - 1)) is { Map: { } last } other
                && !first.Sample.Cells.Numbers.SequenceEqual(last.Sample.Cells.Numbers))
            {
                bool isStack = one.LibraryIsComputed && !(ReferenceEquals(one.Library, other.Library)
                    && ReferenceEquals(one.Jones, other.Jones));
                (isStack ? _cautions : notes).Add($"The device is laid out anew for each {axis.Name}." + (isStack
                    ? $" To see what an error in it does to one layout, set design.{DesignSection.KeepLayout} = true."
                    : ""));
            }
        }

        Sample = Sample with { Notes = notes };
    }

    private Device? Tried(int point)
    {
        try
        {
            return Meant(point).Device;
        }
        catch (Exception e) when (e is InputException or ProblemException)
        {
            return null;
        }
    }

    /// <summary>One bad point, such as ε = 0, fails alone. A case that is bad all over is bad input.</summary>
    private LoadedCase FirstValid(Action<Problem> check)
    {
        var faults = new List<InputException>();
        int trials = Math.Min(Grid.Count, MostTrials);
        for (int trial = 0; trial < trials; trial++)
        {
            try
            {
                int point = trial * (Grid.Count - 1) / Math.Max(1, trials - 1);
                var loaded = Load(point);
                check(loaded.Problem);
                return Grid.Axes.Any(axis => axis.IsError) ? Meant(point) : loaded;
            }
            catch (Exception e) when (e is InputException or ProblemException)
            {
                faults.Add(e as InputException ?? File.Locate((ProblemException)e));
            }
        }

        // A fault that is everywhere, such as an unknown key, may be hidden at a few points by another.
        var commonest = faults.GroupBy(fault => fault.Message).MaxBy(group => group.Count())!;
        throw commonest.Count() > 1 || trials == 1
            ? commonest.First()
            : new InputException(
                faults[0].Place,
                $"{faults[0].Cause} That is at {Grid.Describe(0)}, and none of the {trials} points tried is valid.");
    }
}
