import unittest

import numpy as np

import metacluster


class ResonanceTests(unittest.TestCase):
    def test_a_slab_rings_at_whole_half_waves(self) -> None:
        found = metacluster.resonances({
            "wavelength": 1,
            "structure": {"layer": [{"thickness": 1, "index": 3.5}]},
            "resonances": {"band": [0.9, 1.3]},
            "output": {"plots": False},
        })
        orders = np.array([7, 6])
        np.testing.assert_allclose(found.poles["wavelength"], 7 / orders, rtol=1e-6)
        np.testing.assert_allclose(found.poles["q"], orders * np.pi / (2 * np.log(4.5 / 2.5)), rtol=1e-4)
        np.testing.assert_allclose(found.spectrum["reflected"] + found.spectrum["transmitted"], 1)
