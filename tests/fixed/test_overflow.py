"""No input wraps or reaches undefined behaviour, whatever the options."""

import random
import unittest

import numpy as np

from fixed import signals
from support import native, reference, tool
from support.case import DFTS, LAYOUTS, NORMS, TRANSFORMS, TRIGONOMETRIC, WINDOWS, Case, sizes_of

# A trap needs no run-time library, and ends the test's process.
SANITIZED = "-O0 -fsanitize=undefined -fsanitize-undefined-trap-on-error"


def tolerance(case):
    """In last places. Unrolled code rounds once, but Q31's constants are no finer than its data.
    Factored code also rounds between stages, and a larger scale magnifies that. Scaling that
    follows the data knows only each pass's peak, which can cost input at full scale a bit."""
    factored = any(option in case.options for option in ("--kernel", "--loop", "-O"))
    if case.type == "q15" and not factored:
        return 0.75
    gain = np.abs(reference.expected(case, np.eye(case.cells))).sum(axis=0).max()
    places = 3 if case.type == "q15" else 10 if factored else 3 * np.sqrt(case.cells)
    coarser = factored and (gain > 3 or case.transform not in DFTS)
    return places * max(1, gain) * (2 if coarser else 1)


def check(test, cases, flags=SANITIZED):
    for function in native.build_all(cases, flags):
        case = function.case
        cells = np.vstack([signals.extremes(case), signals.hardest(case), case.noise(4)])
        worst = np.abs(signals.errors(case, cells, function(cells))).max()
        test.assertLessEqual(worst, tolerance(case), f"amqft-gen {case}")


def random_case(chooser, powers):
    transform = chooser.choice(TRANSFORMS + ["cdft", "rdft"] * 5)
    size = chooser.choice(sizes_of(transform, powers))
    case = Case(size, transform, chooser.choice(["q15", "q31"]), chooser.random() < 0.5,
                chooser.choice(["", "", *NORMS]), chooser.choice(LAYOUTS.get(transform, [""])),
                batch=chooser.random() < 0.1)
    options = [f"-v {chooser.randint(1, 4)}", chooser.choice(["", "", "--constants table"]),
               chooser.choice(["", "", "", "--no-simplify"])]
    if transform not in TRIGONOMETRIC:
        options.append(chooser.choice(["", "--kernel 4", "--kernel 4 --loop", "--kernel 8 --loop",
                                       "--loop"]))
    if "--loop" not in options[-1] and case.cells > 7 and chooser.random() < 0.3:
        case = case.but(**{chooser.choice(["inputs", "bins"]): (1, 2)})
    return case.but(options=" ".join(options))


def random_shape(chooser):
    """Lengths with odd factors, two dimensions, windows, and arrays of every kind."""
    transform = chooser.choice(["cdft", "rdft"] * 3 + ["mdct"] * 2 + TRIGONOMETRIC[2:])
    size = chooser.choice([3, 5, 6, 9, 12, 15, 20, 27, 30, 45, 48, 60, 64, 75, 90, 120, 128])
    options = chooser.choice(["-O size", "-O size", "--loop", "--kernel 4 --loop", ""])
    size = {"dct1": size + 1, "dst1": size - 1, "mdct": size * (1 + size % 2)}.get(transform, size)
    case = Case(size, transform, chooser.choice(["q15", "q31"]),
                chooser.random() < 0.5, chooser.choice(["", "", *NORMS]),
                chooser.choice(LAYOUTS.get(transform, [""])), options=options,
                out_of_place=chooser.random() < 0.4,
                window=chooser.choice(WINDOWS) if chooser.random() < 0.3 else "",
                work=bool(options) and chooser.random() < 0.3)
    if transform != "mdct" and size <= 20 and chooser.random() < 0.3:
        return case.but(rows=chooser.choice([3, 4, 10]), layout="")
    if (case.out_of_place or not case.padded) and chooser.random() < 0.2:
        return case.but(stride=chooser.choice([2, 3]))
    return case.but(batch=chooser.random() < 0.1)


class Overflow(unittest.TestCase):
    def test_looped(self):
        check(self, [Case(256, transform, name, inverse, options=signals.LOOPED)
                     for transform, inverse in (("cdft", False), ("rdft", False), ("rdft", True))
                     for name in ("q15", "q31")])

    def test_every_transform(self):
        check(self, [Case(sizes_of(transform, [8])[0], transform, name, inverse)
                     for transform in TRANSFORMS
                     for name, inverse in (("q15", False), ("q31", True))])

    def test_random_options(self):
        chooser = random.Random(1)
        check(self, [random_case(chooser, [1, 2, 4, 8, 16, 32]) for _ in range(25)])

    def test_random_shapes(self):
        chooser = random.Random(1)
        check(self, [random_shape(chooser) for _ in range(12)])

    def test_products_of_small_cores(self):
        """Their 16-bit pieces give the bits of one wide product."""
        for case in Case(16, type="q15"), Case(64, type="q31", options=signals.LOOPED):
            cells = signals.mixture(case, 64)
            pieces = native.build(case, SANITIZED + " -DAMQFT_SMALL_CORE")
            np.testing.assert_array_equal(pieces(cells), native.build(case)(cells))

    def test_linear_form_stays_exact(self):
        for options in "-N 64 -t rdft --loop --norm ortho --type q15", "-N 9 -t dct1 --type q31":
            tool.generate(f"{options} --verify --count")
