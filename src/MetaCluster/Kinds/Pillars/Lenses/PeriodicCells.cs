using MetaCluster.Kinds.Pillars.Radiating;
using MetaCluster.Kinds.Pillars.Reducing;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Simd;
using MetaCluster.Physics.Waves;

namespace MetaCluster.Kinds.Pillars.Lenses;

/// <summary>
/// The <see cref="FaceCells"/> of order 0 on one side, one at a time: the cell at the origin, under the plane wave
/// along the source's axis. Its amplitudes are Ex and Ey on the face, times its area. Here k = 1.
/// </summary>
internal sealed class PeriodicCells
{
    private readonly PillarBasis _basis;
    private readonly FaceCells _faces;
    private readonly ComplexMatrix _coupling, _drive;
    private readonly Complex[][] _shares;
    private readonly double _index, _up;

    public PeriodicCells(Problem problem, PillarKinds kinds, MeshLevel level, BravaisLattice cell, Side side)
    {
        var wave = new IncidentVectorWave(problem, problem.Source.Central!);
        _basis = HarmonicSeries.Of(kinds, level).Basis;
        _faces = new(_basis, cell, new(wave.Kx, wave.Ky));
        _shares = _faces.FromCurrents(0)[side == Side.Above ? ..2 : 2..];
        _coupling = CouplingTable.Periodic(_basis, cell, new(wave.Kx, wave.Ky));
        Complex[] drive = Radiator.DriveBy(wave, _basis, 0);
        _drive = ComplexMatrix.Of(drive.Length, 1, (i, _) => drive[i]);
        (_index, _up) = (Medium.Root(_basis.Stack.Permittivity(side)).Real, side == Side.Above ? 1 : -1);
        Bare = new(_basis.Stack with { Transverse = 0 }, _basis.Background, wave.Meridional, wave);
        Empty = [cell.Area * Bare.Leaving(side, FieldComponent.Ex), cell.Area * Bare.Leaving(side, FieldComponent.Ey)];
    }

    /// <summary>That of the plane wave.</summary>
    public BareField Bare { get; }

    /// <summary>The amplitudes of the wave that leaves a cell without a pillar.</summary>
    public Complex[] Empty { get; }

    /// <summary>What a body adds to those, by its currents y = (1 − S·C_∞)⁻¹·S·a₀.</summary>
    public Complex[] Added(PillarLayout layout, int body)
    {
        var (family, radius) = (layout.Families[body], layout.Sizes[body]);
        var response = layout.Poses is []
            ? _basis.Form.Turned(_basis.Response(family, radius), null)
            : _basis.Form.Turned(
                _basis.Response(family, new FinSize(radius, layout.Poses[body].Aspect)), layout.Poses[body].Angle);
        var system = ComplexMatrix.Identity(_basis.Count);
        Entrywise.Add(-1, MatrixProduct.Of(response, _coupling), system);
        Complex[] currents = GaussJordan.Solve(system, MatrixProduct.Of(response, _drive)).ToArray();
        return Array.ConvertAll(_shares, share => ComplexVector.Sum(share, currents));
    }

    /// <summary>
    /// F in E = F·exp(inR)/R, with R from the face, in the direction that has these sines along x and y: the stationary
    /// phase of (1) in docs/radiation-method.md.
    /// </summary>
    public Complex[] Towards(Complex sines, Complex ex, Complex ey)
    {
        double cos = Math.Sqrt(1 - BravaisLattice.Dot(sines, sines));
        var factor = new Complex(0, -_index / Math.Tau * _faces.FormFactor(_index * sines));
        return [factor * cos * ex, factor * cos * ey, -_up * factor * (sines.Real * ex + sines.Imaginary * ey)];
    }
}
