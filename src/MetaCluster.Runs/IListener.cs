namespace MetaCluster.Runs;

/// <summary>Hears what a run or a sweep has to say while it works, from any thread.</summary>
internal interface IListener
{
    /// <summary>Something that was assumed.</summary>
    void Note(string message);

    void Warn(string message);

    /// <summary>An event, such as a resumption or a node that was lost.</summary>
    void Say(string message);

    /// <summary>What is being done, and how much of the whole is done, from 0 to 1.</summary>
    void Report(string stage, double fraction);
}
