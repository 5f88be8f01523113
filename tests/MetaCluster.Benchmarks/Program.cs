using System.Globalization;
using System.Text.Json;
using MetaCluster.Benchmarks;

// The measures that benchmarks/run takes inside one process. Each prints its figures as JSON.
var figures = args switch
{
    ["dense"] => DenseKernels.Measure(DenseKernels.Typical),
    ["dense", var size] => DenseKernels.Measure(Count(size)),
    ["kernel", var table] => KernelValues.Measure(table),
    ["product-s", var nodes] => Products.Uniform(Count(nodes)),
    ["product-t", var nodes, var kind] => Products.Local(Count(nodes), kind == "lossless" ? 1 : 0.9),
    ["field-map", var side] => FieldMap.Measure(Count(side)),
    ["pillar-iteration", var path, var threads] => PillarIteration.Measure(path, Count(threads)),
    _ => null,
};

if (figures is null)
{
    Console.Error.WriteLine("Run the benchmarks with benchmarks/run.");
    return 2;
}

Console.WriteLine(JsonSerializer.Serialize(figures));
return 0;

static int Count(string text) => int.Parse(text, CultureInfo.InvariantCulture);
