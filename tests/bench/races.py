"""The suites that race generated code against its peers, and their goals."""

import dataclasses
import itertools
import math
from concurrent.futures import ThreadPoolExecutor
from statistics import geometric_mean

from bench import build, race
from support.case import Case, powers_of_two

NATIVE = "-O2 -march=native"
DFTS, BOTH_WAYS = ("cdft", "rdft"), ("forward", "inverse")


@dataclasses.dataclass(frozen=True)
class Goal:
    """The least ratio to the best peer, or the least geometric mean, of the cases it covers."""

    measure: object  # min or geometric_mean
    ratio: float
    covers: object = lambda case: True


@dataclasses.dataclass(frozen=True)
class Suite:
    about: str
    sizes: list
    transforms: tuple = DFTS
    directions: tuple = ("forward",)
    types: tuple = ("float", "double")
    compiler: str = f"gcc {NATIVE}"
    peers: tuple = ("fftw", "av_tx", "kiss")
    system_fftw: bool = False  # whatever --fftw says
    batch: bool = False
    goals: tuple = ()
    compile_seconds: float = math.inf


def middle(case):
    return 32 <= case.size <= 2048


SUITES = {
    "quick": Suite("a few common sizes", [64, 256, 1024], compiler=f"cc {NATIVE}"),
    "system": Suite(
        "plain --simd against the system's FFTW", [64, 256, 1024], ("cdft",), peers=("fftw",),
        system_fftw=True, goals=(Goal(min, 1.5, lambda case: case.type == "float"),
                                 Goal(min, 1.3, lambda case: case.type == "double"))),
    "gcc": Suite(
        "complex and real, both ways", powers_of_two(16, 4096), directions=BOTH_WAYS,
        goals=(Goal(geometric_mean, 1.5, middle), Goal(min, 1))),
    "clang": Suite(
        "the same with clang", powers_of_two(16, 4096), directions=BOTH_WAYS,
        compiler=f"clang {NATIVE}", goals=(Goal(geometric_mean, 1.3, middle),)),
    "large": Suite(
        "large sizes in loops", powers_of_two(8192, 65536), directions=BOTH_WAYS,
        goals=(Goal(min, 0.9),), compile_seconds=10),
    "batch": Suite(
        f"{race.BATCH_BYTES // 1024} KiB of small transforms against FFTW's plan_many",
        powers_of_two(8, 64), (*DFTS, "dct2", "dct4"), batch=True,
        goals=(Goal(min, 1.5, lambda case: case.transform in DFTS),
               Goal(min, 3, lambda case: case.transform not in DFTS))),
    "haswell": Suite(
        "256-bit code against the system's FFTW", powers_of_two(64, 1024), peers=("fftw",),
        compiler="gcc -O2 -march=haswell", system_fftw=True, goals=(Goal(min, 1.2),)),
    "scalar": Suite(
        "plain output against FFTW_NO_SIMD", powers_of_two(4, 256), peers=("fftw-scalar",),
        goals=(Goal(min, 1),)),
}


def parse_sizes(text):
    """`8,64` or `8..256`."""
    bounds = [[int(end) for end in part.split("..")] for part in text.split(",")]
    return [n for ends in bounds for n in (powers_of_two(*ends) if len(ends) == 2 else ends)]


def direction(case):
    return BOTH_WAYS[case.inverse]


def series(case):
    return f"{case.transform} {case.type} {direction(case)}"


def listed_options(suite_name, case):
    wanted = (suite_name, case.transform, case.type, direction(case))
    for line in (build.HERE / "options.txt").read_text().splitlines():
        fields = line.partition("#")[0].split()
        if (fields and all(field == "*" or word in field.split(",")
                           for field, word in zip(fields, wanted))
                and (fields[4] == "*" or case.size in parse_sizes(fields[4]))):
            return " ".join(fields[5:])
    raise AssertionError(f"options.txt has no line for {suite_name}: {case}")


def cases_of(suite):
    grid = itertools.product(suite.transforms, suite.types, suite.directions, suite.sizes)
    return [Case(size, transform, element_type, way == "inverse", batch=suite.batch)
            for transform, element_type, way, size in grid]


def best(contenders):
    return min(contenders, key=lambda contender: contender.nanoseconds)


def print_case(case, ours, peers):
    """Returns the ratio of the first of ours."""
    names = dict.fromkeys(peer.name for peer in peers)
    fastest = [best([peer for peer in peers if peer.name == name]) for name in names]
    ratios = [best(peers).nanoseconds / contender.nanoseconds for contender in ours]
    for contender, ratio in zip(ours, ratios):
        first = contender is ours[0]
        label = f"{series(case):20} {case.size:5}" if first else ""
        others = "".join(f"{peer.nanoseconds:10.1f}" for peer in fastest) if first else ""
        notes = "".join({f"  ({peer.note})" for peer in peers if peer.note and first})
        print(f"{label:26} {ratio:6.2f}{contender.nanoseconds:10.1f}{others:30}"
              f"{contender.error:6.1f}{contender.compile_seconds:8.1f}  {contender.detail}{notes}",
              flush=True)
    return ratios[0]


def verdict(met):
    return "met" if met else "MISSED"


def print_summary(suite, ratios):
    for name, group in itertools.groupby(ratios, series):
        found = {case: ratios[case] for case in group}
        worst = min(found, key=found.get)
        line = (f"{name:20} geometric mean {geometric_mean(found.values()):.2f}, "
                f"least {found[worst]:.2f} at {worst.size}")
        for goal in suite.goals:
            covered = [case for case in found if goal.covers(case)]
            if covered:
                figure = goal.measure(found[case] for case in covered)
                line += (f"; {goal.measure.__name__.split('_')[-1]} of {covered[0].size}.."
                         f"{covered[-1].size} {figure:.2f}, goal {goal.ratio}: "
                         f"{verdict(figure >= goal.ratio)}")
        print(line)


def run(name, suite, settings):
    """Prints a table, and returns a row for each contender of each case."""
    prefix = "" if suite.system_fftw else settings.fftw
    print(f"{name}: {suite.about}; {suite.compiler}; FFTW from {prefix or 'the system'}")
    cases = cases_of(suite)

    def compile_case(case):
        listed = [] if settings.only else [listed_options(name, case)]
        return [race.generated(case, recipe, suite.compiler) for recipe in listed + settings.also]

    # No compiler may run while the clock does.
    with ThreadPoolExecutor(settings.jobs) as pool:
        compiled = list(pool.map(compile_case, cases))

    print(f"{'nanoseconds for each':20} {'N':>5}  ratio amqft-gen      FFTW     av_tx  KISS FFT"
          " error compile  options")
    rows, ratios = [], {}
    for case, ours in zip(cases, compiled):
        peers = race.peers(case, suite.peers, prefix)
        race.run(case, ours + peers, prefix, settings.seconds)
        ratios[case] = print_case(case, ours, peers)
        rows += [{"suite": name, "transform": case.transform, "type": case.type,
                  "direction": direction(case), "size": case.size, "contender": each.name,
                  "detail": each.detail, "value": f"{each.nanoseconds:.2f}", "unit": "ns",
                  "error": f"{each.error:.2f}", "compile_seconds": f"{each.compile_seconds:.2f}",
                  "note": each.note} for each in ours + peers]
    print_summary(suite, ratios)
    if suite.compile_seconds < math.inf:
        slowest = max(ours[0].compile_seconds for ours in compiled)
        print(f"slowest compilation {slowest:.1f} s, goal {suite.compile_seconds}: "
              f"{verdict(slowest < suite.compile_seconds)}")
    return rows
