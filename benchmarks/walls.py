"""Rows for leaning walls."""
import math
import re

from bench import reference_values
from processes import difference
from rows import Line, race, row

TOLERANCE, SLICES, HARMONICS = 1e-3, 128, 50


def staircase(text, slices):
    """slanted-hz as upright slices."""
    shifts = (0.35 * ((i + 0.5) / slices - 0.5) * math.tan(math.radians(40)) for i in range(slices))
    layers = "".join(f"[[structure.layer]]\nthickness = {0.35 / slices}\nridge_index = 1.9\n"
                     f"ridges = [[{0.1 + shift}, 0.19]]\n" for shift in shifts)
    return re.sub(r"\[\[structure\.layer\]\].*slant = 40\n", layers, text, flags=re.DOTALL)


@row("scipy")
def slanted(bench):
    """A sweep of slanted-hz over 100 wavelengths, against a staircase in the Fourier modal method."""
    count, name = bench.size(100, 4), "structures/slanted-hz"
    text, reference = bench.case(name, tolerance=TOLERANCE).read_text(), reference_values(name)
    band = f"\n[sweep]\nwavelength = {{ from = 0.532, to = 0.632, count = {count} }}\n"
    sweep = bench.solve(bench.write("slanted", text + band), verb="sweep", avx512=False)
    error = difference(sweep.fields["exact"][:len(reference["exact"])], reference["exact"])

    # Each wavelength takes rcwa.py the same time, less its start, which a run of one slice measures.
    start, rcwa = (bench.baseline("rcwa.py", bench.write("slices", staircase(text, slices)), HARMONICS)
                   for slices in (1, bench.size(SLICES, 8)))
    seconds = start.seconds + count * (rcwa.seconds - start.seconds)
    yield race(f"`slanted-hz` at {count} wavelengths, tolerance {TOLERANCE:.0e}", f"{sweep}, error {error:.1e}",
               f"`rcwa.py {HARMONICS}` on {SLICES} slices: {seconds:.0f} s, error {rcwa.error(reference):.1e}",
               seconds / sweep.seconds, 30, error <= TOLERANCE)


@row()
def leaning_lens(bench):
    """lens-1mm with leaning walls, against itself upright. Its narrowest ridges allow a sidewall of 2.4°."""
    case = bench.case(bench.size("structures/lens-1mm", "structures/small-lens-ez"), tolerance=TOLERANCE)
    text, upright = case.read_text(), bench.solve(case, avx512=False)
    for keys in ("sidewall = 2", "slant = 10", "sidewall = 2\nslant = 10", "slant = 30"):
        leaning = re.sub(r"(?m)^thickness = .*$", rf"\g<0>\n{keys}", text)
        run, fine = (bench.solve(bench.write("leaning", leaning.replace(f"= {TOLERANCE}", f"= {own}")), avx512=False)
                     for own in (TOLERANCE, TOLERANCE / 10))
        error, ratio = run.error(fine.fields), run.seconds / upright.seconds
        yield Line(f"`{case.stem}` with {', '.join(keys.splitlines())}", f"{run}, error {error:.1e}",
                   f"upright: {upright}", f"{ratio:.1f}× its time", "at most 3×", ratio <= 3, error <= TOLERANCE)
