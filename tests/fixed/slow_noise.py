"""The noise targets of the large unrolled transforms."""

import unittest

from fixed import test_noise


class Large(test_noise.Noise, unittest.TestCase):
    unrolled = [256, 1024]
