"""Inputs that stress a fixed-point transform, and measures of its results."""

import re
import types

import numpy as np

from support import reference

LOOPED = "--kernel 16 --loop"


def full_scale(case, signs):
    limits = np.iinfo(case.dtype)
    return np.where(signs, limits.max, limits.min).astype(case.dtype)


def extremes(case):
    """Both constant extremes, and square waves of every period."""
    cells = np.arange(case.in_cells)
    waves = [cells >> bit & 1 for bit in range(case.cells.bit_length() + 1)]
    return full_scale(case, np.array(waves + [1 - wave for wave in waves]))


def hardest(case):
    """For each result, the two sign patterns that drive it furthest."""
    weights = reference.expected(case, np.eye(case.cells)).T[case.written]
    return full_scale(case, np.vstack([weights > 0, weights < 0]))


def mixture(case, rows):
    """A few rows of each kind, for slow simulators."""
    random = np.random.default_rng(1)
    kinds = [extremes(case), hardest(case), case.noise(rows)]
    return np.vstack([kind[random.permutation(len(kind))[:rows]] for kind in kinds])


def errors(case, cells, results):
    """In last places, against the exact result saturated."""
    limits = np.iinfo(case.dtype)
    exact = np.clip(reference.expected(case, cells), limits.min, limits.max)
    return (results - exact)[..., case.written].astype(float)


def stated_noise(source):
    """The opening comment's worst figure, and that for uniform noise of some amplitude."""
    text = " ".join(source.replace("\n *", " ").split("*/")[0].split())
    worst, usual, amplitude = re.search(
        r"Noise: ([\d.]+)[^;]*; (?:([\d.]+) for uniform noise within \+-(\d+))?", text).groups()
    return types.SimpleNamespace(worst=float(worst), usual=float(usual or worst),
                                 amplitude=amplitude and int(amplitude))


def decibels(case, cells, results):
    """The signal-to-noise ratio."""
    exact = reference.expected(case, cells)[..., case.written].astype(float)
    return 10 * np.log10(np.mean(exact ** 2) / np.mean(errors(case, cells, results) ** 2))
