"""Drives the real tool, which is on the PATH or named by METACLUSTER."""

import contextlib
import os
import tempfile
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

import h5py
import numpy as np
import xarray
from numpy.testing import assert_allclose, assert_array_equal

import metacluster

# A uniform sheet with no magnetic current transmits 1/(1 + alpha) of a normal plane wave.
ALPHA = 0.5 - 0.25j
SHEET: dict[str, Any] = {
    "title": 'A "uniform" sheet, in \u00b5m\\',
    "wavelength": np.float32(1),
    "parameters": {"a": ALPHA},
    "surface": {"alpha": "a", "beta": np.inf, "period": 0.5},
    "solver": {"orders": (0, "exact"), "blocks": None},
    "observe": {"points": np.array([[0, -0.25], [1, -2]])},
    "output": {"plots": False, "report": np.False_},
}
GRID = {"x": {"from": 0, "to": 1, "count": 3}, "y": {"from": -2, "to": -1.25, "count": 4}}


def transmitted(y: Any, alpha: Any = ALPHA) -> Any:
    return np.exp(-2j * np.pi * np.asarray(y)) / (1 + alpha)


def grating(ridges: Any) -> dict[str, Any]:
    return {
        "wavelength": 1,
        "structure": {"period": 1.5, "layer": [{"thickness": 0.5, "ridge_index": 2, "ridges": ridges}]},
        "design": {"angle": 42, "side": "transmitted"},
        "solver": {"orders": ["exact"], "tolerance": 1e-3},
        "output": {"plots": False, "report": False, "mask": False},
    }


class Commands(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_a_dict_gives_arrays_and_xarray_their_coordinates(self) -> None:
        observe = {**SHEET["observe"], "grid": GRID, "components": True}
        run = metacluster.run({**SHEET, "observe": observe}, out=self.folder, workers=1)
        self.assertTrue(run.tolerance_reached)
        self.assertEqual(SHEET["title"], run.summary["title"])
        assert_allclose(run.points(), transmitted([-0.25, -2]), atol=1e-6)
        grid = run.grid()
        assert_allclose(grid.u, np.outer(transmitted(grid.y), np.ones(3)), atol=1e-6)
        with self.assertRaisesRegex(KeyError, "order 1"):
            run.points(1)

        path = self.folder / "fields.h5"
        for group in (None, "grids/field/0/full"):
            with xarray.open_dataset(path, engine="h5netcdf", group=group) as data:
                self.assertEqual(("y", "x"), data.u.dims)
                assert_allclose(data.u.sel(x=0.5, y=-1.75), transmitted(-1.75), atol=1e-6)
        with xarray.open_dataset(path, engine="h5netcdf", group="points/exact/full") as data:
            assert_array_equal(data.u.coords["y"], [-0.25, -2])
        with h5py.File(path) as file:
            self.assertEqual(SHEET["title"], file.attrs["title"])
            assert_array_equal(file["grids/field/exact/full/Hx"].dims[1][0], [0, 0.5, 1])

    def test_a_file_takes_settings(self) -> None:
        path = self.folder / "-sheet.toml"
        path.write_text('wavelength = 1\nparameters.a = 1\nsurface = { alpha = "a", beta = inf, period = 0.5 }\n'
                        "observe.points = [[0, -1]]\n")
        with contextlib.chdir(self.folder):
            assert_allclose(metacluster.run(path.name, set={"a": 2 - 1j}).points(), transmitted(-1, 2 - 1j), atol=1e-6)

    def test_paths_in_a_dict_start_from_the_current_folder(self) -> None:
        (self.folder / "ridges.csv").write_text("x,size\n0.3,0.2\n")
        with contextlib.chdir(self.folder):
            self.assertIn("is valid", metacluster.check(grating(Path("ridges.csv"))))

    def test_a_sweep_gives_columns(self) -> None:
        values = np.array([0.5, 1, 2])
        points = metacluster.sweep({**SHEET, "sweep": {"a": values}}).tables["sweep-points"]
        rows = (points["order"] == "exact") & (points["y"] == -2)
        assert_allclose(points["u"][rows], transmitted(-2, values), atol=1e-6)

    def test_a_gradient_matches_differences_and_a_run(self) -> None:
        ridges = np.array([[0.9, 0.3], [0.3, 0.15]])
        step = 1e-5 * np.array([[0.3, -1], [0.7, 0.5]])
        found = metacluster.gradient(grating(ridges))
        ahead, behind = (metacluster.gradient(grating(ridges + s), verify=False) for s in (step, -step))
        assert_allclose(found.ridges[0], ridges)
        assert_allclose(np.sum(found.derivatives[0] * step), (ahead.value - behind.value) / 2, rtol=1e-5)
        self.assertIsNone(ahead.verified_value)

        waves = metacluster.run(grating(ridges)).table("diffraction")
        efficiency = waves["efficiency"][(waves["side"] == "transmitted") & (waves["harmonic"] == 1)]
        assert_allclose([found.value, found.verified_value or 0], efficiency[0], atol=2e-3)

    def test_an_optimisation_gives_its_layout(self) -> None:
        optimize = {"vary": "edges", "min_feature": 0.1, "iterations": 5}
        best = metacluster.optimize({**grating([[0.3, 0.15], [0.9, 0.3]]), "optimize": optimize})
        self.assertGreater(best.summary["optimize"]["after"], best.summary["optimize"]["before"])
        self.assertGreaterEqual(best.tables["layout"]["size"].min(), 0.1)

    def test_errors_and_warnings_are_the_tools_own(self) -> None:
        with self.assertRaisesRegex(metacluster.CaseError, r"^Unknown key 'pionts' in \[observe\]. Did you mean"):
            metacluster.run({**SHEET, "observe": {"pionts": []}})
        with self.assertRaisesRegex(metacluster.CaseError, "Unknown option '--wrokers'"):
            metacluster.run(SHEET, wrokers=1)
        with self.assertRaisesRegex(TypeError, "surface.alpha: A case cannot hold a function"):
            metacluster.run({**SHEET, "surface": {"alpha": transmitted}})
        with self.assertWarnsRegex(metacluster.SolverWarning, "etch_bias"):
            metacluster.gradient({**grating([[0.3, 0.2]]), "optimize": {"etch_bias": 0.01}}, verify=False)
        with mock.patch.dict(os.environ, METACLUSTER=str(self.folder / "missing")):
            self.assertRaisesRegex(metacluster.Error, "not found", metacluster.check, SHEET)
