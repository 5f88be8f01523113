namespace MetaCluster.Cluster;

/// <summary>How one point of a sweep ended: with a solution or with an error.</summary>
internal sealed record PointOutcome(int Point, Solution? Solution, Exception? Error);
