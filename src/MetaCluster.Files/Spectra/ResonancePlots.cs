using MetaCluster.Files.Cases;
using MetaCluster.Files.Plots;
using MetaCluster.Files.Plots.Drawing;
using MetaCluster.Solvers.Spectra;

namespace MetaCluster.Files.Spectra;

/// <summary>The spectrum, and a picture of each mode. The fields are those of every pole's recipe.</summary>
internal sealed class ResonancePlots(
    LoadedCase loaded, BandSurvey survey, IReadOnlyDictionary<double, Result> fields, bool isDrawn)
{
    /// <summary>A mode's own spectrum reaches so many linewidths to each side.</summary>
    private const double Reach = 4;

    private readonly Lengths _lengths = new(0, loaded.Unit);

    public IEnumerable<Sketch> Sketches =>
        survey.Poles.Select((pole, i) => new Sketch($"mode {i + 1}", () => Mode(i + 1, pole)))
            .Prepend(new("spectrum", Spectrum));

    private Figure Spectrum()
    {
        var chart = Efficiencies(_lengths.Axis("wavelength"), survey.Spectrum, wavelength => wavelength);
        double[] at = [.. survey.Poles.Select(pole => pole.Wavelength)];
        var marks = new Curve("resonance", SvgCanvas.Ink, at, [.. at.Select(_ => 1.05)]) { Mark = Mark.Dots };
        return Figure.Of(
            "spectrum",
            Topic.Sweep,
            "Spectrum",
            $"Straight lines between {survey.Spectrum.Count} solves, in all diffraction orders together."
                + (isDrawn ? "" : " They are too few to show its shape."),
            [chart with { Curves = [.. chart.Curves, .. at.Length > 0 ? [marks] : (Curve[])[]], PlotHeight = 340 }]);
    }

    private static Chart Efficiencies(Scale x, IReadOnlyList<SpectrumPoint> points, Func<double, double> place)
    {
        Curve Of(string label, int colour, Func<SpectrumPoint, double> share) => new(
            label,
            Curve.ColourOf(colour),
            [.. points.Select(p => place(p.Wavelength))],
            [.. points.Select(p => p.IsUsable ? share(p) : double.NaN)]);
        return new(
            x,
            new("share of the power", Min: 0),
            [Of(Datasets.Reflected, 0, p => p.Reflected.All), Of(Datasets.Transmitted, 1, p => p.Transmitted.All)]);
    }

    private Figure Mode(int number, FoundPole pole)
    {
        var near = survey.Spectrum.Where(p => Math.Abs(p.Wavelength - pole.Wavelength) < Reach * pole.Linewidth);
        var chart = Efficiencies(
            new("linewidths from the resonance"), [.. near], at => (at - pole.Wavelength) / pole.Linewidth);
        Map[] maps =
            [.. fields[pole.Recipe[0].Wavelength].Data.Where(set => set.IsGrid).SelectMany(set => Maps(pole, set))];
        int digits = (int)Math.Clamp(Math.Log10(pole.Q) + 3, 5, 15);
        return Figure.Of(
            $"mode-{number}",
            Topic.Field,
            $"Mode {number}: λ = {_lengths.WithUnit(Numerals.Format(pole.Wavelength, digits))}, "
                + $"Q = {Numerals.Format(pole.Q, 4)}",
            "The residue of the field at the pole, with a peak of 1 in each map. "
                + $"The linewidth is {_lengths.WithUnit(Numerals.Format(pole.Linewidth))}."
                + (maps.All(map => map.Frame.ToScale) ? "" : " The axes are not to one scale."),
            [.. maps, chart with { Curves = [.. chart.Curves.Select(own => own with { Mark = Mark.LineAndDots })] }],
            columns: 3);
    }

    /// <summary>The size of the mode on a plane; and, if that is the only plane, its strongest component.</summary>
    private IEnumerable<Map> Maps(FoundPole pole, Dataset set)
    {
        var (problem, cut) = (loaded.Problem, Cut.Of(set)[0]);
        Complex[][] mode = Array.ConvertAll(set.Components(), own => new Complex[own.Length]);
        foreach (var (wavelength, factor) in pole.Recipe)
        {
            foreach (var (sum, field) in mode.Zip(fields[wavelength].Find(set.Name)!.Components()))
            {
                for (int i = 0; i < sum.Length; i++)
                {
                    sum[i] += factor * problem.InPhysics(field[i]);
                }
            }
        }

        var (across, up) = (cut.Across.Axis, cut.Up.Axis);
        Scale Along(Dimension own) => _lengths.Axis(own.Name) with { Min = own.Axis.From, Max = own.Axis.To };
        var frame = new MapFrame(Along(cut.Across), Along(cut.Up), across.Count, up.Count);
        (string, double)? plane = cut.Place is [var place] ? place : null;
        var pieces = loaded.Presenter.Silhouette(problem)?.Invoke(across.From, across.To, 40, plane, (up.From, up.To));
        Map Draw(string title, ColourMap colours, Func<int, double> value)
        {
            var raster = Raster.Read(across.Count, up.Count, across.Count, up.Count, (row, values) =>
            {
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = value((up.Count - 1 - row) * across.Count + i);
                }
            });
            return new(title + (plane is null ? "" : $" at {cut.Describe(_lengths)}"), frame, raster, colours, 1)
            {
                Pieces = pieces,
                Caption = "",
            };
        }

        var run = new PlottedRun(problem, survey.Spectrum[0].Solution, loaded.Unit);
        double peak = Enumerable.Range(0, set.Count).Select(i => PlottedRun.Size(mode, i)).Max();
        yield return Draw($"|{run.Field}|", ColourMap.Magnitude, i => PlottedRun.Size(mode, i) / peak);
        if (problem.Scatterer.Repeats.Count < 2)
        {
            var (c, top) = mode.Select(own => own.MaxBy(Complex.Abs)).Index().MaxBy(own => own.Item.Magnitude);
            yield return Draw($"Re {run.Components[c]}", ColourMap.Diverging, i => (mode[c][i] / top).Real);
        }
    }
}
