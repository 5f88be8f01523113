using System.Net.Sockets;
using System.Reflection;

namespace MetaCluster.Runs.Text;

/// <summary>Turns whatever went wrong into one line.</summary>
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

    /// <summary>These wrappers say nothing of their own.</summary>
    public static Exception Cause(Exception fault) =>
        fault is TargetInvocationException or AggregateException or TypeInitializationException
        && fault.InnerException is { } inner
            ? Cause(inner)
            : fault;
}
