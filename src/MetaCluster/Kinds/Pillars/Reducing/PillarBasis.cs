using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Ridges;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Interpolants;

namespace MetaCluster.Kinds.Pillars.Reducing;

/// <summary>
/// The currents that all pillars share, strongest first. A pillar that is driven by a carries the currents y = S·a,
/// where S is its response.
/// </summary>
internal sealed class PillarBasis : IMultipoles
{
    /// <summary>A mode that decays faster than this along the surface puts no sharp peak in a spectrum.</summary>
    private const double Narrow = 0.1;

    private readonly FinBasis[] _fins;

    public PillarBasis(ReductionLevel level, HarmonicBasis[] harmonics, FinBasis[] fins)
    {
        _fins = fins;
        (Level, Harmonics, HighestHarmonic) = (level, harmonics, harmonics.Max(own => own.Harmonic));
        Radial = [.. harmonics.SelectMany(own => Enumerable.Range(0, own.Rank).Select(row => (own, row)))
            .OrderByDescending(function => function.own.Strengths[function.row])];
        Components = [.. Radial.SelectMany((function, number) =>
            function.Basis.Parities.Select(odd => new Multipole(function.Basis.Harmonic, number, odd)))];
        Form = new(Components, Array.ConvertAll(Radial, function => function.Basis), harmonics, fins);
    }

    public ReductionLevel Level { get; }

    public HarmonicBasis[] Harmonics { get; }

    /// <summary>For each function: its harmonic, and its row there.</summary>
    public (HarmonicBasis Basis, int Row)[] Radial { get; }

    public Multipole[] Components { get; }

    /// <summary>R.</summary>
    public int Count => Components.Length;

    public int Functions => Radial.Length;

    public int HighestHarmonic { get; }

    public ResponseForm Form { get; }

    /// <summary>The sizes of fins that were solved for it.</summary>
    public int SolvedFins => _fins.Sum(own => own.Responses.Count);

    public LayerStack Stack => Level.Kinds.Geometry.Stack;

    public CrossSection Background => Level.Kinds.Geometry.Sections[0];

    public double Radius => Level.Kinds.Radii.Max();

    /// <summary>
    /// The strength of the last harmonic over the first, if there are more than the limit; or 0. To that is added what
    /// the interpolation of fins misses.
    /// </summary>
    public double Truncation => Harmonics.Where(own => own.Harmonic == HarmonicSeries.MostHarmonics)
        .Select(own => own.Strengths[0] / Strength(0)).Append(0).Max() + _fins.Sum(own => own.Missed);

    public (Complex Beta, bool IsTE, bool IsGuided, Complex[] Overlaps)[] Poles => field ??=
    [
        .. from m in Enumerable.Range(0, Level.Retained)
           let beta = Level.Bare.Beta[m]
           let guided = GuidedModes.IsGuided(Stack, beta, Background)
           where guided || beta.Imaginary < Narrow
           select (beta, Level.Bare.Signs[m] < 0, guided, Array.ConvertAll(Radial, own =>
               Level.Bare.Signs[m] * own.Basis.Moments[own.Row, m] * Complex.Exp(-own.Basis.Circle.Log(m))
               * Complex.FromPolarCoordinates(
                   own.Basis.Harmonic == 0 ? 1 : Math.Sqrt(2), own.Basis.Harmonic * Math.PI / 2))),
    ];

    /// <summary>Its singular value.</summary>
    public double Strength(int function) => Radial[function].Basis.Strengths[Radial[function].Row];

    /// <summary>The components that are stronger than a share of the first.</summary>
    public int Leading(double share) =>
        Components.Count(component => Strength(component.Function) >= share * Strength(0));

    /// <summary>S of a body, or its slope by the size.</summary>
    public Complex[] Response(int family, double size, bool slope = false)
    {
        var (response, start) = (new Complex[Form.Size], 0);
        foreach (var own in Harmonics)
        {
            own.AddResponse(family, size, slope, response.AsSpan(start, own.Rank * own.Rank));
            start += own.Rank * own.Rank;
        }

        return response;
    }

    /// <summary>S of a fin at the angle 0, or a slope of it.</summary>
    public Complex[] Response(int family, FinSize size, FinSlope slope = FinSlope.None)
    {
        var (response, start) = (new Complex[Form.Size], 0);
        foreach (var own in _fins)
        {
            own.AddResponse(family, size, slope, response.AsSpan(start, own.ResponseSize));
            start += own.ResponseSize;
        }

        return response;
    }

    /// <summary>Row i holds the currents that the neighbours feel as they do component i of another level.</summary>
    public ComplexMatrix From(PillarBasis other)
    {
        var overlaps = new Dictionary<(HarmonicBasis, HarmonicBasis), ComplexMatrix>();
        return ComplexMatrix.Of(other.Count, Count, (i, j) =>
        {
            var ((a, row), (b, column)) = (other.Radial[other.Components[i].Function], Radial[Components[j].Function]);
            return (a.Class, a.Harmonic, other.Components[i].IsOdd) != (b.Class, b.Harmonic, Components[j].IsOdd) ? 0
                : (overlaps.TryGetValue((a, b), out var known)
                    ? known
                    : overlaps[(a, b)] = MatrixProduct.Of(a.Felt, b.Felt.Adjoint()))[row, column];
        });
    }

    public (ComplexMatrix TE, ComplexMatrix TM) Drive(Side lit, double[] kappas)
    {
        const int AtOnce = 128;
        ComplexMatrix te = new(kappas.Length, Functions), tm = new(kappas.Length, Functions);
        double[] weights = new double[Level.Kappas.Length];
        for (int first = 0; first < kappas.Length; first += AtOnce)
        {
            double[] some = kappas[first..Math.Min(kappas.Length, first + AtOnce)];
            var (electric, magnetic) = Level.Profiles(lit, some);
            var overlaps = Harmonics.ToDictionary(own => own, own =>
                (MatrixProduct.Of(electric, own.Currents.Electric), MatrixProduct.Of(magnetic, own.Currents.Magnetic)));
            for (int k = 0; k < some.Length; k++)
            {
                ChebyshevPanel.Weigh(Level.Kappas, some[k], weights);
                for (int function = 0; function < Functions; function++)
                {
                    var (own, row) = Radial[function];
                    var ((s, p), across, along) = (overlaps[own], Complex.Zero, Complex.Zero);
                    for (int node = 0, column = row; node < weights.Length; node++, column += own.Rank)
                    {
                        (across, along) = (across + weights[node] * s[k, column], along + weights[node] * p[k, column]);
                    }

                    (te[first + k, function], tm[first + k, function]) = (across, along);
                }
            }
        }

        return (te, tm);
    }
}
