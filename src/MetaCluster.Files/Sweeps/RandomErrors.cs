using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Sweeps;

/// <summary>Errors of fabrication, each a standard deviation. Sample 0 has none.</summary>
/// <param name="Samples">How many devices are drawn.</param>
/// <param name="Size">Of each ridge's own width.</param>
/// <param name="Position">Of each ridge's centre.</param>
/// <param name="Shared">Of the errors that all of a device shares, without those that are 0.</param>
/// <param name="Seed">With a sample's number, it fixes that sample.</param>
internal sealed record RandomErrors(
    int Samples, double Size, double Position, OrderedDictionary<ProcessError, double> Shared, int Seed)
{
    public const string Key = "errors", AxisName = "sample";

    public SweepAxis Axis =>
        new(AxisName, [.. Enumerable.Range(0, Samples + 1).Select(n => (double)n)], false, false) { Errors = this };

    public static RandomErrors Read(Entry entry)
    {
        string[] deviations = ["size", "position", .. Fabrication.Errors.Select(error => error.Name)];
        var section = entry.Section().Allow(["samples", .. deviations, "seed"]);
        double Deviation(string key) => (section.Find(key)?.Number() ?? 0) is >= 0 and var value
            ? value
            : throw section[key].Error("A standard deviation cannot be negative.");

        var errors = new RandomErrors(
            section["samples"].Integer(2, SweepGrid.MaxPoints - 1),
            Deviation("size"),
            Deviation("position"),
            new(Fabrication.Errors.Select(own => KeyValuePair.Create(own, Deviation(own.Name)))
                .Where(pair => pair.Value > 0)),
            section.Find("seed")?.Integer(0, int.MaxValue) ?? 0);
        return errors.Size + errors.Position > 0 || errors.Shared.Count > 0 ? errors : throw entry.Error(
            $"Give the standard deviation of a '{string.Join("', a '", deviations[..^1])}' or a '{deviations[^1]}'.");
    }

    /// <summary>A sample's amount of an error. Each has its own numbers, so that adding one moves no other.</summary>
    public double Drawn(ProcessError error, int sample) => sample > 0 && Shared.TryGetValue(error, out double deviation)
        ? deviation * Numbers(sample, error == Fabrication.Bias ? "" : error.Name).Sample()
        : 0;

    /// <summary>The errors of one sample's ridges about a bias, one ridge a call.</summary>
    public Func<(double Size, double Position)> Draw(int sample, double bias)
    {
        // The first of these numbers is that of the drawn bias.
        var normal = Numbers(sample, "");
        normal.Sample();
        return () => sample == 0 ? (bias, 0) : (bias + Size * normal.Sample(), Position * normal.Sample());
    }

    private Normal Numbers(int sample, string purpose)
    {
        // Hashed, so that neighbouring seeds share no samples.
        byte[] name = [.. new byte[sizeof(long)], .. Encoding.UTF8.GetBytes(purpose)];
        BinaryPrimitives.WriteInt64LittleEndian(name, ((long)Seed << 32) + sample);
        int seed = BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(name));
        return new(new MersenneTwister(seed, threadSafe: false));
    }
}
