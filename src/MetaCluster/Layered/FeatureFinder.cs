namespace MetaCluster.Layered;

/// <summary>Finds the <see cref="Features"/> of a geometry: at its corners, films, metals and narrow slots.</summary>
internal sealed class FeatureFinder
{
    /// <summary>
    /// Shorter plasmons than this, in units of 1/k, are taken to be absorbed where they are launched.
    /// </summary>
    private const double ShortestScale = 1e-7;

    private readonly LayerStack _stack;
    private readonly Geometry _geometry;
    private readonly List<(CrossSection Left, CrossSection Right)> _walls;
    private readonly List<Singularity> _singularities = [];
    private readonly List<LayerWave> _waves = [];
    private readonly double _highestIndex;
    private double _fastestWave;

    private FeatureFinder(Geometry geometry, double? line)
    {
        (_geometry, _stack, _walls) = (geometry, geometry.Stack, geometry.Walls());
        var media = geometry.Sections.SelectMany(section => section.Permittivities)
            .Concat(_stack.OpenSides.Select(_stack.Permittivity)).Distinct().ToList();
        _highestIndex =
            media.Where(epsilon => epsilon.Real > 0).Select(epsilon => Complex.Sqrt(epsilon).Real).Append(1).Max();
        _fastestWave = _highestIndex;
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

    /// <summary>`line` is the y of a line source, if there is one. A vector field has those of TE and of TM.</summary>
    public static Features Of(Geometry geometry, double? line = null)
    {
        FeatureFinder[] found =
        [
            .. geometry.Sections.SelectMany(geometry.Stack.Polarizations).GroupBy(own => own.Stack.Hz).Select(own =>
                new FeatureFinder(
                    geometry with { Stack = own.First().Stack, Sections = [.. own.Select(each => each.Section)] },
                    line)),
        ];
        return new(
            found[0]._highestIndex,
            found.Max(finder => finder._fastestWave),
            [.. found.SelectMany(finder => finder._singularities).Distinct()],
            [.. found.SelectMany(finder => finder._waves).Distinct()]);
    }

    /// <summary>The same, with many thin layers taken as <see cref="Slices"/>.</summary>
    public static Features Sliced(Geometry geometry, double? line = null) =>
        Of(geometry, line) with { Slices = geometry.Stack.Leans is [] ? Slices.Of(geometry) : [] };

    private void AddLayer(int layer)
    {
        var runs = _geometry.NarrowestRuns(section => section.Permittivities[layer]);
        double thickness = _stack.Thicknesses[layer];
        bool metal = runs.Keys.Any(epsilon => epsilon.Real < 0);
        _waves.AddRange(runs.Keys.Select(epsilon => new LayerWave(layer, LayerStack.Vertical(epsilon, 0))));
        foreach (int face in (ReadOnlySpan<int>)[layer, layer + 1])
        {
            double y = _stack.Faces[face];

            // A guided wave decays into a layer as fast as the highest index allows, and any field at the skin depth.
            double decay = Math.Max(_highestIndex, runs.Keys.Max(epsilon => Math.Sqrt(epsilon.Magnitude)));
            AddDecay(y, decay);
            if (runs.Count > 1)
            {
                double scale = Math.Min(thickness, 3 / decay);
                scale = metal && _stack.Hz ? Math.Min(scale, runs.Values.Min()) : scale;
                double exponent = _stack.Hz ? _walls.Min(wall => Exponent(wall, face)) : Features.SmoothCorner;
                exponent =
                    _stack.Hz && _stack.LeanOf(layer) != default ? Math.Min(exponent, Leaning(layer, face)) : exponent;
                _singularities.Add(new(y, Rounded(scale), exponent));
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
                _waves.Add(new(layer, new(Math.Abs(wavenumber.Real), Math.Abs(wavenumber.Imaginary))));
            }

            // A thin metal layer guides the like along x, and that decays along y.
            double plasmon = 2 * _highestIndex * _highestIndex / conductor.Magnitude / thickness;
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
                    && _stack.Around(wall.Left, face) != _stack.Around(wall.Right, face));
            double scale = Rounded(Math.Min(1 / _highestIndex, runs.Values.Min() / 2));
            _singularities.Add(new(y, scale, onWall ? Features.FilmOnWall : Features.FilmEdge));
        }

        foreach (var section in _geometry.Sections)
        {
            var film = section.Interfaces[face];
            var (over, under) = _stack.Around(section, face);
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

    /// <summary>
    /// Where four quadrants meet, Hz goes as r^λ with sin²(πλ/2) = (4 + S)/(2 + S + Q), S = Σ εᵢ/εⱼ over i ≠ j, and
    /// Q = ε₁ε₃/ε₂ε₄ + its inverse. Beside a metal whose −ε is within about three times its neighbour's, Re λ nears 0.
    /// </summary>
    private double Exponent((CrossSection Left, CrossSection Right) wall, int face)
    {
        var (left, right) = (_stack.Around(wall.Left, face), _stack.Around(wall.Right, face));
        Complex[] ring = [left.Over, right.Over, right.Under, left.Under];
        Complex s = ring.Aggregate(Complex.Add) * ring.Select(Complex.Reciprocal).Aggregate(Complex.Add) - 4;
        Complex cross = ring[0] * ring[2] / (ring[1] * ring[3]), square = (4 + s) / (2 + s + cross + 1 / cross);
        return Complex.IsFinite(square) ? 4 / Math.PI * Math.Abs(Complex.Asin(Complex.Sqrt(square)).Real) : 0;
    }

    /// <summary>
    /// The least exponent where either leaning wall of a layer meets a face, against all that lies there.
    /// </summary>
    private double Leaning(int layer, int face)
    {
        var ((slant, taper), sections, sense) = (_stack.LeanOf(layer), _geometry.Sections, face == layer ? 1 : -1);
        var gap = sections[0].Permittivities[layer];
        var ridge = sections.Select(own => own.Permittivities[layer]).First(own => own != gap);
        return 2 * (
            from lean in (double[])[taper + slant, taper - slant]
            let angle = Math.PI / 2 - sense * Math.Atan(lean)
            from beyond in sections.Select(own => _stack.Around(own, face))
                .Select(own => sense > 0 ? own.Under : own.Over).Distinct()
            select face == 0 && _stack.Below is null
                ? Wedge.Power((2 * angle, ridge), (Math.Tau - 2 * angle, gap))
                : Wedge.Power((angle, ridge), (Math.PI - angle, gap), (Math.PI, beyond))).Min();
    }

    /// <summary>It matters only if it is bound, and runs for more than about a radian.</summary>
    private void AddPlasmon(double y, Complex s)
    {
        if (s.Imaginary > 0.3 * Math.Abs(s.Real))
        {
            AddDecay(y, 2 * s.Magnitude);
            _fastestWave = Math.Max(_fastestWave, Math.Min(s.Magnitude, 1 / ShortestScale));
        }
    }

    private void AddDecay(double y, double rate)
    {
        var singularity = new Singularity(y, Math.Max(1 / rate, ShortestScale), double.PositiveInfinity);
        if (rate > 0 && !_singularities.Exists(other => other.Y == y && other.Scale <= singularity.Scale
            && double.IsInfinity(other.Exponent)))
        {
            _singularities.Add(singularity);
        }
    }
}
