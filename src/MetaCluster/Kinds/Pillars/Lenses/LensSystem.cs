using MetaCluster.Distributed.Blocks;
using MetaCluster.Distributed.Krylov;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// y − S·C·y = b, preconditioned on the right by the mean lattice, M = 1 + S̄·W: (5) of docs/lens-method.md.
/// </summary>
internal sealed class LensSystem(IBlockTeam<LensBlock> team, VectorSpace space, bool preconditioned, int restart)
{
    public int Iterations { get; private set; }

    /// <summary>The most vectors in a Krylov basis: about 500 MB of them or 64, and never more than 6 GB.</summary>
    public static int RestartFor(double dimension) =>
        (int)Math.Clamp(Math.Min(3.6e8 / dimension, Math.Max(64, 3e7 / dimension)), 12, 400);

    /// <summary>
    /// Improves a first guess, which it uses up, until the residual is a share of the load. `report` takes that share.
    /// Gain is the correction over the residual that it removed: by that much a residual is magnified.
    /// </summary>
    public (SpreadVector Currents, double Residual, double Gain) Solve(
        SpreadVector load, SpreadVector? guess, double tolerance, Action<double> report)
    {
        using var residual = Residual(load, guess);
        double scale = space.Norm(load), start = space.Norm(residual);
        if (start == 0)
        {
            return (guess ?? space.Zero(), 0, 1);
        }

        void Report(double left)
        {
            Iterations++;
            report(left * start / scale);
        }

        // A guess that were taken as it is would share its error with the level before.
        var gmres = new Gmres(space, Apply, null, Report) { Restart = restart };
        var (step, reached) = gmres.Solve(residual, Math.Min(tolerance * scale / start, 0.3));
        var currents = Precondition(step);
        step.Dispose();
        double gain = space.Norm(currents) / start;
        if (guess is not null)
        {
            space.CombineInto(currents, (1, currents), (1, guess));
            guess.Dispose();
        }

        return (currents, reached * start / scale, gain);
    }

    /// <summary>The currents after so many steps of GMRES from a start, for each of some ascending counts.</summary>
    public IEnumerable<SpreadVector> Iterates(SpreadVector load, SpreadVector start, int[] counts)
    {
        using var residual = Residual(load, start);
        double norm = space.Norm(residual);
        using var arnoldi = new Arnoldi(space, residual, Math.Max(norm, 1e-300));
        var (fit, steps) = (new HessenbergFit(norm), 0);
        foreach (int count in counts)
        {
            for (; steps < count && fit.Residual > ErrorBudget.Finest * norm; steps++, Iterations++)
            {
                var column = arnoldi.Extend(Apply(arnoldi.Basis[^1]));
                column[steps] += 1;
                fit.Add(column);
            }

            using var step = space.Combine([.. fit.Solve().Zip(arnoldi.Basis)]);
            var currents = Precondition(step);
            yield return space.CombineInto(currents, (1, currents), (1, start));
        }
    }

    private SpreadVector Residual(SpreadVector load, SpreadVector? currents) =>
        currents is not null && Product(currents, null, isMean: false) is var image
            ? space.CombineInto(image, (-1, image), (-1, currents), (1, load))
            : space.Combine((1, load));

    /// <summary>(1 − S·C)·M − 1, which is small where the mean lattice is like the lens.</summary>
    private SpreadVector Apply(SpreadVector vector)
    {
        using var echo = Echo(vector);
        return Product(vector, echo, isMean: false);
    }

    private SpreadVector Precondition(SpreadVector vector)
    {
        using var echo = Echo(vector);
        var sum = space.Combine((1, vector));
        if (echo is not null)
        {
            team.Queue(new AddEcho(echo.Slot, sum.Slot));
        }

        return sum;
    }

    /// <summary>(M − 1)·y. It has the leading components alone.</summary>
    private SpreadVector? Echo(SpreadVector currents) => preconditioned ? Product(currents, null, isMean: true) : null;

    private SpreadVector Product(SpreadVector currents, SpreadVector? echo, bool isMean)
    {
        var result = space.NewVector();
        team.Shuffle(new SendCurrents(currents.Slot, isMean, echo?.Slot ?? -1));
        team.Shuffle(new ReturnDrive(result.Slot, isMean, echo?.Slot ?? -1));
        return result;
    }
}
