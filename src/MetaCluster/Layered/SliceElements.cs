namespace MetaCluster.Layered;

/// <summary>
/// The elements of <see cref="Slices"/>, which are not graded. Each slice is one element, whose degree rises fast
/// enough to more than halve its corners' error on every level. Ez is smooth enough for one element to span several.
/// </summary>
internal sealed class SliceElements
{
    /// <summary>The least factor by which the error falls on each level.</summary>
    public const double LeastGain = 2.5;

    /// <summary>Grading is cheaper beyond the first degree. A slice that starts below may reach the second.</summary>
    private const int MostFirst = 20, MostDegree = 48;

    /// <summary>The radians in an element that spans slices, at most, and its degrees for each of those.</summary>
    private const double SpanPhase = 4, SpanDegrees = 1.5;

    /// <summary>The factors of the two laws of error below; by trial on slopes and on random patterns.</summary>
    private const double CornerShare = 0.1, SpanShare = 0.012;

    /// <summary>
    /// The laws are for the worst mode of a column, and a resonance averages over many. On free forms of index 2.4
    /// that mean stayed below this share of them.
    /// </summary>
    private const double Averaged = 0.5;

    private readonly LayerStack _stack;
    private readonly Features _features;
    private readonly double[] _observed, _accuracies;
    private readonly Dictionary<int, Element[]> _elements = [];

    /// <summary>The error of each element by its law, times its length.</summary>
    private readonly List<double> _errors = [];

    public SliceElements(LayerStack stack, Features features, double[] observed, MeshLevel meshLevel)
    {
        (_stack, _features, _observed) = (stack, features, observed);
        _accuracies = [.. Enumerable.Range(0, meshLevel.Step + 1).Select(i => (meshLevel with { Step = i }).Accuracy)];
        foreach (int[] group in Groups())
        {
            var whole = new Element(group[0], stack.Faces[group[0]], group.Sum(i => stack.Thicknesses[i]), 0);
            int[] degrees = [.. Spanning(whole, group).TakeWhile(p => p <= Most(group))];
            if (degrees.Length == _accuracies.Length)
            {
                Array.ForEach(group, layer => _elements[layer] = []);
                Add(whole with { Degree = degrees[^1], Layers = group.Length }, Faces(whole, group));
                continue;
            }

            foreach (var element in group.Select(layer => Single(layer, degrees.Length)).OfType<Element>())
            {
                Add(element, Corners(element.Layer));
            }
        }
    }

    /// <summary>The share by which the slices misplace a resonance. It may fall more slowly than the aim.</summary>
    public double Error =>
        _errors.Count == 0 ? 0 : Averaged * _errors.Sum() / _elements.Keys.Sum(i => _stack.Thicknesses[i]);

    /// <summary>The elements that start in a layer; or null if it is to be graded.</summary>
    public Element[]? Of(int layer) => _elements.GetValueOrDefault(layer);

    private static double Most(int[] group) => group.Length == 1 ? 0 : Math.Min(MostFirst, SpanDegrees * group.Length);

    private void Add(Element element, DegreeLaw law)
    {
        _elements[element.Layer] = [element];
        _errors.Add(law.At(element.Degree) * element.Length);
    }

    private IEnumerable<Complex> Indices(int layer) =>
        _features.Waves.Where(wave => wave.Layer == layer).Select(wave => wave.Wavenumber);

    private double Phase(int layer) => _stack.Thicknesses[layer] * Indices(layer).Max(index => index.Magnitude);

    private bool IsRead(int layer) => _observed.Any(y => y >= _stack.Faces[layer] && y <= _stack.Faces[layer + 1]);

    /// <summary>The runs of slices that may share an element. One in which the field is read stands alone.</summary>
    private IEnumerable<int[]> Groups()
    {
        var (group, phase) = (new List<int>(), 0.0);
        foreach (int layer in _features.Slices)
        {
            phase += Phase(layer);
            if (group is [.., var last] && (_stack.Hz || _stack.IsVector || layer != last + 1 || phase > SpanPhase
                || IsRead(last) || IsRead(layer)))
            {
                yield return [.. group];
                (group, phase) = ([], Phase(layer));
            }

            group.Add(layer);
        }

        if (group.Count > 0)
        {
            yield return [.. group];
        }
    }

