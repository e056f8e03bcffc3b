"""Draws random combinations of options. Each is either right, or refused by name."""

import random
import re

import numpy as np

from support import native, reference, tool
from support.case import (ALGORITHMS, DFTS, LAYOUTS, NORMS, TRIGONOMETRIC, Case, powers_of_two,
                          sizes_of)
from transforms.common import check_functions, check_inside, unfactored_limit


def draw_band(draw, case, spectrum):
    last = case.places(spectrum)[0].max()
    return tuple(sorted(draw.randint(0, last) for _ in range(2)))


def draw_case(draw, largest):
    def sometimes(chance, *choices):
        return draw.choice(choices) if draw.random() < chance else ""

    transform = draw.choice(DFTS if draw.random() < 0.7 else TRIGONOMETRIC)
    # Options that a DCT or DST refuses are drawn for it too, but less often.
    rare = 1 if transform in DFTS else 0.2
    options = [
        sometimes(0.4, *(f"-v {number}" for number in range(1, 9))) or
        sometimes(0.4 * rare, *(f"-a {name}" for name in ALGORITHMS)),
        sometimes(0.4, "--simd", *(f"--simd={word}" for word in (128, 256, 512, "dispatch"))),
        sometimes(0.35 * rare, *(f"--kernel {size}" for size in (2, 4, 8, 16, 32))),
        sometimes(0.3 * rare, "--loop"),
        sometimes(0.2, "--fma"),
        sometimes(0.25, *(f"--constants {word}" for word in ("literal", "table", "on-the-fly"))),
        sometimes(0.15, "--no-simplify"),
        sometimes(0.5, "--verify"),
    ]
    options = " ".join(filter(None, options))
    case = Case(draw.choice(sizes_of(transform, powers_of_two(1, largest))), transform,
                sometimes(0.12, "q15", "q31") or draw.choice(["double", "float"]),
                draw.random() < 0.5, sometimes(0.5, *NORMS),
                sometimes(0.7, *LAYOUTS.get(transform, [""])), batch=draw.random() < 0.3,
                options=options)
    # Beyond this period, unfactored sine variants keep too few digits to tell right from wrong.
    if re.search("-v [5-8]", options) and unfactored_limit(case) > 3000:
        return draw_case(draw, largest)
    return case.but(inputs=draw_band(draw, case, case.inverse) if draw.random() < 0.2 else (),
                    bins=draw_band(draw, case, not case.inverse) if draw.random() < 0.2 else ())


def may_be_refused(case):
    """The combinations that the manual rules out. Any other refusal is a fault."""
    def has(*names):
        return any(name in str(case) for name in names)

    return (case.transform not in DFTS and (has("--kernel", "--loop") or
                                            (has("-a ") and not has("-a amqft")) or
                                            (has("--simd") and not case.batch))
            or (has("--loop") and has("--inputs", "--bins"))
            or (has("on-the-fly") and has("--simd", "--fma", "--inputs", "--bins", "johnson-frigo"))
            or (case.fixed and has("--simd", "--fma", "on-the-fly", *(f"-v {v}" for v in "5678"))))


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
    cells = case.noise(5) // (1 if reference.scale(case) * case.size <= 1 else 4 * case.size)
    exact = np.clip(reference.expected(case, cells), np.iinfo(case.dtype).min,
                    np.iinfo(case.dtype).max)
    worst = np.abs(function(cells, offset=1) - exact)[:, case.written].max()
    size = np.sqrt(np.mean(exact ** 2))
    return worst > (4 + 0.1 * size if case.type == "q15" else 4 + 1e-4 * size)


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
