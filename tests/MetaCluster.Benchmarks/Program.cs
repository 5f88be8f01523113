using System.Text.Json;
using MetaCluster.Benchmarks;

// The measures that benchmarks/run takes inside one process, on one thread. Each prints its figures as JSON.
var figures = args switch
{
    ["peak"] => ArithmeticPeak.Measure(),
    ["kernel", var table] => KernelValues.Measure(table),
    _ => null,
};

if (figures is null)
{
    Console.Error.WriteLine("Run the benchmarks with benchmarks/run.");
    return 2;
}

Console.WriteLine(JsonSerializer.Serialize(figures));
return 0;
