#!/usr/bin/python3
"""Measures generated code beside FFTW, FFmpeg's av_tx and KISS FFT, and MKL if it is installed.

A ratio is the best peer's time over ours, in one process; MKL is only reported. Every result is
checked; errors are in rounding units. Compiled code and FFTW's wisdom are kept in the folder that
$AMQFT_BENCH_CACHE names, or else in bench/ beside the generator.
"""

import argparse
import csv
import os
import re
import sys
import time
from pathlib import Path

sys.dont_write_bytecode = True
sys.path[0] = str(Path(__file__).resolve().parents[1])
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from bench import aarch64, build, costs, filters, jobs, peers, races, suites  # noqa: E402
from support.case import powers_of_two  # noqa: E402

COLUMNS = ["suite", "transform", "type", "direction", "size", "contender", "detail", "value",
           "unit", "error", "compile_seconds", "note", "processor"]
EXAMPLE = """
one case, with a forced kernel, other options, another compiler and a file side by side:
  bench.py powers -N 256 -t cdft --type float -d forward --also='+ --kernel 8' \\
      --also='--simd --loop' --also='+ @ clang -O3 -march=native' --also=mine.c"""
# The suites that are functions.
MEASUREMENTS = {**costs.SUITES, **jobs.SUITES, **filters.SUITES, "aarch64": aarch64.aarch64}


def parse_sizes(text):
    sizes = []
    for part in text.split(","):
        if ".." in part:
            sizes += powers_of_two(*map(int, part.split("..")))
        else:
            sizes.append(part if re.fullmatch(r"\d+(x\d+)+", part) else int(part))
    if not sizes:
        raise ValueError
    return sizes


def list_of(*words):
    def parse(text):
        if not set(text.split(",")) <= set(words):
            raise argparse.ArgumentTypeError(f"choose from {', '.join(words)}")
        return text.split(",")
    return parse


def parse_peer(text):
    name, _, path = text.partition("=")
    if not name or "{type}" not in path or name in peers.NAMES.values():
        raise argparse.ArgumentTypeError("give a new name and a path, as in KFR=kfr-{type}.so")
    return name, os.path.abspath(path)


def make_parser(abouts):
    listing = "".join(f"  {name:14} {about}\n" for name, about in abouts.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"suites:\n{listing}{EXAMPLE}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("suites", nargs="*", default=["quick"], help="default: quick; `all` is every other one")
    add("-N", dest="sizes", type=parse_sizes, help="such as 64,480, 16..4096 or 8x8")
    add("-t", dest="transforms", type=lambda text: text.split(","), help="such as cdft,rdft")
    add("--type", dest="types", type=list_of(*suites.TYPES), help="float, double or float,double")
    add("-d", dest="directions", type=list_of(*suites.BOTH_WAYS),
        help="forward, inverse or forward,inverse")
    add("--compiler", help="with its flags, in place of the suite's")
    add("--also", action="append", default=[], metavar="RECIPE",
        help="another candidate: options, or + and options to add to the suite's, or a .c file; "
        "then perhaps @ COMPILER FLAGS")
    add("--only", action="store_true", help="leave out the suite's own candidate")
    add("--fftw", default="", metavar="PREFIX", help="where another FFTW is installed")
    add("--mkl", metavar="PREFIX", help="where MKL is; default $MKLROOT or /usr; '' leaves it out")
    add("--peer", dest="peers", type=parse_peer, action="append", default=[], metavar="NAME=PATH",
        help="another library, as a plug-in that contender.h describes; {type} in the path "
        "stands for float or double")
    add("--baseline", type=Path, metavar="GENERATOR", help="for the suites of that name")
    add("--seconds", type=float, default=0.2, help="of timing for each case; default 0.2")
    add("--tuning", type=float, default=10, metavar="SECONDS",
        help="amqft-tune's time for each case of the suite `tuner`; default 10")
    add("--plan", action="store_true", help="only make FFTW's wisdom")
    add("--patience", type=float, metavar="SECONDS",
        help=f"FFTW_PATIENT's time for a plan, also for those that were cut short before; default "
        f"{peers.PATIENT_SECONDS}, and {peers.LARGE_SECONDS} above {peers.PATIENT_POINTS} points")
    add("-j", dest="jobs", type=int, default=os.cpu_count(), help="compilers at a time")
    add("--csv", type=Path, help="write every figure here")
    return parser


def parse_arguments():
    abouts = {name: suite.about for name, suite in suites.SUITES.items()}
    abouts.update({name: suite.__doc__ for name, suite in MEASUREMENTS.items()})
    parser = make_parser(abouts)
    settings = parser.parse_args()
    compared = [name for name, suite in suites.SUITES.items() if suite.rivals is suites.by_baseline]
    if settings.suites == ["all"]:
        left_out = ["quick"] if settings.baseline else ["quick", *compared]
        settings.suites = [name for name in abouts if name not in left_out]
    for name in settings.suites:
        if name not in abouts:
            parser.error(f"there is no suite {name}; choose from {', '.join(abouts)}")
    if settings.only and not settings.also:
        parser.error("--only needs --also")
    if set(compared) & set(settings.suites) and not settings.baseline:
        parser.error("the baseline suites need --baseline")
    if settings.mkl is None:
        usual = os.environ.get("MKLROOT", "/usr")
        settings.mkl = usual if peers.mkl_version(usual) else ""
    elif settings.mkl and not peers.mkl_version(settings.mkl):
        parser.error(f"there is no MKL under {settings.mkl}")
    settings.fftw, settings.mkl, settings.baseline = (
        path and os.path.abspath(path) for path in (settings.fftw, settings.mkl, settings.baseline))
    settings.peers = dict(settings.peers)
    settings.choices = {field: getattr(settings, field)
                        for field in ("transforms", "sizes", "types", "directions")}
    return settings


def run_suite(name, settings):
    if name in MEASUREMENTS:
        print(f"{name}: {MEASUREMENTS[name].__doc__}\n  {build.processor()}")
        return MEASUREMENTS[name](settings)
    return races.run(name, suites.SUITES[name], settings)


def main():
    settings, rows = parse_arguments(), []
    if settings.plan:
        races.plan([suites.SUITES[name] for name in settings.suites if name in suites.SUITES],
                   settings)
        return
    for name in settings.suites:
        start = time.perf_counter()
        rows += [{**row, "processor": build.processor()} for row in run_suite(name, settings)]
        print(f"{name} took {time.perf_counter() - start:.0f} s\n", flush=True)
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
