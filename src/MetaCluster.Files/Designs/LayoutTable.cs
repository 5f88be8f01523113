using System.Text.RegularExpressions;
using MetaCluster.Designs;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Designs;

/// <summary>Reads a layout: the position of each cell's centre, and its size.</summary>
internal static partial class LayoutTable
{
    /// <summary>A position may miss its place by this share of the pitch, as rounded ones do.</summary>
    private const double Slack = 0.02;

    /// <summary>The unit is the case's. If the plan has a period, the layout is one period.</summary>
    public static Layout Read(Section design, CellPlan plan, SizeRange range, string? unit, Remarks remarks)
    {
        double pitch = plan.Pitch;
        int? count = plan.CellsPerPeriod();
        var entry = design["layout"];
        var table = TableFile.Columns(design, entry, remarks);
        string file = Path.GetFileName(table.File);
        var (x, sizes, _) = Values(table, design.Find("columns"), unit, (range.Measure, range.Unit), pitch, remarks);

        double first = x.Min(), places = Math.Round((x.Max() - first) / pitch) + 1;
        if (places > (count ?? TableLimits.Rows))
        {
            throw entry.Error($"The cells span {places:N0} pitches, "
                + (count is null ? $"and the limit is {TableLimits.Rows:N0}." : $"but the period has {count:N0}."));
        }

        var layout = new double[count ?? (int)places];
        Array.Fill(layout, double.NaN);
        double least = range.Least, most = range.Most, rounding = 1e-6 * Math.Max(Math.Abs(least), Math.Abs(most));
        for (int row = 0; row < x.Length; row++)
        {
            double place = (x[row] - first) / pitch;
            ref double slot = ref layout[(int)Math.Round(place)];
            double value = Math.Clamp(sizes[row], least, most);
            string? fault = Math.Abs(place - Math.Round(place)) > Slack
                ? $"The position {x[row]:G8} is {place:0.###} pitches from the first cell, at {first:G8}, "
                    + "and must be a whole number of them."
                : Math.Abs(value - sizes[row]) > rounding
                    ? $"The size {sizes[row]:G8} is outside {range.Name}, {least:G8} to {most:G8}."
                : !double.IsNaN(slot) && slot != value
                    ? $"An earlier row puts a cell of another size at x = {x[row]:G8}."
                : null;
            slot = fault is null ? value : throw table.Error(table.LineOf(row), fault);
        }

        if (layout.Count(double.IsNaN) is > 0 and int gaps)
        {
            double at = first + pitch * Array.FindIndex(layout, double.IsNaN);
            remarks.Warnings.Add($"{file} has no cell at {gaps:N0} of {layout.Length:N0} places, "
                + $"the first at x = {at:G6}. The surround fills them. If none should be empty, check the pitch.");
        }

        return new(first - pitch / 2, pitch, layout);
    }

    /// <summary>
    /// The position and the size of each row, as the wanted measure, and in the given units where the table names its
    /// own. The pitch is what a duty cycle is a share of. Columns is null where the rows need more than scaling.
    /// </summary>
    public static (double[] X, double[] Sizes, ScaledColumns? Columns) Values(
        TextTable table, Entry? columns, string? unit, (SizeName Measure, string? Unit) wanted, double? pitch,
        Remarks remarks)
    {
        string file = Path.GetFileName(table.File);
        var (position, size, source) = Columns(table, columns, wanted.Measure, remarks);
        Complex[][] cells = table.Read([position.Index, size.Index]);
        double toLength = Units.Convert(position.Role.Unit, unit, $"x in {file}", remarks);
        double toSize = (source?.Factor(wanted.Measure, pitch, remarks) ?? 1)
            * (wanted.Unit is null ? 1 : Units.Convert(size.Role.Unit, wanted.Unit, $"The size in {file}", remarks));
        double[] x = ComplexColumn.FiniteValues(table, position, cells[0]);
        double[] sizes = ComplexColumn.FiniteValues(table, size, cells[1]);
        double whole = source is { Key: null, Header: { Measure: SizeMeasure.DutyCycle } duty }
            && wanted.Measure.OfRidges
            ? 1 / duty.Scale
            : double.PositiveInfinity;
        for (int row = 0; row < x.Length; row++)
        {
            if (sizes[row] > whole)
            {
                throw table.Error(table.LineOf(row), $"A duty cycle of {sizes[row]:G6} is more than the whole pitch. "
                    + "If it is in per cent, say so in the header, as in \"duty cycle (%)\".");
            }

            (x[row], sizes[row]) = (x[row] * toLength, sizes[row] * toSize);
        }

        return (x, sizes, double.IsFinite(whole) ? null : new([position.Index, size.Index], [toLength, toSize]));
    }

    private static (Column Position, Column Size, SizeSource? Source) Columns(
        TextTable table, Entry? given, SizeName wanted, Remarks remarks)
    {
        string file = Path.GetFileName(table.File);
        if (given is null && table.Header is null && table.Width == 2)
        {
            if (table.Titles is [.., var (_, title)] && SpacedNames().Match(title) is { Success: true } names)
            {
                string[] header = [names.Groups["x"].Value, names.Groups["size"].Value.Trim()];
                return Columns(table.Headed(Array.ConvertAll(header, FullWidth.Narrow)), null, wanted, remarks);
            }

            if (table.Titles.FirstOrDefault(line => SizeName.Mentioned(line.Text, wanted)) is ( > 0 and var at, _))
            {
                throw table.Error(at, "This line speaks of another measure than the size, and is no header. "
                    + "Name the two columns in a line above the rows, as in x,size or x,radius.");
            }

            remarks.Notes.Add($"{file} has no header, so its columns are assumed to be x and size.");
            return (new(0, new(Subject.Position)), new(1, new(Subject.Size)), null);
        }

        if (given is null && LayoutFile.UnitsOf(RidgeShape.Kind, table.Header) is [var length, var sizeUnit])
        {
            return (new(0, new(Subject.Position, Unit: length)), new(1, new(Subject.Size, Unit: sizeUnit)), null);
        }

        var map = new ColumnMap(table, given, [Subject.Position, Subject.Size], values: false, layout: wanted);
        map.Note(remarks);
        return (map.Find(Subject.Position), map.Find(Subject.Size)) is ({ } position, { } size)
            ? (position, size, map.SizeSource)
            : throw table.Error(0, $"A layout needs the columns x and size.{map.Misspelling()} "
                + "Name them in the header, or beside the file's name: columns = { x = 1, size = 2 }.");
    }

    /// <summary>Two names that spaces do not tell apart: "x (um) duty cycle".</summary>
    [GeneratedRegex(@"^[\s#%!/]*(?<x>(x|position|cent(re|er))( position)?( ?[(\[（]\w+[)\]）])?) +(?<size>\p{L}.*)",
        RegexOptions.IgnoreCase)]
    private static partial Regex SpacedNames();
}
