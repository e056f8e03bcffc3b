"""-N any beside FFTW and beside code for the fixed size; also the size of its code.

The contenders of a row run in one process, in alternating bursts, and each counts with its best.
They are forward transforms, out of place, and are compared before they are timed.
"""

import argparse
import ctypes
import math
import os
import statistics

import numpy as np

from api import common
from api.bench import Call, burst_function, race
from bench import build
from support import native, tool

SIZES = (64, 256, 1000, 1024, 1080, 1920, 4096, 44100, 48000)
MEASURE, ESTIMATE = 0, 64
SUITES = ("sizes", "api", "planning", "code")


def aligned(values):
    return native.Guarded(values, 0).values


def print_means(label, rows):
    print(f"{label:53}", *(f"{statistics.geometric_mean(column):9.2f}" for column in zip(*rows)))


class Kind:
    def __init__(self, title, element, real):
        self.title, self.element, self.real = title, element, real
        self.prefix = "fftwf" if element == "float" else "fftw"
        self.options = f"--type {element} -O speed" + " -t rdft --layout padded" * real

    def arrays(self, shape):
        rows = math.prod(shape[:-1])
        cells = (rows * shape[-1], rows * (shape[-1] // 2 + 1) * 2) if self.real else (
            2 * rows * shape[-1],) * 2
        return [aligned(common.noise(count, self.element)) for count in cells]

    def plan(self, library, shape, x, y, flags):
        """A call that makes the plan."""
        lengths = np.array(shape, np.intc)
        return Call(library, f"{self.prefix}_plan_dft{'_r2c' * self.real}", len(shape), lengths, x,
                    y, *[-1] * (not self.real), flags,
                    destroy=library[f"{self.prefix}_destroy_plan"])


COMPLEX, REAL = Kind("complex double", "double", False), Kind("real float", "float", True)


class Bench:
    def __init__(self, arguments):
        self.arguments, self.burst = arguments, burst_function()
        self.sizes = [int(n) for n in arguments.sizes.split(",")] if arguments.sizes else SIZES

    def library(self, options):
        flags = f"{self.arguments.cc} -shared -fPIC -Wl,-Bsymbolic"
        return ctypes.CDLL(str(build.cached(tool.generate(options), flags, ("-lm",))[0]))

    def fftw(self, kind):
        folder = self.arguments.fftw and os.path.join(self.arguments.fftw, "lib")
        return ctypes.CDLL(os.path.join(folder or "", f"lib{kind.prefix.replace('w', 'w3')}.so.3"))

    def execution(self, library, kind, shape, x, y):
        """Wisdom is kept between runs, as the code is. Generated code passes it through."""
        name = f"any-{kind.prefix}-{self.arguments.fftw or 'system'}".replace("/", "-")
        wisdom, saved = bytes(build.CACHE / name), x.copy()
        library[f"{kind.prefix}_import_wisdom_from_filename"](wisdom)
        plan = kind.plan(library, shape, x, y, MEASURE).result()
        library[f"{kind.prefix}_export_wisdom_to_filename"](wisdom)
        x[:] = saved
        return Call(library, f"{kind.prefix}_execute", plan)

    def planned(self, library, kind, n):
        """The call that makes a plan, and the work area that it needs."""
        memory = aligned(np.zeros(Call(library, "f_plan_bytes", n).result(), np.uint8))
        making = Call(library, "f_plan_init", memory, n)
        cells = Call(library, "f_work_length", making.result()).result() or 0
        return making, memory, np.zeros(cells + 1, common.DTYPES[kind.element])

    def race(self, kind, y, calls):
        results = []
        for call in calls:
            y[:] = np.nan
            call.result()
            results.append(y.copy())
            common.assert_close(results[-1], results[0], kind.element)
        return race(self.burst, calls, self.arguments.bursts)

    def sizes_suite(self):
        print("\nIn ns (targets: FFTW over any 1.25 on average and 0.85 at least; any over fixed "
              f"1.35 on average)\n{'':16}{'N':>7}{'FFTW':>10}{'any':>10}{'fixed':>10}"
              f"{'FFTW/any':>10}{'any/fixed':>10}")
        both = []
        for kind in (COMPLEX, REAL):
            ours, ratios = self.library(f"-N any --name f {kind.options}"), []
            for n in self.sizes:
                x, y = kind.arrays([n])
                _, plan, work = self.planned(ours, kind, n)
                fixed = self.library(f"-N {n} --name f --out-of-place --work {kind.options}")
                times = self.race(kind, y, [
                    self.execution(self.fftw(kind), kind, [n], x, y),
                    Call(ours, "f", plan, x, y, work),
                    Call(fixed, "f", x, y, aligned(np.zeros(8 * n + 64, x.dtype)))])
                ratios.append((times[0] / times[1], times[1] / times[2]))
                print(f"{kind.title:16}{n:7}", *(f"{time:9.0f}" for time in times),
                      *(f"{ratio:9.2f}" for ratio in ratios[-1]), flush=True)
            print_means("mean", ratios)
            both += ratios
        print_means("mean of both", both)

    def api_suite(self):
        print(f"\nThrough --api fftw, in ns (target: 0.85)\n{'':16}{'N':>10}{'FFTW':>10}"
              f"{'ours':>10}{'ratio':>10}")
        for kind, more in ((COMPLEX, [[12], [48, 48, 48]]), (REAL, [[1080, 1920]])):
            ours = self.library(f"--api fftw -N any --type {kind.element} -O speed")
            for shape in [[n] for n in self.sizes] + more:
                x, y = kind.arrays(shape)
                times = self.race(kind, y, [self.execution(library, kind, shape, x, y)
                                            for library in (self.fftw(kind), ours)])
                print(f"{kind.title:16}{'x'.join(map(str, shape)):>10}",
                      *(f"{time:9.1f}" for time in times), f"{times[0] / times[1]:9.2f}", flush=True)

    def planning_suite(self):
        """FFTW forgets its wisdom each time, or it would only look the plan up."""
        print(f"\nMaking a plan, in microseconds (target: 1 on average)\n{'':16}{'N':>7}"
              f"{'ESTIMATE':>10}{'any':>10}{'ratio':>10}")
        for kind in (COMPLEX, REAL):
            ours, fftw = self.library(f"-N any --name f {kind.options}"), self.fftw(kind)
            ratios = []
            for n in self.sizes:
                calls = (kind.plan(fftw, [n], *kind.arrays([n]), ESTIMATE),
                         Call(ours, "f_plan_bytes", n), self.planned(ours, kind, n)[0])
                bests = [math.inf] * 3
                for _ in range(self.arguments.bursts // 4 + 2):
                    fftw[f"{kind.prefix}_forget_wisdom"]()
                    bests = [min(best, call.time(self.burst, 1)) for best, call in zip(bests, calls)]
                ratios.append(bests[0] / (bests[1] + bests[2]))
                print(f"{kind.title:16}{n:7}{bests[0] / 1e3:10.1f}"
                      f"{(bests[1] + bests[2]) / 1e3:10.1f}{ratios[-1]:10.2f}", flush=True)
            print(f"{'mean':43}{statistics.geometric_mean(ratios):10.2f}")

    def code_suite(self):
        print("\nObject code of both directions, in kB (targets: 200, and 32 with -O size)")
        for options in ("-t fft,ifft", "-t rfft,irfft --type float", "-t mdct,imdct --type float"):
            sizes = []
            for goal in ("speed", "size", "size --kernel 4"):
                source = tool.generate(f"-N any {options} -O {goal}")
                path = build.cached(source, f"{self.arguments.cc} -c")[0]
                total = tool.execute(["size", path]).stdout.splitlines()[1].split()[3]
                sizes.append(f"-O {goal}: {int(total) / 1e3:5.1f}")
            print(f"{options:28}", *sizes, sep="   ", flush=True)
        for element in ("double", "float"):
            source = tool.generate(f"--api fftw -N any --type {element} -O speed")
            print(f"--api fftw in {element} has {len(source) / 1e6:.2f} MB of source (target: 4)")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(SUITES)}; by default all")
    parser.add_argument("--fftw", help="the prefix of a build of FFTW; by default the system's")
    parser.add_argument("--cc", default="cc -O2 -march=native", help="the compiler and its flags")
    parser.add_argument("--bursts", type=int, default=200, help="for each contender")
    parser.add_argument("--sizes", help="other sizes, between commas")
    arguments = parser.parse_args()
    bench = Bench(arguments)
    print(build.processor(), build.version(arguments.cc.split()[0]), arguments.cc,
          f"FFTW from {arguments.fftw or 'the system'}", sep="; ")
    for suite in arguments.suites or SUITES:
        getattr(bench, f"{suite}_suite")()


if __name__ == "__main__":
    main()
