using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using MetaCluster.Api;
using MetaCluster.Cli.Tests.Runs;
using MetaCluster.Files.Toml;

namespace MetaCluster.Cli.Tests.Api;

/// <summary>Keeps the JSON Schema in step with the readers, which answer a strange word with those they know.</summary>
public class SchemaTests
{
    private const string Strange = "qqqqqqqqqqqq";

    private static readonly string Text =
        new StreamReader(typeof(Program).Assembly.GetManifestResourceStream("metacluster.schema.json")!).ReadToEnd();

    private static readonly JsonNode Root = JsonNode.Parse(Text)!;

    /// <summary>Valid cases, which between them have every table and every choice of words.</summary>
    private static readonly string[] Samples =
    [
        """
        wavelength = 1
        polarization = "Ez"
        convention = "physics"
        surface = { deflector = { incident = 0, transmitted = 45 } }
        source = { type = "plane-wave", from = "above" }
        solver = { models = ["full"] }
        observe = { grid = { x = { from = 0, to = 1, count = 2 }, y = 1 } }
        output = {}
        sweep = { wavelength = { from = 1, to = 2, count = 2, scale = "log" } }
        """,
        """
        wavelength = 1
        structure = { period = 1, layer = { thickness = 1, ridge_index = 2, pixels = "row.txt", pixel_order = "xy" } }
        """,
        """
        wavelength = 1
        surface = { table = "sheet.csv", period = 2, convention = "physics", interpolation = "smooth" }
        observe = { points = [[0, 1]] }
        """,
        """
        wavelength = 1
        library = { cells = [{ size = 1, file = "cell.s2p" }] }
        design = { pitch = 0.3, width = 3, focus = [0, -5] }
        """,
        """
        wavelength = 1
        unit = "um"
        design = { angle = 42, side = "transmitted" }
        mask = {}
        optimize = { vary = "widths", layer = 1, combine = "mean", polarizations = ["Ez"] }
        [structure]
        period = 1.5
        below = { file = "glass.csv", unit = "um", columns = { wavelength = 1, n = 2 } }
        layer = [{ thickness = 0.5, ridge_index = 2, ridges = [[0, 0.5]] }]
        film = [{ impedance = 300 }]
        """,
        """
        wavelength = 1
        structure = { layer = [{ thickness = 0.5, ridge_index = 2, ridges = [[0, 0.5]] }] }
        optimize = { guided = "left" }
        sweep = { errors = { samples = 2, size = 0.01 } }
        """,
        """
        wavelength = 1
        structure = { layer = { thickness = 0.2, index = 2 } }
        source = { type = "guided", from = "left" }
        observe = { power = true }
        """,
        """
        wavelength = 1
        structure = { layer = { thickness = 0.5, ridge_index = 2 } }
        design = { pitch = 0.4, width = 2, sizes = [0.1, 0.3], focus = [0, -3], surround = "empty" }
        """,
        """
        dimensions = 3
        wavelength = 1
        polarization = "left"
        structure.period = 1
        structure.layer = { thickness = 1, coating = { thickness = 1, index = 2 } }
        source = { angle = 20, azimuth = 30 }
        observe = { points = [[0, 0, 1]], grid = { x = 0, y = 0, z = 1 } }
        sweep = { azimuth = [0, 30] }
        """,
        """
        dimensions = 3
        wavelength = 1
        structure = { layer = { thickness = 0.5, pillar_index = 2, pillar_shape = "circle" } }
        library = { cells = [{ size = 0.2, file = "cell.s2p" }] }
        design = { pitch = 0.4, diameter = 2, focus = [0, 0, -3], lattice = "square", resonances = "avoid" }
        mask = { format = "oasis" }
        """,
        """
        dimensions = 3
        wavelength = 1
        structure = { layer = { thickness = 0.5, pillar_index = 2, pillar_shape = "ellipse" } }
        library = { file = "fins.csv" }
        design = { pitch = 0.4, diameter = 2, angle = 10, polarization = "x", orthogonal = { angle = -10 } }
        """,
        """
        wavelength = 1
        unit = "um"
        structure = { below = { material = "silica" }, layer = { thickness = 0.5, ridge_index = 2 } }
        wafer = {}
        source = { from = "below" }
        optimize = { focus = "fixed", condition = [{ angle = 1 }] }
        [design]
        pitch = 0.4
        width = 2
        sizes = [0.1, 0.3]
        focus = [0, 3]
        sensor = {}
        binary2 = { radius = 1, coefficients = [-1] }
        """,
        """
        dimensions = 3
        wavelength = 1
        unit = "um"
        structure = { layer = { thickness = 0.5, pillar_index = 2 } }
        library = { cells = [{ size = 0.2, file = "cell.s2p" }] }
        design = { pitch = 0.4, diameter = 2, focus = [0, 0, -3], binary2 = { file = "lens.zmx" } }
        optimize = { sizes = [0.1, 0.3], condition = { azimuth = 1 } }
        """,
        """
        wavelength = 1
        structure = { period = 0.5, layer = [{ thickness = 0.5, index = 2 }] }
        resonances = { band = [0.9, 1.1] }
        """,
    ];

