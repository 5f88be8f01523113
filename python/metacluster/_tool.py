"""Starts the tool, and turns what it says into exceptions and warnings."""

import os
import re
import shutil
import subprocess
import warnings
from collections.abc import Mapping
from typing import Any

from . import _toml

Case = Mapping[str, Any] | str | os.PathLike[str]

_BAD_INPUT, _TOLERANCE_MISSED = 2, 3

# The lines of a dict's text mean nothing to its author, and the message names the key.
_PLACE = re.compile(r"^case(:\d+)?: ")


class Error(Exception):
    """The tool failed. The message is its own."""


class CaseError(Error, ValueError):
    """The case or an option is not valid."""


class SolverWarning(UserWarning):
    """What to know before trusting the results, such as a tolerance that was not reached."""


def call(command: str, case: Case, options: Mapping[str, Any]) -> str:
    """Returns what the tool printed on standard output."""
    source, text = ("-", _toml.dumps(case)) if isinstance(case, Mapping) else (os.fspath(case), "")
    words = [_find(), command, *_flags(options), "--", source]

    # COLUMNS would break a message into several lines.
    environment = {name: value for name, value in os.environ.items() if name != "COLUMNS"}
    done = subprocess.run(words, input=text, capture_output=True, encoding="utf-8", errors="replace", env=environment)
    lines = done.stderr.splitlines()
    for warning in _after("warning: ", lines):
        warnings.warn(warning, SolverWarning, stacklevel=3)
    if done.returncode not in (0, _TOLERANCE_MISSED):
        errors = [_PLACE.sub("", error) if text else error for error in _after("error: ", lines)]
        message = "\n".join(errors or lines) or f"metacluster ended with the status {done.returncode}."
        raise (CaseError if done.returncode == _BAD_INPUT else Error)(message)
    return done.stdout


def _after(prefix: str, lines: list[str]) -> list[str]:
    return [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]


def _find() -> str:
    name = os.environ.get("METACLUSTER") or "metacluster"
    if path := shutil.which(name):
        return path
    raise Error(f"The tool '{name}' was not found. Put it on the PATH, or its full name in the variable METACLUSTER.")


def _flags(options: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            value = [f"{key}={_toml.formula(item)}" for key, item in value.items()]
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False:
            for item in value if isinstance(value, (list, tuple)) else [value]:
                flags += [flag, str(item)]
    return flags
