"""Rows for ellipses and rectangles."""
import subprocess
import sys

from bench import CASES, REFERENCE
from builds import ROOT
from processes import read_fields
from rows import Line, described, race, row


def against_shapes(bench, name, target):
    """shapes.py made the reference values at this very level, so it has no error against them."""
    case = bench.size(CASES / f"{name}.toml", REFERENCE / "vector" / "ellipse-cell.toml")
    run, reference = bench.solve(case), read_fields(case.with_suffix(".csv").read_text())
    scipy = bench.baseline("shapes_level.py", case, bench.size(1, 0), repeats=1)
    tolerance = run.summary["tolerance"]
    return race(f"`{case.stem}`, tolerance {tolerance:.0e}", described(run, reference),
                f"`shapes.py` at level 1 alone: {scipy}", scipy.seconds / run.seconds, target,
                run.error(reference) <= tolerance)


@row("scipy")
def fin_cell(bench):
    """A cell of one turned fin against edge elements in SciPy."""
    yield against_shapes(bench, "fin-cell", 30)


@row("scipy", long=True)
def fin_lens(bench):
    """A lens of 89 fins, likewise."""
    yield against_shapes(bench, "fin-lens", 20)


@row("h5py", long=True)
def fin_example(bench):
    """The lens of examples/fin-lens, 23,409 fins."""
    folder, count = ROOT / "examples" / "fin-lens", bench.size(153, 5)
    script = (folder / "fins.py").read_text().replace("153", str(count))
    (bench.folder / "fins.csv").write_bytes(subprocess.check_output([sys.executable, "-c", script]))
    text = (folder / "lens.toml").read_text().replace("24.671", f"{24.671 * count / 153:.3f}")
    run = bench.solve(bench.write("fins", text), avx512=False)
    spot = subprocess.check_output([bench.options.python, folder / "spot.py", bench.folder / "results"], text=True)
    yield Line(f"{count**2:,} fins, tolerance 1e-2", f"{run}, estimate {run.estimate:.1e}",
               "Tidy3D: a spot of 0.44, with 58.8% of the net power", spot.strip(), "10 minutes, 8 GiB",
               run.seconds <= 600 and run.mebibytes <= 8192, run.estimate <= 1e-2)
