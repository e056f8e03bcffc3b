"""What --api costs: against the direct call, against KISS FFT, and to generate and compile.

The contenders of a row run in one process, in alternating bursts, and each counts with its best.
"""

import argparse
import ctypes
import functools
import re
import resource
from pathlib import Path

import numpy as np

from api import common
from support import native, tool

EXAMPLE = "64..4096,480,960"
LISTED = (64, 128, 256, 480, 512, 960, 1024, 2048, 4096)
OTHERS = (64, 480, 1024)  # for the other three interfaces
BURST_NANOSECONDS = 2e5
ESTIMATE = 64


def smooth(n):
    return 30**11 % n == 0


class Call:
    """A function of a library with its arguments: integers, or arrays, which it keeps alive."""

    def __init__(self, library, name, *arguments, destroy=None):
        self.function, self.arguments, self.destroy = library[name], arguments, destroy
        self.words = (ctypes.c_void_p * 6)(
            *(a.ctypes.data if isinstance(a, np.ndarray) else a for a in arguments))

    def result(self):
        self.function.restype = ctypes.c_void_p
        return self.function(*map(ctypes.c_void_p, self.words))

    def time(self, burst, rounds):
        return burst(self.function, self.words, self.destroy, ctypes.c_long(rounds))


def burst_function():
    timer = native.compile_c((common.HERE / "timer.c").read_text(), "-O2 -shared -fPIC")
    burst = ctypes.CDLL(str(timer)).burst
    burst.restype = ctypes.c_double
    return burst


def race(burst, calls, bursts):
    """The best nanoseconds of each call."""
    rounds = [int(BURST_NANOSECONDS / min(call.time(burst, 5) for _ in "ab")) + 1 for call in calls]
    return np.min([[call.time(burst, count) for call, count in zip(calls, rounds)]
                   for _ in range(bursts)], axis=0)


