using MetaCluster.Layered;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Observing;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>Where the power of the exact field goes. The unit of flux is Im(ū·p·∇u).</summary>
internal sealed class PowerFlow(SolvedField solved)
{
    private readonly LayerStack _stack = solved.Stack;
    private readonly Geometry _geometry = solved.Level.Geometry;

    private bool HasClearSides => _stack.OpenSides.All(_stack.IsTransparent);

    /// <summary>Adds the balance of one period to its diffraction orders.</summary>
    public void OfPeriod(Observation observation) =>
        OfPeriod(observation, _stack, _geometry.Sections, Heat(PlaneWaveOn(_geometry.Period!.Value), known: true));

    /// <summary>
    /// The same, given the share of the power that is heat: in all, or in each layer and then on each face.
    /// </summary>
    public static void OfPeriod(Observation observation, LayerStack stack, CrossSection[] sections, double[]? heat)
    {
        double Share(bool reflected) =>
            observation.Diffraction.Where(order => order.Reflected == reflected).Sum(order => order.Efficiency)
            + observation.VectorOrders.Where(order => order.Reflected == reflected).Sum(order => order.Efficiency);
        Balance(observation, stack, sections, (Share(true), Share(false), 0), 1, heat);
    }

    /// <summary>Adds the balance and the guided waves of a finite device.</summary>
    public void OfDevice(Observation observation)
    {
        var (above, below, peaks) = (0.0, 0.0, GuidedModes.Leaky(solved.Level.Basis).Select(b => b.Real).ToArray());
        foreach (var component in solved.Level.Projection.Radiating)
        {
            var far = new Radiation(solved, Part.Device, component).FarField;
            var (up, down) = far.Radiated((_geometry.Start, _geometry.End), peaks);
            var beat = solved.Incident is IncidentPlaneWave wave
                ? far.Interference(
                    wave.Kx, solved.Bare.Leaving(Side.Above, component), solved.Bare.Leaving(Side.Below, component))
                : default;
            (above, below) = (above + (up + beat.Above), below + (down + beat.Below));
        }

        double supplied = solved.Incident switch
        {
            IncidentBeam beam => beam.Power,
            IncidentLine { Position: var at } line => line.Emitted(
                new RowObserver(solved, Part.Device).Total([Row.At(at.X, at.Y)], Derivative.None, false)[0][0]),
            IncidentGuided => 1,
            _ => PlaneWaveOn(_geometry.End - _geometry.Start),
        };
        observation.GuidedWaves = [.. new GuidedModes(solved).Waves(supplied)];
        bool lossless = _geometry.Sections[0].IsLossless;
        double guided = lossless && HasClearSides ? observation.GuidedWaves.Sum(wave => wave.Power) : 0;
        var (reflected, transmitted) = solved.Incident.From == Side.Above ? (above, below) : (below, above);
        Balance(
            observation,
            _stack,
            _geometry.Sections,
            (reflected / supplied, transmitted / supplied, guided),
            solved.Incident is IncidentPlaneWave ? 0 : 1,
            Heat(supplied, known: lossless));
        if (solved.Source is GuidedSource { Direction: var onward })
        {
            double back = observation.GuidedWaves.Where(wave => wave.Direction != onward).Sum(wave => wave.Power);
            observation.Power = observation.Power! with { Back = back };
        }
    }

    /// <summary>Where not all of the heat is known, it is the remainder, and nothing is left to check.</summary>
    public static void Balance(
        Observation observation,
        LayerStack stack,
        CrossSection[] sections,
        (double Reflected, double Transmitted, double Guided) leaving,
        double total,
        double[]? heat)
    {
        var (reflected, transmitted, guided) = leaving;
        double remainder = total - reflected - transmitted - guided;
        double? all = stack.OpenSides.All(stack.IsTransparent) ? heat?.Sum() : null;
        observation.Power = new(reflected, transmitted, guided, all ?? remainder, remainder - all);
        if (stack.IsVector && heat is not null)
        {
            Itemise(observation, stack, sections, heat);
        }
    }

    /// <summary>Adds to a balance the heat of each layer and film. A half space that absorbs has the rest.</summary>
    public static void Itemise(Observation observation, LayerStack stack, CrossSection[] sections, double[] heat)
    {
        var (layers, rest) = (stack.Thicknesses.Length, observation.Power!.Absorbed - heat.Sum());
        observation.Absorption =
        [
            .. heat[..layers].Select((share, i) => new Absorbed("layer", i + 1, share)),
            .. heat[layers..].Select((share, face) => new Absorbed("face", face, share))
                .Where(film => sections.Any(section => section.Interfaces[film.Number] != Interface.Bare)),
            .. stack.OpenSides.Where(side => !stack.IsTransparent(side))
                .Select(side => new Absorbed(side == Side.Above ? "above" : "below", 0, rest)),
        ];
    }

    private double PlaneWaveOn(double width) =>
        width * ((IncidentPlaneWave)solved.Incident).Flux * solved.Level.Projection.Intensity(solved.Source);

    /// <summary>Null where it has no end, or would serve nothing.</summary>
    private double[]? Heat(double supplied, bool known) => known && (HasClearSides || _stack.IsVector)
        ? [.. solved.Reduce(Part.Device, new Heat()).Select(part => part.Real / supplied)]
        : null;
}
