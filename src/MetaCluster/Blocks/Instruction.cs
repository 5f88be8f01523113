namespace MetaCluster.Blocks;

/// <summary>What a block can be told to do. A command is a run of these, each followed by its arguments, so cheap ones cost no round trip.</summary>
internal enum Instruction
{
    Discretise,
    Load,
    Combine,
    Multiply,
    Free,
    Dots,
    Fetch,
    Factor,
    BeginPrecondition,
    FinishPrecondition,
    BeginUniform,
    FinishUniform,
    BeginLocal,
    FinishLocal,
    DirectUniform,
    DirectLocal,
    Illuminate,
    Radiate,
    SumWaves,
    Transform,
    LocalTransform,
    Launch,
    Interpolate,
}

/// <summary>The vectors that a block makes from the problem alone.</summary>
internal enum Quantity
{
    Zero,

    /// <summary>r − r0, with r0 the background.</summary>
    Contrast,

    /// <summary>1 where the contrast is not 0.</summary>
    Support,

    /// <summary>The window.</summary>
    Window,

    /// <summary>The window over what acts back on the device: on a background, just the tails next to the extent.</summary>
    NearWindow,

    /// <summary>1 − |r|².</summary>
    Loss,

    /// <summary>The incident trace φ.</summary>
    Incident,

    /// <summary>φ − S·w of the background's solution.</summary>
    Drive,

    /// <summary>Seeded random numbers.</summary>
    Noise,
}

/// <summary>The kernels through which densities are observed.</summary>
internal enum Radiator
{
    Background,
    Ray,
    AsymptoticBackground,
    AsymptoticLocal,
}
