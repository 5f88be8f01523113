// Rewrites src/MetaCluster.Cli/generics.mibc. From the repository's root:
//
//     dotnet run -c Release tools/list-generics.cs
//
// Publishing compiles ahead of time only what the compiler sees being called. It cannot see the virtual methods of the
// framework's generic types, such as LINQ's iterators over numbers, so each run would compile about 2,000 of them.
// This runs a case of each kind, and lists the generic methods that were compiled, as a profile for that compiler.
// An entry that no longer fits the sources is passed over, so an old list only costs time.

#:project ../src/MetaCluster.Cli
#:property PublishAot=false

using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.IO.Compression;
using System.Reflection;
using System.Reflection.Emit;

const string List = "src/MetaCluster.Cli/generics.mibc";
const string Commands = """
    run tests/reference/lens-3000.toml
    run tests/reference/deflector-22.toml
    run tests/reference/beam-coupler.toml
    run tests/reference/steps/binary-grating.toml
    run tests/reference/structures/dielectric-grating-hz.toml
    run tests/reference/structures/lens-1mm.toml
    run tests/reference/structures/slanted-hz.toml
    run tests/reference/structures/two-layers.toml
    run tests/reference/vector/conical-dielectric.toml
    run tests/reference/vector/ellipse-cell.toml
    run tests/reference/vector/lens-357.toml
    run tests/reference/vector/pillar-cell.toml
    run tests/reference/vector/rings-100um.toml
    run benchmarks/cases/fin-lens.toml
    run examples/deflector.toml
    run examples/metalens.toml
    run examples/round-lens.toml
    check examples/lens.toml
    check examples/ring-lens.toml
    sweep examples/pillar-cell.toml
    """;

// With no cache the tool keeps no list of its own.
Environment.SetEnvironmentVariable("XDG_CACHE_HOME", "none");
using var compiled = new CompiledMethods();
var folder = Directory.CreateTempSubdirectory();
foreach (var (number, line) in Commands.Split('\n').Index())
{
    string[] output = line.StartsWith("check", StringComparison.Ordinal) ? [] : ["--out", $"{folder}/{number}"];
    string[] arguments = [.. line.Split(' '), .. output];
    if (Assembly.Load("metacluster").EntryPoint!.Invoke(null, [arguments]) is not 0)
    {
        throw new InvalidOperationException($"'{line}' failed.");
    }
}

folder.Delete(recursive: true);

// The runtime's events arrive a little late.
Thread.Sleep(2000);
MethodBase[] methods =
[
    .. compiled.All().Where(method => method.IsGenericMethod || method.DeclaringType!.IsGenericType)
        .DistinctBy(Name).OrderBy(Name, StringComparer.Ordinal),
];
File.Delete(List);
using (var archive = ZipFile.Open(List, ZipArchiveMode.Create))
using (var entry = archive.CreateEntry($"{Path.GetFileName(List)}.dll", CompressionLevel.SmallestSize).Open())
{
    entry.Write(Profile(methods));
}

Console.WriteLine($"Listed {methods.Length} methods in {List}.");

static string Name(MethodBase method) => $"{method.DeclaringType} {method}";

// A profile is an assembly that is never run. AssemblyDictionary names each group and the assemblies that it needs,
// and a group loads the token of each of its methods.
static byte[] Profile(MethodBase[] methods)
{
    const MethodAttributes Global = MethodAttributes.Public | MethodAttributes.Static;
    var assembly = new PersistedAssemblyBuilder(new("generics"), typeof(object).Assembly);
    var module = assembly.DefineDynamicModule("generics");
    var group = module.DefineGlobalMethod("Generics", Global, null, null);
    var code = group.GetILGenerator();
    foreach (var method in methods)
    {
        code.Emit(OpCodes.Ldtoken, method is ConstructorInfo constructor
            ? module.GetMethodMetadataToken(constructor)
            : module.GetMethodMetadataToken((MethodInfo)method));
        code.Emit(OpCodes.Pop);
    }

    code.Emit(OpCodes.Ret);
    code = module.DefineGlobalMethod("AssemblyDictionary", Global, null, null).GetILGenerator();
    code.Emit(OpCodes.Ldstr, "System.Private.CoreLib;metacluster;");
    code.Emit(OpCodes.Ldtoken, group);
    code.Emit(OpCodes.Pop);
    code.Emit(OpCodes.Ret);
    module.CreateGlobalFunctions();
    using var bytes = new MemoryStream();
    assembly.Save(bytes);
    return bytes.ToArray();
}

/// <summary>Hears of each method that the JIT compiles in this process.</summary>
internal sealed class CompiledMethods : EventListener
{
    private const EventKeywords Jit = (EventKeywords)0x10, MethodDetails = (EventKeywords)0x40_0000_0000;

    private readonly ConcurrentDictionary<ulong, ulong> _types = [];
    private readonly ConcurrentQueue<ulong> _methods = [];

    public IEnumerable<MethodBase> All() => _methods.ToArray().Where(_types.ContainsKey).Select(id =>
        MethodBase.GetMethodFromHandle(
            RuntimeMethodHandle.FromIntPtr((nint)id), RuntimeTypeHandle.FromIntPtr((nint)_types[id]))!);

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
        {
            EnableEvents(eventSource, EventLevel.Verbose, Jit | MethodDetails);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        // Generated code has no token, and may be gone by the end.
        if (eventData is { EventName: "MethodDetails", Payload: [ulong id, ulong type, uint token, ..] }
            && (token & 0xFFFFFF) != 0)
        {
            _types[id] = type;
        }
        else if (eventData is { EventName: "MethodJittingStarted_V1", Payload: [ulong started, ..] })
        {
            _methods.Enqueue(started);
        }
    }
}
