using MetaCluster.Layered;
using MetaCluster.Numerics.Special;
using static MetaCluster.Numerics.Special.Modulus;

namespace MetaCluster.Kinds.Walls;

/// <summary>One component at a point, with its slopes along the surface and up.</summary>
internal readonly record struct Axial(Complex Value, Complex X, Complex Up)
{
    public static Axial operator +(Axial a, Axial b) => new(a.Value + b.Value, a.X + b.X, a.Up + b.Up);

    public static Axial operator *(Complex a, Axial b) => new(a * b.Value, a * b.X, a * b.Up);

    /// <summary>That of a plane wave with these wavenumbers.</summary>
    public static Axial Wave(Complex value, double xi, Complex rise) =>
        value * new Axial(1, new(0, xi), Complex.ImaginaryOne * rise);
}

/// <summary>E and ηH along the ridges, from which the rest follows when all goes as exp(i·Beta·y).</summary>
internal readonly record struct AxialField(Axial E, Axial H, Complex Permittivity, double Beta)
{
    /// <summary>|E|².</summary>
    public double Intensity => Square(Of(FieldComponent.Ex)) + Square(E.Value) + Square(Of(FieldComponent.Ez));

    /// <summary>A scalar field is whichever of the two is not 0, and its derivatives are those of its flux.</summary>
    public Complex Of(FieldComponent component, Derivative derivative = Derivative.None)
    {
        var over = Complex.ImaginaryOne / (Permittivity - Beta * Beta);
        return component switch
        {
            FieldComponent.Ex => over * (Beta * E.X - H.Up),
            FieldComponent.Ey => E.Value,
            FieldComponent.Ez => over * (Beta * E.Up + H.X),
            FieldComponent.Hx => over * (Beta * H.X + Permittivity * E.Up),
            FieldComponent.Hy => H.Value,
            FieldComponent.Hz => over * (Beta * H.Up - Permittivity * E.X),
            _ when derivative == Derivative.X => E.X + H.X / Permittivity,
            _ when derivative == Derivative.Y => E.Up + H.Up / Permittivity,
            _ => E.Value + H.Value,
        };
    }
}
