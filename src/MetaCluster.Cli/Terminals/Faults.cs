using System.Net.Sockets;
using System.Reflection;
using MetaCluster.Files.Input;

namespace MetaCluster.Cli;

/// <summary>Turns whatever went wrong into one line and an exit status.</summary>
internal static class Faults
{
    public static string Explain(Exception fault) => Cause(fault) switch
    {
        OperationCanceledException => "Interrupted.",
        OutOfMemoryException => "Out of memory. Loosen the tolerance, observe fewer points, or use more nodes.",
        SystemException e and not (IOException or UnauthorizedAccessException or SocketException) =>
            $"A fault in the program: {e.GetType().Name} in {e.TargetSite?.DeclaringType?.Name}.{e.TargetSite?.Name}. "
            + e.Message,
        var e => e.Message,
    };

    public static int Status(Exception fault) => Cause(fault) is InputException ? ExitCode.BadInput : ExitCode.Failed;

    /// <summary>These wrappers say nothing of their own.</summary>
    private static Exception Cause(Exception fault) =>
        fault is TargetInvocationException or AggregateException or TypeInitializationException
        && fault.InnerException is { } inner
            ? Cause(inner)
            : fault;
}
