using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using MetaCluster.Cluster.Messages;
using MetaCluster.Cluster.Wire;
using MetaCluster.Distributed.Blocks;
using MetaCluster.Kinds.Structures;
using MetaCluster.Profiles;
using MetaCluster.Profiles.Formulas;

namespace MetaCluster.Cluster.Tests.Wire;

public class WireTests
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly object[] s_messages =
    [
        .. Enumerable.Range(0, 18).Select(n => new Begin(n, Samples.Problem(n))),
        .. Enumerable.Range(1, 2).Select(n => new Begin(n, Samples.Problem(n) with { Scatterer = Samples.Stack(n) })),
        .. Enumerable.Range(0, 6).Select(n => new Harvest(n, [new(n, Samples.Solution(n), null)], n)),
        new Welcome(3, 1L << 40, "host"), new Leaving(), new End(1), new PlaceBranch(2, 3, new(6, 9), true, false),
        new Save(4, 5),
        new NewBranches(3, [0, 5], [new(0, 1), new(7, 9)]),
        new PlaceBranch(3, 0, new(0, 1), false, true), new Drop(6, [7, 8]),
        new Execute(9, [1, 2], [new(3, [45], true), new(-6, [], false)]), new Executed(10, [1, 2], [[35], []]),
        new Done(11, 12),
        new Failed(13, [1], new(FaultKind.Problem, 1, "surface", "not a number")), new Next(14, 15),
        new StateChunk(16, 17, [1, 2, 3]),
        new History(18, 19, [new(1, [2], false)]),
        new Distribute(20, [3, 1], [Samples.Problem(1), Samples.Problem(2)], 2.5, 7, "a run"),
        new Harvest(21, [new(1, null, null), new(2, null, new(FaultKind.Other, 0, "", "failed"))], 0.5),
        new Claim(22, 0.25, 1L << 60, "a run", Stance.Wait), new Ruling(23, true, ["one", "another"]),
        new Execute(24, [1], [new(3, [4], false) { Tie = Tie.SetUp }], 1L << 40), new LoadBranch(25, 26),
        new Route(27, [2, 5], [1, 0], ["one", "another"], 1),
        new Hello(new(28, "a version"), new(System.Net.IPAddress.IPv6Loopback, 29)), new Goodbye("a reason"),
    ];

    [Fact]
    public void EveryMessageArrivesAsItWasSent()
    {
        Assert.All(s_messages, message =>
            Assert.Equal(Describe(message, []), Describe(JobWire.Unpack(JobWire.Pack(message)), [])));
        Assert.Empty(Kinds(typeof(JobMessage)).Except(s_messages.Select(message => message.GetType())));
    }

    /// <summary>
    /// With the test above, this fails when a problem or a solution gains anything that the wire forgets.
    /// </summary>
    [Fact]
    public void TheSamplesVaryEveryProperty()
    {
        var seen = new Dictionary<PropertyInfo, HashSet<string>>();
        Array.ForEach(s_messages, message => Describe(message, seen));
        string[] forgotten =
        [
            .. seen.Where(p => p.Value.Count < 2 && p.Key.Module == typeof(Problem).Module)
                .Select(p => $"{p.Key.ReflectedType!.Name}.{p.Key.Name}"),
            .. Kinds(typeof(Profile)).Concat(Kinds(typeof(Source)))
                .Except(seen.Keys.Select(p => p.ReflectedType!).Append(typeof(DelegateProfile)))
                .Select(type => type.Name),
        ];
        Assert.True(
            forgotten.Length == 0,
            $"Add to ProblemWire or SolutionWire, and to Samples: {string.Join(", ", forgotten)}");
    }

    [Fact]
    public void ABroadcastIsSentOnce()
    {
        byte[] data = new byte[8000];
        var packed = JobWire.Pack(new Execute(
            1, [.. Enumerable.Range(0, 24)], [.. Enumerable.Repeat(new BranchCommand(1, data, false), 24)]));
        Assert.InRange(packed.Length, 8000, 8300);
    }

    [Fact]
    public void DamagedMessagesAreRefusedCleanly()
    {
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] bytes = JobWire.Pack(s_messages[random.Next(s_messages.Length)]).ToArray();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            try
            {
                JobWire.Unpack(bytes.AsMemory(0, trial % 4 == 0 ? random.Next(bytes.Length) : bytes.Length));
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 750, 2999);
    }

    private static IEnumerable<Type> Kinds(Type parent) =>
        parent.Assembly.GetTypes().Where(type => !type.IsAbstract && type.IsSubclassOf(parent));

    /// <summary>Spells out every stored property, and notes the values that each takes.</summary>
    private static string Describe(object? value, Dictionary<PropertyInfo, HashSet<string>> seen) => value switch
    {
        null => "null",
        string or Enum or bool or IFormattable or System.Net.IPEndPoint =>
            Convert.ToString(value, CultureInfo.InvariantCulture)!,
        Formula formula => Describe(formula.Program.ToArray().Select(i => (i.Operation, i.Value)), seen),
        ReadOnlyMemory<byte> bytes => Convert.ToHexString(bytes.Span),
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(item => Describe(item, seen)))}]",
        ITuple tuple => Describe(Enumerable.Range(0, tuple.Length).Select(i => tuple[i]), seen),
        _ => value.GetType().Name + Describe(value.GetType().GetProperties(Members).Where(IsStored).Select(property =>
        {
            string text = Describe(property.GetValue(value), seen);
            seen.TryAdd(property, []);
            seen[property].Add(text);
            return $"{property.Name} = {text}";
        }), seen),
    };

    /// <summary>Functions are not data, and never travel. A table goes as its shapes.</summary>
    private static bool IsStored(PropertyInfo property) =>
        !property.PropertyType.IsSubclassOf(typeof(Delegate)) && property.PropertyType != typeof(ShapeTable)
        && property.DeclaringType!.GetField($"<{property.Name}>k__BackingField", Members) is not null;
}
