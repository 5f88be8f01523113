"""Rows for whole runs of sheets."""
import dataclasses
import os

from bench import REFERENCE, Failure, reference_values
from builds import RELEASED
from rows import Line, described, faster, no_slower, race, row

THREE_ORDERS = [0, 1, "exact"]


def apart(run, other):
    return max(run.error(other.fields, order) for order in other.fields)


def against_released(bench, run, case, *options, cores=None):
    """Each is within the tolerance of the truth, so the two must be within twice that of each other."""
    old = bench.solve_released(case, *options, cores=cores)
    return no_slower(run.seconds, old.seconds, apart(run, old) <= 2 * run.summary["tolerance"])


def wide_lens(bench, width, tolerance, lossless=False):
    return bench.case("lens-3000", width, lossless, orders=THREE_ORDERS, tolerance=tolerance)


def sized(run):
    return f"{run}, {run.summary['nodes']:,} nodes, estimate {run.estimate:.1e}"


@row("scipy")
def lens(bench):
    """lens-300000 against SciPy's FFT and GMRES, as written and at the baseline's accuracy."""
    name = bench.size("lens-300000", "lens-3000")
    case, reference = REFERENCE / f"{name}.toml", reference_values(name)
    wide = bench.baseline("wide.py", case, 4, 1e-4)
    against = f"`wide.py 4 1e-4`: {described(wide, reference)}"
    run = bench.solve(case)
    yield Line(f"`{name}` as written, tolerance 1e-07", described(run, reference), against,
               faster(wide.seconds / run.seconds), "under 2 GiB", run.mebibytes < 2048, run.error(reference) <= 1e-7)
    yield against_released(bench, run, case)

    for tolerance in (1e-4, 5e-5, 2e-5, 1e-5, 5e-6, 2e-6, 1e-6, 1e-7, 1e-8, 1e-9):
        case = bench.case(name, tolerance=tolerance)
        if accurate := bench.solve(case, avx512=False).error(reference) <= wide.error(reference):
            break
    run = bench.solve(case)
    line = race(f"`{name}` at the baseline's accuracy, tolerance {tolerance:.0e}", described(run, reference), against,
                wide.seconds / run.seconds, 5, accurate)
    yield dataclasses.replace(line, target="5×, in less memory", met=line.met and run.mebibytes < wide.mebibytes)


@row("scipy")
def rippled(bench):
    """lens-rippled, 30,000 wavelengths wide, against wide.py at about the same tolerance."""
    width, tolerance = bench.size(30000, 1000), 1e-6
    case = bench.case("lens-rippled", width, tolerance=tolerance)
    run = bench.solve(case)
    # wide.py would take minutes to give better values. Its agreement with these is the independent check.
    reference = bench.solve(bench.case("lens-rippled", width, tolerance=tolerance / 100), avx512=False).fields
    # At 30,000 wavelengths these settings err by 1.5e-6, so any that meet the tolerance cost more.
    wide = bench.baseline("wide.py", case, 28, 1e-5)
    yield race(f"`lens-rippled`, D = {width:,}, tolerance {tolerance:.0e}", described(run, reference),
               f"`wide.py 28 1e-5`: {described(wide, reference)}", wide.seconds / run.seconds, 3,
               run.error(reference) <= tolerance and wide.error(reference) <= 10 * tolerance)
    yield against_released(bench, run, case)


@row("scipy", "meep")
def strip(bench):
    """free-standing-strip against Meep's FDTD."""
    pixels, reference = bench.size(80, 20), reference_values("free-standing-strip")
    case = bench.case("free-standing-strip", orders=["exact"], tolerance=1e-4)
    run, meep = bench.solve(case), bench.baseline("meep_strip.py", case, pixels)
    yield race("`free-standing-strip`, exact, tolerance 1e-04", described(run, reference),
               f"`meep_strip.py {pixels}`: {described(meep, reference)}", meep.seconds / run.seconds, 50,
               run.error(reference) <= min(1e-4, meep.error(reference)))
    yield against_released(bench, run, case)


@row()
def lossless(bench):
    """Orders 0, 1 and exact of the lossless lens, 30,000 and 100,000 wavelengths wide, against the released commit."""
    for width in bench.size((30000, 100000), (1000,)):
        case = wide_lens(bench, width, 1e-4, lossless=True)
        run, old = bench.solve(case), bench.solve_released(case)
        yield race(f"A lossless lens, D = {width:,}, orders 0, 1 and exact, tolerance 1e-04", sized(run),
                   f"{RELEASED}: {old}, estimate {old.estimate:.1e}, difference {apart(run, old):.1e}",
                   old.seconds / run.seconds, 3, run.estimate <= 1e-4 and apart(run, old) <= 2e-4)


@row()
def scaling(bench):
    """Orders 0, 1 and exact of a lossy and a lossless lens, 1,000 to 100,000 wavelengths wide."""
    for kind in ("lossy", "lossless"):
        before = None
        for width in bench.size((1000, 10000, 100000), (100, 1000)):
            case = wide_lens(bench, width, 1e-4, kind == "lossless")
            run = bench.solve(case)
            line = Line(f"A {kind} lens, D = {width:,}, orders 0, 1 and exact, tolerance 1e-04", sized(run),
                        accurate=run.estimate <= 1e-4)
            if before:
                time, memory = run.seconds / before.seconds, run.mebibytes / before.mebibytes
                line = dataclasses.replace(line, against="a tenth of the width", target="at most 12× and 11×",
                                           result=f"{time:.1f}× the time, {memory:.1f}× the memory",
                                           met=time <= 12 and memory <= 11)
            yield line
            yield against_released(bench, run, case)
            before = run


@row()
def cores(bench):
    """Two cores against one, on a wide lens."""
    if len(os.sched_getaffinity(0)) < 2:
        raise Failure("this row needs two cores")
    width = bench.size(100000, 1000)
    case = wide_lens(bench, width, 1e-5)
    one, two = (bench.solve(case, "--workers", count, cores=count, avx512=count == 2) for count in (1, 2))
    same = one.fields == two.fields
    yield race(f"Two cores: a lens, D = {width:,}, orders 0, 1 and exact, tolerance 1e-05",
               f"{two}, {'the same' if same else 'other'} digits", f"one core: {one}", one.seconds / two.seconds, 1.8,
               same)
    yield against_released(bench, two, case, "--workers", 2, cores=2)


@row(long=True)
def million(bench):
    """Orders 0, 1 and exact of a lens a million wavelengths wide."""
    width = bench.size(1000000, 3000)
    case = wide_lens(bench, width, 1e-5)
    run = bench.solve(case)
    yield Line(f"A lens, D = {width:,}, orders 0, 1 and exact, tolerance 1e-05", sized(run), target="within 8 GiB",
               met=run.mebibytes <= 8192, accurate=run.estimate <= 1e-5)
    yield against_released(bench, run, case)
