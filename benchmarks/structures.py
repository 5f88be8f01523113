"""Rows for whole runs of structures."""
import dataclasses
import math

from bench import CASES, REFERENCE, reference_values
from processes import difference, read_fields
from rows import Line, described, race, row

TOLERANCE = 1e-3

# rcwa.py's error on the supercell falls as their cube, and is near the tolerance here.
HARMONICS = 1800


def ridge_lens(bench, wavelengths, source, points, period=None, tolerance=TOLERANCE):
    """Lossless ridges on glass, 2.5 to a wavelength, whose widths follow a lens of numerical aperture 0.7."""
    pitch, table = 0.4, bench.folder / f"ridges-{wavelengths}.csv"
    centres = [(cell + 0.5) * pitch - wavelengths / 2 for cell in range(round(wavelengths / pitch))]
    table.write_text("x,size\n" + "".join(
        f"{x:.1f},{0.08 + 0.2 * (-math.hypot(x, wavelengths / 2) % 1):.4f}\n" for x in centres))
    return bench.write("ridge-lens", f"""wavelength = 1
source = {{ type = "plane-wave", {source} }}
solver = {{ orders = ["exact"], tolerance = {tolerance} }}
observe = {{ points = {points} }}

[structure]
below = 1.46
layer = [{{ thickness = 1.2, ridge_index = 2.4, ridges = "{table.name}" }}]
{f"period = {period}" if period else ""}
""")


def against_ridges(bench, case, target=8):
    """Level 2 is the coarsest at which ridges.py meets the tolerance on these lenses."""
    reference = read_fields(case.with_suffix(".csv").read_text())
    run, scipy = bench.solve(case), bench.baseline("ridges_level.py", case, 2)
    return run, race(f"`{case.stem}` with its estimate, tolerance {run.summary['tolerance']:.0e}",
                     f"{described(run, reference)}, estimate {run.estimate:.1e}",
                     f"`ridges.py` at level 2 alone: {described(scipy, reference)}", scipy.seconds / run.seconds,
                     target, run.error(reference) <= run.summary["tolerance"])


@row("scipy")
def lens_1mm(bench):
    """lens-1mm, 3,333 ridges, against the same method in SciPy."""
    yield against_ridges(bench, REFERENCE / "structures" / bench.size("lens-1mm.toml", "small-lens-ez.toml"), 10)[1]


@row("scipy")
def lens_1cm(bench):
    """lens-1cm, 50,000 ridges, likewise."""
    run, line = against_ridges(bench, bench.size(CASES / "lens-1cm.toml", REFERENCE / "structures/two-layers.toml"))
    yield dataclasses.replace(line, target="8×, under 2 GiB", met=line.met and run.mebibytes < 2048)


@row("scipy", "meep")
def small_lens(bench):
    """small-lens-ez against Meep's FDTD."""
    script, name, pixels = "meep_ridges.py", "structures/small-lens-ez", bench.size(80, 12)
    case, reference = bench.case(name, tolerance=TOLERANCE), reference_values(name)
    run, meep = bench.solve(case), bench.baseline(script, case, pixels)
    yield race(f"`small-lens-ez`, tolerance {TOLERANCE:.0e}", described(run, reference),
               f"`meep_ridges.py {pixels}`: {described(meep, reference)}", meep.seconds / run.seconds, 300,
               run.error(reference) <= min(TOLERANCE, meep.error(reference)))


@row("scipy")
def supercell(bench):
    """A periodic supercell of ridges, 100 wavelengths wide, against the Fourier modal method."""
    script, (width, harmonics) = "rcwa.py", bench.size((100, HARMONICS), (10, 200))
    points = [[0, -0.5 * width], [0.06 * width, -0.73 * width], [0.3 * width, -3], [-0.41 * width, -0.5], [0, 11],
              [0.17 * width, 2]]
    case, finer = (ridge_lens(bench, width, "angle = 5", points, width, aim) for aim in (TOLERANCE, 1e-6))
    # Neither baseline can give better values at this width. rcwa.py's agreement with these is the independent check.
    run, reference = bench.solve(case), bench.solve(finer, avx512=False).fields
    rcwa = bench.baseline(script, case, harmonics)
    yield race(f"A supercell of {width} wavelengths, tolerance {TOLERANCE:.0e}", described(run, reference),
               f"`rcwa.py {harmonics}`: {described(rcwa, reference)}", rcwa.seconds / run.seconds, 30,
               run.error(reference) <= min(TOLERANCE, rcwa.error(reference)) and rcwa.error(reference) <= 2e-2)


@row()
def ridges(bench):
    """A lens of ridges 100,000 wavelengths wide, against one of 10,000."""
    def lens(width, tolerance=TOLERANCE):
        points = [[0, width / 2 + 1.2], [0.5, width / 2 + 1.2], [0.3 * width, 4], [0, -10]]
        return ridge_lens(bench, width, 'from = "below"', points, tolerance=tolerance)

    narrow, wide = bench.size((10000, 100000), (100, 1000))
    before, reference = bench.solve(lens(narrow)), bench.solve(lens(narrow, TOLERANCE / 30), avx512=False).fields
    yield Line(f"A lens of ridges, {narrow:,} wavelengths, tolerance {TOLERANCE:.0e}",
               f"{before}, estimate {before.estimate:.1e}", "a thirtieth of the tolerance",
               f"difference {before.error(reference):.1e}", accurate=before.error(reference) <= TOLERANCE)
    run = bench.solve(lens(wide))
    ratio = run.seconds / before.seconds
    yield Line(f"A lens of ridges, {wide:,} wavelengths, tolerance {TOLERANCE:.0e}",
               f"{run}, estimate {run.estimate:.1e}", "a tenth of the width", f"{ratio:.1f}× the time",
               "at most 11×, within 8 GiB", ratio <= 11 and run.mebibytes <= 8192, run.estimate <= TOLERANCE)


@row()
def angles(bench):
    """A sweep of lens-1mm over 100 angles, against one angle."""
    stem, count, last = bench.size("lens-1mm", "small-lens-ez"), bench.size(100, 10), 9.9
    case = bench.case(f"structures/{stem}", tolerance=TOLERANCE)
    text, straight = case.read_text(), reference_values(f"structures/{stem}")["exact"]
    one = bench.solve(case)
    sweep = bench.solve(bench.write(stem, f"{text}\n[sweep]\nangle = {{ from = 0, to = {last}, count = {count} }}\n"),
                        verb="sweep")
    # The first angle has reference values. The last is checked against a finer run of that angle alone.
    finer = bench.case(f"structures/{stem}", tolerance=TOLERANCE / 30).read_text()
    tilted = bench.solve(bench.write(stem, finer.replace("[source]", f"[source]\nangle = {last}")), avx512=False)
    fields, size = sweep.fields["exact"], len(straight)
    error = max(difference(fields[:size], straight), difference(fields[-size:], tilted.fields["exact"]))
    ratio = sweep.seconds / one.seconds
    yield Line(f"A sweep of `{stem}` over {count} angles, from 0° to {last}°",
               f"{sweep}, error {error:.1e} at its ends", f"one angle: {one}", f"{ratio:.1f}× the time",
               "at most 10×", ratio <= 10, error <= TOLERANCE and len(fields) == count * size)
