"""The fit of the cost model, on times that are made up from known weights."""

import importlib.util
import unittest

import numpy as np

from bench import fit
from support import tool
from support.case import Case


def weights_of(bits):
    return fit.read_weights(tool.ROOT / f"generator/method/weights_{bits}.def")


def plans_of(size, transform, bits):
    plans = fit.Plans(Case(size, transform, "float", options=f"-O speed --simd={bits}"))
    fit.add_plans(plans, 10, 10)
    return plans


class Fit(unittest.TestCase):
    def test_it_reads_the_weights_that_the_generator_has(self):
        for bits in fit.COMPILERS:
            plans = plans_of(480, "cdft", bits)
            name, cost = tool.generate(f"{plans.case} --dump costs").split()[:2]
            self.assertAlmostEqual(plans.amounts[name] @ weights_of(bits) / float(cost), 1, 2)

    def test_weights_survive_being_written(self):
        path = tool.scratch() / "weights.def"
        fit.write_weights(path, weights_of(256))
        self.assertEqual(list(fit.read_weights(path)), list(weights_of(256)))

    @unittest.skipUnless(importlib.util.find_spec("scipy"), "SciPy is not installed")
    def test_it_learns_what_the_times_show_and_keeps_the_rest(self):
        start, kinds = weights_of(256), fit.kinds()
        truth = start.copy()
        truth[kinds.index("COST_ROUND")] *= 8
        cases = [plans_of(size, transform, 256) for transform in ("cdft", "rdft")
                 for size in (120, 256, 480, 512, 960, 1024, 2048)]
        for plans in cases:
            plans.times = plans.matrix @ truth
        weights = fit.fit(cases, start)
        before, after = (np.mean([plans.loss(each) - 1 for plans in cases])
                         for each in (start, weights))
        self.assertLess(after, before / 3)
        unseen = kinds.index("COST_FAR_STRIP")
        self.assertEqual(weights[unseen], start[unseen])
