namespace MetaCluster.Cluster;

/// <summary>The run failed for a reason that is not the problem's. The message is meant for the user.</summary>
internal sealed class RunException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>A worker ran out of memory, which another run may have taken.</summary>
    public bool IsOfMemory { get; init; }

    /// <summary>A node could not fetch the pages of a table.</summary>
    public bool IsOfPages { get; init; }
}
