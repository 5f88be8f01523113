using MetaCluster.Designs;
using MetaCluster.Distributed.Pages;
using MetaCluster.Files.Designs;
using MetaCluster.Files.Input;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Kinds.Pillars.Lenses;
using MetaCluster.Kinds.Structures;
using MetaCluster.Solvers;

namespace MetaCluster.Files.Structures;

/// <summary>
/// Has the workers read a large table of ridges or round pillars. Only its first page is read here, for the meaning of
/// its columns. Whatever is amiss is left to <see cref="ShapeList"/>, which reads any table, and names any fault.
/// </summary>
internal sealed class SharedTable(Section layer, StructureForm form, Conditions run, double? pitch)
{
    private readonly Entry? _columns = layer.Find("columns");

    private Entry Entry => layer[form.ListKey];

    /// <summary>Whether a structure is finite and upright, and has no shapes but those in one layer's file.</summary>
    public static bool Suits(Section structure, List<Section> layers, IEnumerable<Section> films, StructureForm form)
    {
        string[] plain = ["thickness", "index"], listed = [.. plain, form.ListKey, form.IndexKey, "columns"];
        static bool HasOnly(Section section, string[] keys) => section.Entries.All(own => keys.Contains(own.Key));
        return form != StructureForm.Rings && !structure.Has("period") && !structure.Has("stop")
            && films.All(film => film.Has("impedance") && HasOnly(film, ["face", "impedance"]))
            && layers.FindAll(own => !HasOnly(own, plain)) is [var only] && only.Find(form.ListKey)?.IsText == true
            && HasOnly(only, only.Find(StructureForm.ShapeKey)?.Is("circle") == true
                ? [.. listed, StructureForm.ShapeKey]
                : listed);
    }

    /// <summary>Null if the table is to be read whole.</summary>
    /// <exception cref="InputException">It cannot be shared, and is too large for that.</exception>
    public ShapeTable? Read(Employer employ, Remarks remarks)
    {
        var (path, (wavelength, unit)) = (Entry.Path(), (run.Setting.Wavelength, run.Setting.Unit));
        if (MaskPillars.IsNamed(Entry) || layer.Files.ReadPages(path, Entry.Place) is not { } file)
        {
            return null;
        }

        var (table, said) = layer.Files.Cached(
            $"pages {form.ListKey} {path} {ColumnMap.Spell(_columns)} {pitch} {wavelength:R} {unit}",
            () =>
            {
                var own = new Remarks();
                return (Inventory(file, employ, own), own);
            });
        remarks.Add(table is null ? new() : said);
        return table;
    }

    private ShapeTable? Inventory(PagedFile file, Employer employ, Remarks remarks)
    {
        var (path, titles, isTooLarge) = (Entry.Path(), 0, file.Length > TableSize.OfRidges.Bytes);
        try
        {
            var (head, said) = Traces.Read(new(path, TextFile.Decode(file[0].Span, path)), keepColumns: _ => true);
            remarks.Add(said);
            var source = Source(file, head, Columns(head, remarks), titles = head.LineOf(0) - 1);
            ShapeTable? table = null;
            employ(source.Problem, (exchange, cancellation) => table = source.OfPillars
                ? PillarTable.Of(source, exchange, cancellation)
                : RidgeTable.Of(source, exchange, cancellation));
            return table;
        }
        catch (Exception error)
            when (error is UnsharedTableException or InputException && (!isTooLarge || !file.IsWhole))
        {
            return null;
        }
        catch (UnsharedTableException error)
        {
            long line = error.Page < 0 ? 0 : file.LineOf(error.Page) + (error.Page == 0 ? titles : 0) + error.Row;
            throw new InputException(new(path, (int)Math.Min(line, int.MaxValue)), $"{error.Message}. So the workers "
                + $"cannot share this table, and the limit for any other is {TableSize.OfRidges.Bytes >> 20} MiB.");
        }
    }

    private ScaledColumns Columns(TextTable head, Remarks remarks)
    {
        string? unit = run.Setting.Unit;
        if (form == StructureForm.Pillars)
        {
            return new RoundTable(head, form.Kind, remarks).Read(_columns, unit, pitch).Columns;
        }

        // A column is guessed by whether it varies, which the first page can only confirm.
        var columns = LayoutTable.Values(head, _columns, unit, (SizeName.RidgeWidth, unit), pitch, remarks).Columns;
        return columns is not null && (head.Width == 2 || _columns is not null
            || Enumerable.Range(0, head.Width).All(head.Varies))
                ? columns
                : throw new UnsharedTableException(
                    "It needs the columns x and size alone, or 'columns' beside its name");
    }

    /// <summary>Its pages, without the titles above the rows and the empty lines below.</summary>
    private UnreadTable Source(PagedFile file, TextTable head, ScaledColumns columns, int titles)
    {
        var (first, last) = (file[0], file.Count - 1);
        first = first.Span.StartsWith("\uFEFF"u8) ? first[3..] : first;
        for (int line = 0; line < titles; line++)
        {
            first = first[(first.Span.IndexOf((byte)'\n') + 1)..];
        }

        while (last > 1 && file[last].Span.TrimEnd(" \t\r\n"u8).IsEmpty)
        {
            last--;
        }

        var end = file[last].TrimEnd(" \t\r\n"u8);
        var rows = new PagedRows(last + 1, head.Separator, head.Width, columns.Indices, columns.Factors);
        int count = rows.Parse(first.Span, out bool isWhole).Length / columns.Indices.Length;
        return !head.IsUnfolded && (!isWhole || count == head.Count)
            ? new(rows, run.Setting.Wavelength) { Pages = page => page == 0 ? first : page == last ? end : file[page] }
            : throw new UnsharedTableException("It needs one heading, and plain rows below that");
    }
}
