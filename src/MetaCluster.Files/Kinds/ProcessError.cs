using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Kinds;

/// <summary>An error of fabrication that a whole device shares. A sweep steps through it, or draws it.</summary>
/// <param name="Name">Its key among the random errors.</param>
/// <param name="Words">What it is an error in.</param>
/// <param name="Apply">The scatterer with so much of it. Faults are those of the entry that asked for it.</param>
internal sealed record ProcessError(string Name, string Words, Func<IScatterer, double, Entry, IScatterer> Apply)
{
    /// <summary>Whether it is in degrees, and not a length.</summary>
    public bool IsAngle { get; init; }

    /// <summary>Its key in [sweep].</summary>
    public string Key => $"{Name}_error";
}
