namespace MetaCluster.Kinds.Walls;

/// <summary>
/// Meshes a period with triangles that follow every wall. They are refined by Rivara's longest-edge paths until each
/// is short against the wavelength and against its distance from a corner, and none is flat.
/// </summary>
internal sealed class WallMesher
{
    private const int MostTriangles = 20_000;

    /// <summary>The most radians along a side, and the most of its length over its distance from a corner.</summary>
    private const double MostPhase = 4, MostNearness = 3;

    /// <summary>The cosines of the widest angle anywhere, and at a corner that is graded.</summary>
    private const double Flat = -0.7, Wide = 0.3;

    /// <summary>The ratio of one ring round a corner to the next.</summary>
    public const double Grading = 0.25;

    private const double Shortest = 1e-6;

    private readonly Triangulation _mesh;

    /// <exception cref="ProblemException">It takes too many triangles.</exception>
    public WallMesher(Slabs slabs)
    {
        _mesh = new(slabs.Period);
        Fill(slabs);
        _mesh.Flip(Sides().ToList());

        // A point is no corner if the wall runs straight through it.
        Corners =
        [
            .. from side in Sides()
               where _mesh.Left(side.To, side.From) is { } other
                   && other.Region.Permittivity != _mesh.Left(side.From, side.To)!.Region.Permittivity
               let along = _mesh[side.To] - _mesh[side.From]
               group along / along.Magnitude by side.From.Point into ways
               where ways.Count() > 2 || ways.Aggregate(Complex.Add).Magnitude > 1e-7
               select ways.Key,
        ];
        for (int i = 0; i < _mesh.Made.Count; i++)
        {
            while (_mesh.Made[i] is { } own && IsCoarse(own))
            {
                Bisect(own);
            }
        }
    }

    /// <summary>The points at which the field is singular.</summary>
    public int[] Corners { get; }

    public Triangle[] Triangles => _mesh.Triangles;

    public Complex this[TriangleNode node] => _mesh[node];

    /// <summary>The mesh with so many rings round each corner.</summary>
    public Triangulation Graded(int rings)
    {
        var mesh = _mesh.Copy();
        foreach (int corner in rings > 0 ? Corners : [])
        {
            var at = new TriangleNode(corner, 0);
            List<Triangle> Fan() =>
            [
                .. from own in mesh.Made.OfType<Triangle>()
                   from i in Enumerable.Range(0, 3)
                   where own[i].Point == corner
                   select mesh.Left(at, own[i + 1].Moved(-own[i].Shift))!,
            ];
            var fan = Fan();
            fan.FindAll(own => Cosine(mesh[own.B] - mesh[at], mesh[own.C] - mesh[at]) < Wide)
                .ForEach(own => mesh.Split(own.B, own.C));
            fan = Fan();
            for (int ring = 0; ring < rings; ring++)
            {
                var inner = fan.SelectMany(own => new[] { own.B, own.C }).Distinct()
                    .ToDictionary(own => own, own => mesh.Add(mesh[at] + Grading * (mesh[own] - mesh[at])));
                fan.ForEach(mesh.Remove);
                foreach (var own in fan)
                {
                    var (b, c) = (inner[own.B], inner[own.C]);
                    bool fromB = (mesh[own.C] - mesh[b]).Magnitude < 0.999 * (mesh[own.B] - mesh[c]).Magnitude;
                    mesh.Add(own with { A = fromB ? b : c });
                    mesh.Add(own with { A = b, B = fromB ? own.C : own.B, C = c });
                    mesh.Add(own with { B = b, C = c });
                }

                fan = fan.ConvertAll(own => own with { B = inner[own.B], C = inner[own.C] });
            }
        }

        return mesh;
    }

    private static double Cosine(Complex a, Complex b) => Math.Cos((a / b).Phase);

    private IEnumerable<(TriangleNode From, TriangleNode To)> Sides() =>
        from own in _mesh.Triangles from i in Enumerable.Range(0, 3) select (own[i], own[i + 1]);

