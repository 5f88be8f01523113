using MetaCluster.Distributed.Pages;
using MetaCluster.Distributed.Wire;

namespace MetaCluster;

/// <summary>What scatters, as the user states it: immutable, and in the user's unit of length.</summary>
internal interface IScatterer
{
    /// <summary>Its section of a case file. That names its kind in messages and on the wire.</summary>
    string Section { get; }

    double? Period { get; }

    /// <summary>The steps along the surface by which it repeats: none, its period, or a lattice's two.</summary>
    IReadOnlyList<Vertex> Repeats => Period is { } period ? [new(period, 0)] : [];

    /// <summary>Where it departs from its background, if that is a finite stretch.</summary>
    (double Start, double End)? Extent { get; }

    /// <summary>Whether it is layers alone, with no period and no shapes, laid out or yet to be.</summary>
    bool IsPlain => false;

    /// <summary>Its faces are y = 0 and y = Thickness.</summary>
    double Thickness { get; }

    /// <summary>Whether a turn about the z axis leaves it as it is. It then takes a beam along that axis.</summary>
    bool IsAxisymmetric => false;

    /// <summary>Whether it takes beams in space at any angle, and flat ones.</summary>
    bool TakesAnyBeam => false;

    /// <summary>Whether its shapes are made to act on polarization, so that its figures are split by that.</summary>
    bool IsBirefringent => false;

    /// <summary>Whether it is plain data, which <see cref="Write"/> can send to another node.</summary>
    bool CanTravel { get; }

    /// <summary>The text of a table from which blocks may read their own shapes.</summary>
    PageReader? Pages => null;

    /// <summary>Whether it states the response to one polarization, so that the other is another scatterer.</summary>
    bool IsScalar => false;

    /// <summary>
    /// The plane waves into which the bare background turns the problem's incident one, with time as exp(−iωt).
    /// Their amplitudes are those at the origin.
    /// </summary>
    (Complex Reflected, Complex Transmitted) Background(Problem problem, PlaneWave wave);

    /// <summary>Writes all that it is, for other nodes.</summary>
    /// <exception cref="ProblemException">It cannot travel.</exception>
    void Write(WireWriter writer);

    /// <summary>Writes what tells it from any other, for the fingerprint of a checkpoint.</summary>
    void Identify(WireWriter writer) => Write(writer);
}
