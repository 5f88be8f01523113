using MetaCluster.Files.Output;

namespace MetaCluster.Files.Results;

/// <summary>Writes the CSV files of a run: points.csv always, and each of the others if there is something to put in it.</summary>
internal static class ResultTables
{
    private delegate void RowWriter(params ReadOnlySpan<CsvCell> cells);

    public static void Write(Problem problem, Solution solution, ResultFolder folder)
    {
        void Table(string name, string columns, Func<Result, bool> has, Action<Result, RowWriter> writeRows)
        {
            if (solution.Results.Any(has))
            {
                using var file = new CsvFile(folder.Create(name), ["order", "model", .. columns.Split(',')]);
                foreach (var result in solution.Results.Where(has))
                {
                    writeRows(result, cells => file.Row([result.Order, result.Model, .. cells]));
                }
            }
        }

        var points = problem.Points;
        Table("points.csv", "x,y,re,im", _ => true, (result, row) =>
        {
            foreach (var (point, u) in points.Zip(result.Points))
            {
                row(point.X, point.Y, u.Real, u.Imaginary);
            }
        });

        Table("diffraction.csv", "side,harmonic,angle,re,im,efficiency", result => result.Diffraction.Count > 0, (result, row) =>
        {
            foreach (var wave in result.Diffraction)
            {
                row(Names.Side(wave.Reflected), (long)wave.Harmonic, wave.Angle, wave.Amplitude.Real, wave.Amplitude.Imaginary, wave.Efficiency);
            }
        });

        string field = problem.Polarization == Polarization.Ez ? "h" : "e";
        Table("components.csv", $"x,y,{field}x_re,{field}x_im,{field}y_re,{field}y_im", result => result.PointComponents?.X.Length > 0, (result, row) =>
        {
            foreach (var (point, x, y) in points.Zip(result.PointComponents!.X, result.PointComponents.Y))
            {
                row(point.X, point.Y, x.Real, x.Imaginary, y.Real, y.Imaginary);
            }
        });

        Table("pattern.csv", "side,angle,re,im", result => result.Pattern is not null, (result, row) =>
        {
            foreach (bool reflected in (bool[])[true, false])
            {
                foreach (var (i, value) in (reflected ? result.Pattern!.Reflected : result.Pattern!.Transmitted).Index())
                {
                    row(Names.Side(reflected), result.Pattern.Angles[i], value.Real, value.Imaginary);
                }
            }
        });

        Table("densities.csv", "x,even_re,even_im,odd_re,odd_im", result => result.Densities is not null, (result, row) =>
        {
            foreach (var (i, (even, odd)) in result.Densities!.Even.Zip(result.Densities.Odd).Index())
            {
                row(result.Densities.X[i], even.Real, even.Imaginary, odd.Real, odd.Imaginary);
            }
        });

        Table("guided-waves.csv", "parity,direction,wavenumber_re,wavenumber_im,re,im,power", result => result.GuidedWaves.Count > 0, (result, row) =>
        {
            foreach (var wave in result.GuidedWaves)
            {
                row(wave.Even ? "even" : "odd", (long)wave.Direction, wave.Wavenumber.Real, wave.Wavenumber.Imaginary, wave.Amplitude.Real, wave.Amplitude.Imaginary, wave.Power);
            }
        });
    }
}
