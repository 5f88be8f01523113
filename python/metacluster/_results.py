"""Reads the tool's result files into memory."""

import csv
import json
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _labelled

Table = dict[str, NDArray[Any]]

# An order is a whole number or a word, so its column is always text.
_TEXT_COLUMNS = {"order", "message"}

_VECTOR = ("Ex", "Ey", "Ez")


@dataclass(frozen=True)
class Field:
    """The total field on a grid: u[j, i] is at x[i], y[j].

    In three dimensions u[k, j, i] is the vector [Ex, Ey, Ez] at x[i], y[j], z[k].
    `components` has each array of the result by its name, such as "Ex" or "Hy".
    """

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    u: NDArray[np.complex128]
    z: NDArray[np.float64] | None = None
    components: dict[str, NDArray[np.complex128]] = field(default_factory=dict, repr=False)


@dataclass(frozen=True)
class Gradient:
    """A goal's value. For each pattern, `shapes` has rows as in a case, and `derivatives` those by each number."""

    value: float
    ridges: list[NDArray[np.float64]]
    derivatives: list[NDArray[np.float64]]
    verified_value: float | None
    by_height: float | None = None

    @property
    def shapes(self) -> list[NDArray[np.float64]]:
        """The same as `ridges`, by a name that suits rings and pillars."""
        return self.ridges


@dataclass(frozen=True)
class Sweep:
    """sweep-summary.json, and each CSV file by its name without the ending, as columns."""

    summary: dict[str, Any]
    tables: dict[str, Table] = field(repr=False)

    def to_xarray(self, name: str = "figures") -> Any:
        """An xarray.Dataset over the swept keys: of the figures, or of a table such as "mtf" or "spot"."""
        tables = {"figures" if key == "sweep" else key.removeprefix("sweep-"): own for key, own in self.tables.items()}
        return _labelled.dataset(name, _pick(tables, name), self.summary["swept"], {"version": self.summary["version"]})


@dataclass(frozen=True)
class Resonances:
    """resonances-summary.json, and the columns of resonances.csv and spectrum.csv."""

    summary: dict[str, Any]
    poles: Table = field(repr=False)
    spectrum: Table = field(repr=False)


@dataclass(frozen=True)
class Run:
    """summary.json; each CSV file by its name without the ending, as columns; and fields.h5 by its paths."""

    summary: dict[str, Any]
    tables: dict[str, Table] = field(repr=False)
    arrays: dict[str, NDArray[Any]] = field(repr=False)

    @property
    def tolerance_reached(self) -> bool:
        return all(part["tolerance_reached"] for part in (self.summary, self.summary.get("optimize")) if part)

    def table(self, name: str, order: int | str = "exact", model: str = "full") -> Table:
        """The rows of one result in a table, such as "diffraction" or "pattern"."""
        table = _pick(self.tables, name)
        rows = (table["order"] == str(order)) & (table["model"] == model)
        if not rows.any():
            raise KeyError(f"The table '{name}' has no rows for order {order} of the {model} model.")
        return {column: values[rows] for column, values in table.items()}

    def points(self, order: int | str = "exact", model: str = "full") -> NDArray[np.complex128]:
        """The total field at the case's points. In three dimensions, a row [Ex, Ey, Ez] for each."""
        table = self.table("points", order, model)
        return np.asarray(table["u"]) if "u" in table else np.stack([table[c.lower()] for c in _VECTOR], axis=-1)

    def grid(self, name: str = "field", order: int | str = "exact", model: str = "full") -> Field:
        group = f"grids/{name}/{order}/{model}/"
        if self.summary.get("dimensions") == 3:
            u = np.stack([_pick(self.arrays, group + component) for component in _VECTOR], axis=-1)
        else:
            u = _pick(self.arrays, group + "u")
        own = {path[len(group):]: array for path, array in self.arrays.items() if path.startswith(group)}
        place = f"grids/{name}/"
        return Field(self.arrays[place + "x"], self.arrays[place + "y"], u, self.arrays.get(place + "z"),
                     {component: array for component, array in own.items() if np.iscomplexobj(array)})

    def to_xarray(self, name: str = "figures") -> Any:
        """An xarray.Dataset over order and model: of the figures, of a table such as "mtf", or of a grid."""
        attrs = {key: self.summary[key] for key in ("title", "wavelength", "unit", "version") if self.summary.get(key)}
        tables = {"figures": _labelled.figures(self.summary), **self.tables}
        grids = dict.fromkeys(path.split("/")[1] for path in self.arrays if path.startswith("grids/"))
        table = _pick({**grids, **tables}, name)
        if table is not None:
            return _labelled.dataset(name, table, [], attrs)

        prefix = f"grids/{name}/"
        axes = {axis: self.arrays[prefix + axis] for axis in "zyx" if prefix + axis in self.arrays}
        return _labelled.grid(axes, {path[len(prefix):]: array for path, array in self.arrays.items()
                                     if path.startswith(prefix) and np.iscomplexobj(array)}, attrs)


