namespace MetaCluster;

/// <summary>A wave that the layers guide towards a finite device, with a power of 1 where k = 1.</summary>
internal sealed class GuidedSource(int mode, int direction) : Source
{
    /// <summary>From 0, which has the highest wavenumber.</summary>
    public int Mode { get; } = mode;

    /// <summary>1 if it comes from the left and runs towards +x, or −1.</summary>
    public int Direction { get; } = direction;

    /// <summary>It lights no face. What it radiates upwards counts as reflected.</summary>
    public override Side From => Side.Above;

    public string Origin => Direction > 0 ? "the left" : "the right";
}
