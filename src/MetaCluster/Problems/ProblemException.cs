namespace MetaCluster;

/// <summary>A problem that cannot be solved as it is stated.</summary>
public sealed class ProblemException : Exception
{
    internal ProblemException(string key, string message)
        : base(message) => Key = key;

    /// <summary>The part at fault, named as in a case file: "wavelength", "surface.period", "observe.points".</summary>
    public string Key { get; }
}
