using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Leaning;
using MetaCluster.Numerics.Dense;

namespace MetaCluster.Kinds.Ridges.Runs;

/// <summary>The forced waves of a load in each cross-section, kept for as long as the segment stays the same.</summary>
internal sealed class Forcing(Basis basis, Load load)
{
    private readonly Dictionary<int, ForcedWaves> _last = [];
    private readonly Dictionary<LeaningWall, ComplexMatrix> _atOrigin = [];
    private readonly double _shear = basis.Stack.ShearAt(basis.Stack.Face(load.Side));

    public Load Load => load;

    /// <summary>
    /// A mode of the background that is sent in from the end of the line towards ±x, with its amplitude there.
    /// </summary>
    public (int Mode, int End, Complex Amplitude)? Incoming { get; init; }

    /// <summary>In a cross-section, on the segment that holds the cut at x.</summary>
    public ForcedWaves In(int section, double x)
    {
        double shift = section == 0 ? 0 : _shear;
        var waves = load.At(x + shift);
        return _last.TryGetValue(section, out var forced) && ReferenceEquals(forced.Load, waves)
            ? forced
            : _last[section] = new(basis, section, load, waves) { Shift = shift };
    }

    /// <summary>The loads of a zone whose right cut is at x, as a row.</summary>
    public ComplexMatrix On(LeaningWall wall, double x)
    {
        if (load.Plane is not { } plane)
        {
            return Loads(wall, x);
        }

        var (unit, loads) = (_atOrigin.GetValueOrDefault(wall), new ComplexMatrix(1, wall.Zone.Loads));
        unit = unit.Data is null ? _atOrigin[wall] = Loads(wall, plane.Origin) : unit;
        RowProduct.Scale(unit, plane.Count == 0 ? 0 : plane.Phase(0, x), loads);
        return loads;
    }

    private ComplexMatrix Loads(LeaningWall wall, double x)
    {
        double[] nodes = wall.Read(load.Side, load.Vector is null ? FieldComponent.U : FieldComponent.Ey).X;
        ComplexMatrix Of(FieldComponent component, Func<double, Complex> density) => MatrixProduct.Of(
            ComplexMatrix.Of(1, nodes.Length, (_, i) => density(x + nodes[i])), wall.Loading(load.Side, component));
        if (load.Vector is not { } vector)
        {
            return Of(FieldComponent.U, load.Value);
        }

        var (jx, jy) = new CurrentSheet(vector, basis.Stack.Face(load.Side)).Cartesian;
        var loads = Of(FieldComponent.Ey, at => Complex.ImaginaryOne * jy * load.Plane!.Phase(0, at));
        Entrywise.Add(-1, Of(FieldComponent.Ex, at => Complex.ImaginaryOne * jx * load.Plane!.Phase(0, at)), loads);
        return loads;
    }
}
