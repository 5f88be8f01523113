using System.Text;
using static System.FormattableString;

namespace MetaCluster.Cli.Tests.Runs;

/// <summary>Patterns of pixels as files, and slopes in many slices.</summary>
public sealed class PixelTests : IDisposable
{
    private const string Light = "wavelength = 1\nsolver.tolerance = 1e-4\nsource.angle = 10\n";

    /// <summary>It has no symmetry, and its two lower rows are equal.</summary>
    private const string Picture = "0 1 0 0\n1 1 0 1\n1 1 0 1\n";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("p.txt", Picture, "")]
    [InlineData("p.txt", "# bare digits\n0100\n1101\n1101", "pixel_width = 0.3")]
    [InlineData("p.csv", "1,1,-1\n1,1,1\n-1,-1,-1\n1.0e+00,1,-1\n", "pixel_order = \"xy\"")]
    [InlineData("p.npy", "|b1 False", "pixel_extent = [0, 1.2]")]
    [InlineData("p.npy", ">f8 True", "")]
    [InlineData("p.npy", "<i2 True", "")]
    public async Task EveryFormIsTheSameRidgesWithTheFilmOnTop(string file, string content, string keys)
    {
        if (file == "p.npy")
        {
            await File.WriteAllBytesAsync(_workspace[file], NumPy(content), TestContext.Current.CancellationToken);
        }
        else
        {
            _workspace.Write(file, content);
        }

        const string Start = Light + "[structure]\nperiod = 1.2\nfilm = { face = 1, impedance = 500 }\n";
        var pixels = await _workspace.Do("run", Start + Layer($"pixels = \"{file}\"\n{keys}"));
        var ridges = await _workspace.Do("run", Start.Replace("face = 1", "face = 2", StringComparison.Ordinal) + """
            layer = [
                { thickness = 0.2, ridge_index = 2, ridges = [[0.3, 0.6], [1.05, 0.3]] },
                { thickness = 0.1, ridge_index = 2, ridges = [[0.45, 0.3]] },
            ]
            """);
        pixels.Says("4 pixels along x by 3 in height");
        Assert.Equal(2, pixels.Summary["structure"]!["layers"]!.AsArray().Count);
        Assert.Equal(ridges.Column("diffraction", "re"), pixels.Column("diffraction", "re"), IsNear);
    }

    [Theory]
    [InlineData("0\n1\n1\n0\n1\n")]
    [InlineData("0 1 1 0 1")]
    public async Task OneRowOfAFiniteDeviceIsCentred(string row)
    {
        _workspace.Write("p.txt", row);
        const string Start = Light + "observe.points = [[0.3, -1], [-1, 2]]\n";
        var pixels = await _workspace.Do("run", Start + Layer("pixels = \"p.txt\"\npixel_width = 0.2"));
        var ridges = await _workspace.Do("run", Start + Layer("ridges = [[-0.1, 0.4], [0.4, 0.2]]"));
        Assert.Equal(ridges.Column("points", "re"), pixels.Column("points", "re"), IsNear);
    }

    [Theory]
    [InlineData("1\n1\n0\n0\n", "ridges = \"p.txt\"", "Write pixels = \"p.txt\" in place of 'ridges'")]
    [InlineData(Picture, "pixels = \"p.txt\"", "Without a period, pixels need a 'pixel_width'")]
    [InlineData(Picture, "pixels = \"p.txt\"\nridges = [[0, 1]]", "ridges: This does not go with 'pixels'")]
    [InlineData(Picture, "pixel_width = 1\nridges = [[0, 1]]", "pixel_width: This goes with 'pixels' only")]
    [InlineData(Picture, "pixels = \"p.txt\"\npixel_width = 1e-9", "at least 1e-7 wavelengths wide")]
    [InlineData("0 1\n1 0.4\n", "pixels = \"p.txt\"", "p.txt:2: Pixel 2 is 0.4.")]
    [InlineData("0 1 -1\n", "pixels = \"p.txt\"", "p.txt:1: Pixel 3 is -1.")]
    [InlineData("0 1\n\n1\n", "pixels = \"p.txt\"", "p.txt:3: This line has 1 pixels, but the first has 2.")]
    [InlineData("x y\n0 1\n", "pixels = \"p.txt\"", "p.txt:1: Expected a pixel")]
    [InlineData("0 1\n", "pixels = \"p.npy\"", "p.npy: This is not a NumPy array.")]
    public async Task AFaultNamesItsPlaceAndCause(string content, string keys, string message)
    {
        Array.ForEach(["p.txt", "p.npy"], name => _workspace.Write(name, content));
        (await _workspace.Do("check", Light + "observe.points = [[0, -1]]\n" + Layer(keys), 2)).Says(message);
    }

    [Fact]
    public async Task PixelsAreNotOptimised()
    {
        _workspace.Write("p.txt", Picture);
        const string Start = "wavelength = 1\ndesign = { angle = 30, side = \"transmitted\" }\n"
            + "optimize.iterations = 1\n[structure]\nperiod = 2\n";
        (await _workspace.Do("optimize", Start + Layer("pixels = \"p.txt\""), 2)).Says("pixels cannot be optimised");
    }

    /// <summary>The Fourier modal method gives 0.72376, with 121 harmonics and with 201.</summary>
    [Fact]
    public async Task ASawtoothOfThirtyTwoSlicesIsSolved()
    {
        var run = await _workspace.Do("run", Sawtooth(32, 1e-3));
        double[] share = run.Column("diffraction", "efficiency", ("side", "transmitted"), ("harmonic", "-1"));
        Assert.Equal(0.72376, share.Single(), 1e-4);
    }

    [Fact]
    public async Task TooManySlicesAreRefusedForTheirNumber()
    {
        var run = await _workspace.Do("check", Sawtooth(300, 1e-6), 2);
        run.Says("too many patterned layers: the 300 of them need");
        Assert.DoesNotContain("thick in their materials", run.Said, StringComparison.Ordinal);
    }

    private static bool IsNear(double a, double b) => Math.Abs(a - b) < 1e-9;

    private static string Layer(string keys) => $"[[structure.layer]]\nthickness = 0.3\nridge_index = 2\n{keys}\n";

    /// <summary>The picture, with −1 for 0 in the signed type. The form is a type, and its fortran_order.</summary>
    private static byte[] NumPy(string form)
    {
        var (type, byColumns) = (form[..3], form[4..]);
        string header = $"{{'descr': '{type}', 'fortran_order': {byColumns}, 'shape': (3, 4), }}\n";
        byte[] Bytes(char pixel) => type switch
        {
            "|b1" => [(byte)(pixel - '0')],
            "<i2" => pixel == '1' ? [1, 0] : [0xFF, 0xFF],
            _ => pixel == '1' ? [0x3F, 0xF0, 0, 0, 0, 0, 0, 0] : new byte[8],
        };
        return
        [
            0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header),
            .. (byColumns == "True" ? "011111000011" : "010011011101").SelectMany(Bytes),
        ];
    }

    /// <summary>Each slice ends where the slope crosses its middle.</summary>
    private string Sawtooth(int slices, double tolerance)
    {
        _workspace.Write("saw.txt", string.Join('\n', Enumerable.Range(0, slices)
            .Select(row => new string('1', 2 * row + 1).PadRight(2 * slices, '0'))));
        return Invariant($$"""
            wavelength = 0.55
            polarization = "Hz"
            source.from = "below"
            solver.tolerance = {{tolerance}}
            structure = { below = 1.5, period = 2, layer = { thickness = 1, ridge_index = 1.5, pixels = "saw.txt" } }
            """);
    }
}
