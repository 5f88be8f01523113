namespace MetaCluster.Kinds.Pillars.Near;

/// <summary>The whole field of one body under what arrives at it.</summary>
internal interface ISolvedBody
{
    /// <summary>Those of the TE and the TM driven wave at its centre.</summary>
    (Complex TE, Complex TM) Loads { get; }

    /// <summary>
    /// Adds what it scatters over a point a step from its centre. Within its wall that is the field there, less what
    /// arrives. It then returns the cross-section and its waves, to which the driven ones must be added.
    /// </summary>
    (int Section, Expansion Waves)? AddOver(Complex step, Expansion bare);

    /// <summary>
    /// Over a point in the zone of a leaning wall: its whole field, by height and component. It then takes what arrives
    /// from the bare waves. Null for any other point.
    /// </summary>
    Complex[]? InZone(Complex step, double[] heights, int fields, Expansion bare) => null;
}
