namespace MetaCluster.Modal;

/// <summary>
/// A place at which the field varies quickly with y: on every length down to Scale, and below that with a share
/// (length/Scale)^Exponent of its energy. A field that goes as r^λ from a corner has the exponent 2λ.
/// </summary>
internal readonly record struct Singularity(double Y, double Scale, double Exponent)
{
    public double Strength(double length) => Math.Min(1, Math.Pow(length / Scale, Exponent));
}

/// <summary>A wave that oscillates across a layer, and decays from its faces at the imaginary part.</summary>
internal readonly record struct LayerWave(int Layer, Complex Wavenumber);

/// <summary>What the elements in y must resolve.</summary>
internal sealed class Features
{
    /// <summary>
    /// Ez goes as r²·log r at a corner, and both fields as √r at a film's edge, or Hz as r^⅓ if a wall ends there too.
    /// </summary>
    public const double SmoothCorner = 4, FilmEdge = 1, FilmOnWall = 2.0 / 3;

    /// <summary>Shorter elements than this would lose more to rounding than they resolve.</summary>
    public const double ShortestLength = 1e-9;

    /// <summary>
    /// The share of a singularity's strength that an unresolved element misses; by trial on random structures.
    /// </summary>
    public const double Missed = 0.05;

    /// <summary>
    /// Shorter plasmons than this, in units of 1/k, are taken to be absorbed where they are launched.
    /// </summary>
    private const double ShortestScale = 1e-7;

    private readonly LayerStack _stack;
    private readonly Geometry _geometry;
    private readonly (CrossSection Left, CrossSection Right)[] _walls;

    /// <summary>`line` is the y of a line source, if there is one.</summary>
    public Features(Geometry geometry, double? line = null)
    {
        (_geometry, _stack) = (geometry, geometry.Stack);
        int Before(int edge) => edge > 0 ? geometry.After[edge - 1] : geometry.Period is null ? 0 : geometry.After[^1];
        var pairs = geometry.After.Select((after, edge) => (Left: Before(edge), Right: after)).Distinct();
        _walls = [.. pairs.Select(pair => (geometry.Sections[pair.Left], geometry.Sections[pair.Right]))];
        var media = geometry.Sections.SelectMany(section => section.Permittivities)
            .Concat(_stack.OpenSides.Select(_stack.Permittivity)).Distinct().ToList();
        HighestIndex =
            media.Where(epsilon => epsilon.Real > 0).Select(epsilon => Complex.Sqrt(epsilon).Real).Append(1).Max();
        FastestWave = HighestIndex;
        for (int layer = 0; layer < _stack.Thicknesses.Length; layer++)
        {
            AddLayer(layer);
        }

        for (int face = 0; face < _stack.Faces.Length; face++)
        {
            AddFace(face);
        }

        if (line is { } y && Math.Clamp(y, 0, _stack.Height) is var nearest && Math.Abs(y - nearest) < 1)
        {
            AddDecay(nearest, 1 / Rounded(Math.Abs(y - nearest)));
        }
    }

    /// <summary>The largest wavenumber of a wave in any dielectric.</summary>
    public double HighestIndex { get; }

    /// <summary>The largest wavenumber of any wave along x, plasmons included.</summary>
    public double FastestWave { get; private set; }

    public List<Singularity> Singularities { get; } = [];

    public List<LayerWave> Waves { get; } = [];

    /// <summary>
    /// The error that is left below the shortest length, and that no refinement would show. The last element may be
    /// five times as long, and nothing measures this error, so it is taken three times over.
    /// </summary>
    public double Unresolved => 3 * Singularities.Select(s => Missed * s.Strength(ShortestLength)).Append(0).Max();

    /// <summary>The share of the field's energy that has the wavenumber ξ along x, on the plane at y.</summary>
    public double Weight(double xi, double y)
    {
        // Up to somewhat beyond the highest index a wave may be guided, and so count in full.
        const double Tail = 5;
        double guided = 1.2 * HighestIndex, weight = Math.Min(1, Math.Pow(guided / xi, Tail));
        foreach (var s in Singularities)
        {
            double strength = (s with { Exponent = Math.Min(s.Exponent, Tail) }).Strength(1 / xi);
            weight = Math.Max(weight, strength * Math.Exp(-2 * Math.Max(0, xi - guided) * Math.Abs(s.Y - y)));
        }

        return weight;
    }

