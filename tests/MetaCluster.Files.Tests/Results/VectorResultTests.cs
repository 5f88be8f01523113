using MetaCluster.Files.Arrays;
using MetaCluster.Files.Cases;
using MetaCluster.Files.Output;
using MetaCluster.Files.Reports;
using MetaCluster.Files.Results;
using MetaCluster.Files.Sweeps;
using MetaCluster.Files.Tests.Input;
using MetaCluster.Files.Tests.Plots;
using MetaCluster.Physics.Waves;
using PureHDF;

namespace MetaCluster.Files.Tests.Results;

public sealed class VectorResultTests : IDisposable
{
    private const string Everything = """
        points = [[1, 2, 3]]
        components = true
        power = true
        pattern = { from = 5, to = 5, count = 1 }
        [observe.grid]
        x = { from = 0, to = 3, count = 4 }
        y = { from = 0, to = 2, count = 3 }
        z = { from = 5, to = 6, count = 2 }
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("points", "x,y,z,ex_re,ex_im,ey_re,ey_im,ez_re,ez_im", "1,2,3,321,1,321,2,321,3")]
    [InlineData(
        "diffraction", "side,harmonic,harmonic_2,angle,azimuth,p_re,p_im,s_re,s_im,efficiency",
        "reflected,0,0,10,30,1,2,3,4,0.25", "transmitted,-1,0,20,150,5,0,6,0,0.375")]
    [InlineData(
        "pattern", "side,angle,ex_re,ex_im,ey_re,ey_im,ez_re,ez_im",
        "reflected,5,0,2,0,3,0,6", "transmitted,5,0.2,0,0.3,0,0.6,0")]
    [InlineData("absorption", "part,number,power", "layer,1,0.25", "face,0,0.125")]
    public void EachTableHasTheColumnsOfAVector(string name, string header, params string[] rows)
    {
        Write(VectorSynthetic.Case(Everything));
        Assert.Equal([$"order,model,{header}", .. rows.Select(row => $"exact,full,{row}")], Lines($"{name}.csv"));
    }

    [Theory]
    [InlineData("physics", 1)]
    [InlineData("engineering", -1)]
    public void HIsInAmperesAMetreAndAllIsInTheCasesConvention(string convention, int sign)
    {
        var solved = VectorSynthetic.Case(Everything, $"convention = '{convention}'");
        var solution = Write(solved);
        var result = solution.Results[0];

        Assert.Equal("order,model,x,y,z,hx_re,hx_im,hy_re,hy_im,hz_re,hz_im", Lines("components.csv")[0]);
        var points = result.Find(Datasets.Points)!;
        Assert.Equal(new(321, 2 * sign), points.Get<Complex>("Ey")[0]);
        Assert.InRange((points.Get<Complex>("Hz")[0] * Medium.Eta - new Complex(321, 6 * sign)).Magnitude, 0, 1e-12);
        Assert.Equal(new(3, 4 * sign), result.Find(Datasets.Diffraction)!.Get<Complex>("s")[0]);
        Assert.Equal(new(0, 6 * sign), result.Find(Datasets.Pattern)!.Get<Complex>("Ez", "reflected")[0]);

        var summary = Summary.Of(solved, solution, TimeSpan.Zero);
        Assert.Equal((3, """{"p":[1,0],"s":[0,2]}"""), ((int)summary["dimensions"]!, Json(summary["polarization"])));
        Assert.Equal(0.375, (double)summary["results"]![0]!["power"]!["absorbed"]!);
        static string Json(System.Text.Json.Nodes.JsonNode? node) => node!.ToJsonString();
    }

    [Fact]
    public void TheScalarMembersOfAResultClaimNothing()
    {
        var result = VectorSynthetic.Solve(VectorSynthetic.Case(Everything).Problem, Field).Results[0];
        Assert.Equal((0, 0, 0), (result.Points.Count, result.Diffraction.Count, result.Grids.Count));
        Assert.Null(result.Pattern);
        Assert.Equal(0.25, result.Power!.Reflected);
    }

    [Fact]
    public void AGridHasThreeAxesWithZTheSlowest()
    {
        Write(VectorSynthetic.Case(Everything));
        using var file = H5File.OpenRead(_scratch["fields.h5"]);
        ComplexPair[] Read(string path) => file.Dataset(path).Read<ComplexPair[]>();

        Assert.Equal([2ul, 3ul, 4ul], file.Dataset("grids/field/exact/full/Hy").Space.Dimensions);
        Assert.Equal([5, 6], file.Dataset("grids/field/z").Read<double[]>());
        Assert.Equal(
            from z in Enumerable.Range(5, 2)
            from y in Enumerable.Range(0, 3)
            from x in Enumerable.Range(0, 4)
            select (x + 10.0 * y + 100 * z, 3.0),
            Read("grids/field/exact/full/Ez").Select(value => (value.r, value.i)));
        Assert.Equal([3], file.Dataset("points/z").Read<double[]>());
        Assert.Equal(0.3, Read("pattern/exact/full/transmitted_Ey")[0].r);
        Assert.Equal((3, 2), (file.Attribute("dimensions").Read<int>(), Polarization()[1].i));
        ComplexPair[] Polarization() => file.Attribute("polarization").Read<ComplexPair[]>();
    }

    [Fact]
    public void TheReportStatesTheWaveTheOrdersAndWhatAbsorbs()
    {
        Write(VectorSynthetic.Case(Everything));
        string page = _scratch.Read("report.html");
        string[] parts =
        [
            "at an azimuth of 30°, with p = 1 and s = 0 + 2i", "<th>Azimuth</th>", "<td>5.0000 ∠ 53.1°</td>",
            "film on face 0</td><td>12.5%", "<th>Ez, exact</th>", "|pattern| = 7.", "−1 (20°, 150°)", "runs along y",
        ];
        Assert.All(parts, part => Assert.Contains(part, page));
    }

    [Fact]
    public void ASweepOverTheAzimuthKeepsEveryTableButThatOfH()
    {
        string text = VectorSynthetic.Text(Everything) + "\n[sweep]\nazimuth = [15, 60]";
        var sweep = new Sweep(CaseFile.Parse(text, "case.toml"), problem => problem, _ => { });
        using (var store = new SweepStore(_scratch.Root, sweep))
        {
            store.Add(Array.ConvertAll(store.Pending(), point =>
                PointRecord.Of(point, sweep.Load(point), VectorSynthetic.Solve(sweep.Load(point).Problem, Field))));
            using var folder = ResultFolder.Stage(_scratch.Root);
            var findings = SweepResults.Write(sweep, store, folder);
            Assert.Equal(3 * 321 * 321 + 14, findings.Intensities[(Order.Exact, Model.Full)][0]);
        }

        Assert.Equal("azimuth,order,model,x,y,z,ex_re,ex_im,ey_re,ey_im,ez_re,ez_im", Lines("sweep-points.csv")[0]);
        Assert.Contains("harmonic_2,outgoing_angle,outgoing_azimuth,p_re", Lines("sweep-diffraction.csv")[0]);
        Assert.Equal("60,exact,full,reflected,0,0,10,60,1,2,3,4,0.25", Lines("sweep-diffraction.csv")[3]);
        Assert.Equal("60,exact,full,layer,1,0.5", Lines("sweep-absorption.csv")[3]);
        Assert.EndsWith(",99,0.25,0.375,0,0.375,ok,", Lines("sweep.csv")[1]);
        Assert.Contains("azimuth (degrees)", new Picture(_scratch.Read("plots/sweep-absorbed-layer-1.svg")).Texts);
        Assert.Contains("|E|² at the first point", new Picture(_scratch.Read("plots/sweep-intensity.svg")).Texts);
    }

    private static Complex Field(int component, double x, double y, double z) =>
        new(x + 10 * y + 100 * z, component + 1);

    private string[] Lines(string name) => File.ReadAllLines(_scratch[name]);

    private Solution Write(LoadedCase solved)
    {
        var solution = VectorSynthetic.Solve(solved.Problem, Field);
        using var folder = ResultFolder.Stage(_scratch.Root);
        ResultTables.WritePoints(solution, folder);
        ResultTables.WriteOthers(solved, solution, folder);
        FieldsFile.Write(folder, solved, solution);
        Assert.Empty(new Report(solved).Write(folder, solution, solved.Conclude(solution).Assessment));
        folder.Commit();
        return solution;
    }
}
