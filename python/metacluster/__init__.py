"""Runs the `metacluster` tool on a case, given as a dict or a file, and returns NumPy arrays."""

from ._commands import check, gradient, optimize, resonances, run, sweep
from ._results import Field, Gradient, Resonances, Run, Sweep
from ._tool import CaseError, Error, SolverWarning

__all__ = [
    "CaseError", "Error", "Field", "Gradient", "Resonances", "Run", "SolverWarning", "Sweep",
    "check", "gradient", "optimize", "resonances", "run", "sweep",
]
