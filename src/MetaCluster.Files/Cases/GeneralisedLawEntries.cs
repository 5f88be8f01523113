using MetaCluster.Files.Tables;
using MetaCluster.Files.Toml;
using MetaCluster.GeneralisedLaws;

namespace MetaCluster.Files.Cases;

/// <summary>The keys that apply the generalised laws: surface.deflector and observe.first_order_pattern.</summary>
internal static class GeneralisedLawEntries
{
    private const double LargePerturbation = 0.3;

    public static Surface ReadDeflector(Section surface, Setting setting)
    {
        if (surface.Entries.FirstOrDefault(entry => entry.Key != "deflector") is { } other)
        {
            throw other.Error("This does not go with 'deflector', which sets the profile and the period.");
        }

        var section = surface["deflector"].Section().Allow("incident", "transmitted", "wavelength");
        double incident = Angle(section["incident"]), transmitted = Angle(section["transmitted"]);
        return incident != transmitted
            ? Deflector.Between(incident, transmitted, section.Find("wavelength")?.Positive() ?? setting.Wavelength, setting.Convention)
            : throw section["transmitted"].Error("A deflector needs two different angles.");
    }

    public static bool ReadFirstOrderPattern(Section? observe, Problem problem)
    {
        if (observe?.Find("first_order_pattern") is not { } entry || !entry.Boolean())
        {
            return false;
        }

        try
        {
            FirstOrderPattern.Check(problem);
            return true;
        }
        catch (ProblemException e)
        {
            throw entry.Error(e.Message);
        }
    }

    /// <summary>The case with its first-order pattern computed, if it asks for one.</summary>
    public static Case WithFirstOrderPattern(this Case @case, CancellationToken cancellation)
    {
        try
        {
            var pattern = @case.WantsFirstOrderPattern ? FirstOrderPattern.Of(@case.Problem, cancellation) : null;
            string[] warnings = pattern?.PerturbationSize > LargePerturbation
                ? [FormattableString.Invariant($"The first-order pattern assumes a small perturbation, but this one reaches {pattern.PerturbationSize:G2} of the background.")]
                : [];
            return @case with { FirstOrderPattern = pattern, Warnings = [.. @case.Warnings, .. warnings] };
        }
        catch (ProblemException e)
        {
            throw @case.File.Locate(e);
        }
    }

    private static double Angle(Entry entry) =>
        Math.Abs(entry.Number()) < 90 ? entry.Number() : throw entry.Error("An angle from the normal lies between -90 and 90 degrees.");
}
