namespace MetaCluster.Waves;

/// <summary>A uniform medium as one polarization sees it, with k = 1 in vacuum and time as exp(−iωt).</summary>
internal readonly record struct Medium(Complex Index, Polarization Polarization)
{
    /// <summary>The impedance of free space in ohms (CODATA 2022).</summary>
    public const double Eta = 376.730313412;

    public static Medium Vacuum => new(1, Polarization.Ez);

    public Complex Permittivity => Index * Index;

    /// <summary>p in ∇·(p∇u) + pεu = 0: 1 for Ez and 1/ε for Hz. The flux is Im(ū·p·∇u).</summary>
    public Complex P => Polarization == Polarization.Ez ? 1 : 1 / Permittivity;

    /// <summary>Whether waves travel in it without loss.</summary>
    public bool IsTransparent => Index.Imaginary == 0;

    /// <summary>s = √(ε − ξ²) with Im s ≥ 0: the wavenumber away from the face of a wave with ξ along it.</summary>
    public Complex Vertical(double xi)
    {
        if (IsTransparent)
        {
            double square = (Index.Real - xi) * (Index.Real + xi);
            return square >= 0 ? Math.Sqrt(square) : new Complex(0, Math.Sqrt(-square));
        }

        var s = Complex.Sqrt((Index - xi) * (Index + xi));
        return s.Imaginary < 0 ? -s : s;
    }

    /// <summary>Whether a wave with ξ along the face travels away from it, rather than decaying at once.</summary>
    public bool Carries(double xi) => IsTransparent ? Math.Abs(xi) < Index.Real : xi * xi < Permittivity.Real;

    /// <summary>The power that a wave of amplitude 1 on the face takes through a unit length of it.</summary>
    public double Flux(double xi) => (P * Vertical(xi)).Real;
}
