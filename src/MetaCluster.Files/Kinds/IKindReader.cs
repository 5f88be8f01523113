using MetaCluster.Designs;
using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.Solvers;

namespace MetaCluster.Files.Kinds;

/// <summary>How a case file states one kind of scatterer.</summary>
internal interface IKindReader
{
    /// <summary>The table at the top of a case that describes this kind, under which its faults are keyed.</summary>
    string Section { get; }

    /// <summary>The keys of [observe] that only this kind has.</summary>
    IReadOnlyList<string> ObserveKeys { get; }

    /// <summary>The errors of fabrication that only this kind has.</summary>
    IReadOnlyList<ProcessError> ProcessErrors => [];

    /// <summary>The scatterer in its light, and what it is judged by if the case has a design.</summary>
    /// <param name="run">The case at this run's wavelength and angle.</param>
    /// <param name="nominal">The case as a device is laid out for it, so that a sweep does not design it anew.</param>
    /// <param name="remarks">Takes what is assumed.</param>
    /// <exception cref="ProblemException">A value is at fault, and is to be found by its key.</exception>
    (Problem Problem, Device? Device) Read(Conditions run, Func<Conditions> nominal, Remarks remarks);

    /// <summary>Adds this kind's own observations to a problem that has all the others.</summary>
    (Problem Problem, Presenter Presenter) Complete(Section root, Problem problem, Device? device);
}

/// <summary>A case at one wavelength and angle: its sections, its setting and its source.</summary>
internal sealed record Conditions(Section Root, Setting Setting, Source Source)
{
    public int Dimensions { get; init; } = 2;

    /// <summary>Null without one. The source is as it is inside.</summary>
    public Wafer? Wafer { get; init; }

    /// <summary>If the layout is kept while parameters are swept, the case at its own values.</summary>
    public Conditions? Planned { get; init; }

    /// <summary>Has workers read a large table. Without one, every table is read whole.</summary>
    public Employer? Employer { get; init; }

    public Lighting Lighting => new(Setting.Wavelength, Source, Setting.Polarization, Setting.Convention);
}
