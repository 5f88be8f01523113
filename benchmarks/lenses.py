"""Rows for whole lenses of pillars."""
import bisect
import csv
import math
import os

from bench import REFERENCE, reference_values
from builds import ROOT
from rows import Line, described, optimised, race, row

WAVELENGTH, PITCH, HEIGHT = 0.94, 0.45, 0.6

# From the lens's top to its focus, over its diameter: a numerical aperture of 0.6.
FOCAL_RATIO = 2 / 3

CASE = """dimensions = 3
unit = "um"
wavelength = {wavelength}
polarization = "p"
source = {{ type = "plane-wave", from = "below" }}
solver = {{ orders = ["exact"], tolerance = {tolerance} }}

[structure]
below = 1.46
layer = [{{ thickness = {height}, pillar_index = 3.6, pillars = "{table}" }}]

[observe]
points = {points}
{more}
"""


def silicon(bench, wavelengths, tolerance, more=""):
    """A lens like lens-5489, of any width, with the diameters that that one has for each phase. Gives its count too."""
    def phase(x, y, width):
        focus = FOCAL_RATIO * width * WAVELENGTH
        return (focus - math.hypot(focus, x, y)) / WAVELENGTH % 1

    with open(REFERENCE / "vector" / "lens-5489-pillars.csv") as given:
        phases, sizes = zip(*sorted((phase(float(x), float(y), 40), d) for x, y, d in list(csv.reader(given))[1:]))
    radius, table = wavelengths * WAVELENGTH / 2, bench.folder / f"silicon-{wavelengths}.csv"
    sites = [i * PITCH for i in range(-int(radius / PITCH), int(radius / PITCH) + 1)]
    rows = [f"{x:.2f},{y:.2f},{sizes[bisect.bisect(phases, phase(x, y, wavelengths)) - 1]}\n"
            for x in sites for y in sites if math.hypot(x, y) <= radius]
    table.write_text("x,y,size\n" + "".join(rows))
    z = 2 * FOCAL_RATIO * radius + HEIGHT
    points = [[0, 0, z], [0.392, 0, z], [0, 0.783, z], [0.94, 0.94, z], [0, 0, 0.7 * z], [1, 0.5, 0.5 * z]]
    text = CASE.format(wavelength=WAVELENGTH, tolerance=tolerance, height=HEIGHT, table=table.name, points=points,
                       more=more.format(z=z, radius=radius))
    return bench.write("silicon", text), len(rows)


@row("scipy")
def pillar_lens(bench):
    """A lens of 34,285 silicon pillars against the same method in SciPy."""
    width, tolerance = bench.size(100, 8), 3e-3
    case, count = silicon(bench, width, tolerance)
    run, scipy = bench.solve(case), bench.baseline("lattice_level.py", case, 1)

    # lattice.py's agreement with the finer values is their independent check.
    finer = bench.solve(silicon(bench, width, tolerance / 8)[0], avx512=False).fields
    line = race(f"{count:,} pillars, tolerance {tolerance:.0e}", described(run, finer),
                f"`lattice.py` at level 1 alone: {described(scipy, finer)}", scipy.seconds / run.seconds, 20,
                run.error(finer) <= scipy.error(finer) <= tolerance)
    line.target, line.met = f"{line.target}, within 2 GiB", line.met and run.mebibytes <= 2048
    yield line


@row("scipy")
def lens_357(bench):
    """lens-357 against the same method in SciPy."""
    name, tolerance = bench.size("vector/lens-357", "vector/lens-89"), 1e-3
    case, reference = bench.case(name, tolerance=tolerance), reference_values(name)
    run, scipy = bench.solve(case), bench.baseline("lattice_level.py", case, bench.size(2, 0))
    yield race(f"`{name.split('/')[1]}`, tolerance {tolerance:.0e}", described(run, reference),
               f"`lattice.py` at level 2 alone: {described(scipy, reference)}", scipy.seconds / run.seconds, 20,
               run.error(reference) <= tolerance)


