"""What the tests of vector units run: every kind of step, of access and of tier."""

import random

import numpy as np

from lanes import units

COMMON = [
    "256",
    "256 -t rdft",
    "128 -t rdft --inverse --layout halfcomplex",
    "60 --inverse --out-of-place",
    "90 -t rdft --layout padded --work",
    "64 --layout split",
    "32 --stride 3 --batch",
    "64 -t dct2",
    "48 -t mdct --window sine --out-of-place",
    "8x16",
    "17",
    "2",
    "1",
]
SCALED = [
    "256 --inverse --norm forward",
    "128 -t rdft --norm block",
    "96 --norm ortho --out-of-place",
    "64 -t dct4 --norm none",
    "1 --norm block",
    "8x8 --norm none",
    "8 -t dst0",
]
QUICK = ["64", "64", "40 -t rdft --norm block",
         "32 -t rdft --inverse --norm forward --out-of-place"]


def fixed(lines=(*COMMON, *SCALED, "256")):
    """The two types take turns."""
    return [units.parse(f"{line} --type {('q15', 'q31')[i % 2]} --simd")
            for i, line in enumerate(lines)]


def floating():
    lines = [f"{line} --loop" for line in COMMON] + ["16", "32 -t rdft", "8 -t dct2 --batch"]
    lines.append("37 -t dct4 --batch")  # unrolled in several parts, with values resting in cells
    return [units.parse(f"{line} --type float --simd") for line in lines]


def drawn(seed, count, types):
    """Random sizes and options."""
    draw = random.Random(seed)
    for _ in range(count):
        transform = draw.choice(["cdft", "cdft", "rdft", "rdft", "dct2", "dct3", "dst4", "mdct"])
        kind = draw.choice(types)
        size = draw.choice([2, 2, 4, 4, 6, 8, 10, 14]) * draw.choice([1, 3, 4, 5, 8, 9, 11, 16])
        options = [draw.choice(["", "--inverse"]), draw.choice(["", "", "--work"]),
                   draw.choice(["", "", "--out-of-place", "--out-of-place --stride 2"]),
                   draw.choice(["", "", "", "--window hann"]),
                   draw.choice(["", "", "--batch", "--norm ortho",
                                "--norm block" * (kind != "float")])]
        yield units.parse(f"{size} -t {transform} --type {kind} --simd --loop {' '.join(options)}")


def check_errors(test, job, results):
    """An overflow would be thousands of times these limits. Silence gives silence."""
    for case, errors in job.errors(results):
        with test.subTest(case=str(case)):
            test.assertLess(errors.max(), 32 if case.fixed else 1e-6)
            if case.fixed:
                test.assertEqual(errors[0], 0)


def check_same_bits(test, job, expected, unit):
    with test.subTest(unit=unit.compiler):
        for case, results, wanted in zip(job.cases, job.run(unit), expected):
            np.testing.assert_array_equal(results, wanted, f"amqft-gen {case}")
