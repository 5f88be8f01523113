using MetaCluster.Api;

namespace MetaCluster.Cli;

/// <summary>The exit statuses, which scripts rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0, Failed = 1, BadInput = 2, ToleranceMissed = 3;

    public static int Of(Exception fault) =>
        fault is CaseException or SessionException { InnerException: CaseException } ? BadInput : Failed;
}
