using MetaCluster.Files.Input;
using MetaCluster.Files.Pixels;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>Turns each layer that has `pixels` into layers of ridges: one for each run of equal rows.</summary>
internal static class PixelLayers
{
    public const string Key = "pixels";

    private const string WidthKey = "pixel_width", ExtentKey = "pixel_extent", OrderKey = "pixel_order";

    /// <summary>In wavelengths, as for any layer.</summary>
    private const double Smallest = 1e-7;

    public static string[] Keys { get; } = [Key, WidthKey, ExtentKey, OrderKey];

    /// <summary>The problem with its pixels filled in. Films and the stop stay on their faces.</summary>
    /// <param name="problem">As it is written, with no ridges yet in those layers.</param>
    /// <param name="layers">The table of each layer.</param>
    /// <param name="hasBlanks">Whether a design is to lay out some layer or film.</param>
    /// <param name="remarks">Says how each file was read.</param>
    public static Problem Expand(Problem problem, IEnumerable<Section> layers, bool hasBlanks, Remarks remarks)
    {
        var (structure, all, faces) = ((Structure)problem.Scatterer, new List<Layer>(), new List<int> { 0 });
        foreach (var (layer, section) in structure.Layers.Zip(layers))
        {
            if (section.Find(Key) is not { } entry)
            {
                section.Refuse(Keys, $"This goes with '{Key}' only.");
                all.Add(layer);
            }
            else
            {
                int room = SliceLimits.MostLayers - all.Count - (structure.Layers.Length - faces.Count);
                all.AddRange(Read(problem, layer, section, room, remarks));
                if (hasBlanks && all.Count > faces.Count)
                {
                    throw entry.Error("Nothing can be laid out beside pixels in several rows. Give every layer "
                        + "its ridges, and every film its strips.");
                }
            }

            faces.Add(all.Count);
        }

        return problem with
        {
            Scatterer = structure with
            {
                Layers = [.. all],
                Films = [.. structure.Films.Select(film => film with { Face = faces[film.Face] })],
                Stop = structure.Stop is { } stop ? stop with { Face = faces[stop.Face] } : null,
            },
        };
    }

    /// <summary>The optimiser writes its ridges back into the case, where pixels have no place for them.</summary>
    public static void RefuseToVary(Section structure)
    {
        foreach (var layer in structure.Find("layer")?.OneOrMany() ?? [])
        {
            layer.Section().Refuse([Key], "A structure with pixels cannot be optimised. Give its rows as 'ridges'.");
        }
    }

    /// <summary>Refuses a file of pixels that is named as a table of ridges.</summary>
    public static void RefuseAsTable(Section section, Entry entry)
    {
        string path = entry.Path();
        bool HoldsPixels()
        {
            try
            {
                // So few pairs could be centres and widths.
                return section.Files.ReadIfWorkbook(path, TableSize.OfRidges.Bytes) is null
                    && PixelText.Read(section.Files.Read(path, TableSize.OfRidges.Bytes), path)
                        is not { Length: <= 2, Lines: <= 2 };
            }
            catch (InputException)
            {
                return false;
            }
        }

        if (PixelArray.IsNamed(path) || section.Files.Cached($"holds pixels {path}", HoldsPixels))
        {
            throw entry.Error("This file looks like pixels of 0 and 1, and a table of ridges has centres and widths. "
                + $"Write {Key} = \"{Spelling.Printable(entry.Text())}\" in place of '{entry.Key}'.");
        }
    }

    private static IEnumerable<Layer> Read(Problem problem, Layer layer, Section section, int room, Remarks remarks)
    {
        var entry = section[Key];
        section.Refuse(
            section.Entries.Select(own => own.Key).Except(["thickness", "index", "ridge_index", .. Keys]),
            $"This does not go with '{Key}', which take an 'index' for 0 and a 'ridge_index' for 1.");
        if (!section.Has("ridge_index"))
        {
            throw entry.Error("Pixels need a 'ridge_index' in the same layer: that of the pixels that are 1.");
        }

        bool isIndexed = section.Find(OrderKey)?.Choice(("picture", false), ("xy", true)) ?? false;
        string path = entry.Path();
        var rows = section.Files.Cached($"pixels {path} {isIndexed}", () => PixelRows.Of(
            PixelArray.IsNamed(path)
                ? PixelArray.Read(section.Files.ReadBytes(path, PixelGrid.MostBytes, entry.Place), path)
                : PixelText.Read(section.Files.Read(path, PixelGrid.MostBytes, entry.Place), path),
            isIndexed,
            SliceLimits.MostLayers));
        var (start, end) = Extent(section, rows.Columns, ((Structure)problem.Scatterer).Period);
        double width = (end - start) / rows.Columns, height = layer.Thickness / rows.Rows;

        // Square pixels are the rule, so a pattern that has them only when it is turned was probably meant so.
        double aspect = Math.Abs(Math.Log(width / height));
        double turned = Math.Abs(Math.Log((end - start) / rows.Rows / (layer.Thickness / rows.Columns)));
        string turn = section.Has(OrderKey) || rows.Rows == 1 || turned > Math.Min(0.5, aspect - 0.5) ? ""
            : $" If each line of the file is a column, which makes the pixels squarer, write {OrderKey} = \"xy\".";
        string? fault = rows.Bands.Length > room
            ? $"The rows that differ make more layers than the limit of {SliceLimits.MostLayers}. Take thicker rows."
            : rows.Distinct >= SliceLimits.MostSections
                ? $"The pattern has {rows.Distinct:N0} distinct columns, and the limit is "
                    + $"{SliceLimits.MostSections - 1:N0}. Take wider pixels."
            : Math.Min(width, height) < Smallest * problem.Wavelength
                ? $"A pixel must be at least 1e-7 wavelengths wide and high. {Validation.UnitAdvice}"
            : null;
        if (fault is not null)
        {
            throw entry.Error(fault + turn);
        }

        Validation.RequireNear(problem, entry.Name, start, end);
        (turn == "" ? remarks.Notes : remarks.Warnings).Add(
            $"{Path.GetFileName(path)}: Read as {rows.Columns:N0} pixels along x by {rows.Rows:N0} in height, each "
            + $"{width:G6} by {height:G6}, from x = {start:G6} to {end:G6}.{turn}");
        Ridge RidgeOf((int Start, int End) run) =>
            new(start + width * (run.Start + run.End) / 2, width * (run.End - run.Start));
        return rows.Bands.Select(band => layer with
        {
            Thickness = layer.Thickness * band.Rows / rows.Rows,
            Ridges = Array.ConvertAll(band.Runs, RidgeOf),
        });
    }

    private static (double Start, double End) Extent(Section section, int columns, double? period)
    {
        var (width, extent) = (section.Find(WidthKey), section.Find(ExtentKey));
        double? span = columns * width?.Positive() ?? period;
        var (start, end) = extent is not null && width is not null
            ? throw width.Error($"Give a '{WidthKey}' or a '{ExtentKey}', but not both.")
            : extent?.Interval() ?? (span is not { } whole
                ? throw section[Key].Error(
                    $"Without a period, pixels need a '{WidthKey}', or a '{ExtentKey}' = [start, end] along x.")
                : period is null ? (-whole / 2, whole / 2) : (0, whole));

        // A width that is written to a few digits fills the period, and leaves no sliver.
        return Math.Abs((end - start) / period - 1 ?? 1) < 1e-6 ? (start, start + period!.Value)
            : end - start > period ? throw (extent ?? width)!.Error(
                $"The {columns:N0} pixels span {end - start:G8}, which is more than the period, {period:G8}.")
            : (start, end);
    }
}