def read_run(folder: Path) -> Run:
    names = _written(folder)
    arrays = _read_arrays(folder / "fields.h5") if "fields.h5" in names else {}
    return Run(json.loads((folder / "summary.json").read_bytes()), _read_tables(folder, names), arrays)


def read_sweep(folder: Path) -> Sweep:
    return Sweep(json.loads((folder / "sweep-summary.json").read_bytes()), _read_tables(folder, _written(folder)))


def read_resonances(folder: Path) -> Resonances:
    summary = json.loads((folder / "resonances-summary.json").read_bytes())
    return Resonances(summary, _read_table(folder / "resonances.csv"), _read_table(folder / "spectrum.csv"))


def read_gradient(text: str) -> Gradient:
    found = json.loads(text)
    shapes = [np.array(rows, float) for part in found["patterns"] for key, rows in part.items() if key != "derivatives"]
    derivatives = [np.array(part["derivatives"], float) for part in found["patterns"]]
    return Gradient(found["value"], shapes, derivatives, found["verified_value"], found.get("by_height"))


def _pick(known: dict[str, Any], name: str) -> Any:
    if name not in known:
        raise KeyError(f"The results have no '{name}'. They have: {', '.join(known) or 'none of this kind'}.")
    return known[name]


def _written(folder: Path) -> list[str]:
    """The folder may also hold files of the user's own."""
    return (folder / ".metacluster-files").read_text(encoding="utf-8").splitlines()[1:]


def _read_tables(folder: Path, names: list[str]) -> dict[str, Table]:
    return {name[:-4]: _read_table(folder / name) for name in names if name.endswith(".csv") and "/" not in name}


def _read_table(path: Path) -> Table:
    with open(path, encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    table = {name: _column(name, [row[i] for row in rows]) for i, name in enumerate(header)}

    # Each pair of columns re and im is also given as one: u, or NAME for NAME_re.
    for prefix in [name[:-2] for name in header if name == "re" or name.endswith("_re")]:
        if prefix + "im" in table:
            table.setdefault(prefix[:-1] or "u", table[prefix + "re"] + 1j * table[prefix + "im"])
    return table


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    try:
        return np.array(cells) if name in _TEXT_COLUMNS else np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array(cells)


def _read_arrays(path: Path) -> dict[str, NDArray[Any]]:
    try:
        import h5py
    except ImportError:
        warnings.warn("Grids are in fields.h5, which was not read. Install h5py.", stacklevel=4)
        return {}

    def walk(group: Any, prefix: str) -> dict[str, NDArray[Any]]:
        arrays = {}
        for name, item in group.items():
            if isinstance(item, h5py.Group):
                arrays.update(walk(item, f"{prefix}{name}/"))
            elif prefix:  # The root has only links.
                arrays[prefix + name] = item[()]
        return arrays

    with h5py.File(path) as file:
        return walk(file, "")
