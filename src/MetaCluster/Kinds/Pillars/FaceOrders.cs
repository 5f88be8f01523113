using MetaCluster.Layered;
using MetaCluster.Numerics.Dense;
using MetaCluster.Numerics.Special;

namespace MetaCluster.Kinds.Pillars;

/// <summary>
/// The Fourier coefficients of E on an outer face. Every mode obeys Helmholtz's equation between the walls, so by
/// Green's identity its coefficient is a sum over them: (5) of docs/pillar-method.md.
/// </summary>
internal sealed class FaceOrders
{
    /// <summary>The sums over the modes that one harmonic needs.</summary>
    private const int Sums = 9;

    /// <summary>Lommel's integral is taken at its limit where its two arguments are this close.</summary>
    private const double Coincident = 1e-5;

    private readonly LitCell _field;
    private readonly Side _side;

    /// <summary>For each order: E along its wave vector, across it, and up.</summary>
    private readonly (Complex Along, Complex Across, Complex Up)[] _sums;

    public FaceOrders(LitCell field, Side side, double reach)
    {
        (_field, _side) = (field, side);

        // The lattice sums share their poles with these orders, so both must round k alike.
        var lattice = field.Cell.Lattice;
        int Number(Complex step, Complex along) => (int)Math.Round(BravaisLattice.Dot(step, along) / Math.Tau);
        Orders = [.. lattice.Reduced.Reciprocal.Within(-field.Bloch, Math.Max(reach, field.Lit.Kappa + 1e-6))
            .Select(order => (I: Number(order.At, lattice.A), J: Number(order.At, lattice.B), field.Bloch + order.At))
            .OrderBy(order => (order.I, order.J))];
        _sums = new (Complex, Complex, Complex)[Orders.Length];
        Array.ForEach((field as FinField)?.Regions ?? [], AddRegion);
        for (int body = 0; body < field.Cell.Bodies.Length && field is CellField; body++)
        {
            for (int wall = 0; wall < Round.Shape(body).Radii.Length; wall++)
            {
                AddWall(body, wall);
            }
        }

        Fields = [.. Orders.Select((_, order) => Leaving(order))];
    }

    public (int I, int J, Complex K)[] Orders { get; }

    /// <summary>Ex, Ey and Ez of each order that leaves, on the face at x = y = 0.</summary>
    public Complex[][] Fields { get; }

    /// <summary>The largest response of the face to a mode, 1/(β² − k²), by which rounding is magnified.</summary>
    public double Nearness { get; private set; }

    private int Most => _field.System.Most;

    private CellField Round => (CellField)_field;

    /// <summary>A mode that hardly reaches the face is hardly excited.</summary>
    private static double Size(Complex[][] face, int m) =>
        Math.Min(1, Math.Pow(face[0][m].Magnitude + face[1][m].Magnitude + face[2][m].Magnitude, 2));

    private Complex Direction(int order) => Orders[order].K is var k && k != 0 ? k / k.Magnitude : 1;

    private Complex[] Leaving(int order)
    {
        var (u, (along, across, up)) = (Direction(order), _sums[order]);
        Complex[] e = [along * u.Real - across * u.Imaginary, along * u.Imaginary + across * u.Real, up];
        for (int axis = 0; axis < 3 && Orders[order] is (0, 0, _); axis++)
        {
            var (component, kappa, way) = (FieldComponent.Ex + axis, _field.Lit.Kappa, axis < 2 ? _field.Direction : 1);
            var read = _field.Lit.Driven[0].At(new(component, _side));
            var carrier = _field.Lit.Driven[0].At(new(FieldComponent.EzCarrier, _side));
            for (int wave = 0; wave < 2; wave++)
            {
                e[axis] += _field.Loads[wave] * (read(wave, kappa, way.Real, way.Imaginary)
                    + (axis == 2 ? new Complex(0, kappa) * carrier(wave, kappa, 1, 0) : 0));
            }

            // The current sends the incident wave's mirror image outwards.
            e[axis] -= _side == _field.Wave.Meridional.From
                ? (axis == 2 ? -1 : 1) * BareField.Incident(_field.Wave, component) * _field.OnLitFace
                : 0;
        }

        return e;
    }

