"""Rows for rings and pillars, in three dimensions."""
import math

from bench import reference_values
from builds import ROOT
from processes import difference
from rows import Line, described, optimised, race, row

TOLERANCE = 1e-3

# With fewer, crossed.py misses 1e-2 somewhere in the library.
HARMONICS = 300

PILLAR = """dimensions = 3
wavelength = 0.94
polarization = "p"
source = {{ from = "below" }}
solver = {{ tolerance = {tolerance} }}
observe = {{ points = [[0, 0, 1.5], [0, 0, -1]] }}

[structure]
below = 1.46
period = [0.45, 0.45]
layer = [{{ thickness = 0.6, pillar_index = 3.6, pillars = [[0, 0, {diameter}]] }}]
"""


@row("scipy")
def rings_100um(bench):
    """rings-100um, 187 rings, against the same method in SciPy."""
    name = bench.size("vector/rings-100um", "vector/rings-small")
    case, reference = bench.case(name, tolerance=TOLERANCE), reference_values(name)
    run = bench.solve(case)
    # Level 1 is the coarsest that meets the tolerance. Level 2 is its default, and nearer to our accuracy.
    for level in bench.size((1, 2), (0,)):
        scipy = bench.baseline("rings_level.py", case, level)
        yield race(f"`{name.split('/')[1]}`, tolerance {TOLERANCE:.0e}", described(run, reference),
                   f"`rings.py` at level {level} alone: {described(scipy, reference)}", scipy.seconds / run.seconds,
                   100 if level == 2 else 30, run.error(reference) <= min(TOLERANCE, scipy.error(reference)))

    # The coarsest levels that we have are still more accurate than the last of those.
    run = bench.solve(bench.case(name, tolerance=2 * TOLERANCE))
    yield race(f"The same, tolerance {2 * TOLERANCE:.0e}", described(run, reference), f"level {level} again",
               scipy.seconds / run.seconds, 100, run.error(reference) <= scipy.error(reference))


@row("scipy", "meep")
def rings_small(bench):
    """rings-small against Meep's FDTD in cylindrical coordinates."""
    name, pixels = "vector/rings-small", bench.size(40, 10)
    case, reference = bench.case(name, tolerance=TOLERANCE), reference_values(name)
    run, meep = bench.solve(case), bench.baseline("meep_round.py", case, pixels)
    yield race(f"`rings-small`, tolerance {TOLERANCE:.0e}", described(run, reference),
               f"`meep_round.py {pixels}`: {described(meep, reference)}", meep.seconds / run.seconds, 100,
               run.error(reference) <= min(TOLERANCE, meep.error(reference)))


@row("scipy")
def pillar_library(bench):
    """A library of 100 silicon pillars against the Fourier modal method, which is timed on four of them."""
    (count, harmonics), least, most = bench.size((100, HARMONICS), (4, 50)), 0.1, 0.24

    def library(tolerance, count):
        sweep = f"[parameters]\nd = {least}\n[sweep]\nd = {{ from = {least}, to = {most}, count = {count} }}\n"
        return bench.write("pillars", PILLAR.format(tolerance=tolerance, diameter='"d"') + sweep)

    def fields(run):
        values = run.fields["exact"]
        return [values[start:start + 6] for start in range(0, len(values), 6)]

    # crossed.py's agreement with the finer values is their independent check.
    run = bench.solve(library(TOLERANCE, count), verb="sweep")
    finer = fields(bench.solve(library(TOLERANCE / 30, count), verb="sweep", avx512=False))
    cells = [bench.write("pillar", PILLAR.format(tolerance=TOLERANCE, diameter=least + (most - least) * i / 3))
             for i in range(4)]
    crossed = [bench.baseline("crossed.py", cell, harmonics, repeats=1) for cell in cells]
    error = max(map(difference, fields(run), finer))
    theirs = max(difference(one.fields["exact"], values) for one, values in zip(crossed, finer[::(count - 1) // 3]))
    seconds = sum(one.seconds for one in crossed) / len(crossed)
    yield race(f"A library of {count} pillars, tolerance {TOLERANCE:.0e}", f"{run}, error {error:.1e}",
               f"`crossed.py {harmonics}`: {seconds:.1f} s a pillar, error {theirs:.1e}", count * seconds / run.seconds,
               100, error <= min(TOLERANCE, theirs) and theirs <= bench.size(2e-2, 1))


@row(long=True)
def rings_1cm(bench):
    """A lens of 11,111 silicon rings, 1 cm across, with its focal plane and its power balance."""
    (count, focus), pitch, table = bench.size((11111, 10000), (50, 45)), 0.45, bench.folder / "rings.csv"
    radii = [(ring + 0.5) * pitch for ring in range(count)]
    table.write_text("r,size\n" + "".join(
        f"{r:.3f},{0.08 + 0.22 * (-math.hypot(r, focus) / 0.94 % 1):.4f}\n" for r in radii))
    across = "{ from = -5, to = 5, count = 201 }"
    run = bench.solve(bench.write("rings-1cm", f"""dimensions = 3
unit = "um"
wavelength = 0.94
source = {{ from = "below" }}
solver = {{ tolerance = {TOLERANCE} }}
observe = {{ power = true, grid = {{ x = {across}, y = {across}, z = {focus + 0.6} }} }}
structure = {{ below = 1.45, layer = [{{ thickness = 0.6, ring_index = 3.5, rings = "{table.name}" }}] }}
"""), avx512=False)
    imbalance = abs(run.summary["results"][0]["power"]["imbalance"])
    yield Line(f"A lens of {count:,} rings, tolerance {TOLERANCE:.0e}", f"{run}, estimate {run.estimate:.1e}",
               "the balance of power", f"imbalance {imbalance:.1e}", "within 4 GiB", run.mebibytes <= 4096,
               max(run.estimate, imbalance) <= TOLERANCE)


@row(long=True)
def optimize_rings(bench):
    """What 30 rounds of the optimiser gain on the edges of 500 silicon rings at a numerical aperture of 0.8."""
    text = (ROOT / "benchmarks" / "optimize-rings.toml").read_text()
    small = text.replace("diameter = 300", "diameter = 6").replace("113.4]", "3.15]").replace("= 30\n", "= 3\n")
    yield optimised(bench, bench.size(text, small), f"{bench.size(500, 10)} rings")
