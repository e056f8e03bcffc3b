#!/usr/bin/python3
"""Measures generated code beside FFTW, FFmpeg's av_tx and KISS FFT.

A ratio is the best peer's time over ours, in one process. Every result is checked; errors are
in rounding units. Compiled code and FFTW's wisdom are kept in bench/ beside the generator.
"""

import argparse
import csv
import dataclasses
import os
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path[0] = str(Path(__file__).resolve().parents[1])
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from bench import costs, races  # noqa: E402

COLUMNS = ["suite", "transform", "type", "direction", "size", "contender", "detail", "value",
           "unit", "error", "compile_seconds", "note"]
EXAMPLE = """
one case, with other options, another compiler and a file side by side:
  bench.py gcc -N 256 -t cdft --type float -d forward \\
      --also='--simd --loop' --also='--simd @ clang -O3 -march=native' --also=mine.c"""


def parse_arguments():
    abouts = {name: suite.about for name, suite in races.SUITES.items()}
    abouts.update({name: suite.__doc__ for name, suite in costs.SUITES.items()})
    listing = "".join(f"  {name:10} {about}\n" for name, about in abouts.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"suites:\n{listing}{EXAMPLE}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add, listed = parser.add_argument, lambda text: text.split(",")
    add("suites", nargs="*", default=["quick"], help="default: quick; `all` is every other one")
    add("-N", dest="sizes", type=races.parse_sizes, help="such as 64,256 or 16..4096")
    add("-t", dest="transforms", type=listed, help="such as cdft,rdft")
    add("--type", dest="types", type=listed, help="float, double or both")
    add("-d", dest="directions", type=listed, help="forward, inverse or both")
    add("--compiler", help="with its flags, in place of the suite's")
    add("--also", action="append", default=[], metavar="RECIPE",
        help="another candidate: options or a .c file, then perhaps @ COMPILER FLAGS")
    add("--only", action="store_true", help="leave out the candidate of options.txt")
    add("--fftw", default="", metavar="PREFIX", help="where another FFTW is installed")
    add("--seconds", type=float, default=0.4, help="of timing for each case; default 0.4")
    add("-j", dest="jobs", type=int, default=os.cpu_count(), help="compilers at a time")
    add("--csv", type=Path, help="write every figure here")
    settings = parser.parse_args()
    if settings.suites == ["all"]:
        settings.suites = [name for name in abouts if name != "quick"]
    for name in settings.suites:
        if name not in abouts:
            parser.error(f"there is no suite {name}; choose from {', '.join(abouts)}")
    if settings.only and not settings.also:
        parser.error("--only needs --also")
    return settings


def run_suite(name, settings):
    if name in costs.SUITES:
        print(f"{name}: {costs.SUITES[name].__doc__}")
        return costs.SUITES[name](settings)
    fields = ("sizes", "transforms", "types", "directions", "compiler")
    changes = {field: getattr(settings, field) for field in fields if getattr(settings, field)}
    return races.run(name, dataclasses.replace(races.SUITES[name], **changes), settings)


def main():
    settings, rows = parse_arguments(), []
    for name in settings.suites:
        rows += run_suite(name, settings)
        print()
        if settings.csv:
            with settings.csv.open("w", newline="") as file:
                writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)


if __name__ == "__main__":
    try:
        main()
    except (AssertionError, OSError) as problem:
        sys.exit(f"bench.py: {problem}")
