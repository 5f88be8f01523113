using MetaCluster.Layered;
using MetaCluster.Numerics.Special;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Ridges;

/// <summary>
/// A <see cref="GuidedSource"/> in the modes of a level. Its power is 1 at the device's first edge, and its topmost
/// lobe is real and positive at x = 0, whatever sign the mesh gave the mode.
/// </summary>
internal sealed class SentMode
{
    /// <summary>A lobe is looked for at so many heights in each layer, and has this share of the peak.</summary>
    private const int Heights = 32;
    private const double Lobe = 0.1;

    private readonly Discretisation _level;
    private readonly int _direction;
    private readonly double _edge;
    private readonly Complex _beta, _atEdge;

    /// <exception cref="ProblemException">The layers guide no such wave.</exception>
    public SentMode(Discretisation level, GuidedSource source)
    {
        var (basis, stack) = (level.Basis, level.Stack);
        (_level, _direction, Number) = (level, source.Direction, GuidedModes.Numbered(basis, source.Mode, "source"));
        (_beta, _edge) = (basis.Modes(0).Wavenumbers[Number], _direction > 0 ? level.Span.Start : level.Span.End);
        Complex[] downwards =
        [
            basis.OnFace(0, Side.Above)[0, Number],
            .. from layer in Enumerable.Range(0, stack.Thicknesses.Length).Reverse()
               from step in Enumerable.Range(0, Heights)
               let y = stack.Faces[layer + 1] - (step + 0.5) / Heights * stack.Thicknesses[layer]
               select basis.Modes(0).Read(new(FieldComponent.U, null, y))[0, Number],
        ];
        double least = Lobe * downwards.Max(Complex.Abs);
        double phase = downwards.First(u => u.Magnitude >= least).Phase;
        _atEdge = Complex.FromPolarCoordinates(1, _direction * _beta.Real * _edge - phase);
    }

    /// <summary>Among all the background's modes.</summary>
    public int Number { get; }

    /// <summary>Its amplitude without the device.</summary>
    public Complex At(double x) => _atEdge * Complex.Exp(new Complex(0, _direction * (x - _edge)) * _beta);

    /// <summary>Writes its tail in a half space. The derivative in y is that away from the face.</summary>
    public void Tail(Row row, Side side, double distance, Derivative derivative, Span<Complex> field)
    {
        var s = _level.Spaces[side]!.Value.Vertical(_beta.Real);
        var tail = _level.Basis.OnFace(0, side)[0, Number] * Complex.Exp(Complex.ImaginaryOne * s * distance)
            * PlaneWaves.Slope(derivative, _direction * _beta.Real, s);
        for (int i = 0; i < field.Length; i++)
        {
            field[i] = tail * At(row[i]);
        }
    }
}
