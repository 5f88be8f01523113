namespace MetaCluster.Api;

/// <summary>A case, a folder or an option cannot be used. The message names the place and the cause.</summary>
public sealed class CaseException : Exception
{
    internal CaseException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}

/// <summary>The work failed, as when the workers are lost or the disk is full. The message is for the user.</summary>
public sealed class SessionException : Exception
{
    internal SessionException(string message, Exception? cause, RunResult? result = null)
        : base(message, cause) => Result = result;

    /// <summary>A run that was solved, but could not be written where it was asked for; otherwise null.</summary>
    public RunResult? Result { get; }
}
