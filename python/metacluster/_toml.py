"""Writes nested dicts as a case file. The tool judges the keys and the values."""

import os
from collections.abc import Mapping
from numbers import Complex, Integral, Real
from typing import Any

import numpy as np


def dumps(case: Mapping[str, Any]) -> str:
    return "".join(f"{pair}\n" for pair in _pairs(case, ""))


def formula(number: Any) -> str:
    """A number, real or complex, or a formula as it is."""
    if isinstance(number, Real):
        return repr(float(number))
    if isinstance(number, Complex):
        value = complex(number)
        return f"{value.real!r} + {value.imag!r}*i" if value.imag else repr(value.real)
    return str(number)


def _pairs(table: Mapping[str, Any], prefix: str) -> list[str]:
    """None stands for a key that is left out."""
    return [f"{_quote(str(key))} = {_value(item, f'{prefix}{key}')}" for key, item in table.items() if item is not None]


def _quote(text: str) -> str:
    return '"' + "".join(f"\\u{ord(c):04X}" if c in '"\\\x7f' or c < " " else c for c in text) + '"'


def _value(value: Any, name: str) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return formula(value)
    if isinstance(value, (str, Complex, os.PathLike)):
        return _quote(formula(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(_pairs(value, f"{name}.")) + "}"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(_value(item, name) for item in value) + "]"
    raise TypeError(f"{name}: A case cannot hold a {type(value).__name__}.")
