"""The races: which cases, against whom, and with which goals."""

import dataclasses
import itertools
import math
import os
import shlex
import shutil
from statistics import geometric_mean as mean

from bench import race
from support import tool
from support.case import Case, powers_of_two

NATIVE, HASWELL = "-O2 -march=native", "-O2 -march=haswell"
CLANG = "clang-19" if shutil.which("clang-19") else "clang"
DFTS, TYPES, BOTH_WAYS = ("cdft", "rdft"), ("float", "double"), ("forward", "inverse")
COMPLEX, REAL, FLOAT = ("cdft",), ("rdft",), ("float",)
TUNER = tool.GENERATOR.with_name("amqft-tune")
SPEED = "-O speed"
APART = f"{SPEED} --out-of-place"
WORK = f"{SPEED} --work"


@dataclasses.dataclass(frozen=True)
class Grid:
    """A case for each combination. A size is a number or a text such as 8x8."""

    sizes: list
    transforms: tuple = DFTS
    types: tuple = TYPES
    directions: tuple = ("forward",)
    options: str = SPEED

    def cases(self):
        for transform, element_type, way, size in itertools.product(
                self.transforms, self.types, self.directions, self.sizes):
            yield Case.of(size, transform, element_type, way == "inverse").with_options(self.options)


@dataclasses.dataclass(frozen=True)
class Goal:
    """A bound for the least, the greatest or the geometric mean of the ratios that it covers."""

    measure: object
    bound: float
    covers: object = lambda case: True
    pooled: str = ""  # its name, if it is over all transforms, types and directions at once


@dataclasses.dataclass(frozen=True)
class Suite:
    """A ratio is the time of the best peer or rival over ours, and goals are lower bounds.
    With `slowdown` it is the other way round."""

    about: str
    grids: list
    goals: list = ()
    compiler: str = f"gcc {NATIVE}"
    peers: tuple = ("fftw", "av_tx", "kiss", "mkl")
    system_fftw: bool = False  # whatever --fftw says
    # Other generated code: for a case, a compiler and the settings, the arguments of
    # race.generated() for each.
    rivals: object = lambda case, compiler, settings: []
    slowdown: bool = False
    compile_seconds: float = math.inf


def only(first=0, last=math.inf, **fields):
    return lambda case: first <= case.size <= last and all(
        getattr(case, field) == value for field, value in fields.items())


def by_gcc(case, compiler, _settings):
    return [(case, "+", shlex.join(["gcc", *tool.words(compiler)[1:]]), "gcc")]


def without_window(case, compiler, _settings):
    return [(case.but(window=""), "+", compiler, "no window")]


def by_baseline(case, compiler, settings):
    return [(case, "+", compiler, "baseline", settings.baseline)]


def by_hand(case, compiler, _settings):
    recipes = ["--simd --loop", *(f"--simd --loop --kernel {most}" for most in (8, 16, 32))]
    if case.size <= 1024:  # longer unrolled code is slow to compile, and to run
        recipes += ["--simd", "--simd --kernel 16"]
    return [(case, recipe, compiler, "by hand") for recipe in recipes]


def tuner_environment(compiler):
    program, *flags = tool.words(compiler)
    return {**os.environ, "CC": program, "CFLAGS": shlex.join(flags)}


def by_tuner(case, compiler, settings):
    command = [TUNER, *tool.words(str(case)), f"--time-limit={settings.tuning}"]
    line = tool.execute(command, env=tuner_environment(compiler)).stdout
    return [(case, line.strip(), compiler, "tuned")]


SIZES = [Grid([60, 120, 240, 480, 960, 1536], COMPLEX, options=APART),
         Grid([320, 400, 960, 3840], REAL, options=f"{APART} --layout padded")]
PRIMES = [Grid([139, 839], COMPLEX, FLOAT, options=APART)]
POWERS = [Grid(powers_of_two(16, 4096), directions=BOTH_WAYS)]
MIDDLE = [Grid(powers_of_two(32, 2048), directions=BOTH_WAYS)]
SMALL = [Grid([16, 32], COMPLEX, FLOAT, options=APART)]
LARGE = [Grid(powers_of_two(8192, 65536), directions=BOTH_WAYS),
         Grid(powers_of_two(1 << 17, 1 << 20))]
HALFCOMPLEX = [Grid([64, 256, 1024, 4096], REAL, options=f"{SPEED} --layout halfcomplex")]


