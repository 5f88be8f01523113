"""Drives the real tool, which is on the PATH or named by METACLUSTER."""

import contextlib
import importlib.metadata
import inspect
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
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
GRID: dict[str, Any] = {"x": {"from": 0, "to": 1, "count": 3}, "y": {"from": -2, "to": -1.25, "count": 4}}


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

    def test_every_group_agrees_with_the_root_as_a_tree_needs(self) -> None:
        far = {"name": "far", "x": {"from": -9, "to": 9, "count": 7}, "y": -20}
        shifted = {"name": "shifted", "x": {"from": 1, "to": 2, "count": 3}, "y": GRID["y"]}
        others: list[dict[str, Any]] = [
            {"grid": [GRID, far, {**GRID, "name": "shown_x"}]}, {"grid": [GRID, shifted]},
            {"grid": {**GRID, "name": "y"}}, {"grid": GRID, "densities": True}, {"grid": GRID}]
        path = self.folder / "fields.h5"
        for observe in others:
            with self.subTest(observe):
                run = metacluster.run({**SHEET, "observe": observe | SHEET["observe"]}, out=self.folder)
                root = xarray.load_dataset(path, engine="h5netcdf")
                assert_array_equal(root.u.x, [0, 0.5, 1])
                assert_allclose(root.u[:, 0], transmitted(root.u.y), atol=1e-6)
                for group in {name.rpartition("/")[0] for name in run.arrays}:
                    xarray.align(root, xarray.load_dataset(path, engine="h5netcdf", group=group), join="exact")
                    self.assertFalse(set(group.split("/")) & set(root.dims))

                # Trees came with xarray 2024.10.
                if hasattr(xarray, "open_datatree"):
                    with xarray.open_datatree(path, engine="h5netcdf") as tree:
                        assert_array_equal(tree["points/exact/full/u"].y, [-0.25, -2])
                        for name, values in run.arrays.items():
                            if not (name.startswith("points/") and name.endswith(("/x", "/y"))):
                                assert_array_equal(tree[name], values)

    def test_pillars_have_a_gradient(self) -> None:
        pillars = np.array([[0, 0, 0.18], [0.45, 0, 0.3]])
        layer = {"thickness": 0.4, "pillar_index": 2.4, "pillars": pillars}
        case = {
            "dimensions": 3, "wavelength": 1, "polarization": "p", "solver": {"tolerance": 1e-2},
            "structure": {"period": [1.2, 0.5], "layer": layer}, "optimize": {"order": [1, 0]},
        }
        found = metacluster.gradient(case, verify=False)
        assert_array_equal(found.shapes[0], pillars)
        self.assertTrue(np.isnan(found.derivatives[0][:, :2]).all())
        pillars[1, 2] += 1e-6
        rise = metacluster.gradient(case, verify=False).value - found.value
        assert_allclose(found.derivatives[0][1, 2], rise / 1e-6, rtol=2e-3)

    def test_three_dimensions_give_vectors(self) -> None:
        # A layer of empty space leaves the wave as it is: p and s at 30 degrees, in the y-z plane.
        wave = np.array([-0.5j, np.sqrt(0.75), 0.5])
        k = 2 * np.pi * np.array([0, 0.5, -np.sqrt(0.75)])
        points = np.array([[0, 0.3, 1], [1, -2, -0.4]])
        case = {
            "dimensions": 3, "wavelength": 1, "polarization": np.array([1, 0.5j]),
            "source": {"angle": 30, "azimuth": 90},
            "structure": {"period": 0.5, "layer": {"thickness": 0.2, "index": 1}},
            "observe": {"points": points, "grid": {**GRID, "z": {"from": -1, "to": 1, "count": 2}}, "components": True},
        }
        run = metacluster.run(case, out=self.folder)
        assert_allclose(run.points(), np.outer(np.exp(1j * points @ k), wave), atol=1e-6)
        grid = run.grid()
        assert grid.z is not None
        self.assertEqual((2, 4, 3, 3), grid.u.shape)
        assert_allclose(grid.u[1, 2, 0], wave * np.exp(1j * k @ [grid.x[0], grid.y[2], grid.z[1]]), atol=1e-6)
        h = np.stack([grid.components[name] for name in ("Hx", "Hy", "Hz")], axis=-1)
        assert_allclose(376.730313412 * h, np.cross(k / (2 * np.pi), grid.u), atol=1e-6)
        orders = run.table("diffraction")
        leaving = orders["side"] == "transmitted"
        assert_allclose(np.append(orders["p"][leaving], orders["s"][leaving]), np.array([1, 0.5j]), atol=1e-6)

        path = self.folder / "fields.h5"
        with xarray.open_dataset(path, engine="h5netcdf", group="grids/field/exact/full") as data:
            self.assertEqual(("z", "y", "x"), data.Ez.dims)
            assert_array_equal(data.Ez.sel(z=1), grid.u[1, :, :, 2])
        with h5py.File(path) as file:
            assert_array_equal(file.attrs["polarization"], [1, 0.5j])

        swept = metacluster.sweep({**case, "observe": {"points": points}, "sweep": {"azimuth": [0, 90]}})
        assert_allclose(swept.tables["sweep-points"]["ex"][2:], run.points()[:, 0], atol=1e-6)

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

    def test_a_run_is_labelled(self) -> None:
        run = metacluster.run({**SHEET, "observe": {**SHEET["observe"], "grid": GRID, "power": True}})
        exact: dict[str, Any] = {"order": "exact", "model": "full"}
        assert_allclose(run.to_xarray("field").u.sel(**exact, x=0.5, y=-1.75), transmitted(-1.75), atol=1e-6)
        assert_allclose(run.to_xarray("points").u.sel(**exact, point=1), transmitted(-2), atol=1e-6)
        share = abs(1 + ALPHA) ** -2
        assert_allclose(run.to_xarray("diffraction").efficiency.sel(**exact, side="transmitted", harmonic=0), share)
        assert_allclose(run.to_xarray().power_transmitted.sel(**exact), share)
        with self.assertRaisesRegex(KeyError, "field, figures"):
            run.to_xarray("feld")

    def test_a_sweep_is_labelled_and_keeps_its_spots(self) -> None:
        sweep = metacluster.sweep({
            "wavelength": 1,
            "structure": {"layer": {"thickness": 0.8, "ridge_index": 3}},
            "design": {"focus": [0, -40], "sensor": True, "width": 12, "pitch": 0.3, "sizes": [0.02, 0.28],
                       "surround": "stop"},
            "solver": {"orders": ["exact"], "tolerance": 1e-2},
            "sweep": {"angle": [0, 3], "polarization": ["Ez", "TM"]}, "output": SHEET["output"],
        })
        exact: dict[str, Any] = {"order": "exact", "model": "full", "polarization": "Ez"}
        spot, image = sweep.to_xarray("spot").sel(**exact, angle=3), 40 * np.tan(np.radians(3))
        assert_allclose(spot.x[spot.intensity.values.argmax()], image, atol=0.6)
        figures = sweep.to_xarray()
        self.assertEqual(("angle", "polarization", "order", "model"), figures.sensor_x.dims)
        assert_allclose(figures.sensor_x.sel(**exact), [0, image], atol=0.3)
        assert_array_equal(sweep.to_xarray("mtf").tangential.sel(**exact, frequency=0), [1, 1])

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


