using System.Buffers.Binary;
using System.Security.Cryptography;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Sweeps;

/// <summary>Errors of fabrication, each a standard deviation. Sample 0 has none.</summary>
/// <param name="Samples">How many devices are drawn.</param>
/// <param name="Size">Of each ridge's own width.</param>
/// <param name="Position">Of each ridge's centre.</param>
/// <param name="Bias">Of a change of width that all the ridges of a device share.</param>
/// <param name="Seed">With a sample's number, it fixes that sample.</param>
internal sealed record RandomErrors(int Samples, double Size, double Position, double Bias, int Seed)
{
    public const string Key = "errors", AxisName = "sample";

    public SweepAxis Axis =>
        new(AxisName, [.. Enumerable.Range(0, Samples + 1).Select(n => (double)n)], false, false) { Errors = this };

    public static RandomErrors Read(Entry entry)
    {
        var section = entry.Section().Allow("samples", "size", "position", "bias", "seed");
        double Deviation(string key) => (section.Find(key)?.Number() ?? 0) is >= 0 and var value
            ? value
            : throw section[key].Error("A standard deviation cannot be negative.");

        var errors = new RandomErrors(
            section["samples"].Integer(2, SweepGrid.MaxPoints - 1),
            Deviation("size"),
            Deviation("position"),
            Deviation("bias"),
            section.Find("seed")?.Integer(0, int.MaxValue) ?? 0);
        return errors.Size + errors.Position + errors.Bias > 0
            ? errors
            : throw entry.Error("Give the standard deviation of a 'size', a 'position' or a 'bias'.");
    }

    /// <summary>The errors of one sample's ridges, one ridge a call.</summary>
    public Func<(double Size, double Position)> Draw(int sample)
    {
        // Hashed, so that neighbouring seeds share no samples.
        byte[] name = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(name, ((long)Seed << 32) + sample);
        int seed = BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(name));
        var normal = new Normal(new MersenneTwister(seed, threadSafe: false));
        double shared = Bias * normal.Sample();
        return () => sample == 0 ? default : (shared + Size * normal.Sample(), Position * normal.Sample());
    }
}
