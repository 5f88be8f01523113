using MetaCluster.Cluster.Workers;
using MetaCluster.Designs;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Input;
using MetaCluster.Files.Optimising;
using MetaCluster.Files.Spectra;
using MetaCluster.Files.Sweeps;
using MetaCluster.Solvers;

namespace MetaCluster.Runs;

/// <summary>A valid case, and what a run of it will take.</summary>
/// <param name="Case">The case.</param>
/// <param name="Forecast">For one run.</param>
/// <param name="Sweep">Its points and their processor time; null without a [sweep].</param>
internal sealed record CaseCheck(LoadedCase Case, RunForecast Forecast, (int Points, double Seconds)? Sweep)
{
    /// <summary>A sweep's time is taken from this many points, spread over it.</summary>
    private const int Samples = 7;

    /// <summary>What [optimize] asks for, and what one problem of its search will take. Null without one.</summary>
    public (Optimisation Plan, Sizing Each)? Search { get; init; }

    /// <summary>A bound on the memory of the sweep, and what its points may share of that.</summary>
    public (long Bytes, long Shared) SweepMemory { get; init; }

    /// <summary>Starts no actor, and writes nothing. Amend applies the command's options to a problem.</summary>
    /// <exception cref="InputException">The case is not valid, or needs more than so many bytes of memory.</exception>
    public static CaseCheck Of(CaseFile file, Func<Problem, Problem> amend, long memory)
    {
        // A sweep and a search read their tables whole, and must find that they can.
        bool isOneRun = !Array.Exists(["sweep", "optimize", "resonances"], file.Root().Has);
        var loaded = file.Load(employer: isOneRun ? Engine.EmployHere : null);
        loaded = loaded with { Problem = amend(loaded.Problem) };
        var grid = SweepSection.Read(file);
        var plan = OptimizeSection.Read(loaded);
        _ = ResonanceSection.Read(loaded);
        try
        {
            loaded = Fitted(loaded, memory);
            var forecast = new RunForecast(loaded, memory);
            double Each() => PointSeconds(SweepRun.Open(file, amend), memory).DefaultIfEmpty().Average();
            (int, double)? sweep = grid is null ? null : (grid.Count, RunForecast.SweepSeconds(grid.Count, Each()));
            return new(loaded, forecast, sweep)
            {
                SweepMemory = grid is null ? default : forecast.OfSweep(
                    Math.Min(grid.Count, Environment.ProcessorCount), Groups(grid), Workshop.SharedBytes(memory)),
                Search = plan is null ? null : (plan, Engine.Check(Optimiser.FirstProblem(plan), memory)),
            };
        }
        catch (ProblemException e)
        {
            throw file.Locate(e);
        }
    }

    /// <summary>The case, with less than the whole solve if the solver refuses its pillars for their number.</summary>
    /// <exception cref="ProblemException">The problem is not valid.</exception>
    public static LoadedCase Fitted(LoadedCase loaded, long memory)
    {
        if (loaded.Device?.Map?.Sites is not LatticeSites || !loaded.IsSolved)
        {
            return loaded;
        }

        try
        {
            Engine.Check(loaded.Problem, memory);
            return loaded;
        }
        catch (ProblemException e) when (e.IsOfSize && !e.Key.StartsWith("observe", StringComparison.Ordinal))
        {
            return loaded.Reduced(e.Message);
        }
    }

    /// <summary>Points share factors along any key but the wavelength.</summary>
    private static int Groups(SweepGrid grid) => grid.Axes.Where(axis => axis.Name != "wavelength")
        .Select(axis => axis.Values.Count).Where(count => count > 1).Select(count => grid.Count / count).Append(0)
            .Max();

    private static IEnumerable<double> PointSeconds(Sweep sweep, long memory)
    {
        double? Seconds(int point)
        {
            try
            {
                var whole = sweep.Load(point).Whole;
                return (1 + whole.Companions.Count) * Engine.Foresee(whole, memory).Outlook.Seconds;
            }
            catch (Exception e) when (e is InputException or ProblemException)
            {
                // Such a point fails alone, and takes no time.
                return null;
            }
        }

        int count = Math.Min(Samples, sweep.Grid.Count);
        return Enumerable.Range(0, count)
            .Select(i => Seconds((int)((i + 0.5) * sweep.Grid.Count / count))).OfType<double>();
    }
}
