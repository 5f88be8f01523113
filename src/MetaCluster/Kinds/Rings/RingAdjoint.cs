using MetaCluster.Cascades;
using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Quadrature;

namespace MetaCluster.Kinds.Rings;

/// <summary>
/// The adjoint of one harmonic on a run. Every matrix is symmetric, so what a kernel reads of each free wave arrives at
/// that wave's wall, and the run's own factors give the rest. See (5) of docs/ring-method.md.
/// </summary>
internal sealed class RingAdjoint
{
    /// <summary>In radians: the step by which a zone is moved, to find how it changes with its radius.</summary>
    private const double Hair = 1e-4;

    private readonly RingRun _run, _reversed;
    private readonly FaceKernel _kernel;
    private readonly ZoneLoad[] _loads;
    private readonly bool _isLast;

    /// <summary>For each load, what is read of the waves of each stretch, and of those beyond the last wall.</summary>
    private readonly (ComplexMatrix Outward, ComplexMatrix Inward)[] _read;

    /// <summary>`isLast` tells whether the run ends at the last wall of all.</summary>
    public RingAdjoint(RingRun run, FaceKernel kernel, bool isLast)
    {
        (_run, _kernel, _isLast) = (run, kernel, isLast);
        _read = Array.ConvertAll(run.Source.Loads, _ => (run.Rows(), run.Rows()));
        for (int j = 0; j < Stretches.Count; j++)
        {
            var waves = new FreeRadialWaves(
                run.Basis, Section(j).Modes, run.Source.Harmonic, Stretches.Cuts[j], Stretches.End(j));
            var (outward, inward) = kernel.Of(waves, Planar(j), Window.None);
            foreach (var (load, own) in _read.Index())
            {
                outward.Row(load).CopyTo(own.Outward.Row(j));
                inward.Row(load).CopyTo(own.Inward.Row(j));
            }
        }

        for (int load = 0; load < _read.Length && isLast; load++)
        {
            kernel.Beyond.Row(load).CopyTo(_read[load].Outward.Row(Stretches.Count));
        }

        // A load launches i/2 of what it reads of a wave, and the adjoint is that without the factor.
        _loads = [.. _read.Select((_, load) => new ZoneLoad(kernel.Side, radii =>
        [
            .. kernel.At(radii, RadialSpectrum.Depth(run.Basis)).Where((_, i) => i % _read.Length == load)
                .Select(own => (new Complex(0, -2) * (own.Plus + own.Minus), 2 * (own.Plus - own.Minus))),
        ]))];
        _reversed = run.Reversed(_read, _loads);
    }

    private Stretches Stretches => _run.Stretches;

    /// <summary>The first wall belongs to the run before, so what arrives there is sent to that.</summary>
    public Reduction Reduce()
    {
        var reduction = _reversed.Reduce(null);
        foreach (var (load, own) in _read.Index())
        {
            Entrywise.Add(1, own.Outward.Row(0), reduction.ToLeft.Row(load));
        }

        return reduction;
    }

    /// <summary>
    /// The derivative of the reading by each cut. Each side of a wall gives its own part, so those of the run's two
    /// ends are to be added to its neighbours'.
    /// </summary>
    public Complex[] Slopes(Entering entering, Entering enteringAdjoint)
    {
        var (field, adjoint) = (_run.Waves(entering), _reversed.Waves(enteringAdjoint));
        var slopes = new Complex[Stretches.Count + 1];
        for (int j = 0; j < Stretches.Count + (_isLast ? 1 : 0); j++)
        {
            for (int cut = Stretches.Cuts[j] > 0 ? j : j + 1; cut <= Math.Min(j + 1, Stretches.Count); cut++)
            {
                var (wall, isInner) = (_run.WallOf(j, cut > j), cut > j);
                var (weights, driven) = (_run.Source.Slopes(wall.Radius), _run.Source.Driven(wall.Radius));
                Cylindrical[] kernel = _kernel.At([wall.Radius], RadialSpectrum.Depth(_run.Basis));
                for (int load = 0; load < field.Length; load++)
                {
                    var (waves, jones) = (wall.Sum(_run.AtWall(field[load], j, isInner)), _run.Source.Loads[load]);
                    var theirs = wall.Sum(AtWall(adjoint, load, j, isInner));
                    var onFace = waves.Concat(driven.SelectMany(wave => new[] { jones.S * wave, jones.P * wave }))
                        .Zip(Planar(j), (wave, planar) => wave * planar).Aggregate((a, b) => a + b);
                    slopes[cut] += (isInner ? 1 : -1) * (wall.Pairing(theirs, waves, jones, weights) / 2
                        + Math.Sqrt(wall.Radius) * kernel[load].Dot(onFace));
                }
            }
        }

        foreach (var (j, zone) in _run.Zones.Index().Where(own => own.Item is not null))
        {
            var (r, moved) = (zone!.Radius, _run.Junctions.Moved(Stretches, j, zone.Radius + Hair));
            for (int load = 0; load < field.Length; load++)
            {
                ComplexMatrix Shape(int own, bool isInner) =>
                    _run.WallOf(own, isInner).Shape(AtWall(adjoint, load, own, isInner), default, null);
                ZoneState own = _run.State(j, field[load], _run.Source.Loads[load]), theirs =
                    new(Shape(j, true), Shape(j + 1, false), _loads[load]);

                // The zone's own form changes. It is taken with the factor √r of its shapes, which the walls left out.
                var (ours, back) = (zone.Form(theirs, own), zone.Form(own, theirs));
                slopes[j + 1] += new Complex(0, -0.5) * (moved.Form(theirs, own).Whole - ours.Whole) / Hair
                    + new Complex(
                        0, 0.25) * ((ours.Inner - back.Inner) / Stretches.End(j) + (ours.Outer - back.Outer) / r);

                // The kernel reads only what departs from the background.
                var bare =
                    _run.Sections(0).Driven(new(FieldComponent.Ex, _kernel.Side), _run.Source, _run.Source.Loads[load]);
                Complex Bare(double at) => at * _kernel.At([at], RadialSpectrum.Depth(_run.Basis))[load].Dot(bare(at));
                slopes[j + 1] += Bare(Stretches.End(j)) - Bare(r);
            }
        }

        return slopes;
    }

    private CylinderModes Section(int stretch) => _run.Sections(Stretches.Sections[stretch]);

    private Cylindrical[] Planar(int stretch) =>
        Section(stretch).Departure(new(FieldComponent.Ex, _kernel.Side), _run.Sections(0));

    /// <summary>As <see cref="RingRun.AtWall"/>, with what the kernel sends there.</summary>
    private (ComplexMatrix Outward, ComplexMatrix Inward) AtWall(
        (ComplexMatrix Outward, ComplexMatrix Inward)[] adjoint, int load, int stretch, bool isInner)
    {
        var waves = _run.AtWall(adjoint[load], stretch, isInner);
        Entrywise.Add(1, (isInner ? _read[load].Inward : _read[load].Outward).Row(stretch), isInner ? waves.Outward
            : waves.Inward);
        return waves;
    }
}
