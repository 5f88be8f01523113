"""The measures. Each yields the lines of the table that it fills."""
import dataclasses
import json
import math
import os

from bench import REFERENCE, Failure, reference_values

ROWS = {}
THREE_ORDERS = [0, 1, "exact"]


@dataclasses.dataclass
class Line:
    measure: str
    ours: str
    against: str = ""
    result: str = ""
    target: str = ""
    met: bool = None
    accurate: bool = True

    def verdict(self, quick):
        if not self.accurate:
            return "no (failed or inaccurate)"
        return "" if quick or self.met is None else "yes" if self.met else "no"


def row(*modules):
    """Registers a measure, with the Python modules that its baseline needs."""
    def register(measure):
        measure.modules = modules
        ROWS[measure.__name__.replace("_", "-")] = measure
        return measure
    return register


def race(measure, ours, against, ratio, target, accurate):
    return Line(measure, ours, against, f"{ratio:,.{1 if ratio > 10 else 2}f}× as fast", f"{target}×", ratio >= target, accurate)


def described(run, reference):
    return f"{run}, error {run.error(reference):.1e}"


@row("scipy")
def lens(bench):
    """lens-300000 against SciPy's FFT and GMRES, at the baseline's accuracy and at the case's own."""
    name = bench.size("lens-300000", "lens-3000")
    reference, wide = reference_values(name), bench.baseline("wide.py", REFERENCE / f"{name}.toml", 4, 1e-4)
    for tolerance in (1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9):
        run = bench.solve(bench.case(name, tolerance=tolerance))
        if accurate := run.error(reference) <= wide.error(reference):
            break
    line = race(f"`{name}`, tolerance {tolerance:.0e}", described(run, reference), f"`wide.py 4 1e-4`: {described(wide, reference)}",
                wide.seconds / run.seconds, 3, accurate)
    yield dataclasses.replace(line, target="3×, in less memory", met=line.met and run.mebibytes < wide.mebibytes)
    run = bench.solve(REFERENCE / f"{name}.toml")
    yield Line(f"`{name}` as written, tolerance 1e-07", described(run, reference), "", f"{wide.seconds / run.seconds:.2f}× as fast",
               "under 2 GiB", run.mebibytes < 2048, run.error(reference) <= 1e-6)


@row("scipy")
def rippled(bench):
    """lens-rippled, 30,000 wavelengths wide, against the cheapest wide.py that meets the same tolerance."""
    width, tolerance = bench.size(30000, 1000), 1e-6
    case = bench.case("lens-rippled", width, tolerance=tolerance)
    run = bench.solve(case)
    reference = bench.baseline("wide.py", case, 40, 1e-9, repeats=1).fields

    def meets(nodes, residual):
        return bench.baseline("wide.py", case, nodes, residual, repeats=1).error(reference) <= tolerance

    nodes = next((nodes for nodes in (4, 6, 8, 10, 12, 14, 16, 20, 24, 32) if meets(nodes, 1e-7)), None)
    if nodes is None:
        raise Failure("wide.py did not reach the tolerance")
    residual = next((residual for residual in (1e-4, 1e-5, 1e-6) if meets(nodes, residual)), 1e-7)
    wide = bench.baseline("wide.py", case, nodes, residual)
    yield race(f"`lens-rippled`, D = {width:,}, tolerance {tolerance:.0e}", described(run, reference),
               f"`wide.py {nodes} {residual:.0e}`: {described(wide, reference)}", wide.seconds / run.seconds, 3, run.error(reference) <= tolerance)


@row("scipy", "meep")
def strip(bench):
    """free-standing-strip against Meep's FDTD."""
    pixels, reference = bench.size(80, 20), reference_values("free-standing-strip")
    case = bench.case("free-standing-strip", orders=["exact"], tolerance=1e-4)
    run, meep = bench.solve(case), bench.baseline("meep_strip.py", case, pixels)
    yield race("`free-standing-strip`, exact, tolerance 1e-04", described(run, reference), f"`meep_strip.py {pixels}`: {described(meep, reference)}",
               meep.seconds / run.seconds, 50, run.error(reference) <= meep.error(reference))


@row("scipy")
def product_s(bench):
    """One product with S against SciPy's padded FFT, and against the core's arithmetic peak."""
    nodes = bench.size(1200000, 60000)
    ours, peak = bench.inside("product-s", nodes), bench.inside("peak")["flops"]
    theirs = json.loads(bench.baseline("fft_product.py", nodes, 4, repeats=1, cores=1).output)["seconds"]
    yield race(f"One product with S, {nodes:,} nodes, one core", f"{1e9 * ours['seconds'] / nodes:.1f} ns a node, error {ours['error']:.1e}",
               f"padded FFT: {1e9 * theirs / nodes:.1f} ns a node", theirs / ours["seconds"], 2, ours["error"] <= ours["accuracy"])
    rate = ours["flops"] / ours["seconds"]
    yield Line("Arithmetic rate of that product", f"{rate / 1e9:.1f} GFLOP/s", f"multiply-adds alone: {peak / 1e9:.1f} GFLOP/s", f"{rate / peak:.0%} of peak")


