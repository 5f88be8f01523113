using MetaCluster.Distributed.Wire;

namespace MetaCluster.Layered;

/// <summary>
/// What lies on a face: it adds i·(Mean·ū² + Jump·[u]²) to the weak form, with ū the mean of u on its two sides and
/// [u] their difference. An infinite coefficient forces its quantity to 0.
/// </summary>
internal readonly record struct Interface(Complex Mean, Complex Jump)
{
    /// <summary>A coefficient beyond this is taken as infinite, which changes the field by about its inverse.</summary>
    private const double Huge = 1e11;

    /// <summary>Nothing: u is continuous, and so is its flux.</summary>
    public static Interface Bare => new(0, double.PositiveInfinity);

    public bool HasMean => Mean.Magnitude < Huge;

    public bool HasJump => Jump.Magnitude < Huge;

    public bool IsLossless => (!HasMean || Mean.Real == 0) && (!HasJump || Jump.Real == 0);

    /// <summary>The same, with one value for every infinity, so that equal interfaces compare equal.</summary>
    public Interface Canonical =>
        new(HasMean ? Mean : double.PositiveInfinity, HasJump ? Jump : double.PositiveInfinity);
}

/// <summary>
/// What a vertical line meets: the permittivity of each layer and each face's interface, from the bottom up.
/// </summary>
internal sealed record CrossSection(Complex[] Permittivities, Interface[] Interfaces)
{
    /// <summary>A slight absorption of u and of ∂u/∂y everywhere, half spaces included, on the scale of β².</summary>
    public double Loss { get; init; }

    public bool IsLossless =>
        Permittivities.All(epsilon => epsilon.Imaginary == 0) && Interfaces.All(face => face.IsLossless);

    /// <summary>The same conducting films as H sees them, given how E does: they make it jump.</summary>
    public CrossSection Magnetic => this with
    {
        Interfaces = Array.ConvertAll(Interfaces, film =>
            film.Mean == 0 ? Interface.Bare : new Interface(0, film.HasMean ? 1 / film.Mean : 0).Canonical),
    };

    public static CrossSection Read(WireReader r) => new(r.Array<Complex>(), r.Array<Interface>());

    public WireWriter Write(WireWriter w) => w.Array<Complex>(Permittivities).Array<Interface>(Interfaces);

    public bool Equals(CrossSection? other) =>
        other is not null && Loss == other.Loss
        && Permittivities.AsSpan().SequenceEqual(other.Permittivities)
        && Interfaces.AsSpan().SequenceEqual(other.Interfaces);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        Array.ForEach(Permittivities, epsilon => hash.Add(epsilon));
        Array.ForEach(Interfaces, face => hash.Add(face));
        return hash.ToHashCode();
    }
}
