#!/usr/bin/python3
"""Instructions executed, flash and stack of generated code on Cortex-M0, M4, M55 and RV32IMC."""

import argparse
import re
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import numpy as np  # noqa: E402

import boards  # noqa: E402
from ends.job import Job  # noqa: E402
from fixed.ends import FixedJob  # noqa: E402
from support import native, reference, tool  # noqa: E402
from support.case import Case  # noqa: E402

# Instructions of arm_cfft_q15, _q31, _f32 and arm_rfft_fast_f32 at N = 256: CMSIS-DSP commit
# ec1bb75 at -O3 with loop unrolling, counted under QEMU. They are quoted here, not measured again;
# docs/microcontrollers.md says how each was built.
CMSIS = {
    ("m0", "cdft", "q15"): 47429, ("m0", "cdft", "q31"): 138704, ("m0", "cdft", "float"): 439736,
    ("m4", "cdft", "q15"): 12372, ("m4", "cdft", "q31"): 21752,
    ("m4", "cdft", "float"): 18459, ("m4", "rdft", "float"): 11316,
    ("m55", "cdft", "q15"): 2250, ("m55", "cdft", "q31"): 3933,
    ("m55", "cdft", "float"): 3935, ("m55", "rdft", "float"): 2842,
    ("rv32", "cdft", "q15"): 26448, ("rv32", "cdft", "q31"): 19499,
}
CORES = [*boards.CORES, "rv32"]


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-N", type=int, default=256, dest="size")
    parser.add_argument("-t", nargs="+", default=["cdft", "rdft"], dest="transforms")
    parser.add_argument("--cores", nargs="+", choices=CORES, default=CORES)
    parser.add_argument("--types", nargs="+", default=["q15", "q31", "float"])
    parser.add_argument("--options", default="-O size", help="for the generator; M55 adds --simd")
    parser.add_argument("--compiler", choices=boards.COMPILERS, default="gcc")
    parser.add_argument("--flags", default="-O2", help="for the compiler")
    parser.add_argument("--keywords", action="store_true",
                        help="measure a keyword spotter's power spectrum instead")
    parser.add_argument("--taps", type=int, help="measure a real filter in float instead")
    return parser.parse_args()


def expected(case, rows):
    if not case.fixed:
        return reference.expected(case, rows)
    if case.norm != "block":
        return np.clip(reference.expected(case, rows), *[sign * np.iinfo(case.dtype).max
                                                         for sign in (-1, 1)])
    host = native.build(case)
    host(rows)
    return reference.expected(case.but(norm="none"), rows) / 2.0 ** host.library.exponents[0]


def measure(case, core, arguments):
    rows = np.nan_to_num(case.noise() / 2).astype(case.dtype)
    if core == "rv32":
        run = boards.run_riscv(case, rows, arguments.flags, True, arguments.compiler)
    else:
        run = boards.run_arm(case, rows, core, arguments.flags, True, arguments.compiler)
    exact = expected(case, rows)[:, case.written]
    noise = run.results[:, case.written] - exact
    decibels = 10 * np.log10(np.sum(exact ** 2) / np.sum(noise ** 2))
    if not decibels > 20:
        sys.exit(f"amqft-gen {case}: wrong results on {core}")
    peer = case.size == 256 and CMSIS.get((core, case.transform, case.type))
    ratio = f"{run.instructions / peer:.3f}" if peer else "-"
    print(f"{core:5}{case.transform:10}{case.type:6}{run.instructions:13}{ratio:>14}{run.flash:8}"
          f"{run.stack:7}{decibels:8.1f}", flush=True)


def measure_keywords(arguments):
    frame = {"samples": (480,), "window": "hann", "power": True}
    for job, cores in ((FixedJob((512,), "rdft", "q15", norm="block", **frame), boards.CORES),
                       (Job((512,), "rdft", "float", input_type="int16", **frame), ["m4", "m55"])):
        print(f"amqft-gen {job} {arguments.options}; {arguments.compiler} {arguments.flags}\n"
              "core  instructions   flash  stack")
        for core in (core for core in cores if core in arguments.cores):
            run = boards.run_job(job.but(options=arguments.options + " --simd" * (core == "m55")),
                                 core, arguments.flags, arguments.compiler)
            print(f"{core:5}{run.instructions:13}{run.flash:8}{run.stack:7}", flush=True)


class FilterCase:
    """A filter with its state, and a kernel that this machine has prepared."""

    out_of_place, dtype = True, np.dtype(np.float32)

    def __init__(self, size, taps, options):
        self.cells = self.out_cells = size
        self.source = tool.generate(
            f"-N {size} -t rfir --taps {len(taps)} --type float {options} --name f")
        length = re.search(r"kernel holds (\d+)", self.source)[1]
        self.kernel = np.zeros(int(length), np.float32)
        native.Library(self.source).library.f_prepare(taps.ctypes, self.kernel.ctypes)

    def write_code(self, folder):
        state = re.search(r"state\s+holds (\d+)", self.source)[1]
        prototype = "void transform(const float *in, float *out)"
        (folder / "code.h").write_text(prototype + ";\n")
        (folder / "code.c").write_text(
            f"{self.source}static float past[{state}];\nstatic const float prepared[] = "
            f"{{{', '.join(f'{value:.9e}f' for value in self.kernel)}}};\n"
            f"{prototype} {{ f(in, prepared, past, out); }}\n")


def measure_filter(arguments):
    draw = np.random.default_rng(1)
    taps = draw.uniform(-1, 1, arguments.taps).astype(np.float32)
    rows = draw.uniform(-1, 1, (2 + len(taps) // arguments.size, arguments.size)).astype(np.float32)
    case = FilterCase(arguments.size, taps, arguments.options)
    print(f"amqft-gen -N {arguments.size} -t rfir --taps {len(taps)} --type float "
          f"{arguments.options}; {arguments.compiler} {arguments.flags}\ncore  instructions  stack")
    for core in (core for core in ("m4", "m55") if core in arguments.cores):
        run = boards.run_arm(case, rows, core, arguments.flags, True, arguments.compiler)
        np.testing.assert_allclose(run.results.ravel(), np.convolve(rows.ravel(), taps)[:rows.size],
                                   atol=1e-3)
        print(f"{core:5}{run.instructions:13}{run.stack:7}", flush=True)


def main():
    arguments = parse_arguments()
    if arguments.keywords or arguments.taps:
        (measure_filter if arguments.taps else measure_keywords)(arguments)
        return
    print(f"amqft-gen -N {arguments.size} {arguments.options}; "
          f"{arguments.compiler} {arguments.flags}\n"
          "Instructions executed under QEMU: these are not cycles. Flash and stack are in bytes.\n"
          "core transform type   instructions  of CMSIS-DSP   flash  stack  SNR/dB")
    for core in arguments.cores:
        options = arguments.options + " --simd" * (core == "m55")
        for transform in arguments.transforms:
            for name in arguments.types:
                case = Case(arguments.size, transform, name).with_options(options)
                measure(case, core, arguments)


if __name__ == "__main__":
    main()