@row()
def product_t(bench):
    """One product with T against the direct operator."""
    nodes = bench.size(65536, 4096)
    for kind in ("lossy", "lossless"):
        found = bench.inside("product-t", nodes, kind)
        yield race(f"One product with T, {nodes:,} nodes, {kind}, one core", f"{1e3 * found['seconds']:.1f} ms, difference {found['error']:.1e}",
                   f"direct operator: {found['direct']:.2f} s", found["direct"] / found["seconds"], 200, found["error"] <= found["accuracy"])


@row()
def kernel(bench):
    """One kernel value, averaged over kernel.csv, against the paper's contour rule."""
    found = bench.inside("kernel", REFERENCE / "kernel.csv")
    yield race("One kernel value at 1e-08", f"{1e6 * found['seconds']:.2f} µs, error {found['error']:.1e}",
               f"contour rule: {1e6 * found['contour']:,.0f} µs, error {found['contourError']:.1e}", found["contour"] / found["seconds"], 100, found["error"] <= 1e-8)


@row()
def field_map(bench):
    """A field map of lens-3000 against direct sums, timed on a sample of its points."""
    side = bench.size(1000, 100)
    found = bench.inside("field-map", side)
    yield race(f"A {side:,} × {side:,} map of `lens-3000`, one core", f"{found['seconds']:.2f} s, difference {found['error']:.1e}",
               f"direct sums: {found['direct']:,.0f} s, from {found['sample']:.0f} points", found["direct"] / found["seconds"], 100, found["error"] <= found["accuracy"])


@row()
def scaling(bench):
    """Orders 0, 1 and exact of a lossy and a lossless lens, 1,000 to 100,000 wavelengths wide."""
    for kind in ("lossy", "lossless"):
        before = None
        for width in bench.size((1000, 10000, 100000), (100, 1000)):
            run = bench.solve(bench.case("lens-3000", width, kind == "lossless", orders=THREE_ORDERS, tolerance=1e-4))
            line = Line(f"A {kind} lens, D = {width:,}, orders 0, 1 and exact, tolerance 1e-04",
                        f"{run}, {run.summary['nodes']:,} nodes, estimate {run.estimate:.1e}", accurate=run.estimate <= 1e-4)
            if before:
                time, memory = run.seconds / before.seconds, run.mebibytes / before.mebibytes
                line = dataclasses.replace(line, against="a tenth of the width", result=f"{time:.1f}× the time, {memory:.1f}× the memory",
                                           target="at most 12× and 11×", met=time <= 12 and memory <= 11)
            yield line
            before = run


@row()
def cores(bench):
    """Two cores against one, on a wide lens."""
    if len(os.sched_getaffinity(0)) < 2:
        raise Failure("this row needs two cores")
    width = bench.size(100000, 1000)
    case = bench.case("lens-3000", width, orders=THREE_ORDERS, tolerance=1e-5)
    one, two = (bench.solve(case, "--workers", count, cores=count) for count in (1, 2))
    yield race(f"Two cores: a lens, D = {width:,}, orders 0, 1 and exact, tolerance 1e-05", f"{two}, {'the same' if one.fields == two.fields else 'other'} digits",
               f"one core: {one}", one.seconds / two.seconds, 1.8, one.fields == two.fields)


@row()
def million(bench):
    """Orders 0, 1 and exact of a lens a million wavelengths wide."""
    width = bench.size(1000000, 3000)
    run = bench.solve(bench.case("lens-3000", width, orders=THREE_ORDERS, tolerance=1e-5))
    yield Line(f"A lens, D = {width:,}, orders 0, 1 and exact, tolerance 1e-05", f"{run}, {run.summary['nodes']:,} nodes, estimate {run.estimate:.1e}",
               target="within 8 GiB", met=run.mebibytes <= 8192, accurate=run.estimate <= 1e-5)


def ridge_lens(bench, wavelengths):
    """Lossless ridges on glass, two and a half to a wavelength, whose widths follow a lens of numerical aperture 0.7."""
    pitch, focus, rows = 0.4, wavelengths / 2, ["x,size"]
    for cell in range(round(wavelengths / pitch)):
        x = (cell + 0.5) * pitch - wavelengths / 2
        rows.append(f"{x:.1f},{0.08 + 0.2 * (-math.hypot(x, focus) % 1):.4f}")
    (bench.folder / "ridges.csv").write_text("\n".join(rows))
    path = bench.folder / "ridge-lens.toml"
    path.write_text(f"""wavelength = 1
structure = {{ below = 1.46, layer = [{{ thickness = 1.2, ridge_index = 2.4, ridges = "ridges.csv" }}] }}
source = {{ from = "below" }}
solver = {{ tolerance = 1e-3 }}
observe = {{ points = [[0, {focus + 1.2}], [0.5, {focus + 1.2}], [{0.3 * wavelengths}, 4], [0, -10]] }}
""")
    return path


@row()
def ridges(bench):
    """The exact field of a lens of ridges, 1,000 to 100,000 wavelengths wide."""
    for wavelengths in bench.size((1000, 10000, 100000), (100, 1000)):
        run = bench.solve(ridge_lens(bench, wavelengths))
        yield Line(f"A lens of ridges, {wavelengths:,} wavelengths, tolerance 1e-03",
                   f"{run}, {run.processor_seconds:.1f} s of processor time, estimate {run.estimate:.1e}", accurate=run.estimate <= 1e-3)
