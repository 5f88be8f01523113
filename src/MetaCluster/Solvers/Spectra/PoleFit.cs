using MetaCluster.Numerics.Interpolants;

namespace MetaCluster.Solvers.Spectra;

/// <summary>What the solves so far say of the poles in one piece of a band. Places are the piece's angles.</summary>
internal sealed class PoleFit
{
    public const int MostPoles = 60;

    /// <summary>A pole whose peak stands fewer times above the noise may be made of it.</summary>
    private const double Faintest = 20;

    /// <summary>The largest error of a pole that is listed, in half widths.</summary>
    private const double Vaguest = 0.2;

    /// <summary>A fit may miss a new sample by so many times its noise, since it carries the noise of others.</summary>
    private const double Slack = 5;

    /// <summary>The share of a mode that its picture does not show.</summary>
    private const double Negligible = 1e-3;

    /// <summary>Where a pole is sampled, in half widths from its middle; and how near a sample will do.</summary>
    private static readonly double[] Offsets = [-1.5, -0.7, 0, 0.7, 1.5];
    private const double Near = 0.3;

    private readonly BandPiece _piece;
    private readonly Dictionary<NoisySample, SpectrumPoint> _points;
    private readonly NoisySample[] _samples;
    private readonly RationalFit _fit;
    private readonly Complex[] _candidates;
    private readonly double[] _failed;

    /// <summary>Poles whose full width in frequency is beyond the widest are left out.</summary>
    /// <exception cref="ProblemException">Too few solves are of any use.</exception>
    public PoleFit(BandPiece piece, IReadOnlyList<SpectrumPoint> points, double tolerance, double widest)
    {
        (_piece, Tolerance) = (piece, tolerance);
        _points = points.Where(point => point.IsUsable).ToDictionary(Sample);
        _failed = [.. points.Where(point => !point.IsUsable).Select(point => piece.AngleOf(point.Wavelength))];
        _samples = [.. _points.Keys.DistinctBy(sample => sample.At).OrderBy(sample => sample.At)];
        Validation.Require(
            _samples.Length >= 6, "resonances.band", "Most solves in it do not converge. A run of the case says why.");
        _fit = RationalFit.Of(_samples, MostPoles);
        bool StandsOut(Complex pole) =>
            Strength(pole) / Math.Abs(pole.Imaginary) > Faintest * Nearest(pole.Real).Noise;
        _candidates = [.. _fit.Poles().Where(pole => piece.Holds(pole) && Width(pole) <= widest && StandsOut(pole))];
    }

    /// <summary>The least noise of a solve, relative to its field.</summary>
    public double Tolerance { get; }

    /// <summary>About the largest distance from a solve, on the same scale.</summary>
    public double Residual => _fit.Misfit * Tolerance;

    public bool IsWithinNoise => _fit.Misfit <= 1;

    /// <summary>Where samples are lacking within the linewidths, but for poles too sharp to solve on.</summary>
    public IEnumerable<double> Wanted => _candidates
        .Where(pole => !_failed.Any(at => Math.Abs(at - pole.Real) < Math.Min(100 * Math.Abs(pole.Imaginary), 1e-4)))
        .SelectMany(Lacking);

    public bool Predicts(IEnumerable<SpectrumPoint> fresh) =>
        fresh.Where(point => point.IsUsable).All(point => _fit.Miss(Sample(point)) <= Slack);

    /// <summary>The poles that are confirmed, and the wavelengths of narrow ones that are not.</summary>
    public (List<FoundPole> Poles, List<double> Doubts) Judge()
    {
        // A pole of the field stays where it is with other samples or more poles. One of the fit alone does not.
        List<RationalFit> others = [_fit.Grown(), _fit.Grown().Grown()];
        others.AddRange(Enumerable.Range(0, _candidates.Length > 0 ? 4 : 0)
            .Select(left => RationalFit.Of([.. _samples.Where((_, i) => i % 4 != left)], MostPoles)));
        Complex[][] rivals = [.. others.Select(other => other.Poles())];

        (List<FoundPole> poles, List<double> doubts) = ([], []);
        foreach (var pole in _candidates)
        {
            double moved = rivals.Max(own => own.Select(other => (other - pole).Magnitude).Append(Math.PI).Min());

            // An error that all solves share moves the pole in every fit, but only as far as their noise allows.
            double shared = _samples.Min(own => own.Noise * Math.Pow((own.At - pole).Magnitude, 2)) / Strength(pole);
            var (frequency, error) = (_piece.Frequency(pole), (2 * moved + shared) * _piece.Stretch(pole));
            if (error < Vaguest * -frequency.Imaginary && !Lacking(pole).Any())
            {
                poles.Add(new(frequency, Math.Max(error, 1e-15 * frequency.Real))
                {
                    Shape = _fit.Residues(pole),
                    Recipe = Recipe(pole),
                });
            }
            else if (Width(pole) < (_piece.High - _piece.Low) / 4)
            {
                doubts.Add(1 / frequency.Real);
            }
        }

        return (poles, doubts);
    }

    /// <summary>A sharp mode needs few of the solves, and each one that is left out saves a solve on a grid.</summary>
    private (double, Complex)[] Recipe(Complex pole) =>
    [
        .. from term in _fit.Support.Select(own => _points[own]).Zip(_fit.ResidueFactors(pole))
           where term.Second.Magnitude * term.First.Scale > Negligible * Strength(pole)
           select (term.First.Wavelength, term.Second),
    ];

    private NoisySample Sample(SpectrumPoint point) =>
        new(_piece.AngleOf(point.Wavelength), point.Probes, Math.Max(point.RelativeError, Tolerance) * point.Scale);

    private double Width(Complex pole) => 2 * Math.Abs(_piece.Frequency(pole).Imaginary);

    private double Strength(Complex pole) => _fit.Residues(pole).Max(residue => residue.Magnitude);

    private NoisySample Nearest(double angle) => _samples.MinBy(sample => Math.Abs(sample.At - angle))!;

    private IEnumerable<double> Lacking(Complex pole) =>
        from offset in Offsets
        let angle = pole.Real + offset * Math.Abs(pole.Imaginary)
        where angle > _piece.First && angle < _piece.Last
        where Math.Abs(Nearest(angle).At - angle) > Near * Math.Abs(pole.Imaginary)
        select angle;
}
