using MetaCluster.Fields;
using MetaCluster.Kernels;
using MetaCluster.Lattices;
using MetaCluster.Observing;
using MetaCluster.Sheets;

namespace MetaCluster.Planning;

/// <summary>An order in a model: one result.</summary>
internal readonly record struct Wanted(Order Order, Model Model);

/// <summary>The knobs that refinement turns.</summary>
/// <param name="Step">The longest spacing of nodes allowed.</param>
/// <param name="Accuracy">The relative accuracy of kernels, sums and solves.</param>
/// <param name="WindowScale">The size of the paper's window, relative to the first guess.</param>
internal readonly record struct Resolution(double Step, double Accuracy, double WindowScale);

/// <summary>Turns a problem and a resolution into a discretisation.</summary>
internal sealed class Plan
{
    /// <summary>Blocks stay this few at any aperture, so that what they exchange does too.</summary>
    public const int DefaultBlocks = 24;

    private const int SmallestBlock = 480, LargestBlock = 1 << 22;
    private readonly Coverage _coverage;
    private readonly Complex _even, _odd;
    private readonly double? _pitch;
    private readonly Guard _guard;

    public Plan(Problem problem)
    {
        Validation.Check(problem);
        (Problem, Sheet) = (problem, new Sheet(problem));
        (Illumination, Layout) = (Illumination.Of(problem.Source, Sheet.K), new Layout(problem, Sheet.K));
        Wanted = [.. problem.Orders.SelectMany(order => problem.Models.Select(model => new Wanted(order, model))).Where(w => !problem.Omitted.Contains((w.Order, w.Model)))];
        _coverage = new(problem, Sheet, Illumination, Layout.Rows);
        Closure = Sheet.Period is not null && problem.Source is PlaneWave ? Closure.Ring : Closure.Window;
        if (Sheet.Extent is var (start, end))
        {
            var (left, right) = (Sheet.At(start), Sheet.At(end));
            (_even, _odd) = (Shared(left.Even, right.Even), Shared(left.Odd, right.Odd));
            double mismatch = new[] { left.Even - _even, right.Even - _even, left.Odd - _odd, right.Odd - _odd }.Max(z => z.Magnitude);
            (Closure, Mismatch, _even, _odd) = mismatch <= 0.1 * problem.Tolerance + 1e-15 ? (Closure.Background, mismatch, _even, _odd) : (Closure.Window, 0, 0, 0);
        }

        var first = Closure == Closure.Window ? WindowFor(1) : default;
        var (from, to) = Sheet.Period is { } period ? (0, period) : Sheet.Extent ?? (first.Start - first.Left, first.End + first.Right);
        Survey = new(Sheet, from, to, -Math.Log(problem.Tolerance), Sheet.Period is null ? to - from + 50 : 1e9);
        _pitch = Pitch();
        _guard = ChooseGuard(to - from);
        CheckOutputs();
        First = new(FirstStep(to - from), Math.Clamp(0.1 * problem.Tolerance, 1e-14, 1e-4), 1);
    }

    public Problem Problem { get; }

    public Sheet Sheet { get; }

    public Survey Survey { get; }

    public Illumination Illumination { get; }

    public Layout Layout { get; }

    public Closure Closure { get; }

    public IReadOnlyList<Wanted> Wanted { get; }

    /// <summary>How far the ends of the extent are from the one background that stands for both.</summary>
    public double Mismatch { get; }

    public Resolution First { get; }

    /// <summary>Whether a result needs the density of the paper's own equation, rather than the exact field alone.</summary>
    public bool NeedsLimit(Wanted wanted) => wanted.Order == Order.Limit || (wanted.Order == Order.Exact && (wanted.Model == Model.Ray || Problem.Densities is not null));

    public Discretisation Discretise(Resolution resolution, IReadOnlyCollection<Wanted> active)
    {
        double depth = -Math.Log(resolution.Accuracy);
        var window = Closure switch
        {
            Closure.Window => WindowFor(resolution.WindowScale),
            Closure.Background when active.Any(w => w.Model == Model.Ray) => _coverage.Specular(depth, false),
            Closure.Background when Problem.SpectralRadius || active.Any(w => w.Order != Order.Exact || NeedsLimit(w)) => _coverage.Tails(depth, GuidedDecay()),
            _ => Window.None,
        };
        double h = _pitch is { } pitch && pitch > resolution.Step / 4 ? pitch / Math.Ceiling(pitch / resolution.Step - 1e-9) : resolution.Step;
        double origin, count;
        if (Closure == Closure.Ring)
        {
            count = Math.Ceiling(Sheet.Period!.Value / h - 1e-6);
            h = Sheet.Period.Value / count;
            origin = (_pitch is null ? 0 : StepAnchor - h * Math.Floor(StepAnchor / h + 1e-6)) + h / 2;
        }
        else
        {
            // Steps fall midway between nodes. Otherwise the offset is irrational, to keep nodes off a formula's singular points.
            var (from, to) = window == Window.None ? Sheet.Extent!.Value : (window.Start - window.Left, window.End + window.Right);
            double anchor = _pitch is null ? 0.381966 * h : StepAnchor + h / 2;
            origin = anchor + h * Math.Floor((from - anchor) / h);
            count = Math.Max(16, Math.Ceiling((to - origin) / h) + 1);
        }

        count = Math.Min(count, 1e15);
        int blocks = (int)Math.Min(1e6, Math.Max(Math.Clamp(count / SmallestBlock, 1, Problem.Blocks ?? DefaultBlocks), Math.Ceiling(count / LargestBlock)));
        double bloch = Closure == Closure.Ring ? ((PlaneWaveIllumination)Illumination).Kx : 0;
        return new(new(origin, h, (long)count, blocks), Closure, window, resolution.Accuracy, Survey.HasJumps, _even, _odd, bloch, _guard);
    }

