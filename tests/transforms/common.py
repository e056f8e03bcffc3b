"""What the tests of this folder ask of every generated function."""

import math
import re

import numpy as np

from support import native, tool

# The processor's flags and the compiler's for each width of --simd on x86.
WIDTHS = {128: (["sse2"], "-msse2"), 256: (["avx2", "fma"], "-mavx2 -mfma"),
          512: (["avx512f"], "-mavx512f")}

# Typical errors of unfactored AM-QFT in rounding units by period, and the margin over them.
PERIODS = [16, 64, 256, 1024, 4096]
COSINE_ERRORS, COSINE_MARGIN = [1.1, 2.4, 6.4, 13, 30], 1.5  # variants 1 to 4
SINE_ERRORS, SINE_MARGIN = [1.2, 5, 400, 7e5, 2e10], 5  # variants 5 to 8


def period(case):
    """Of the AM-QFT function that computes the transform."""
    if case.transform in ("dct1", "dst1"):
        return 2 * (case.size + (1 if case.transform == "dst1" else -1))
    periods = {"2": 4, "3": 4, "4": 8}.get(case.transform[-1], 1)
    return case.size * (8 if case.transform == "mdct" else periods)


def unfactored_limit(case):
    sine = re.search(r"-v [5-8]", case.options)
    errors, margin = (SINE_ERRORS, SINE_MARGIN) if sine else (COSINE_ERRORS, COSINE_MARGIN)
    return margin * np.exp(np.interp(np.log(period(case)), np.log(PERIODS), np.log(errors)))


def largest_factor(number):
    factor = next((f for f in range(2, math.isqrt(number) + 1) if number % f == 0), number)
    return number if factor == number else largest_factor(number // factor)


def is_convolution(case):
    """Whether Rader's or Bluestein's method may have a part in it."""
    return max(largest_factor(period(case.but(size=length))) for length in case.lengths) > 13


def factored_limit(case):
    """The promise for small kernels."""
    if is_convolution(case) and case.transform in ("cdft", "rdft"):
        return 6
    return 5 if case.transform in ("dct1", "dst1") else 4


def seeded_sizes(draw, each, largest):
    """So many primes, powers of odd primes, and sizes with only small factors."""
    numbers = range(17, largest + 1)
    primes = [n for n in numbers if largest_factor(n) == n]
    powers = [p ** e for p in (3, 5, 7, 11, 13, 17, 37) for e in range(2, 8) if p ** e in numbers]
    smooth = [n for n in numbers if largest_factor(n) in (3, 5, 7) and n not in powers]
    return [size for kind in (primes, powers, smooth) for size in draw.sample(kind, each)]


def verify(options, sizes):
    """Runs the exact check on each size. `options` may be a case, whose own size is dropped."""
    options = re.sub(r"^-N \S+", "", str(options))
    arguments = f"-N {','.join(map(str, sizes))} {options} --verify --count=csv"
    result = tool.run(arguments)
    if result.returncode or result.stderr.count(" verified\n") != len(sizes):
        raise AssertionError(f"amqft-gen {arguments}:\n{result.stderr[-400:]}")


def width_flags(width):
    """The compiler's flags for a width; skips the test where the host cannot run it."""
    features, flags = WIDTHS[width]
    tool.require_cpu(*features)
    return flags


def check_inside(functions, counts=(3,)):
    strays = "\n".join(f"amqft-gen {each.case}" for each in native.strays(functions, counts))
    if strays:
        raise AssertionError(f"these crash, or touch memory outside their arrays:\n{strays}")


def check_functions(functions, limit, built_with=""):
    """`limit` is in rounding units, or a function of the case. The arrays are unaligned."""
    check_inside(functions)
    results = [(each.case, each.error(offset=1), limit(each.case) if callable(limit) else limit)
               for each in functions]
    lines = [f"amqft-gen {case}: an error of {error:.3g} rounding units, over {most:.3g}"
             for case, error, most in results if error >= most]
    if lines or not functions:
        raise AssertionError(f"{len(lines)} of {len(functions)} are wrong {built_with}\n"
                             + "\n".join(lines[:12]))


def check(cases, limit, flags="-O0", compiler=native.CC):
    """Pastes the cases into one file, which must compile without a warning, and runs each."""
    tool.require(tool.words(compiler)[0])
    check_functions(native.build_all(cases, flags, compiler), limit, f"with {compiler} {flags}")