class Bench:
    def __init__(self, compiler, bursts):
        self.compiler, self.bursts = compiler, bursts
        self.burst = burst_function()
        self.x, self.y = (native.Guarded(common.noise(8200, "float"), 0).values for _ in "xy")
        self.zeros = native.Guarded(np.zeros(8200, np.float32), 0).values

    def build(self, options):
        """The library, and the processor seconds to generate and to compile it."""
        def seconds():
            return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

        start = seconds()
        folder = common.generate(f"{options} --type float -O speed")
        generated = seconds()
        common.cc(folder, "-shared -fPIC api.c -o api.so -lm", self.compiler)
        return ctypes.CDLL(str(folder / "api.so")), generated - start, seconds() - generated

    @functools.cache
    def direct(self, n, options):
        return self.build(f"-N {n} {options} --name direct")[0]

    def race(self, *calls):
        return race(self.burst, calls, self.bursts)

    def overhead(self, name, n, call, options, plan):
        """One row: the interface against the function with these options."""
        arrays = (self.x, self.y) if "--out-of-place" in options else (self.zeros,)
        ours, direct = self.race(call, Call(self.direct(n, options), "direct", *arrays))
        print(f"{name:24}{n:6}{direct:10.1f}{ours:10.1f}{ours / direct:8.3f}"
              f"{self.race(plan)[0]:10.0f}", flush=True)

    def kiss_call(self, library, n, real):
        stem = "kiss_fftr" if real else "kiss_fft"
        plan = Call(library, f"{stem}_alloc", n, 0, 0, 0, destroy=native.LIBC.free)
        return Call(library, stem, plan.result(), self.x, self.y), plan

    def kiss_overheads(self, ours):
        for real, options in enumerate(("", "-t rdft --layout padded")):
            for n in LISTED:
                call, plan = self.kiss_call(ours, n, real)
                self.overhead("kiss_fft" + "r" * real, n, call, f"{options} --out-of-place", plan)
        for n in OTHERS:
            call, plan = self.kiss_call(ours, n, False)
            call = Call(ours, "kiss_fft", call.arguments[0], self.zeros, self.zeros)
            self.overhead("kiss_fft in place", n, call, "", plan)

    def other_overheads(self):
        fftw, pffft, cmsis = (self.build(f"--api {name} -t cdft -N {','.join(map(str, OTHERS))}")[0]
                              for name in ("fftw", "pffft", "cmsis"))
        instance = np.zeros(100, np.uint8)
        for n in OTHERS:
            for place, arrays, options in (("", (self.x, self.y), " --out-of-place"),
                                           (" in place", (self.zeros, self.zeros), "")):
                plan = Call(fftw, "fftwf_plan_dft_1d", n, *arrays, -1, ESTIMATE,
                            destroy=fftw.fftwf_destroy_plan)
                self.overhead(f"fftwf_execute{place}", n,
                              Call(fftw, "fftwf_execute", plan.result()), options, plan)
                plan = Call(pffft, "pffft_new_setup", n, 1, destroy=pffft.pffft_destroy_setup)
                self.overhead(f"pffft_transform{place}", n,
                              Call(pffft, "pffft_transform", plan.result(), *arrays), options, plan)
            plan = Call(cmsis, "arm_cfft_init_f32", instance, n)
            plan.result()
            self.overhead("arm_cfft_f32", n,
                          Call(cmsis, "arm_cfft_f32", instance, self.zeros, 0, 1), "", plan)

    def against_kiss(self, ours, n, real):
        """Our time over the library's, once both have given the same result."""
        calls = [self.kiss_call(library, n, real)[0]
                 for library in (ours, ctypes.CDLL("libkissfft-float.so"))]
        results = []
        for call in calls:
            call.result()
            results.append(self.y[:n + 2 if real else 2 * n].copy())
        common.assert_close(*results, "float", f"size {n}")
        return np.divide(*self.race(*calls))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cc", default="cc -O2 -march=native", help="the compiler and its flags")
    parser.add_argument("--bursts", type=int, default=200, help="for each contender")
    arguments = parser.parse_args()
    bench = Bench(arguments.cc, arguments.bursts)
    info = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", info.read_text()) if info.exists() else []
    print(*models[:1], tool.execute([arguments.cc.split()[0], "--version"]).stdout.splitlines()[0],
          arguments.cc, sep="; ")

    ours, generating, compiling = bench.build(f"--api kiss -N {EXAMPLE}")
    print(f"\n--api kiss -N {EXAMPLE} -O speed takes {generating:.1f} s to generate (target 10) "
          f"and {compiling:.1f} s to compile (target 60)")

    print("\nListed sizes, in ns (targets: a ratio of 1.05, and 1000 to plan and destroy)")
    print(f"{'':24}{'N':>6}{'direct':>10}{'interface':>10}{'ratio':>8}{'planning':>10}")
    bench.kiss_overheads(ours)
    bench.other_overheads()

    print("\nTimes as fast as KISS FFT (target: 4 at 480 and 1024)")
    print(f"{'':8}", *(f"{n:6}" for n in LISTED))
    for real, name in enumerate(("complex", "real")):
        print(f"{name:8}", *(f"{1 / bench.against_kiss(ours, n, real):6.1f}" for n in LISTED))

    # KISS FFT is at its fastest where there is no large factor.
    print("\nSizes from 64 to 2048 that are not listed: time over KISS FFT's (target: 3)")
    for real, name in enumerate(("complex", "real")):
        sizes = [n for n in range(64, 2049, 1 + real)
                 if n not in LISTED and (smooth(n) or n % 17 == 0)]
        ratios = {n: bench.against_kiss(ours, n, real) for n in sizes}
        worst = sorted(ratios, key=ratios.get)[:-4:-1]
        print(f"{name:8}{len(sizes)} sizes, median {np.median(list(ratios.values())):.2f}, worst",
              ", ".join(f"{ratios[n]:.2f} at {n}" for n in worst))


if __name__ == "__main__":
    main()