@row("scipy", "meep", long=True)
def lens_89(bench):
    """lens-89 against Meep's FDTD."""
    name, pixels, tolerance = "vector/lens-89", bench.size(30, 6), 1e-2
    case, reference = bench.case(name, tolerance=tolerance), reference_values(name)
    run, meep = bench.solve(case), bench.baseline("meep_round.py", case, pixels)
    yield race(f"`lens-89`, tolerance {tolerance:.0e}", described(run, reference),
               f"`meep_round.py {pixels}`: {described(meep, reference)}", meep.seconds / run.seconds, 300,
               run.error(reference) <= min(tolerance, meep.error(reference)))


@row()
def pillar_fields(bench):
    """What a focal plane, an axial cut and the pattern each add to the solve of 34,285 pillars."""
    width, across = bench.size(100, 8), "{{ from = -5, to = 5, count = 500 }}"
    solve = bench.solve(silicon(bench, width, 3e-3)[0], avx512=False)
    cut = ("grid = {{ x = {{ from = -{radius}, to = {radius}, count = 500 }}, y = 0, "
           "z = {{ from = %g, to = {z}, count = 500 }} }}")
    for name, more in {
        "A focal plane of 500 × 500": f"grid = {{{{ x = {across}, y = {across}, z = {{z}} }}}}",
        "An axial cut of 500 × 500, from a wavelength over the lens": cut % (HEIGHT + WAVELENGTH),
        "The same, through the lens": cut % -2,
        "The pattern at 1,801 angles": "pattern = {{ from = -90, to = 90, count = 1801 }}",
    }.items():
        run = bench.solve(silicon(bench, width, 3e-3, more)[0], avx512=False)
        yield Line(name, f"{run}", f"the solve alone: {solve}", f"adds {run.seconds / solve.seconds - 1:.0%}",
                   "less than the solve", run.seconds < 2 * solve.seconds)


@row(long=True)
def pillar_scaling(bench):
    """Silicon lenses of ten thousand, a hundred thousand and a million pillars."""
    before = None
    for width in bench.size((54.1, 171, 541), (3, 9.5)):
        case, count = silicon(bench, width, 1e-2)
        run = bench.solve(case, avx512=False)
        line = Line(f"{count:,} pillars, tolerance 1e-2", f"{run}, estimate {run.estimate:.1e}")
        if before:
            time, memory = run.seconds / before.seconds, run.mebibytes / before.mebibytes
            line.against, line.result = "a tenth of them", f"{time:.1f}× the time, {memory:.1f}× the memory"
            line.target, line.met = "13× and 11×, within 20 GiB", time <= 13 and memory <= 11 and run.mebibytes <= 20480
        before = run
        yield line


@row(long=True)
def pillar_iteration(bench):
    """An iteration on a million pillars, on all cores, against the bound max(bytes/bandwidth, operations/peak)."""
    case, count = silicon(bench, bench.size(541, 20), 1e-2)
    found = bench.inside("pillar-iteration", case, len(os.sched_getaffinity(0)), avx512=False)
    for level in 1, 2:
        own = {name.removesuffix(f"_{level}"): value for name, value in found.items()}
        memory, arithmetic = own["bytes"] / own["peak_bytes"], own["flops"] / own["peak_flops"]
        share, busy = max(memory, arithmetic) / own["seconds"], own["processor_seconds"] / own["seconds"]
        yield Line(f"An iteration on {count:,} pillars with {own['currents']:.0f} currents each",
                   f"{own['seconds']:.3f} s on {busy:.2f} cores, the mean of {own['iterations']:.0f}",
                   f"max({own['bytes'] / 1e9:.1f} GB ÷ {own['peak_bytes'] / 1e9:.1f} GB/s, "
                   f"{own['flops'] / 1e9:.1f} GFLOP ÷ {own['peak_flops'] / 1e9:.0f} GFLOP/s) = "
                   f"max({memory:.3f} s, {arithmetic:.3f} s)",
                   f"{share:.0%} of the bound", "50%", share >= 0.5)


@row(long=True)
def optimize_pillars(bench):
    """What 100 rounds of the optimiser gain on 5,025 silicon pillars at a numerical aperture of 0.8."""
    text = (ROOT / "benchmarks" / "optimize-pillars.toml").read_text()
    small = text.replace("diameter = 36", "diameter = 4").replace("14.1]", "2.1]").replace("= 100", "= 3")
    yield optimised(bench, bench.size(text, small), f"{bench.size('5,025', 'a few')} pillars")
