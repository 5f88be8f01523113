using PureHDF;

namespace MetaCluster.Files.Arrays;

/// <summary>The coordinates of one group, as HDF5 dimension scales, which xarray and h5py attach to arrays.</summary>
internal sealed class DimensionScales
{
    private const string Class = "DIMENSION_SCALE";

    private readonly Site _site;
    private readonly (string Name, H5Dataset Dataset)[] _scales;

    /// <summary>Scattered points are numbered, and their x and y are arrays along that number.</summary>
    public DimensionScales(Site site)
    {
        _site = site;
        _scales = site.IsScattered
            ? [Scale("point", Enumerable.Range(0, site.Shape[0]).ToArray())]
            : [.. site.Coordinates.Select(coordinate => Scale(coordinate.Name, coordinate.Values))];
    }

    /// <summary>
    /// A scale's class must be a string of fixed length, while the root's texts are of any length. PureHDF has one
    /// setting for both, so it is changed on the way: as it reads this attribute of a site's group, which comes after
    /// the root's attributes and before the site's scales.
    /// </summary>
    public static IEnumerable<int> ShapeAttribute(Site site, H5WriteOptions options) => site.Shape.Select(length =>
    {
        typeof(H5WriteOptions).GetProperty(nameof(options.DefaultStringLength))!.SetValue(options, Class.Length + 1);
        return length;
    });

    public H5Dataset Attach(Complex[] values)
    {
        var array = Along(new(new ComplexPairs(values).Memory, fileDims: [.. _site.Shape.Select(n => (ulong)n)]));
        if (_site.IsScattered)
        {
            array.Attributes["coordinates"] = string.Join(' ', _site.Coordinates.Select(c => c.Name));
        }

        return array;
    }

    /// <summary>Before the arrays, or PureHDF garbles the references of the first.</summary>
    public void AddTo(H5Group group)
    {
        Array.ForEach(_scales, scale => group[scale.Name] = scale.Dataset);
        foreach (var (name, values) in _site.IsScattered ? _site.Coordinates : [])
        {
            group[name] = Along(new(values));
        }
    }

    private static (string, H5Dataset) Scale(string name, object values) =>
        (name, new(values) { Attributes = { ["CLASS"] = Class, ["NAME"] = name } });

    private H5Dataset Along(H5Dataset dataset)
    {
        dataset.Attributes["DIMENSION_LIST"] = Array.ConvertAll(_scales, s => new H5ObjectReference[] { s.Dataset });
        return dataset;
    }
}
