using System.Buffers.Binary;
using System.Text;
using MetaCluster.Files.Input;
using MetaCluster.Files.Masks;
using MetaCluster.Files.Structures;
using MetaCluster.Files.Tests.Tables;

namespace MetaCluster.Files.Tests.Masks;

/// <summary>Pillars from GDSII files that are put together record by record.</summary>
public sealed class MaskReadingTests : Bench
{
    private static readonly byte[] Dot = Cell("DOT", Polygon(5, 100, 0, 50, sides: 64));

    [Fact]
    public void CellsAreMirroredMagnifiedTurnedAndRepeated()
    {
        // Mirrored, doubled and turned by 90°, the point (100, 300) goes to (600, 200).
        byte[] turned =
        [
            .. Record(0x0b00), .. Name(0x1206, "INNER"), .. Record(0x1a01, 0x80, 0),
            .. Record(0x1b05, 0x41, 0x20, 0, 0, 0, 0, 0, 0), .. Record(0x1c05, 0x42, 0x5a, 0, 0, 0, 0, 0, 0),
            .. Record(0x1302, 0, 2, 0, 1), .. Points(1000, 0, 7000, 0, 1000, 1), .. Record(0x1100),
        ];
        var read = Read(File(Cell("TOP", turned), Cell("INNER", Placed("DOT", 0, 300)), Dot), unit: "nm");
        Assert.Equal([1600, 200, 200, 4600, 200, 200], read.Numbers.ToArray().Select(number => Math.Round(number)));
    }

    [Fact]
    public void ALayerAndACellAreChosen()
    {
        byte[] file = File(Cell("A", [.. Placed("DOT", 0, 0), .. Polygon(7, 0, 0, 900, sides: 4)]), Cell("B", []), Dot);
        Refused(() => Read(file), "top cells 'A', 'B'");
        Refused(() => Read(file, "mask_cell = 'C'"), "no such cell");
        Refused(() => Read(file, "mask_cell = 'B'"), "has no shapes");
        Refused(() => Read(file, "mask_cell = 'A'"), "layers 5/0, 7/0");
        Refused(() => Read(file, "mask_cell = 'A'\nmask_layer = [5, 1]"), "layers 5/0, 7/0");
        Refused(() => Read(file, "mask_cell = 'A'\nmask_layer = 7"), "is not a circle");
        Assert.Equal(0.1, Read(file, "mask_cell = 'A'\nmask_layer = 5")[0][2], 1e-3);
    }

    [Fact]
    public void ABadFileIsRefusedWithItsCause()
    {
        static byte[] Square(string cell) =>
        [
            .. Record(0x0b00), .. Name(0x1206, cell), .. Record(0x1302, 0x7f, 0xff, 0x7f, 0xff),
            .. Points(0, 0, 32767, 0, 0, 32767), .. Record(0x1100),
        ];
        Refused(() => Read("x,y,size"u8.ToArray()), "not a GDSII file");
        Refused(() => Read("%SEMI-OASIS\r\n"u8.ToArray()), "OASIS, which is not read");
        Refused(() => Read(File(Dot)[..^9]), "cut short");
        Refused(() => Read(File(Dot, Dot)), "defined twice");
        Refused(() => Read(File(Cell("A", Placed("B", 0, 0)))), "does not define");
        byte[] looped = Cell("B", [.. Placed("B", 0, 0), .. Placed("DOT", 0, 0)]);
        Refused(() => Read(File(Cell("A", Placed("B", 0, 0)), looped, Dot)), "places itself");
        Refused(() => Read(File(Cell("A", Square("B")), Cell("B", Square("DOT")), Dot)), "the limit is 10,000,000");
    }

    [Fact]
    public void ADamagedFileIsReadOrRefused()
    {
        byte[] whole = File(Cell("TOP", [.. Placed("DOT", 0, 0), .. Polygon(5, 900, 0, 70, sides: 8)]), Dot);
        var (random, refused) = (new Random(7), 0);
        for (int trial = 0; trial < 400; trial++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Next(260)] = (byte)random.Next(trial % 2 == 0 ? 48 : 256);
            var fault = Xunit.Record.Exception(() => Read(damaged));
            Assert.True(fault is null or InputException, $"{fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 390);
    }

    private static byte[] Record(int type, params byte[] data) =>
        [(byte)((data.Length + 4) >> 8), (byte)(data.Length + 4), (byte)(type >> 8), (byte)type, .. data];

    private static byte[] Name(int type, string name) =>
        Record(type, Encoding.ASCII.GetBytes(name.PadRight((name.Length + 1) & ~1, '\0')));

    private static byte[] Points(params int[] xy) =>
        Record(0x1003, [.. xy.SelectMany(value => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value)))]);

    private static byte[] Polygon(byte layer, int x, int y, int radius, int sides) =>
    [
        .. Record(0x0800), .. Record(0x0d02, 0, layer), .. Record(0x0e02, 0, 0),
        .. Points([.. Enumerable.Range(0, sides + 1).Select(i => double.SinCosPi(2.0 * i / sides)).SelectMany(turn =>
            new[] { x + (int)Math.Round(radius * turn.CosPi), y + (int)Math.Round(radius * turn.SinPi) })]),
        .. Record(0x1100),
    ];

    private static byte[] Placed(string cell, int x, int y) =>
        [.. Record(0x0a00), .. Name(0x1206, cell), .. Points(x, y), .. Record(0x1100)];

    private static byte[] Cell(string name, byte[] elements) =>
        [.. Record(0x0502, new byte[24]), .. Name(0x0606, name), .. elements, .. Record(0x0700)];

    /// <summary>On a grid of 1 nm.</summary>
    private static byte[] File(params byte[][] cells) =>
    [
        .. Record(0x0002, 2, 88), .. Record(0x0305, Convert.FromHexString("3E4189374BC6A7F03944B82FA09B5A54")),
        .. cells.SelectMany(cell => cell), .. Record(0x0400),
    ];

    private ShapeSet Read(byte[] file, string keys = "", string unit = "um")
    {
        System.IO.File.WriteAllBytes(Folder["a.gds"], file);
        var layer = Open($"wavelength = 1\n[structure.layer]\npillars = 'a.gds'\n{keys}")
            .Root()["structure"].Section()["layer"].Section();
        return MaskPillars.Read(layer, layer["pillars"], unit, new());
    }
}