def at_256_bits(about, grids, goals, compiler="gcc"):
    return Suite(f"{about} at 256 bits; build the peers for AVX2", grids, goals,
                 f"{compiler} {HASWELL}", ("fftw",))


def against_rivals(about, grids, goals, rivals, **fields):
    goals = goals if isinstance(goals, list) else [goals]
    return Suite(about, grids, goals, peers=(), rivals=rivals, slowdown=True, **fields)


HASWELL_GRIDS = [Grid(powers_of_two(32, 2048), COMPLEX), Grid(powers_of_two(32, 4096), REAL)]
HASWELL_GOALS = [Goal(mean, 1.4, only(transform="cdft"), "complex"),
                 Goal(min, 1.25, only(transform="cdft"), "complex"),
                 Goal(mean, 1.6, only(last=2048, transform="rdft"), "real"),
                 Goal(min, 1.35, only(128, transform="rdft"), "real")]
SUITES = {
    "quick": Suite("a few common sizes", [Grid([64, 256, 480, 1024])], compiler=f"cc {NATIVE}"),
    "sizes": Suite(
        "sizes with factors 3 and 5, out of place", SIZES,
        [Goal(mean, 1.5, only(type="float"), "float"),
         Goal(mean, 1.3, only(type="double"), "double"), Goal(min, 1, pooled="all")]),
    "primes": Suite("prime sizes, out of place", PRIMES, [Goal(min, 1.5)]),
    "powers": Suite(
        "powers of two, both ways; the means are goals for 512 bits", POWERS,
        [Goal(mean, 1.8, only(32, 2048, transform="cdft")),
         Goal(mean, 2.3, only(32, 2048, transform="rdft")), Goal(min, 1, pooled="all")]),
    "haswell": at_256_bits("powers of two", HASWELL_GRIDS, HASWELL_GOALS),
    "haswell-clang": at_256_bits("powers of two by clang", HASWELL_GRIDS, HASWELL_GOALS, CLANG),
    "plain": Suite(
        "built without flags for the processor, against the system's FFTW",
        [Grid([64, 256, 1024], COMPLEX)],
        [Goal(mean, 1.35, pooled="all"), Goal(min, 1.1, pooled="all")], "gcc -O2", ("fftw",),
        system_fftw=True),
    "small": at_256_bits("16 and 32 points out of place", SMALL,
                         [Goal(min, 3, only(size=16)), Goal(min, 1.6, only(size=32))]),
    "odd": at_256_bits("17 and 240 points out of place",
                       [Grid([17, 240], COMPLEX, FLOAT, options=APART)],
                       [Goal(min, 1, only(size=17)), Goal(min, 1.4, only(size=240))]),
    "large": Suite("8192 to 2^20 points", LARGE, [Goal(min, 1.2)], compile_seconds=10),
    "halfcomplex": Suite("--layout halfcomplex against FFTW's r2c", HALFCOMPLEX, [Goal(min, 1)],
                         peers=("fftw",)),
    "clang": against_rivals(
        "clang's time over gcc's", SIZES + PRIMES + POWERS + LARGE + HALFCOMPLEX,
        Goal(max, 1.15, pooled="all"), by_gcc, compiler=f"{CLANG} {NATIVE}"),
    "clang-256": against_rivals(
        "clang's time over gcc's at 256 bits", MIDDLE + SMALL, Goal(max, 1.15, pooled="all"),
        by_gcc, compiler=f"{CLANG} {HASWELL}"),
    "cosine": Suite(
        "cosine transforms",
        [Grid([256], ("dct2",), FLOAT), Grid([1024], ("dct3",), FLOAT),
         Grid([960], ("dct4",), FLOAT)], [Goal(min, 5)], peers=("fftw",)),
    "blocks": Suite(
        "two dimensions",
        [Grid(["8x8", "32x32"], ("dct2",), FLOAT), Grid(["32x32", "128x128"], COMPLEX, FLOAT)],
        [Goal(min, bound, only(transform=transform, rows=side, size=side))
         for transform, side, bound in (("dct2", 8, 5), ("dct2", 32, 7), ("cdft", 32, 1.5),
                                        ("cdft", 128, 1.3))], peers=("fftw", "mkl")),
    "volumes": Suite(
        "volumes and images",
        [Grid(["32x32x32", "64x64x64", "1080x1920"], COMPLEX, FLOAT, options=WORK),
         Grid(["64x64", "512x512", "64x64x64"], COMPLEX, ("double",), options=WORK),
         Grid(["1080x1920", "128x128x128"], REAL, FLOAT, options=WORK)],
        [Goal(mean, 1.4, pooled="all"), Goal(min, 1.1, pooled="all")], peers=("fftw",)),
    "columns": Suite(
        "1024 columns of 16 and 256 of 256, against FFTW's plan_many",
        [Grid([size], COMPLEX, FLOAT, options=f"{WORK} --batch --stride {count} --distance 1")
         for size, count in ((16, 1024), (256, 256))], [Goal(min, 1.2)], peers=("fftw",)),
    "mdct": Suite(
        "the MDCT out of place, and its inverse with all 2N samples",
        [Grid([120, 480, 960, 1024], ("mdct",), FLOAT, BOTH_WAYS, APART)], [Goal(min, 1.3)],
        peers=("av_tx",)),
    "window": Suite(
        "a Hann window against none, out of place",
        [Grid([400], REAL, FLOAT, options=f"{APART} --layout padded --window hann")],
        [Goal(min, 0.9)], peers=(), rivals=without_window),
    "batch": Suite(
        f"{race.BATCH_BYTES // 1024} KiB of small transforms against FFTW's plan_many",
        [Grid(powers_of_two(8, 64), (*DFTS, "dct2", "dct4"), options=f"{SPEED} --batch")],
        [Goal(min, 1.5, lambda case: case.transform in DFTS),
         Goal(min, 3, lambda case: case.transform not in DFTS)], peers=("fftw",)),
    "scalar": Suite("plain output against FFTW_NO_SIMD", [Grid(powers_of_two(4, 256), options="")],
                    [Goal(min, 1)], peers=("fftw-scalar",)),
    "hand": against_rivals(
        f"the time of {SPEED} over that of the best options by hand",
        [Grid([16, 120, 256, 480, 1024, 4096], COMPLEX, FLOAT), Grid([64, 400, 2048], REAL, FLOAT),
         Grid([60, 512], COMPLEX, ("double",)), Grid([256, 960], REAL, ("double",))],
        Goal(mean, 1.05, pooled="all"), by_hand),
    "tuner": against_rivals(
        f"the time of {SPEED} over that of amqft-tune's choice",
        [Grid([256, 480, 2048], COMPLEX, FLOAT), Grid([400], REAL, FLOAT),
         Grid([960, "64x64"], COMPLEX, ("double",)), Grid([4096], REAL, ("double",)),
         Grid(["128x128"], DFTS, FLOAT)],
        [Goal(mean, 1.1, pooled="all"), Goal(max, 1.2, pooled="all")], by_tuner),
    "baseline": against_rivals(
        "our time over that of the generator that --baseline names, with the same options",
        [Grid(powers_of_two(16, 512), directions=BOTH_WAYS, options="--simd"),
         Grid([1024], REAL, FLOAT, BOTH_WAYS, "--simd"),
         Grid(powers_of_two(512, 65536), directions=BOTH_WAYS, options="--simd --loop"),
         Grid([64, 256], options="")],
        Goal(max, 1.05, pooled="all"), by_baseline),
    "baseline-speed": against_rivals(
        f"the same for {SPEED}",
        [Grid(powers_of_two(16, 65536) + [1 << 18, 1 << 20]), *SIZES, *PRIMES],
        [Goal(mean, 1, pooled="all"), Goal(max, 1.1, pooled="all")], by_baseline),
    "baseline-rader": against_rivals(
        "the same for primes that suit Rader's method",
        [Grid([17, 257], ("cdft",)), Grid([65537], ("cdft",), options=f"{WORK} --simd=512")],
        [Goal(max, round(1 / 1.3, 2), pooled="all")], by_baseline),
}


def cases_of(suite, choices):
    """`choices` has a list or None for each field of Grid. Values that the suite has pick its
    cases, and other values are tried in every grid."""
    grids = suite.grids
    for field, wanted in choices.items():
        if wanted:
            known = {value for grid in grids for value in getattr(grid, field)}
            picks = [[value for value in wanted if value in getattr(grid, field)
                      or value not in known] for grid in grids]
            grids = [dataclasses.replace(grid, **{field: pick})
                     for grid, pick in zip(grids, picks) if pick]
    return list(dict.fromkeys(case for grid in grids for case in grid.cases()))
