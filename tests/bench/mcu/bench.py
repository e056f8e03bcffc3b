#!/usr/bin/python3
"""Instructions executed, flash and stack of generated code on Cortex-M0 and Cortex-M4."""

import argparse
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import numpy as np  # noqa: E402

import boards  # noqa: E402
from support import reference  # noqa: E402
from support.case import Case  # noqa: E402

# Instructions of arm_cfft_q15, _q31 and _f32 at N = 256: CMSIS-DSP commit ec1bb75, built by
# arm-none-eabi-gcc 12.2 at -O3 with loop unrolling, and counted under QEMU. They are quoted here,
# not measured again. Software floating point is left out: its count depends on the input.
CMSIS = {
    ("m0", "q15"): 49571, ("m0", "q31"): 138704,
    ("m4", "q15"): 12368, ("m4", "q31"): 21748, ("m4", "float"): 18457,
}


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-N", type=int, default=256, dest="size")
    parser.add_argument("-t", default="cdft", dest="transform")
    parser.add_argument("--cores", nargs="+", choices=boards.CORES, default=list(boards.CORES))
    parser.add_argument("--types", nargs="+", default=["q15", "q31", "float"])
    parser.add_argument("--options", default="--kernel 16 --loop", help="for the generator")
    parser.add_argument("--flags", default="-O2", help="for the compiler")
    return parser.parse_args()


def measure(case, core, flags):
    rows = np.nan_to_num(case.noise() / 2).astype(case.dtype)
    run = boards.run_arm(case, rows, core, flags, count=True)
    exact = reference.expected(case, rows)
    decibels = 10 * np.log10(np.sum(exact ** 2) / np.sum((run.results - exact) ** 2))
    if not decibels > 20:
        sys.exit(f"amqft-gen {case}: wrong results on {core}")
    peer = (case.size, case.transform) == (256, "cdft") and CMSIS.get((core, case.type))
    ratio = f"{run.instructions / peer:.2f}" if peer else "-"
    print(f"{core:5}{case.type:6}{run.instructions:13}{ratio:>14}{run.flash:8}{run.stack:7}"
          f"{decibels:8.1f}", flush=True)


def main():
    arguments = parse_arguments()
    print(f"amqft-gen -N {arguments.size} -t {arguments.transform} {arguments.options}; "
          f"{boards.ARM} {arguments.flags}\n"
          "Instructions executed under QEMU: these are not cycles. Flash and stack are in bytes.\n"
          "core type   instructions  of CMSIS-DSP   flash  stack  SNR/dB")
    for core in arguments.cores:
        for name in arguments.types:
            case = Case(arguments.size, arguments.transform, name, options=arguments.options)
            measure(case, core, arguments.flags)


if __name__ == "__main__":
    main()