    [Fact]
    public void ItHasEveryKeyAndWordThatAReaderKnowsAndNoOther()
    {
        using var workspace = new Workspace();
        workspace.Write("sheet.csv", "x,alpha,beta\n0,1,1\n0.5,2,2\n1,1,1\n1.5,2,2\n");
        workspace.Write("row.txt", "0 1 1\n");
        workspace.Write("glass.csv", "0.5,1.5\n2,1.5\n");
        workspace.Write("fins.csv", "width,length,txx,tyy\n0.1,0.2,1,-1\n");
        workspace.Write("lens.zmx", "SURF 1\nTYPE BINARY_2\nXDAT 1 1\nXDAT 2 0.001\nXDAT 3 -1\n");
        workspace.Write("cell.s2p", "# GHz S RI R 1\n299792.458 0 0 1 0 1 0 0 0\n");

        // Some keys and words are known to one kind of scatterer only, so each list is gathered from all the samples.
        List<(string Stated, string Word)> known = [];
        foreach (string sample in Samples)
        {
            var input = Plain(TomlReader.Parse(sample, "sample"));
            void Probe(IEnumerable<string> stated, string name, Action spoil, Action mend)
            {
                spoil();
                string said = Assert.Throws<CaseException>(() => Case.From(input, workspace["case"]).Check()).Message;
                mend();
                Assert.True(said.Split("Known: ") is [_, [.., '.']], $"{name}: {said}");
                known.AddRange(said.Split("Known: ")[1][..^1].Split(", ").Select(word => (Spell(stated), word)));
            }

            void Walk(object value, JsonNode schema, string name, Action<object> put)
            {
                foreach (var form in Forms(schema))
                {
                    if (value is Dictionary<string, object> table && form["properties"] is JsonObject keys)
                    {
                        var stated = keys.Select(key => key.Key);
                        Probe(stated, name, () => table[Strange] = 1, () => table.Remove(Strange));
                        foreach (var (key, item) in table.ToList())
                        {
                            var inner = keys[key] ?? form["additionalProperties"] as JsonObject ?? [];
                            Walk(item, inner, $"{name}.{key}", other => table[key] = other);
                        }
                    }
                    else if (value is List<object> and [var first, ..] list && form["items"] is { } items)
                    {
                        Walk(first, items, name, other => list[0] = other);
                    }
                    else if (value is string && form["enum"] is JsonArray words)
                    {
                        Probe(words.Select(word => $"{word}"), name, () => put(Strange), () => put(value));
                    }
                }
            }

            Walk(input, Root, "", _ => { });
        }

        // A new table or choice of words needs a place in a sample.
        Assert.All(Vocabularies(Root, ""), stated => Assert.Equal(
            $"{stated.Name}: {Spell(known.Where(pair => pair.Stated == stated.Words).Select(pair => pair.Word))}",
            $"{stated.Name}: {stated.Words}"));
    }

    [Fact]
    public void EveryCaseOfTheProjectIsValidAndAMisspeltOneIsNot()
    {
        var schema = JsonSchema.FromText(Text);
        bool IsValid(string text) =>
            schema.Evaluate(JsonSerializer.SerializeToNode(Plain(TomlReader.Parse(text, "case")))).IsValid;

        string root = Workspace.Checkout;
        string[] files =
        [
            .. ((string[])["examples", "tests/reference", "tests/released"])
                .Select(folder => Path.Combine(root, folder))
                .SelectMany(folder => Directory.GetFiles(folder, "*.toml", SearchOption.AllDirectories)),
        ];
        Assert.True(files.Length > 40);
        Assert.All(files, file => Assert.True(IsValid(File.ReadAllText(file)), file));
        Assert.All(Samples, sample => Assert.True(IsValid(sample), sample));
        Assert.False(IsValid("wavelength = 1\n[[structure.layer]]\nthickness = 1\nridgs = []"));
        Assert.False(IsValid("wavelength = 1\nobserve.power = 1"));
    }

    [Fact]
    public async Task AStarterPointsToTheSchemaBesideIt()
    {
        using var workspace = new Workspace();
        await Workspace.Command("init", workspace["a.toml"]);
        Assert.Equal(0, (await Workspace.Command("init", workspace["b.toml"])).Status);
        string heading = File.ReadLines(workspace["b.toml"]).First();
        Assert.StartsWith("#:schema ", heading);
        Assert.Equal(Text, File.ReadAllText(workspace[heading["#:schema ".Length..]]));
    }

    private static string Spell(IEnumerable<string> words) => string.Join(' ', words.Distinct().Order());

    /// <summary>The forms that a schema allows.</summary>
    private static IEnumerable<JsonNode> Forms(JsonNode schema) =>
        schema["$ref"] is { } name ? Forms(Root["definitions"]![$"{name}".Split('/')[^1]]!)
        : (schema["anyOf"] ?? schema["allOf"]) is JsonArray forms ? forms.SelectMany(form => Forms(form!))
        : [schema];

    private static IEnumerable<(string Name, string Words)> Vocabularies(JsonNode schema, string name)
    {
        foreach (var form in Forms(schema))
        {
            var keys = form["properties"] as JsonObject ?? [];
            var words = keys.Count > 0 ? keys.Select(key => key.Key) : form["enum"]?.AsArray().Select(w => $"{w}");
            if (words is not null)
            {
                yield return (name.TrimStart('.'), Spell(words));
            }

            var inner = keys.SelectMany(key => Vocabularies(key.Value!, $"{name}.{key.Key}"));
            foreach (var found in form["items"] is { } items ? Vocabularies(items, name) : inner)
            {
                yield return found;
            }
        }
    }

    /// <summary>JSON has no infinity, and any number will do for it here.</summary>
    private static object Plain(TomlNode node) => node.Value switch
    {
        TomlTable table => table.ToDictionary(pair => pair.Key, pair => Plain(pair.Value)),
        List<TomlNode> items => items.ConvertAll(Plain),
        double number when !double.IsFinite(number) => 1e300,
        var other => other!,
    };
}
