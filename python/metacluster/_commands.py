"""One function for each command. Keyword arguments are its options: min_nodes=4 is --min-nodes 4."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._results import Gradient, Resonances, Run, Sweep, read_gradient, read_resonances, read_run, read_sweep
from ._tool import Case, call

Folder = str | os.PathLike[str] | None


def check(case: Case, **options: Any) -> str:
    """Validates the case, and says what a run will take."""
    return call("check", case, options)


def run(case: Case, out: Folder = None, **options: Any) -> Run:
    """Solves the case. Its files are kept only if `out` names a folder."""
    with _folder(out) as folder:
        call("run", case, {**options, "out": folder})
        return read_run(folder)


def optimize(case: Case, out: Folder = None, **options: Any) -> Run:
    """Improves the layout as [optimize] asks, and gives the run of the best. With the same `out`, it resumes."""
    with _folder(out) as folder:
        call("optimize", case, {**options, "out": folder})
        return read_run(folder)


def sweep(case: Case, out: Folder = None, **options: Any) -> Sweep:
    """Solves every point of [sweep]. With the same `out`, it resumes."""
    with _folder(out) as folder:
        call("sweep", case, {**options, "out": folder})
        return read_sweep(folder)


def resonances(case: Case, out: Folder = None, **options: Any) -> Resonances:
    """Finds the poles in the band of [resonances], and samples the spectrum."""
    with _folder(out) as folder:
        call("resonances", case, {**options, "out": folder})
        return read_resonances(folder)


def gradient(case: Case, verify: bool = True, **options: Any) -> Gradient:
    """The case's goal and its derivatives. With `verify`, the value is also solved to the case's tolerance."""
    return read_gradient(call("gradient", case, {**options, "json": True, "no_verify": not verify}))


@contextmanager
def _folder(out: Folder) -> Iterator[Path]:
    if out is not None:
        yield Path(out)
    else:
        with tempfile.TemporaryDirectory(prefix="metacluster-") as temporary:
            yield Path(temporary)
