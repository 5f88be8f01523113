using MetaCluster.Runs;

namespace MetaCluster.Api;

/// <summary>Hears what a session or a node says while it works, from any thread. Each member is optional.</summary>
public interface ISessionListener
{
    /// <summary>Something that was assumed.</summary>
    void Note(string message)
    {
    }

    /// <summary>A warning that is known before the work ends.</summary>
    void Warn(string message)
    {
    }

    /// <summary>An event, such as a resumption or a node that was lost.</summary>
    void Say(string message)
    {
    }

    /// <summary>What is being done, and how much of the whole is done, from 0 to 1.</summary>
    void Report(string stage, double fraction)
    {
    }
}

/// <summary>Passes on what a run says, if anyone listens.</summary>
internal sealed class Relay(ISessionListener? listener) : IListener
{
    public void Note(string message) => listener?.Note(message);

    public void Warn(string message) => listener?.Warn(message);

    public void Say(string message) => listener?.Say(message);

    public void Report(string stage, double fraction) => listener?.Report(stage, fraction);
}
