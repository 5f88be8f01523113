using MetaCluster.Numerics.Quadrature;

namespace MetaCluster.Designs;

/// <summary>The part of the surface that a device in three dimensions takes up: a disc or a rectangle.</summary>
/// <param name="Width">Along x.</param>
/// <param name="Length">Along y.</param>
/// <param name="IsRound">Whether it is the disc within the square.</param>
internal sealed record Pupil(double Width, double Length, bool IsRound)
{
    private const int Nodes = 96;

    public Vertex Centre { get; init; }

    /// <summary>Whether a stop keeps light from passing beside it.</summary>
    public bool IsStopped { get; init; }

    public double Area => Width * Length * (IsRound ? Math.PI / 4 : 1);

    /// <summary>From the centre to the farthest point.</summary>
    public double Reach => IsRound ? Width / 2 : double.Hypot(Width, Length) / 2;

    public static Pupil Disc(double diameter) => new(diameter, diameter, true);

    public bool Contains(double x, double y) => IsRound
        ? double.Hypot(x - Centre.X, y - Centre.Y) <= Width / 2
        : Math.Abs(x - Centre.X) <= Width / 2 && Math.Abs(y - Centre.Y) <= Length / 2;

    /// <summary>The midpoint rule: points, and the area that each stands for.</summary>
    public IEnumerable<(double X, double Y, double Area)> Quadrature() =>
        from i in Enumerable.Range(0, Nodes)
        from j in Enumerable.Range(0, Nodes)
        let u = (i + 0.5) / Nodes
        let v = (j + 0.5) / Nodes
        let share = Area / (Nodes * Nodes)
        select IsRound
            ? (Centre.X + u * Reach * double.CosPi(2 * v), Centre.Y + u * Reach * double.SinPi(2 * v), 2 * u * share)
            : (Centre.X + (u - 0.5) * Width, Centre.Y + (v - 0.5) * Length, share);

    /// <summary>The same by Gauss's rule, for waves that turn by up to so many radians from the centre.</summary>
    public IEnumerable<(double X, double Y, double Area)> Gauss(double phase)
    {
        int panels = 1 + (int)(phase / (IsRound ? 24 : 16)), angles = 16 + (int)(1.1 * phase);
        var (nodes, weights) = GaussPanels.On([.. Enumerable.Range(0, panels + 1).Select(i => (double)i / panels)]);
        return IsRound
            ? from own in nodes.Zip(weights)
              from j in Enumerable.Range(0, angles)
              let at = Complex.FromPolarCoordinates(own.First * Reach, Math.Tau * (j + 0.5) / angles)
              select (Centre.X + at.Real, Centre.Y + at.Imaginary, 2 * own.First * own.Second * Area / angles)
            : from u in nodes.Zip(weights)
              from v in nodes.Zip(weights)
              let area = u.Second * v.Second * Area
              select (Centre.X + (u.First - 0.5) * Width, Centre.Y + (v.First - 0.5) * Length, area);
    }
}
