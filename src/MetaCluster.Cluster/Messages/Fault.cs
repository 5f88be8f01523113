namespace MetaCluster.Cluster.Messages;

internal enum FaultKind
{
    Problem,
    Memory,

    /// <summary>A message could not be handled, which may be the fault of any job on its link.</summary>
    Link,
    Other,

    /// <summary>Parcels did not reach another worker.</summary>
    Undelivered,

    /// <summary>A page of a table did not come from the run.</summary>
    Unlent,
}

internal sealed class UnlentException(string trouble) : Exception(trouble);

/// <summary>
/// An exception as plain data. Branch is where it arose, and Key is a <see cref="ProblemException"/>'s.
/// </summary>
internal sealed record Fault(FaultKind Kind, int Branch, string Key, string Message)
{
    /// <summary>The exception itself, which never leaves its process.</summary>
    public Exception? Cause { get; init; }

    public static Fault Of(Exception error, int branch = 0) => error switch
    {
        ProblemException problem => new(FaultKind.Problem, branch, problem.Key, error.Message) { Cause = error },
        OutOfMemoryException => new(FaultKind.Memory, branch, "", error.Message),
        UnlentException => new(FaultKind.Unlent, branch, "", error.Message),
        _ => new(FaultKind.Other, branch, "", error.Message) { Cause = error },
    };

    public Exception ToException(string worker) => Cause ?? Kind switch
    {
        FaultKind.Problem => new ProblemException(Key, Message),
        FaultKind.Memory => new RunException(
            $"The solve ran out of memory on {worker}. Add memory or nodes, or loosen the tolerance.")
        {
            IsOfMemory = true,
        },
        _ => new RunException($"The solve failed on {worker}: {Message}") { IsOfPages = Kind == FaultKind.Unlent },
    };
}
