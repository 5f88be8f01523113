using MetaCluster.Designs;
using MetaCluster.Files.Plots.Drawing;
using OxyPlot;

namespace MetaCluster.Files.Plots;

/// <summary>The tables of one result, and what tells it from others.</summary>
internal sealed record ImageTables(string Label, Func<string, Dataset?> Find);

/// <summary>The pictures of a lens's image of a point: for the orders of a run, or for the points of a sweep.</summary>
internal sealed class ImagePlots(IReadOnlyList<ImageTables> images, Lengths lengths, bool perMillimetre)
{
    public const int Most = 9;

    public IEnumerable<Sketch> Sketches(Topic topic, string prefix) =>
    [
        new("MTF", () => Mtf(topic, prefix)), new("spots", () => Spots(topic, prefix)),
        new("encircled energy", () => Encircled(topic, prefix)),
    ];

    private IEnumerable<(int Index, string Label, Dataset Set)> Having(string name) =>
        from image in images.Take(Most).Index()
        let set = image.Item.Find(name)
        where set is not null
        select (image.Index, image.Item.Label, set);

    /// <summary>Each image has a colour. Limits that are alike to the eye are drawn once.</summary>
    private List<Curve> Curves(string name, string across, string value, string limit)
    {
        var (curves, limits) = (new List<Curve>(), new List<Curve>());
        foreach (var (index, label, set) in Having(name))
        {
            var own = new Curve(label, Curve.ColourOf(index), set.Get<double>(across), set.Get<double>(value));
            var ideal = own with { Label = null, Y = set.Get<double>(limit), Dashes = LineStyle.Dash, Thickness = 1 };
            curves.Add(own);
            limits.AddRange(limits.Exists(other => other.X[1] == own.X[1]
                && other.Y.Zip(ideal.Y).All(pair => Math.Abs(pair.First - pair.Second) < 0.01)) ? [] : [ideal]);
        }

        return [.. curves, .. limits is [var only] ? [only with { Label = "limit", Colour = SvgCanvas.Ink }] : limits];
    }

    private Figure? Mtf(Topic topic, string prefix)
    {
        if (Having(Sensor.Mtf).FirstOrDefault().Set is not { } first)
        {
            return null;
        }

        var across = new Scale(perMillimetre ? "frequency (line pairs/mm)" : "frequency", Min: 0);
        Chart[] charts =
        [
            .. from way in (string[])["tangential", "sagittal"]
               where first.Find<double>(way) is not null
               let curves = Curves(Sensor.Mtf, "frequency", way, $"{way}_limit")
               select new Chart(across, new($"{way} MTF", 0, 1.02), curves) { PlotHeight = 260 },
        ];
        const string Note = "The contrast of the light in the sensor's window. Dashed: the diffraction limit.";
        return Figure.Of($"{prefix}mtf", topic, "Modulation transfer", Note, charts, charts.Length);
    }

    private Figure? Encircled(Topic topic, string prefix) => Curves(Sensor.Encircled, "radius", "share", "limit") switch
    {
        [] => null,
        var curves => Figure.Of(
            $"{prefix}encircled",
            topic,
            "Encircled energy",
            "The share of the imaged light within a distance of the centroid. Dashed: the diffraction limit.",
            [new Chart(new(lengths.Label("radius"), Min: 0), new("share", 0, 1.02), curves) { PlotHeight = 230 }]),
    };

    private Figure? Spots(Topic topic, string prefix)
    {
        var spots = Having(Findings.Spot).ToList();
        if (spots is [])
        {
            return null;
        }

        static double[] Centred(double[] at) => Array.ConvertAll(at, own => own - (at[0] + at[^1]) / 2);
        IPanel Drawn((int Index, string Label, Dataset Set) spot)
        {
            double[] x = spot.Set.Get<double>("x"), y = spot.Set.Get<double>("y");
            double[] values = spot.Set.Get<double>("intensity");
            int columns = spot.Set.Get<int>("column")[^1] + 1, rows = x.Length / columns;
            var raster = Raster.Read(columns, rows, columns, rows, (row, line) =>
            {
                for (int i = 0; i < columns; i++)
                {
                    line[i] = Math.Sqrt(values[(rows - 1 - row) * columns + i]);
                }
            });
            var frame = new MapFrame(
                new(lengths.Label("x"), x[0], x[^1]), new(lengths.Label("y"), y[0], y[^1]), columns, rows);
            double peak = Math.Max(raster.Peak, 1e-100);
            return new Map(spot.Label, frame, raster, ColourMap.Magnitude, peak) { Pieces = [] };
        }

        if (spots[0].Set.Find<double>("y") is not null)
        {
            const string Note = "|E|, over its peak at the focus of a perfect lens without losses.";
            IPanel[] maps = [.. spots.Select(Drawn)];
            return Figure.Of($"{prefix}spots", topic, "The spots", Note, maps, Math.Min(3, maps.Length));
        }

        Curve[] curves = [.. spots.Select(own => new Curve(
            own.Label,
            Curve.ColourOf(own.Index),
            Centred(own.Set.Get<double>("x")),
            own.Set.Get<double>("intensity")))];
        return Figure.Of(
            $"{prefix}spots",
            topic,
            "The spots",
            "The intensity, over the peak of a perfect lens without losses.",
            [new Chart(lengths.Axis("x from the chief ray"), new("intensity", Min: 0), curves) { PlotHeight = 230 }]);
    }
}
