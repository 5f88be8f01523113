using MetaCluster.Kinds.Ridges;
using static System.FormattableString;

namespace MetaCluster.Kinds.Structures;

/// <summary>The limits on ridges in many layers, such as rows of pixels.</summary>
internal static class SliceLimits
{
    public const int MostLayers = 500, MostSections = 4096;

    /// <summary>Refuses too many modes if the corners of the layers need most of them, and not the thickness.</summary>
    /// <param name="structure">The layers.</param>
    /// <param name="least">The modes that their thickness alone needs.</param>
    /// <param name="modes">Those of the first level.</param>
    public static void CheckModes(Structure structure, double least, Func<int> modes)
    {
        // Waves take two or three times the least number, at the usual tolerances.
        const double Ample = 4;
        int patterned = structure.Layers.Count(layer => layer.RidgeCount > 0), most = ModalLevel.MostModes;
        int count = patterned > 1 ? patterned : structure.Layers.Length;
        if (count > 1 && least <= most && modes() is var needed && needed > Math.Max(most, Ample * least))
        {
            throw new ProblemException(
                "structure.layer",
                Invariant($"There are too many {(patterned > 1 ? "patterned " : "")}layers: the {count} of them need ")
                + Invariant($"{needed:N0} modes at this tolerance, and the limit is {most:N0}. ")
                + Invariant($"About {Math.Max(1, (int)(0.9 * count * most / needed))} would do. ")
                + "Take fewer and thicker ones, or loosen the tolerance.");
        }
    }
}