    private void AddLayer(int layer)
    {
        var runs = _geometry.NarrowestRuns(section => section.Permittivities[layer]);
        double thickness = _stack.Thicknesses[layer];
        bool metal = runs.Keys.Any(epsilon => epsilon.Real < 0);
        Waves.AddRange(runs.Keys.Select(epsilon => new LayerWave(layer, LayerStack.Vertical(epsilon, 0))));
        foreach (int face in (ReadOnlySpan<int>)[layer, layer + 1])
        {
            double y = _stack.Faces[face];

            // A guided wave decays into a layer as fast as the highest index allows, and any field at the skin depth.
            double decay = Math.Max(HighestIndex, runs.Keys.Max(epsilon => Math.Sqrt(epsilon.Magnitude)));
            AddDecay(y, decay);
            if (runs.Count > 1)
            {
                double scale = Math.Min(thickness, 3 / decay);
                scale = metal && _stack.Hz ? Math.Min(scale, runs.Values.Min()) : scale;
                Singularities.Add(
                    new(y, Rounded(scale), _stack.Hz ? _walls.Min(wall => Exponent(wall, face)) : SmoothCorner));
            }
        }

        foreach (var (conductor, ridge) in runs.Where(run => _stack.Hz && run.Key.Real < 0))
        {
            // A slot or a wall of width w guides a plasmon along y, of wavenumber about 2·|ε/ε_metal|/w when it is
            // narrow.
            foreach (var (dielectric, slot) in
                runs.Where(run => run.Key.Real >= 0).Select(run => (run.Key, Rounded(run.Value))))
            {
                var coupled = dielectric * (1 + 2 / (slot * Complex.Sqrt(-conductor)));
                var narrow = -2 * dielectric / conductor / Math.Min(slot, Rounded(ridge));
                var wavenumber = Complex.Sqrt(coupled + narrow * narrow);
                Waves.Add(new(layer, new(Math.Abs(wavenumber.Real), Math.Abs(wavenumber.Imaginary))));
            }

            // A thin metal layer guides the like along x, and that decays along y.
            double plasmon = 2 * HighestIndex * HighestIndex / conductor.Magnitude / thickness;
            Array.ForEach(_stack.Faces[layer..(layer + 2)], y => AddPlasmon(y, new(0, plasmon)));
        }
    }

    private void AddFace(int face)
    {
        double y = _stack.Faces[face];
        var runs = _geometry.NarrowestRuns(section => section.Interfaces[face]);
        if (runs.Count > 1)
        {
            bool onWall = _stack.Hz && _walls.Any(wall =>
                wall.Left.Interfaces[face] != wall.Right.Interfaces[face]
                    && Around(wall.Left, face) != Around(wall.Right, face));
            Singularities.Add(
                new(y, Rounded(Math.Min(1 / HighestIndex, runs.Values.Min() / 2)), onWall ? FilmOnWall : FilmEdge));
        }

        foreach (var section in _geometry.Sections)
        {
            var film = section.Interfaces[face];
            var (over, under) = Around(section, face);
            Complex lower = _stack.P(under), upper = _stack.P(over);
            if (_stack.Hz && over.Real * under.Real < 0)
            {
                AddPlasmon(y, new(0, Math.Sqrt((over * under / (over + under)).Magnitude)));
            }

            // A film's short wave has the vertical wavenumber s = −Mean/(p₊ + p₋), or −Jump·(1/p₊ + 1/p₋).
            AddPlasmon(y, film.HasMean ? -film.Mean / (lower + upper) : 0);
            AddPlasmon(y, film.HasJump ? -film.Jump * (1 / lower + 1 / upper) : 0);
        }
    }

    /// <summary>To a power of 2, so that a small change of a width leaves the mesh as it is.</summary>
    private static double Rounded(double length) =>
        Math.ScaleB(1, (int)Math.Round(Math.Log2(Math.Clamp(length, ShortestScale, 1e9))));

    /// <summary>The permittivities on the two sides of a face. A mirror shows the image of what is over it.</summary>
    private (Complex Over, Complex Under) Around(CrossSection section, int face)
    {
        var over = face < section.Permittivities.Length ? section.Permittivities[face] : _stack.Above;
        return (over, face > 0 ? section.Permittivities[face - 1] : _stack.Below ?? over);
    }

    /// <summary>
    /// Where four quadrants meet, Hz goes as r^λ with sin²(πλ/2) = (4 + S)/(2 + S + Q), S = Σ εᵢ/εⱼ over i ≠ j, and
    /// Q = ε₁ε₃/ε₂ε₄ + its inverse. Beside a metal whose −ε is within about three times its neighbour's, Re λ nears 0.
    /// </summary>
    private double Exponent((CrossSection Left, CrossSection Right) wall, int face)
    {
        var (left, right) = (Around(wall.Left, face), Around(wall.Right, face));
        Complex[] ring = [left.Over, right.Over, right.Under, left.Under];
        Complex s = ring.Aggregate(Complex.Add) * ring.Select(Complex.Reciprocal).Aggregate(Complex.Add) - 4;
        Complex cross = ring[0] * ring[2] / (ring[1] * ring[3]), square = (4 + s) / (2 + s + cross + 1 / cross);
        return Complex.IsFinite(square) ? 4 / Math.PI * Math.Abs(Complex.Asin(Complex.Sqrt(square)).Real) : 0;
    }

    /// <summary>It matters only if it is bound, and runs for more than about a radian.</summary>
    private void AddPlasmon(double y, Complex s)
    {
        if (s.Imaginary > 0.3 * Math.Abs(s.Real))
        {
            AddDecay(y, 2 * s.Magnitude);
            FastestWave = Math.Max(FastestWave, Math.Min(s.Magnitude, 1 / ShortestScale));
        }
    }

    private void AddDecay(double y, double rate)
    {
        var singularity = new Singularity(y, Math.Max(1 / rate, ShortestScale), double.PositiveInfinity);
        if (rate > 0 && !Singularities.Exists(other => other.Y == y && other.Scale <= singularity.Scale
            && double.IsInfinity(other.Exponent)))
        {
            Singularities.Add(singularity);
        }
    }
}
