namespace MetaCluster.Cluster;

/// <summary>The memory of this process.</summary>
internal static class Memory
{
    /// <summary>What blocks may fill: the heap's limit, which follows the cgroup and DOTNET_GCHeapHardLimit, less room for garbage.</summary>
    public static long Usable => (long)(0.85 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>False if the limit is the whole host's, which other nodes on that host count too.</summary>
    public static bool IsCapped => GC.GetConfigurationVariables().TryGetValue("GCHeapHardLimit", out object? limit) && limit is > 0L;

    /// <summary>Lowers the heap's limit, and never raises it.</summary>
    public static void Cap(long bytes)
    {
        if (bytes < GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)bytes);
            GC.RefreshMemoryLimit();
        }
    }
}
