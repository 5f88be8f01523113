namespace MetaCluster.Numerics.Special;

/// <summary>The size of a complex number, without the guard against overflow that makes Complex.Abs slow.</summary>
internal static class Modulus
{
    public static double Square(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    public static double Length(Complex z) => Math.Sqrt(Square(z));
}
