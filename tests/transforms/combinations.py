"""Draws random combinations of options. Each is either right, or refused by name."""

import random
import re

import numpy as np

from support import native, reference, tool
from support.case import (ALGORITHMS, DFTS, LAYOUTS, NORMS, TRIGONOMETRIC, WINDOWS, Case,
                          powers_of_two, sizes_of)
from transforms.common import check_functions, check_inside, is_convolution, unfactored_limit


def draw_band(draw, case, spectrum):
    last = case.places(spectrum)[0].max()
    return tuple(sorted(draw.randint(0, last) for _ in range(2)))


def draw_size(draw, transform, largest):
    if draw.random() < 0.4:
        return draw.choice(sizes_of(transform, powers_of_two(1, max(largest, 4))))
    if transform in ("dct0", "dst0", "mdct"):
        return 2 * draw.randint(2, max(largest // 2, 2))
    return draw.randint(2, max(largest, 2))


def draw_case(draw, largest):
    def sometimes(chance, *choices, otherwise=""):
        return draw.choice(choices) if draw.random() < chance else otherwise

    transform = draw.choice(DFTS if draw.random() < 0.6 else [*TRIGONOMETRIC, "mdct", "mdct"])
    options = [
        sometimes(0.4, *(f"-v {number}" for number in range(1, 9))) or
        sometimes(0.4, *(f"-a {name}" for name in ALGORITHMS)),
        sometimes(0.2, "-O speed", "-O size"),
        sometimes(0.35, "--simd", *(f"--simd={word}" for word in (128, 256, 512, "dispatch"))),
        sometimes(0.3, *(f"--kernel {size}" for size in (2, 4, 8, 16, 32))),
        sometimes(0.3, "--loop"),
        sometimes(0.15, "--fma"),
        sometimes(0.2, *(f"--constants {word}" for word in ("literal", "table", "on-the-fly"))),
        sometimes(0.15, "--no-simplify"),
        sometimes(0.5, "--verify"),
    ]
    options = " ".join(filter(None, options))
    plane = transform != "mdct" and draw.random() < 0.15
    rows = draw_size(draw, transform, min(largest // 4, 12)) if plane else 0
    layouts = ["padded"] if plane and transform == "rdft" else LAYOUTS.get(transform, [""])
    case = Case(draw_size(draw, transform, largest // max(rows, 1)), transform,
                sometimes(0.12, "q15", "q31") or draw.choice(["double", "float"]),
                draw.random() < 0.5, sometimes(0.5, *NORMS), sometimes(0.7, *layouts),
                batch=draw.random() < 0.3, options=options, rows=rows,
                out_of_place=draw.random() < 0.4, stride=sometimes(0.2, 2, 3, 7, otherwise=0),
                window=sometimes(0.2, *WINDOWS), work=draw.random() < 0.2)
    if case.batch and draw.random() < 0.5:
        case = case.but(distance=draw.randint(1, 2 * case.in_cells * (case.stride or 1)))
    # Beyond this period, unfactored sine variants keep too few digits to tell right from wrong.
    if re.search("-v [5-8]", options) and unfactored_limit(case) > 3000:
        return draw_case(draw, largest)
    chance = 0 if plane else 0.12
    return case.but(inputs=draw_band(draw, case, case.inverse) if draw.random() < chance else (),
                    bins=draw_band(draw, case, not case.inverse) if draw.random() < chance else ())


def may_be_refused(case):
    """The combinations that the manual rules out. Any other refusal is a fault."""
    def has(*names):
        return any(name in str(case) for name in names)

    plain = (case.size in sizes_of(case.transform, powers_of_two(1, 4096)) and not case.rows and
             (case.transform in DFTS or not has("--kernel", "--loop", "-O ", "-a ", "mdct")))
    return ((case.stride and case.padded and not case.out_of_place)
            or (case.distance and case.most_transforms(2) == 1)
            or (has("on-the-fly") and not plain)
            or (has("on-the-fly") and has("--simd", "--fma", "--inputs", "--bins", "johnson-frigo",
                                          "--window"))
            or (case.fixed and has("--simd") and has("--inputs", "--bins"))
            or (case.fixed and has("--fma", "on-the-fly", "--work",
                                   *(f"-v {v}" for v in "5678"))))


def options_in(text):
    """All but the size, by their long names."""
    long_names = {"-t": "--transform", "-a": "--algorithm", "-v": "--variant"}
    return {long_names.get(name, name) for name in re.findall(r"(?<!\S)--?[a-z][\w-]*", text)}


def limit(case):
    """A mistake is far larger. Pruning can leave a tiny result of large terms."""
    return unfactored_limit(case) * (50 if case.inputs or case.bins else 10)


def fixed_fault(function):
    case = function.case
    # The input is small enough for no unscaled result to saturate.
    cells = case.noise(5) // (1 if reference.scale(case) * case.in_cells <= 2 else 8 * case.in_cells)
    exact = np.clip(reference.expected(case, cells), np.iinfo(case.dtype).min,
                    np.iinfo(case.dtype).max)
    worst = np.abs(function(cells, offset=1) - exact)[:, case.written].max()
    size = np.sqrt(np.mean(exact[:, case.but(bins=()).written] ** 2))
    most = 4 + 0.1 * size if case.type == "q15" else 4 + 1e-4 * size
    # A convolution is noisy in fixed point, and must then say how noisy.
    if worst > most and is_convolution(case):
        most += 8 * float(re.search(r"Noise: +([\d.e+]+)", tool.generate(str(case)))[1])
    return worst > most


def try_combinations(test, seed, count, largest):
    draw, accepted, source = random.Random(seed), [], ""
    for _ in range(count):
        case = draw_case(draw, largest)
        result = tool.run(f"{case} --name f{len(accepted)}")
        with test.subTest(str(case)):
            if result.returncode == 0:
                accepted.append(case)
                source += result.stdout
                continue
            message = tool.refusal(str(case))
            test.assertTrue(may_be_refused(case), message)
            test.assertTrue(options_in(str(case)) & options_in(message), message)
    test.assertGreater(len(accepted), count * 0.6)

    library = native.Library(source, "-O0 -march=native")
    functions = [native.Function(library, case, f"f{i}") for i, case in enumerate(accepted)]
    fixed = [each for each in functions if each.case.fixed]
    check_inside(fixed)
    test.assertEqual([str(each.case) for each in fixed if fixed_fault(each)], [])
    check_functions([each for each in functions if not each.case.fixed], limit)