    /// <summary>Zips each trapezoid between the points on its bottom and those on its top.</summary>
    private void Fill(Slabs slabs)
    {
        double period = slabs.Period;
        var across = Enumerable.Range(0, slabs.Heights.Length - 1).Select(slabs.Across).ToList();
        TriangleNode[] Line(double y, int number)
        {
            var under = number > 0 ? across[number - 1].Walls.Select(own => own.High) : [];
            var over = number < across.Count ? across[number].Walls.Select(own => own.Low) : [];
            double[] ends = Slabs.Distinct(
                under.Concat(over).DefaultIfEmpty().Select(x => x - period * Math.Floor(x / period)));
            ends = ends.Length > 1 && ends[0] + period - ends[^1] <= Slabs.Slack ? ends[..^1] : ends;
            return
            [
                .. from gap in ends.Zip([.. ends[1..], ends[0] + period])
                   let parts = (int)Math.Ceiling(2.99 * (gap.Second - gap.First) / period)
                   from part in Enumerable.Range(0, parts)
                   select _mesh.Add(new Complex(double.Lerp(gap.First, gap.Second, (double)part / parts), y)),
            ];
        }

        TriangleNode[][] lines = [.. slabs.Heights.Select(Line)];
        static TriangleNode At(TriangleNode[] line, int i) =>
            (int)Math.Floor((double)i / line.Length) is var turns ? line[i - turns * line.Length].Moved(turns)
                : default;
        int Find(TriangleNode[] line, double x) => Enumerable
            .Range(line.Length * (int)Math.Floor((x - _mesh[line[0]].Real) / period), line.Length + 1)
            .MinBy(i => Math.Abs(_mesh[At(line, i)].Real - x));
        foreach (var (slab, (found, before)) in across.Index())
        {
            var (low, high) = (lines[slab], lines[slab + 1]);
            SlabWall[] walls = found is [] ? [new(_mesh[low[0]].Real, _mesh[low[0]].Real, before)] : found;
            var ends = Array.ConvertAll(walls, own => (Low: Find(low, own.Low), High: Find(high, own.High)));
            var (i, j) = ends[0];
            foreach (var (wall, end) in walls.Zip([.. ends[1..], (Low: i + low.Length, High: j + high.Length)]))
            {
                while (i < end.Low || j < end.High)
                {
                    double Diagonal(int a, int b) => Math.Abs((_mesh[At(low, a)] - _mesh[At(high, b)]).Real);
                    bool isLow = j >= end.High || (i < end.Low && Diagonal(i + 1, j) < Diagonal(i, j + 1));
                    _mesh.Add(
                        new Triangle(At(low, i), isLow ? At(low, i + 1) : At(high, j + 1), At(high, j), wall.Right));
                    (i, j) = isLow ? (i + 1, j) : (i, j + 1);
                }
            }
        }
    }

    /// <summary>The same, starting with its longest side.</summary>
    private Triangle Turned(Triangle t) =>
        Enumerable.Range(0, 3).MaxBy(i => Length(t[i], t[i + 1])) is var first
            ? t with { A = t[first], B = t[first + 1], C = t[first + 2] }
            : t;

    private double Length(TriangleNode from, TriangleNode to) => (_mesh[to] - _mesh[from]).Magnitude;

    private bool IsCoarse(Triangle triangle)
    {
        var t = Turned(triangle);
        var (a, b, c, index) = (_mesh[t.A], _mesh[t.B], _mesh[t.C], Complex.Sqrt(t.Region.Permittivity));
        double size = (b - a).Magnitude;
        bool IsWall(int side) => _mesh.Left(t[side + 1], t[side])?.Region != t.Region;
        bool IsNear(int corner)
        {
            var at = _mesh[new(corner, 0)];
            at -= _mesh.Period * Math.Round((at - (a + b + c) / 3).Real / _mesh.Period);
            double From(Complex p, Complex q) =>
                (p + Math.Clamp(((at - p) / (q - p)).Real, 0, 1) * (q - p) - at).Magnitude;
            return Math.Abs((at - a).Real) < 2 * size && t.A.Point != corner && t.B.Point != corner
                && t.C.Point != corner && MostNearness * Math.Min(From(a, b), Math.Min(From(b, c), From(c, a))) < size;
        }

        // A metal holds a field only in its skin. The tip of a wedge stays flat however it is cut.
        bool isLit = Math.Abs(index.Imaginary) < index.Real || IsWall(0) || IsWall(1) || IsWall(2);
        bool isTip = IsWall(0) && IsWall((c - a).Magnitude > (c - b).Magnitude ? 2 : 1);
        return size > Shortest && ((isLit && size * index.Magnitude > MostPhase) || size > 0.7 * _mesh.Period
            || (!isTip && Cosine(a - c, b - c) < Flat) || Array.Exists(Corners, IsNear));
    }

    private void Bisect(Triangle triangle)
    {
        Validation.Require(
            _mesh.Count < MostTriangles,
            "structure.layer",
            FormattableString.Invariant(
                $"To follow these walls takes more triangles than the limit of {MostTriangles:N0}. ")
            + "The period is too long, the layers too thick, an index too high, or a layer or a gap too thin.");
        var own = Turned(triangle);
        while (_mesh.Left(own.B, own.A) is { } other && Turned(other) is var next
            && Length(next.A, next.B) > (1 + 1e-6) * Length(own.A, own.B))
        {
            own = next;
        }

        _mesh.Flip(_mesh.Split(own.A, own.B));
    }
}
