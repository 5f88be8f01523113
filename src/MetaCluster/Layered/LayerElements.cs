namespace MetaCluster.Layered;

/// <summary>A polynomial element of a layer, from Y up.</summary>
internal readonly record struct Element(int Layer, double Y, double Length, int Degree)
{
    /// <summary>How many layers it spans, from that one up. Only Ez has more than one.</summary>
    public int Layers { get; init; } = 1;
}

/// <summary>
/// Cuts the layers into elements that shrink geometrically towards singularities, and chooses their degrees.
/// </summary>
/// <param name="stack">The layers.</param>
/// <param name="features">What must be resolved.</param>
/// <param name="observed">The heights at which the field is read inside the layers.</param>
/// <param name="meshLevel">How finely.</param>
internal sealed class LayerElements(LayerStack stack, Features features, double[] observed, MeshLevel meshLevel)
{
    /// <summary>
    /// The ratio of neighbouring lengths. The best for a power law is (√2 − 1)² (Gui and Babuška, 1986).
    /// </summary>
    private const double Grading = 0.2;

    /// <summary>The most radians of a wave in one element, which keeps its degree below about 30.</summary>
    private const double MostPhase = 24;

    /// <summary>The most decay lengths in an element at a face.</summary>
    private const double MostDecay = 10;

    private readonly SliceElements _slices = new(stack, features, observed, meshLevel);

    /// <summary>The error that they aim at: the level's, unless slices leave more.</summary>
    public double Accuracy => Math.Max(meshLevel.Accuracy, _slices.Error);

    /// <summary>Those that start in a layer.</summary>
    public IEnumerable<Element> Of(int layer) => _slices.Of(layer) ?? Cut(layer);

    private IEnumerable<Element> Cut(int layer)
    {
        double bottom = stack.Faces[layer], top = stack.Faces[layer + 1], thickness = stack.Thicknesses[layer];
        double[] cuts =
        [
            0, .. Graded(thickness, y => bottom - y).Reverse(),
            .. Graded(thickness, y => y - top).Select(z => thickness - z), thickness,
        ];
        foreach (var (from, to) in cuts.Zip(cuts[1..]))
        {
            double wavenumber = Wavenumber(layer, Math.Min(from, thickness - to));
            int pieces = (int)Math.Min(1e4, wavenumber * (to - from) / MostPhase) + 1;
            for (int i = 0; i < pieces; i++)
            {
                var element = new Element(layer, bottom + from + (to - from) * i / pieces, (to - from) / pieces, 0);
                yield return element with { Degree = Degree(element, wavenumber) };
            }
        }
    }

    /// <summary>
    /// The distances of the cuts from a face, inwards to it. A singularity behind the face has a positive offset.
    /// </summary>
    private IEnumerable<double> Graded(double thickness, Func<double, double> offset)
    {
        bool IsCoarse(Singularity s, double length) => double.IsInfinity(s.Exponent)
            ? length > MostDecay * s.Scale
            : Features.Missed * s.Strength(length) > meshLevel.Accuracy;
        bool IsUnresolved(Singularity s, double length) =>
            offset(s.Y) is >= 0 and var behind
            && Grading * length > Math.Max(behind, Features.ShortestLength)
            && IsCoarse(s, length);
        for (double z = thickness / 2; features.Singularities.Any(s => IsUnresolved(s, z)); z *= Grading)
        {
            yield return z * Grading;
        }
    }

    /// <summary>The fastest oscillation that reaches so far from the layer's faces.</summary>
    private double Wavenumber(int layer, double distance) => features.Waves
        .Where(wave => wave.Layer == layer && wave.Wavenumber.Imaginary * distance < meshLevel.Depth)
        .Select(wave => wave.Wavenumber.Imaginary > wave.Wavenumber.Real ? 0 : wave.Wavenumber.Real)
        .Append(0).Max() * Skew(layer);

    /// <summary>How much longer a leaning wall is than its layer is thick.</summary>
    private double Skew(int layer) => double.Hypot(1, stack.LeanOf(layer).Steepest);

    private int Degree(Element element, double wavenumber)
    {
        // A value inside an element errs as the polynomial does. All else errs as the square of that.
        bool isRead = observed.Any(y => y >= element.Y && y <= element.Y + element.Length);
        int For(double accuracy)
        {
            double error = isRead ? accuracy : Math.Sqrt(accuracy) / 8;
            var degrees = features.Singularities.Select(s => double.IsInfinity(s.Exponent)
                ? ForDecay(element, s, error)
                : ForCorner(element, s, isRead ? Math.Pow(accuracy, 1.3) : accuracy));

            // The vertical field is a degree lower.
            return degrees.Append(ForWave(wavenumber * element.Length, error))
                .Max() + (isRead && stack.IsVector ? 1 : 0);
        }

        return Math.Max(For(meshLevel.Accuracy), Enumerable.Range(0, meshLevel.Step + 1)
            .Max(step =>
                Exists(element, step) ? For((meshLevel with { Step = step }).Accuracy) + meshLevel.Step - step : 0));
    }

    /// <summary>
    /// Whether an element's length was resolved on an earlier level, so that it must gain a degree on each since.
    /// </summary>
    private bool Exists(Element element, int step) =>
        element.Length >= stack.Thicknesses[element.Layer] * Grading / 2
        || features.Singularities.Any(
            s => Features.Missed * s.Strength(element.Length / Grading) > (meshLevel with { Step = step }).Accuracy);

    private static double Distance(Element element, Singularity s) =>
        Math.Max(0, Math.Max(element.Y - s.Y, s.Y - element.Y - element.Length));

    /// <summary>
    /// The Chebyshev coefficient of degree p + 1 of a wave over `phase` radians is 2·(phase/4)^(p+1)/(p + 1)!.
    /// </summary>
    public static int ForWave(double phase, double error)
    {
        int degree = 1;
        for (double term = phase * phase / 16; term > error; term *= phase / 4 / (degree + 1))
        {
            degree++;
        }

        return degree;
    }

    /// <summary>
    /// For exp(−κz), κ up to 1/Scale, that coefficient is at most exp(−κ·distance − (p + 1)²/(κ·length)).
    /// </summary>
    public static int ForDecay(Element element, Singularity s, double error)
    {
        double depth = -Math.Log(error), distance = Distance(element, s);
        double rate = Math.Min(1 / s.Scale, depth / (2 * distance));
        double left = depth - rate * distance, span = rate * element.Length;
        return Math.Min(ForWave(Math.Min(span, 2 * MostPhase), Math.Exp(-left)), (int)Math.Sqrt(span * left) + 2);
    }

    /// <summary>The error falls with the degree by the Bernstein ellipse through the singularity.</summary>
    private int ForCorner(Element element, Singularity s, double accuracy)
    {
        double distance = Distance(element, s), t = 1 + 2 * distance / element.Length;
        double depth = Math.Log(Features.Missed * s.Strength(distance + element.Length) / accuracy);
        return distance < 0.01 * element.Length ? 2
            : 1 + (int)Math.Ceiling(
                Skew(element.Layer) * Math.Max(0, depth) / (2 * Math.Log(t + Math.Sqrt(t * t - 1))));
    }
}
