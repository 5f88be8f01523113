using MetaCluster.Designs;
using MetaCluster.Files.Kinds;
using MetaCluster.Files.Materials;
using MetaCluster.Files.Toml;

namespace MetaCluster.Files.Cases;

/// <summary>Reads [wafer], which gives the half space below a back face.</summary>
internal static class WaferSection
{
    public const string Name = "wafer";

    /// <summary>The conditions with their wafer, and their source as it is inside that.</summary>
    /// <exception cref="ProblemException">The source cannot lie outside.</exception>
    public static Conditions Read(Conditions run, Remarks remarks)
    {
        if (run.Root.Find(Name)?.Section().Allow("outside", "reflectance") is not { } section)
        {
            return run;
        }

        var below = run.Root.OrEmpty("structure").Find("below");
        if (below is null || below.Is("mirror"))
        {
            throw section.Error("A wafer is the medium 'below' a [structure]. Give that an index.");
        }

        double Clear(Entry entry) => RefractiveIndex.ReadHalfSpace(entry, run.Setting, remarks) is { Imaginary: 0 } n
            ? n.Real
            : throw entry.Error("A wafer and the medium outside it must not absorb. Behind one that does, no back face "
                + "is seen: leave out [wafer].");
        double? reflectance = section.Find("reflectance")?.Number();
        if (reflectance is < 0 or >= 1)
        {
            throw section["reflectance"].Error("Expected a share of the power, from 0 to less than 1.");
        }

        var (source, wafer) = new Wafer(Clear(below), section.Find("outside") is { } own ? Clear(own) : 1, reflectance)
            .Refract(run.Source, run.Dimensions, run.Setting.Polarization);
        return run with { Source = source, Wafer = wafer };
    }

    /// <summary>Says what the wafer does to a case's results, and refuses what it cannot.</summary>
    public static void Check(Conditions run, Problem problem, Device? device, Remarks remarks)
    {
        if (run.Wafer is null)
        {
            return;
        }

        bool litThrough = problem.Source.From == Side.Below;
        if (Wafer.Follows(problem))
        {
            remarks.Notes.Add("Efficiencies and powers count all passes through the wafer, and angles on its side are "
                + "those outside it. Fields and amplitudes are of the first pass, inside it.");
        }
        else if (device?.Goal is not null && device.Reflected == litThrough)
        {
            throw run.Root[Name].Error("The light of this device leaves through the wafer, whose thickness would then "
                + "move its focus or its beam. Turn it round, or leave out [wafer] to measure in the substrate.");
        }
        else
        {
            remarks.Notes.Add(litThrough
                ? "The source's angle is that outside the wafer, whose back face counts in the figures of merit and "
                    + "the loss budget. Fields and the power balance are for the wave inside it."
                : "Light that enters the wafer counts as transmitted, and is not followed to its back face.");
        }
    }
}
