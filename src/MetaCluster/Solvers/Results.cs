using MetaCluster.Observing;
using MetaCluster.Planning;
using MetaCluster.Sheets;

namespace MetaCluster.Solvers;

/// <summary>Puts an observation in the problem's own terms: its points and grids, its polarization and its time convention.</summary>
internal static class Results
{
    public static Result Of(Plan plan, Wanted wanted, Observation observation, double errorEstimate, double advisoryError)
    {
        var problem = plan.Problem;
        Complex Convert(Complex z) => problem.Convention == TimeConvention.Engineering ? Complex.Conjugate(z) : z;
        Complex[] All(Complex[] values) => [.. values.Select(Convert)];
        Complex[] Gather(int derivative, int first, int count, Complex factor) =>
            [.. observation.Fields[derivative].Skip(first).Take(count).SelectMany(row => row!).Select(z => Convert(derivative == 0 ? z : factor * z))];

        // Ez: H = (∂y, −∂x)·u/(ikη). Hz: E = (−∂y, ∂x)·u·η/(ik).
        Complex toInPlane = problem.Polarization == Polarization.Ez ? new(0, -1 / Sheet.Eta) : new(0, Sheet.Eta);
        InPlaneField? Components(int first, int count) =>
            observation.Fields.Length > 1 ? new(Gather(2, first, count, toInPlane), Gather(1, first, count, -toInPlane)) : null;

        int row = problem.Points.Count;
        var grids = new List<GridField>();
        foreach (var grid in problem.Grids)
        {
            grids.Add(new(grid, Gather(0, row, grid.Y.Count, 1), Components(row, grid.Y.Count)) { AdvisoryError = grid.Advisory ? advisoryError : 0 });
            row += grid.Y.Count;
        }

        return new(wanted.Order, wanted.Model, Gather(0, 0, problem.Points.Count, 1), errorEstimate)
        {
            PointComponents = Components(0, problem.Points.Count),
            Grids = grids,
            Diffraction = [.. observation.Diffraction.Select(d => new DiffractionOrder(d.Reflected, d.Harmonic, d.Angle, Convert(d.Amplitude), d.Efficiency))],
            Pattern = observation.Pattern is { } pattern ? new(pattern.Angles, All(pattern.Reflected), All(pattern.Transmitted)) : null,
            Densities = observation.Densities is { } densities ? new(densities.X, All(densities.Even), All(densities.Odd)) : null,
            GuidedWaves = [.. observation.GuidedWaves.Select(wave => wave with { Wavenumber = Convert(wave.Wavenumber), Amplitude = Convert(wave.Amplitude) })],
            Power = observation.Power,
        };
    }
}
