using MathNet.Numerics.Distributions;

namespace MetaCluster.Files.Sweeps;

/// <summary>How many of a group of points keep a limit.</summary>
/// <param name="First">The group's first point.</param>
/// <param name="Series">The order and the model.</param>
/// <param name="Limit">Null for all limits at once.</param>
/// <param name="Points">Without the sample that has no errors.</param>
/// <param name="Passed">Those that keep it.</param>
/// <param name="Unmeasured">Those that failed, or in which a figure was not found. They do not pass.</param>
internal sealed record Yield(
    int First, (Order Order, Model Model) Series, Limit? Limit, int Points, int Passed, int Unmeasured)
{
    /// <summary>What lies outside the interval on each side, at most.</summary>
    private const double Tail = 0.025;

    public double Share => (double)Passed / Points;

    /// <summary>Clopper and Pearson's, of 95%: it holds for few samples too, and for a yield of 0 or 1.</summary>
    public (double Low, double High) Interval => (
        Passed == 0 ? 0 : Beta.InvCDF(Passed, Points - Passed + 1, Tail),
        Passed == Points ? 1 : Beta.InvCDF(Passed + 1, Points - Passed, 1 - Tail));
}
