"""Turns the tool's long tables into labelled arrays."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The columns that tell the rows of one result apart, in any table that has them.
_KEYS = ("order", "model", "side", "harmonic", "harmonic_2", "part", "number", "frequency", "radius", "row", "column")

# Those that do so only in some tables. Elsewhere they are results.
_OWN_KEYS = {"pattern": ("angle",), "first-order-pattern": ("angle",), "densities": ("x",)}


def dataset(name: str, table: dict[str, NDArray[Any]], swept: Iterable[str], attrs: dict[str, Any]) -> Any:
    """A dimension for each swept key and each key of the table. What no row gives is NaN."""
    heads = [f"parameters.{key}" if f"parameters.{key}" in table else key for key in swept]
    keys = [key for key in dict.fromkeys([*heads, *_KEYS, *_OWN_KEYS.get(name, ())]) if key in table]

    # A failed point has one row, with no order.
    rows = table["order"] != "" if "order" in table else np.ones(len(next(iter(table.values()))), bool)
    coords, places = {}, []
    for key in keys:
        coords[key] = np.array(list(dict.fromkeys((table[key] if key in heads else table[key][rows]).tolist())))
        number = {value: i for i, value in enumerate(coords[key].tolist())}
        places.append([number[value] for value in table[key][rows].tolist()])

    # Rows that share all their keys, as the points do, are numbered.
    seen: dict[tuple[int, ...], int] = {}
    counts = []
    for place in list(zip(*places)) or [()] * int(rows.sum()):
        counts.append(seen.get(place, 0))
        seen[place] = counts[-1] + 1
    if name in ("points", "components") or not keys or max(counts, default=0) > 0:
        coords["point" if name in ("points", "components") else "item"] = np.arange(max(counts, default=-1) + 1)
        places.append(counts)

    def spread(values: NDArray[Any]) -> Any:
        array = np.full([len(own) for own in coords.values()], "" if values.dtype.kind == "U" else np.nan, values.dtype)
        array[tuple(np.array(own, int) for own in places)] = values[rows]
        return tuple(coords), array

    # A pair of columns re and im is there as one complex column too.
    parts = {f"{key}_{part}" if key != "u" else part
             for key, values in table.items() if np.iscomplexobj(values) for part in ("re", "im")}
    return _make({key: spread(own) for key, own in table.items() if key not in {*keys, *parts}}, coords, attrs)


def grid(axes: dict[str, NDArray[Any]], arrays: dict[str, NDArray[Any]], attrs: dict[str, Any]) -> Any:
    """Each array is named order/model/component."""
    orders, models, names = (list(dict.fromkeys(own)) for own in zip(*(path.split("/") for path in arrays)))
    missing = np.full([len(axis) for axis in axes.values()], np.nan)
    data = {name: (("order", "model", *axes),
                   np.array([[arrays.get(f"{order}/{model}/{name}", missing) for model in models] for order in orders]))
            for name in names}
    return _make(data, {"order": orders, "model": models, **axes}, attrs)


def figures(summary: dict[str, Any]) -> dict[str, NDArray[Any]]:
    """A run's single numbers, as the columns that a sweep gives them."""
    merits = {(own["order"], own["model"]): own for own in summary.get("figures") or []}
    rows = []
    for result in summary["results"]:
        row = {**merits.get((result["order"], result["model"]), {}), **result}
        for group in [key for key, value in row.items() if isinstance(value, dict)]:
            row.update({f"{group}_{key}": value for key, value in row.pop(group).items()})
        rows.append(row)
    table: dict[str, NDArray[Any]] = {key: np.array([str(row[key]) for row in rows], str) for key in ("order", "model")}
    for key in dict.fromkeys(key for row in rows for key, value in row.items() if not isinstance(value, (str, list))):
        if key not in table:
            table[key] = np.array([row.get(key) for row in rows], float)
    return table


def _make(data: dict[str, Any], coords: dict[str, Any], attrs: dict[str, Any]) -> Any:
    try:
        import xarray
    except ImportError as error:
        raise ImportError("to_xarray() needs the package xarray.") from error
    return xarray.Dataset(data, coords, attrs)