class Starting(unittest.TestCase):
    """What goes to the tool and comes back is unchanged on the way."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_text_survives_any_locale(self) -> None:
        script = f"""if True:
            import metacluster
            case = {{"unit": {ascii("µm")}, "wavelength": 1, "parameters": {{"a": 1}},
                    "structure": {{"layer": [{{"thickness": "a", "index": 2}}]}}, "observe": {{"points": [[0, 2]]}}}}
            try:
                metacluster.check(case, set={{"a": {ascii("µλ")}}})
            except metacluster.CaseError as error:
                print(ascii(str(error)))"""
        for locale in ("en_US.ISO-8859-1", "C.US-ASCII"):
            environment = {**os.environ, "LC_ALL": locale, "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
            error = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
            self.assertIn(ascii("µλ")[1:-1], error)

    @unittest.skipUnless(os.name == "posix", "It stands in for Windows.")
    def test_no_argument_goes_through_cmd(self) -> None:
        tool = shutil.which(os.environ.get("METACLUSTER") or "metacluster") or ""
        (self.folder / ".store").mkdir()
        (self.folder / ".store/metacluster.exe").symlink_to(os.path.abspath(tool))
        shim = self.folder / "metacluster.CMD"
        shim.touch(0o755)
        with mock.patch.dict(os.environ, METACLUSTER=str(shim)):
            shim.write_bytes(b'@echo off\r\n"%~dp0.store\\metacluster.exe" %*\r\n')
            assert_allclose(metacluster.run(SHEET, set={"a": "2^3"}).points(), transmitted([-0.25, -2], 8), atol=1e-6)

            shim.write_text(f'#!/bin/sh\nexec "{tool}" "$@"\n')
            self.assertIn("is valid", metacluster.check(SHEET, set={"a": "sqrt(2) + 1"}))
            self.assertRaisesRegex(metacluster.Error, r"'a=2\^3'", metacluster.check, SHEET, set={"a": "2^3"})
            for name in ("R&D.toml", "%PATH%.toml", 'a".toml'):
                self.assertRaisesRegex(metacluster.Error, "batch file", metacluster.check, name)

    @unittest.skipUnless(os.name == "posix", "It needs signals.")
    def test_an_interrupt_stops_the_tool_in_good_order(self) -> None:
        case = {"wavelength": 1, "surface": {"alpha": "exp(-(x/100)^2)", "beta": 1, "extent": [-500, 500]},
                "observe": {"points": [[0, 1]]}, "sweep": {"angle": {"from": 0, "to": 30, "count": 100000}}}
        script = ("import signal, metacluster; signal.signal(signal.SIGINT, signal.default_int_handler); "
                  f"metacluster.sweep({case!r}, out={str(self.folder)!r}, workers=1)")
        log = self.folder / "sweep.store/points.log"
        with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.DEVNULL) as python:
            while python.poll() is None and not (log.exists() and log.read_bytes().count(b"\n") > 1):
                time.sleep(0.05)
            python.send_signal(signal.SIGINT)
        self.assertTrue((self.folder / "sweep-partial.csv").exists())


class Released(unittest.TestCase):
    def test_the_names_and_parameters_of_0_2_0_remain(self) -> None:
        run: Any = metacluster.Run
        for function, names in [
            (metacluster.check, "case"), (metacluster.gradient, "case verify"), (metacluster.run, "case out"),
            (metacluster.optimize, "case out"), (metacluster.sweep, "case out"), (metacluster.Field, "x y u"),
            (metacluster.Gradient, "value ridges derivatives verified_value"), (metacluster.Sweep, "summary tables"),
            (run, "summary tables arrays"), (run.points, "self order model"), (run.grid, "self name order model"),
            (run.table, "self name order model"),
        ]:
            self.assertEqual(names.split(), list(inspect.signature(function).parameters)[:len(names.split())])
        self.assertLessEqual({metacluster.Error, ValueError}, set(metacluster.CaseError.__mro__))
        self.assertIn(UserWarning, metacluster.SolverWarning.__mro__)

    def test_the_distribution_has_a_name_of_its_own(self) -> None:
        if not (names := importlib.metadata.packages_distributions().get("metacluster")):
            self.skipTest("The package is not installed.")
        self.assertEqual({"metacluster-solver"}, set(names))
