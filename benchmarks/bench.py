"""Builds the programs, writes the cases, and times whole processes."""
import csv
import dataclasses
import functools
import json
import math
import os
import pathlib
import re
import shutil
import subprocess
import sys
import time
import tomllib

ROOT = pathlib.Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests" / "reference"

# A run longer than this is steady enough not to be repeated.
LONG_SECONDS = 20


class Failure(Exception):
    pass


@dataclasses.dataclass
class Run:
    seconds: float
    processor_seconds: float
    mebibytes: float
    output: str
    fields: dict = None
    summary: dict = None

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.mebibytes:,.0f} MiB"

    @property
    def estimate(self):
        return max(result["error_estimate"] for result in self.summary["results"])

    def error(self, reference):
        """The exact field's largest error, relative to the largest reference value."""
        found, expected = self.fields["exact"], reference["exact"]
        if len(found) != len(expected) or not all(math.isfinite(abs(u)) for u in found):
            return math.inf
        return max(abs(a - b) for a, b in zip(found, expected)) / max(map(abs, expected))


def missing(modules, python):
    lacks = [] if shutil.which("dotnet") else ["the .NET 10 SDK"]
    for module in sorted(modules):
        if not shutil.which(python) or subprocess.run([python, "-c", f"import {module}"], capture_output=True).returncode:
            lacks.append(f"{module} for {python} (Debian: apt-get install python3-{module})")
    return lacks


def read_fields(text):
    """The fields of a points.csv by order. Meep prints lines of its own around the table."""
    fields = {}
    for row in csv.reader(text.splitlines()):
        if len(row) == 6 and row[1] == "full":
            fields.setdefault(row[0], []).append(complex(float(row[4]), float(row[5])))
    return fields


def reference_values(name):
    return read_fields((REFERENCE / f"{name}.csv").read_text())


class Bench:
    def __init__(self, folder, options):
        self.folder, self.quick, self.python, self.given = folder, options.quick, options.python, options.command
        self.repeats = options.repeats or (1 if options.quick else 3)

    def size(self, full, quick):
        return quick if self.quick else full

    def case(self, name, width=None, lossless=False, scale_points=True, **solver):
        """Writes a reference case with another width or other [solver] entries."""
        text = (REFERENCE / f"{name}.toml").read_text()
        document = tomllib.loads(text)
        if width:
            # Points keep their place relative to the lens, but stay 20 wavelengths off it, as wide.py needs.
            scale = width / document["parameters"]["D"] if scale_points else 1
            points = [[x * scale if abs(x) > 10 else x, y * scale if abs(y) > 20 else y] for x, y in document["observe"]["points"]]
            solver |= {"D": width, "points": points}
        for key, value in solver.items():
            text, count = re.subn(rf"^{key} = .*$", f"{key} = {json.dumps(value)}", text, flags=re.MULTILINE)
            assert count == 1, key
        path = self.folder / f"{name}-{len(list(self.folder.glob('*.toml')))}.toml"
        path.write_text(text.replace("0.45*", "0.5*") if lossless else text)
        return path

    def solve(self, case, *options, cores=None):
        out = self.folder / "results"
        run = self.fastest([*self.command, "run", case, "--out", out, *options], cores=cores)
        run.fields, run.summary = read_fields((out / "points.csv").read_text()), json.loads((out / "summary.json").read_text())
        return run

    def baseline(self, script, *arguments, repeats=None, cores=None):
        run = self.fastest([self.python, "-B", ROOT / "benchmarks" / "baselines" / script, *arguments], repeats, cores)
        run.fields = read_fields(run.output)
        return run

    def inside(self, measure, *arguments):
        """A measure taken inside one process, on one core."""
        return json.loads(self.fastest([*self.in_process, measure, *arguments], 1).output)

    @functools.cached_property
    def command(self):
        return self.given or self.publish("src/MetaCluster.Cli", "metacluster")

    @functools.cached_property
    def in_process(self):
        return self.publish("tests/MetaCluster.Benchmarks", "MetaCluster.Benchmarks")

    def publish(self, project, assembly):
        print(f"  building {project}", file=sys.stderr)
        out = ROOT / "artifacts" / "benchmarks" / assembly
        self.time(["dotnet", "publish", ROOT / project, "--configuration", "Release", "--output", out, "--verbosity", "quiet"])
        return ["dotnet", out / f"{assembly}.dll"]

    def fastest(self, command, repeats=None, cores=None):
        runs = [self.time(command, cores)]
        while len(runs) < (repeats or self.repeats) and runs[0].seconds < LONG_SECONDS:
            runs.append(self.time(command, cores))
        best = min(runs, key=lambda run: run.seconds)
        print(f"  {' '.join(getattr(word, 'name', str(word)) for word in command)}: {best}, {best.processor_seconds:.2f} s of processor time", file=sys.stderr)
        return best

    def time(self, command, cores=None):
        pin = cores and (lambda: os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores]))
        with open(self.folder / "stdout", "w+") as output, open(self.folder / "stderr", "w+") as errors:
            start = time.perf_counter()
            try:
                process = subprocess.Popen([str(word) for word in command], stdout=output, stderr=errors, preexec_fn=pin)
            except OSError as error:
                raise Failure(f"{command[0]}: {error.strerror}") from error
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
            output.seek(0)
            errors.seek(0)
            if process.returncode:
                raise Failure(f"exit status {process.returncode}: {(errors.read() or output.read()).strip()[-2000:]}")
            return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read())