    /// <summary>Of waves along x: Ex, Ey, Ez, and the two parts of the carrier whose divergence completes Ez.</summary>
    private Complex[][] OnFace(VerticalWaves waves, Complex[] beta)
    {
        Complex[] Of(FieldComponent component, double ux, double uy)
        {
            var read = waves.At(new(component, _side));
            return [.. beta.Select((own, m) => read(m, own, ux, uy))];
        }

        return
        [
            Of(FieldComponent.Ex, 1, 0), Of(FieldComponent.Ey, 1, 0), Of(FieldComponent.Ez, 1, 0),
            Of(FieldComponent.EzCarrier, 1, 0), Of(FieldComponent.EzCarrier, 0, -1),
        ];
    }

    /// <summary>
    /// The same parts of the driven wave of one cross-section, less those of another's. Null has none.
    /// </summary>
    private Complex[] Step(int? inside, int? outside)
    {
        IEnumerable<Complex> Driven(int? section) => section is null ? new Complex[5] :
            OnFace(_field.Lit.Driven[section.Value], [_field.Lit.Kappa, _field.Lit.Kappa])
                .Select(part => part[0] * _field.Loads[0] + part[1] * _field.Loads[1]);
        return [.. Driven(inside).Zip(Driven(outside), Complex.Subtract)];
    }

    /// <summary>The modes of a region among fins, and what its driven wave has more than the bare one.</summary>
    private void AddRegion(WallRegion region)
    {
        var (beta, step) = (region.Modes.Beta, Step(region.Section, 0));
        var face = OnFace(region.Modes.Waves, beta);
        foreach (int[] some in Enumerable.Range(0, Orders.Length).Chunk(256))
        {
            var (f, along, across) = region.Transform([.. some.Select(i => (Orders[i].K.Magnitude, Direction(i)))]);
            Complex[] forms = region.Form([.. some.Select(i => _field.Bloch - Orders[i].K)]);
            foreach (var (row, order) in some.Index())
            {
                var (k, way) = (Orders[order].K.Magnitude, _field.Direction / Direction(order));
                void Add(Func<int, Complex> part, Complex value, Complex ux, Complex uy)
                {
                    ref var total = ref _sums[order];
                    var up = part(2) * value + new Complex(0, k) * (part(3) * ux - part(4) * uy);
                    total.Along += (part(0) * ux - part(1) * uy) / _field.Cell.Lattice.Area;
                    total.Across += (part(1) * ux + part(0) * uy) / _field.Cell.Lattice.Area;
                    total.Up += up / _field.Cell.Lattice.Area;
                }

                Add(part => step[part], forms[row], forms[row] * way.Real, forms[row] * way.Imaginary);
                for (int m = 0; m < beta.Length; m++)
                {
                    var over = -Complex.ImaginaryOne / beta[m];
                    Add(part => face[part][m], f[row, m], over * along[row, m], over * across[row, m]);
                    Pole(beta[m], k, Size(face, m));
                }
            }
        }
    }

    /// <summary>1/(β² − k²) of a mode that has some size on the face.</summary>
    private Complex Pole(Complex beta, double k, double size)
    {
        var pole = 1 / ((beta - k) * (beta + k));
        Nearness = Math.Max(Nearness, size * (Math.Abs(pole.Real) + Math.Abs(pole.Imaginary)));
        return pole;
    }

    private void AddWall(int body, int wall)
    {
        var (shape, inner, outer) =
            (Round.Shape(body), ModeSums(body, wall, inside: true), ModeSums(body, wall, inside: false));
        Entrywise.Set(-1, outer, outer);
        if (shape.ZoneOf(wall) is null)
        {
            Entrywise.Add(1, outer, inner);
            AddCircle(body, shape.Radii[wall], inner, Step(shape.Sections[wall], shape.Outside(wall)));
            return;
        }

        AddCircle(body, shape.Beside(wall, inside: true), inner, Step(shape.Sections[wall], null));
        AddCircle(body, shape.Radii[wall], outer, Step(null, shape.Outside(wall)));
        foreach (var (order, own) in ZoneOrders.Of(Round, body, wall, _side, [.. Orders.Select(own => own.K)]).Index())
        {
            _sums[order] = (_sums[order].Along + own.Along, _sums[order].Across + own.Across, _sums[order].Up + own.Up);
        }
    }