    /// <summary>
    /// On the faces within an element u″ jumps by Δε·u, which makes β² err by about Δε² times the cube of the distance
    /// between nodes.
    /// </summary>
    private DegreeLaw Faces(Element whole, int[] group)
    {
        Complex[] media = [.. group.SelectMany(Indices).Distinct().Select(index => index * index)];
        double contrast = media.Max(a => media.Max(b => (a - b).Magnitude));
        return new(SpanShare * contrast * contrast / _features.HighestIndex * Math.Pow(whole.Length, 3), 3);
    }

    /// <summary>
    /// A corner r^λ at an element's end leaves an error of degree^−4λ. As λ nears 1, the part of r^λ that no polynomial
    /// holds vanishes as 1 − λ.
    /// </summary>
    private DegreeLaw Corners(int layer)
    {
        double lambda = _features.Singularities.Where(s => s.Y == _stack.Faces[layer] || s.Y == _stack.Faces[layer + 1])
            .Select(s => s.Exponent).Append(Features.SmoothCorner).Min() / 2;
        double share = Math.Min(CornerShare, 2 * (1 - lambda) * (1 - lambda));
        return new(share * Math.Pow(Phase(layer) / Slices.Reach, Math.Max(1, 2 * lambda - 1)), 4 * lambda);
    }

    /// <summary>The degree on each level of an element over several slices.</summary>
    private IEnumerable<int> Spanning(Element whole, int[] group)
    {
        // The faces fall anywhere between the nodes, so the error is uneven and the steps are longer.
        const double Gain = 3.2;
        var (law, degree) = (Faces(whole, group), 0);
        foreach (double accuracy in _accuracies)
        {
            int least = degree == 0 ? law.Reaching(accuracy) : law.After(degree, Gain);
            yield return degree = Math.Max(least, ForWaves(whole, group.Sum(Phase), Math.Sqrt(accuracy) / 8));
        }
    }

    /// <summary>
    /// A slice's own element, which it has had since the given level; or null if its degree is too high. A value beside
    /// a corner errs as the root of what the corner leaves elsewhere.
    /// </summary>
    private Element? Single(int layer, int since)
    {
        var (element, isRead) = (new Element(layer, _stack.Faces[layer], _stack.Thicknesses[layer], 0), IsRead(layer));
        var (law, degree, gain) = (Corners(layer), 0, isRead ? LeastGain * LeastGain : LeastGain);
        int first = Math.Max(2, law.Reaching(_accuracies[0] / Math.Pow(LeastGain, since)));
        foreach (double accuracy in _accuracies[since..])
        {
            int least = degree == 0 ? first + (isRead ? 1 : 0) : law.After(degree, gain);
            int waves = ForWaves(element, Phase(layer), isRead ? accuracy : Math.Sqrt(accuracy) / 8);
            degree = Math.Max(least, waves + (isRead && _stack.IsVector ? 1 : 0));
        }

        return first <= MostFirst && degree <= MostDegree ? element with { Degree = degree } : null;
    }

    private int ForWaves(Element element, double phase, double error) => _features.Singularities
        .Where(s => double.IsInfinity(s.Exponent)).Select(s => LayerElements.ForDecay(element, s, error))
        .Append(LayerElements.ForWave(phase, error)).Max();

    /// <summary>An error of Size·(degree + ½)^−Rate.</summary>
    private readonly record struct DegreeLaw(double Size, double Rate)
    {
        public double At(int degree) => Size * Math.Pow(degree + 0.5, -Rate);

        public int Reaching(double error) => Degree(Math.Pow(Size / error, 1 / Rate));

        /// <summary>The least degree whose error is so many times less.</summary>
        public int After(int degree, double gain) => Degree((degree + 0.5) * Math.Pow(gain, 1 / Rate));

        private static int Degree(double shifted) => (int)Math.Min(1e3, Math.Ceiling(shifted - 0.5));
    }
}