    /// <summary>A step that the nodes are aligned to. The start of a period need not be a true one.</summary>
    private double StepAnchor => Sheet.Steps[Math.Min(1, Sheet.Steps.Length - 1)];

    /// <summary>The guard multiplies the cost of a node by about ten, so a short sheet does better to resolve its kernel outright if it can.</summary>
    private Guard ChooseGuard(double length)
    {
        double frequency = Survey.KernelFrequency;
        bool deep = Problem.SpectralRadius || Wanted.Any(w => w.Order.Code >= 2 || NeedsLimit(w));
        bool series = deep || Wanted.Any(w => w.Order.Code >= 0);
        return !series || Sheet.Steps.Length > 0 || frequency < 2 || (frequency < 60 && frequency * length < 1e5) ? Guard.None : deep ? Guard.Whole : Guard.Incident;
    }

    private Complex Shared(Complex left, Complex right) => ((left + right) / 2).Magnitude <= 0.01 * Problem.Tolerance ? 0 : (left + right) / 2;

    private Window WindowFor(double scale)
    {
        double depth = -Math.Log(Math.Min(Problem.Tolerance, 1e-3));
        return Sheet.Extent is null ? _coverage.Unbounded(depth, scale) : _coverage.Specular(depth, true, scale);
    }

    private IEnumerable<(Complex Wavenumber, Complex S)> GuidedWaves() => new[] { _even, _odd }
        .SelectMany(r => GuidedPole.TryFind(r, out var xi, out _, out var s) ? [(xi, s)] : Array.Empty<(Complex, Complex)>());

    private double GuidedDecay() => GuidedWaves().Select(wave => wave.S.Imaginary).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>The spacing that the profile and the background's guided waves call for. A small lattice starts finer, since that costs nothing.</summary>
    private double FirstStep(double length)
    {
        const double Wavelength = 2 * Math.PI;
        double step = Survey.HasJumps ? Math.Min(Wavelength / 16, length / 32) : Survey.StepFor(Math.Min(0.02, 30 * Math.Sqrt(Problem.Tolerance)));
        double guided = GuidedWaves().Select(wave => wave.Wavenumber).Where(xi => xi.Imaginary < 0.2 * xi.Real).Select(xi => xi.Real).DefaultIfEmpty(0).Max();
        step = Math.Min(Math.Min(step, Math.Max(Wavelength / 8, length / 1000)), Wavelength / Math.Min(64, 4.4 * guided));
        return _guard == Guard.None ? step : step * Discretisation.Band(_guard) / 0.8;
    }

    /// <summary>The spacing of which every distance between steps is a multiple, if there is a usable one.</summary>
    private double? Pitch()
    {
        double[] steps = Sheet.Steps.ToArray();
        if (steps.Length == 0)
        {
            return null;
        }

        // The sheet lists the start of a period as a step, where the cells may well be centred on it.
        if (Sheet.Period is { } period)
        {
            bool jumps = Sheet.At(1e-9 * period) != Sheet.At(-1e-9 * period);
            steps = jumps || steps.Length == 1 ? [.. steps, period] : [.. steps[1..], steps[1] + period];
        }

        double gap = steps.Zip(steps[1..], (a, b) => b - a).DefaultIfEmpty(2 * Math.PI).Min(), span = steps[^1] - steps[0];
        return Enumerable.Range(1, 8).Select(parts => span > 0 ? span / Math.Round(span * parts / gap) : gap)
            .Select(pitch => (double?)pitch)
            .FirstOrDefault(pitch => steps.All(x => Math.Abs(Math.IEEERemainder(x - steps[0], pitch!.Value)) < 1e-4 * pitch));
    }

    private void CheckOutputs()
    {
        const string Open = "needs a finite surface whose two ends are the same";
        bool window = Closure == Closure.Window;
        Validation.Require(
            Math.Max(_even.Magnitude, _odd.Magnitude) <= 1 + 1e-9,
            "surface",
            "The sheet has gain at the ends of its extent, and so for ever beyond them, where no field is bounded. Is the time convention right?");
        Validation.Require(!window || !Problem.Power, "observe.power", $"The power balance {Open}, or a periodic one under a plane wave.");
        Validation.Require(!window || !Problem.Models.Contains(Model.Asymptotic), "solver.models", $"The asymptotic model {Open}, or a periodic one under a plane wave.");
        Validation.Require(
            Problem.Pattern is null || Closure == Closure.Background || Problem.Source is not PlaneWave,
            "observe.pattern",
            $"Under a plane wave, a far-field pattern {Open}. A periodic surface gives diffraction orders instead.");
        Validation.Require(
            Layout.Rows.Count > 0 || Closure == Closure.Ring || Problem is { Pattern: not null } or { Densities: not null } or { Power: true } or { SpectralRadius: true },
            "observe",
            "There is nothing to observe. Give points, a grid or a pattern under [observe].");
    }
}
