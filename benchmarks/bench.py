"""What the rows measure with: cases, this checkout, the released commit, and the alternatives."""
import functools
import json
import re
import shutil
import subprocess
import sys
import tomllib

import builds
import vectors
from builds import ROOT
from processes import Failure, difference, read_fields, timed

REFERENCE = ROOT / "tests" / "reference"
BASELINES = ROOT / "benchmarks" / "baselines"
CASES = ROOT / "benchmarks" / "cases"

# A run longer than this is steady enough not to be repeated.
LONG_SECONDS = 4


def missing(modules, python):
    lacks = [] if shutil.which("dotnet") else ["the .NET 10 SDK"]
    for module in sorted(modules):
        if not shutil.which(python) or subprocess.run([python, "-c", f"import {module}"],
                                                      capture_output=True).returncode:
            lacks.append(f"{module} for {python} (Debian: apt-get install python3-{module})")
    # On the reference BLAS a baseline is twice as slow, and the ratio flatters us.
    probe = "import scipy.linalg; exit('openblas' not in open('/proc/self/maps').read())"
    if not lacks and "scipy" in modules and subprocess.run([python, "-c", probe]).returncode:
        lacks.append(f"OpenBLAS under the SciPy of {python} (Debian: apt-get install libopenblas0-pthread)")
    return lacks


def reference_values(name):
    return read_fields((REFERENCE / f"{name}.csv").read_text())


class Bench:
    def __init__(self, folder, options):
        self.folder, self.options, self.quick, self.solved = folder, options, options.quick, {}
        self.repeats = options.repeats or (1 if options.quick else 3)

    def size(self, full, quick):
        return quick if self.quick else full

    def write(self, name, text):
        path = self.folder / f"{name}-{len(list(self.folder.glob('*.toml')))}.toml"
        path.write_text(text)
        return path

    def case(self, name, width=None, lossless=False, scale_points=True, **solver):
        """Writes a reference case with another width or other [solver] entries."""
        source = REFERENCE / f"{name}.toml"
        text = source.read_text()
        document = tomllib.loads(text)
        if width:
            # Points keep their place relative to the lens, but stay 20 wavelengths off it, as wide.py needs.
            scale = width / document["parameters"]["D"] if scale_points else 1
            points = [[x * scale if abs(x) > 10 else x, y * scale if abs(y) > 20 else y]
                      for x, y in document["observe"]["points"]]
            solver |= {"D": width, "points": points}
        for key, value in solver.items():
            text, count = re.subn(rf"^{key} = .*$", f"{key} = {json.dumps(value)}", text, flags=re.MULTILINE)
            assert count == 1, key
        for table in re.findall(r'"([^"]+\.csv)"', text):
            shutil.copyfile(source.with_name(table), self.folder / table)
        return self.write(source.stem, text.replace("0.45*", "0.5*") if lossless else text)

    def solve(self, case, *options, cores=None, verb="run", avx512=True):
        """This checkout with AVX2. Where the processor has AVX-512, that run is the result's `avx512`."""
        run = self._solve(self.command, verb, case, options, cores, vectors.AVX2)
        if avx512 and vectors.has("avx512f"):
            run.avx512 = self._solve(self.command, verb, case, options, cores, vectors.AVX512)
            tolerance = tomllib.loads(case.read_text())["solver"]["tolerance"]
            if any(difference(run.avx512.fields[order], field) > tolerance for order, field in run.fields.items()):
                raise Failure(f"AVX-512 and AVX2 differ by more than the tolerance on {case.name}")
        return run

    def solve_released(self, case, *options, cores=None):
        """The released commit with AVX2."""
        return self._solve(self.released, "run", case, options, cores, vectors.AVX2)

    def _solve(self, command, verb, case, options, cores, environment):
        # Rows that share a case share its run.
        key = repr((command, verb, case.read_text(), options, cores, environment))
        if key not in self.solved:
            out, prefix = self.folder / "results", "sweep-" * (verb == "sweep")
            run = self.fastest([*command, verb, case, "--out", out, *options], None, cores, environment, out)
            points = out / f"{prefix}points.csv"
            run.fields = read_fields(points.read_text()) if points.exists() else {}
            run.summary = json.loads((out / f"{prefix}summary.json").read_text())
            self.solved[key] = run
        return self.solved[key]

    def baseline(self, script, *arguments, repeats=None, cores=None):
        """A script of `baselines`."""
        run = self.fastest([self.options.python, "-B", BASELINES / script, *arguments], repeats, cores)
        run.fields = read_fields(run.output)
        return run

    def inside(self, measure, *arguments, avx512=True):
        """A measure taken inside one process. Under `avx512` are the same figures with that, or None."""
        found = self._inside(self.in_process, measure, arguments, vectors.AVX2)
        both = avx512 and vectors.has("avx512f")
        wide = self._inside(self.in_process, measure, arguments, vectors.AVX512) if both else None
        return found | {"avx512": wide}

    def inside_released(self, measure, *arguments):
        return self._inside(self.released_in_process, measure, arguments, vectors.AVX2)

    def _inside(self, command, measure, arguments, environment):
        return json.loads(self.fastest([*command, measure, *arguments], 1, None, environment).output)

    @functools.cached_property
    def command(self):
        return self._confirmed(self.options.command or builds.current(builds.TOOL))

    @functools.cached_property
    def released(self):
        return self._confirmed(self.options.released or builds.released(builds.TOOL))

    @functools.cached_property
    def in_process(self):
        command = builds.current(builds.MEASURES)
        vectors.confirm([*command, "product-s", 1000])
        return command

    @functools.cached_property
    def released_in_process(self):
        command = builds.released(builds.MEASURES)
        vectors.confirm([*command, "product-s", 1000])
        return command

    def _confirmed(self, command):
        out = self.folder / "probe"
        vectors.confirm([*command, "run", self.case("lens-30", orders=["exact"], tolerance=1e-2), "--out", out])
        shutil.rmtree(out)
        return command

    def fastest(self, command, repeats=None, cores=None, environment=None, out=None):
        """Each run starts without `out`, from which a sweep would resume."""
        runs = []
        while len(runs) < (repeats or self.repeats) and (not runs or runs[0].seconds < LONG_SECONDS):
            if out:
                shutil.rmtree(out, ignore_errors=True)
            runs.append(timed(command, cores, environment))
        best = min(runs, key=lambda run: run.seconds)
        words = " ".join(getattr(word, "name", str(word)) for word in command)
        words += " (AVX-512)" * (environment == vectors.AVX512)
        print(f"  {words}: {best}, {best.processor_seconds:.2f} s of processor time", file=sys.stderr)
        return best