    /// <summary>The sums of the modes that end on a circle, and a driven wave within it.</summary>
    private void AddCircle(int body, double r, ComplexMatrix sums, Complex[] step)
    {
        var (centre, lit, i) = (_field.Cell.Bodies[body].Centre, _field.Lit, Complex.ImaginaryOne);
        Complex[] shares = [.. Enumerable.Range(-Most, 2 * Most + 1)
            .Select(n => Round.Share(body, n) * LatticeSum.Parity(n))];
        double[] j = new double[2 * Most + 3];
        for (int order = 0; order < Orders.Length; order++)
        {
            double k = Orders[order].K.Magnitude, angle = Direction(order).Phase - Math.PI / 2;
            double[] discs = Lommel(lit.Kappa, k, r);
            Bessel.J(-Most - 1, k * r, j);
            for (int n = -Most; n <= Most; n++)
            {
                Complex Sum(int number) => r * sums[order, Sums * (Most + n) + number];
                double here = j[Most + n + 1], slope = (j[Most + n] - j[Most + n + 2]) / 2;
                var turn = i * (j[Most + n] + j[Most + n + 2]) / 2;
                var (low, high, share) = (discs[Math.Abs(n - 1)], discs[Math.Abs(n + 1)], shares[Most + n]);
                Complex ux = share * (low + high) / 2, uy = share * i * (low - high) / 2;
                var along = -k * here * Sum(0) + slope * Sum(1) - turn * Sum(2) + step[0] * ux - step[1] * uy;
                var across = -k * here * Sum(3) + slope * Sum(2) + turn * Sum(1) + step[1] * ux + step[0] * uy;
                var carrier = -k * here * Sum(4) + slope * Sum(5) - turn * Sum(6) + step[3] * ux - step[4] * uy;
                var up = k * slope * Sum(7) - here * Sum(8) + step[2] * share * discs[Math.Abs(n)] + i * k * carrier;
                var factor = Complex.FromPolarCoordinates(
                    Math.Tau / _field.Cell.Lattice.Area, n * angle - BravaisLattice.Dot(Orders[order].K, centre));
                ref var total = ref _sums[order];
                total = (total.Along + factor * along, total.Across + factor * across, total.Up + factor * up);
            }
        }
    }

    /// <summary>For each order and harmonic, the modes on one side of a wall, summed over β² − k².</summary>
    private ComplexMatrix ModeSums(int body, int wall, bool inside)
    {
        var shape = Round.Shape(body);
        var section = _field.Lit[inside ? shape.Sections[wall] : shape.Outside(wall)];
        var face = OnFace(section.Waves, section.Beta);
        var terms = new ComplexMatrix(section.Count, Sums * (2 * Most + 1));
        for (int n = -Most; n <= Most; n++)
        {
            foreach (var (m, (f, g)) in Round.OnWall(body, n, wall, inside).Index())
            {
                Complex beta = section.Beta[m], u = beta * f;
                var t = new Complex(0, n / shape.Beside(wall, inside)) * f / beta;
                var (x, y, z, cx, cy) = (face[0][m], face[1][m], face[2][m], face[3][m], face[4][m]);
                ReadOnlySpan<Complex> parts =
                    [x * g - y * t, x * u, y * u, y * g + x * t, cx * g - cy * t, cx * u, cy * u, z * f, z * beta * g];
                for (int part = 0; part < Sums; part++)
                {
                    terms[m, Sums * (Most + n) + part] = parts[part];
                }
            }
        }

        var poles = new ComplexMatrix(Orders.Length, section.Count);
        for (int m = 0; m < section.Count; m++)
        {
            double size = Size(face, m);
            for (int order = 0; order < Orders.Length; order++)
            {
                poles[order, m] = Pole(section.Beta[m], Orders[order].K.Magnitude, size);
            }
        }

        return MatrixProduct.Of(poles, terms);
    }

    /// <summary>∫ Jₗ(κρ)·Jₗ(kρ)·ρ dρ from 0 to r, for each l ≥ 0.</summary>
    private double[] Lommel(double kappa, double k, double r)
    {
        bool same = Math.Abs(kappa - k) * r < Coincident;
        double[] a = new double[Most + 4], b = new double[Most + 4];
        Bessel.J(-1, (same ? (kappa + k) / 2 : kappa) * r, a);
        Bessel.J(-1, k * r, b);
        return [.. Enumerable.Range(1, Most + 2).Select(l => same
            ? r * r / 2 * (a[l] * a[l] - a[l - 1] * a[l + 1])
            : r * (kappa * a[l + 1] * b[l] - k * a[l] * b[l + 1]) / ((kappa - k) * (kappa + k)))];
    }
}
