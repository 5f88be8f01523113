using MetaCluster.Designs;
using MetaCluster.Designs.Structures;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Input;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Structures;

namespace MetaCluster.Files.Structures;

/// <summary>The shapes of one key, in the order in which they are written, and where each is written.</summary>
internal sealed record ShapeList(Ridge[] Ridges, Pillar[] Pillars, Fin[] Fins, Entry Entry, TextTable? Table)
{
    /// <summary>Reads a list, a table or a mask. The unit is the case's, and the pitch the structure's.</summary>
    public static ShapeList? Read(
        Section section, string key, StructureForm form, string? unit, double? pitch, Remarks remarks)
    {
        if (section.Find(PixelLayers.Key) is { } pixels)
        {
            return new([], [], [], pixels, null);
        }

        var (entry, columns) = (section.Find(key), section.Find("columns"));
        var shape = (form.Kind as FinShape)?.Form;
        if (entry is not null && (form.Kind == PillarShape.Kind || shape is not null) && MaskPillars.IsNamed(entry)
            && columns is null)
        {
            var (read, said) = section.Files.Cached($"mask {section.Name} {section.Place} {entry.Path()} {shape}", () =>
            {
                var own = new Remarks();
                return (Unpack(MaskPillars.Read(section, entry, unit, own, shape)), own);
            });
            remarks.Add(said);
            return new([], read.Pillars, read.Fins, entry, null);
        }

        section.Refuse([MaskPillars.LayerKey, MaskPillars.CellKey], "This goes with pillars from a GDSII file only.");
        if (entry?.IsText == true)
        {
            if (key == StructureForm.Ridges.ListKey && columns is null)
            {
                PixelLayers.RefuseAsTable(section, entry);
            }

            var table = TableFile.Columns(section, entry, remarks, TableSize.OfRidges);
            var ((ridges, pillars, fins), said) = section.Files.Cached(
                $"{form.Example} {table.File} {ColumnMap.Spell(columns)} {pitch}",
                () => FromTable(table, form.Kind, columns, unit, pitch));
            remarks.Notes.AddRange(said.Notes);
            remarks.Warnings.AddRange(said.Warnings);
            return new(ridges, pillars, fins, entry, table);
        }

        if (columns is not null || entry is null)
        {
            return columns is null ? null : throw columns.Error($"This goes with a table of {key} only.");
        }

        var listed = Unpack(ShapeRows.Read(entry, form.Kind, form.Example));
        return new(listed.Ridges, listed.Pillars, listed.Fins, entry, null);
    }

    /// <summary>Places an objection to some of these at their lines. The other list holds the last of them.</summary>
    public InputException Locate(ProblemException fault, ShapeList? other)
    {
        var items = fault.Items.Select((item, i) => (List: i > 0 ? other ?? this : this, Item: item)).ToList();
        var tables = items.Where(at => at.List.Table is not null)
            .GroupBy(at => at.List.Table!.File, at => at.List.Table!.LineOf(at.Item))
            .Select(lines => $"line{(lines.Distinct().Count() > 1 ? "s" : "")} "
                + $"{string.Join(" and ", lines.Distinct())} of {Path.GetFileName(lines.Key)}")
            .ToList();
        var (list, last) = items[^1];
        return new(
            list.Entry.IsList ? list.Entry.List()[last].Place : list.Entry.Place,
            $"{fault.Key}: {fault.Message}" + (tables.Count > 0 ? $" See {string.Join(", and ", tables)}." : ""));
    }

    private static (Ridge[] Ridges, Pillar[] Pillars, Fin[] Fins) Unpack(ShapeSet shapes) =>
        shapes.Kind is FinShape ? ([], [], FinShape.FinsOf(shapes))
        : shapes.Kind == PillarShape.Kind ? ([], RoundShapes.PillarsOf(shapes), [])
        : (RidgePattern.RidgesOf(shapes), [], []);

    private static ((Ridge[], Pillar[], Fin[]) Shapes, Remarks Remarks) FromTable(
        TextTable table, ShapeKind kind, Entry? columns, string? unit, double? pitch)
    {
        var remarks = new Remarks();
        if (kind != RidgeShape.Kind)
        {
            return (Unpack(new RoundTable(table, kind, remarks).Read(columns, unit, pitch).Shapes), remarks);
        }

        var (x, sizes, _) = LayoutTable.Values(table, columns, unit, (SizeName.RidgeWidth, unit), pitch, remarks);
        var ridges = new Ridge[x.Length];
        for (int i = 0; i < ridges.Length; i++)
        {
            ridges[i] = new(x[i], sizes[i]);
        }

        return ((ridges, [], []), remarks);
    }
}
