using System.Globalization;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Output;

namespace MetaCluster.Files.Sweeps;

/// <summary>
/// One entry of [sweep]: a parameter, the wavelength or the source's direction, and its distinct values.
/// </summary>
internal sealed record SweepAxis(string Name, IReadOnlyList<double> Values, bool IsParameter, bool Logarithmic)
{
    /// <summary>Where the values number the samples of random errors.</summary>
    public RandomErrors? Errors { get; init; }

    /// <summary>Where the values are amounts of an error of fabrication.</summary>
    public ProcessError? Process { get; init; }

    /// <summary>Whether it acts on the device once that is laid out, and replaces nothing in the case.</summary>
    public bool IsError => Errors is not null || Process is not null;

    /// <summary>Where the values number the names of polarizations.</summary>
    public bool IsNamed { get; init; }

    /// <summary>Under which a value replaces the case's.</summary>
    public string Override => IsNamed ? PolarizationKey.Override : Name;

    public string? Word(double value) => IsNamed ? PolarizationKey.Words[(int)value] : null;

    public CsvCell Cell(double value) => Word(value) is { } word ? word : (CsvCell)value;

    public string Describe(double value) => $"{Name} = {Word(value) ?? value.ToString(CultureInfo.InvariantCulture)}";
}

/// <summary>The product of the axes. Points are numbered from 0, with the last axis varying fastest.</summary>
internal sealed class SweepGrid(IReadOnlyList<SweepAxis> axes)
{
    public const int MaxPoints = 1_000_000;

    public IReadOnlyList<SweepAxis> Axes => axes;

    public int Count { get; } = axes.Aggregate(1, (count, axis) => count * axis.Values.Count);

    public RandomErrors? Errors => axes[Abscissa].Errors;

    /// <summary>
    /// The axis that slopes and spreads run along: the samples of errors; else, of those that vary, the first
    /// logarithmic one, else the first parameter, else the first.
    /// </summary>
    public int Abscissa { get; } = axes.Index()
        .MaxBy(a => (a.Item.Errors is not null, a.Item.Values.Count > 1, a.Item.Logarithmic, a.Item.IsParameter)).Index;

    /// <summary>The axes of numbers that vary. Curves run along the first, which has the most values.</summary>
    public int[] Longest => field ??=
    [
        .. axes.Index().Where(a => a.Item is { IsNamed: false, Values.Count: > 1 })
            .OrderByDescending(a => (a.Item.Values.Count, a.Index == Abscissa)).Select(a => a.Index),
    ];

    /// <summary>The value on each axis.</summary>
    public double[] this[int point]
    {
        get
        {
            double[] values = new double[axes.Count];
            for (int a = axes.Count - 1; a >= 0; a--)
            {
                (point, int index) = Math.DivRem(point, axes[a].Values.Count);
                values[a] = axes[a].Values[index];
            }

            return values;
        }
    }

    /// <summary>"eps = 0.1, angle = 30", perhaps without one axis.</summary>
    public string Describe(int point, int without = -1) =>
        string.Join(", ", this[point].Select((value, a) => axes[a].Describe(value)).Where((_, a) => a != without));

    /// <summary>From a point to the next along an axis.</summary>
    public int Stride(int along) => axes.Skip(along + 1).Aggregate(1, (count, axis) => count * axis.Values.Count);

    /// <summary>The points along an axis, by default the abscissa, for each combination of the others.</summary>
    public IEnumerable<int[]> Lines(int? along = null)
    {
        int length = axes[along ?? Abscissa].Values.Count, stride = Stride(along ?? Abscissa);
        return Enumerable.Range(0, Count).Where(first => first / stride % length == 0)
            .Select(first => Enumerable.Range(0, length).Select(step => first + step * stride).ToArray());
    }
}
