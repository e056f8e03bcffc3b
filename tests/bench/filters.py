"""Convolutions and filters against FFTW with a vectorised product, and against zita-convolver."""

import math
from pathlib import Path

import numpy as np

from bench import build, costs, jobs, peers, race, races, suites
from convolution.filters import Filter
from support import tool

ALONE = "our DFTs"  # the forward and the inverse transform, with no product
ZITA_HEADER = Path("/usr/include/zita-convolver.h")

# Cases, and the least that their mean ratio and each ratio should be.
GROUPS = [
    ([Filter("rconv", (n,)) for n in (128, 512, 2048, 4096)], 2.2, 1.7),
    ([Filter("cconv", (256,)), Filter("cconv", (1024,)), Filter("rconv", (256, 256))], 1.5, 1.5),
    ([Filter("rfir", (n,), (k,)) for n, k in ((64, 64), (128, 1024), (1024, 4096))], 1.8, 1.2),
    ([Filter("rfir", (256,), (48000,))], 1.1, 1.1),
]

# The input is one call's samples, and then the taps. The first job fills a filter's state.
JOB = """
#ifdef __cplusplus
extern "C"
#endif
void job(const void *in, void *out) {
    static int ready;
    if (!ready) {
        setup((const float *)in + %d);
        for (; ready < %d; ready++)
            step((const float *)in, (float *)out);
    }
    step((const float *)in, (float *)out);
}
"""


def library(case, source, compiler, *flags):
    job = JOB % (case.span(False), case.calls)
    return build.cached(source + job, compiler,
                        ("-shared", "-fPIC", "-fno-semantic-interposition", *flags))[0]


def aligned(name, length):
    return f"static float {name}[{length}] __attribute__((aligned(64)));\n"


def generated(case, options, compiler):
    source = tool.generate(f"{case} {options} --out-of-place --work --name f -D inline")
    source += aligned("kernel", "F_KERNEL_LENGTH") + aligned("work", "F_WORK_LENGTH")
    source += aligned("state", "F_STATE_LENGTH") * case.stream
    source += ("#define setup(taps) f_prepare(taps, kernel, work)\n"
               f"#define step(in, out) f(in, kernel, {'state, ' * case.stream}out, work)\n")
    return library(case, source, compiler)


def transforms_alone(case, compiler):
    options = f"-N {case.size[0]} --type float {suites.SPEED} --out-of-place -D inline"
    source = "".join(tool.generate(f"{options} -t {name} --name {name}")
                     for name in ("rfft", "irfft"))
    source += aligned("bins", case.size[0]) + "#define setup(taps)\n"
    return library(case, source + "#define step(in, out) rfft(in, bins), irfft(bins, out)\n",
                   compiler)


def rivals(case, prefix):
    """Each in two forms, of which the faster counts."""
    fftw = build.package_flags("fftw3f", prefix)
    sizes = {"ROWS": math.prod(case.size[:-1]), "POINTS": case.size[-1], "TAPS": case.tap_shape[0],
             "COMPLEX": case.parts - 1, "STREAM": int(case.stream)}
    flags = [f"-D{name}={value}" for name, value in sizes.items()]
    for form in 0, 1:
        yield "FFTW", library(case, (build.HERE / "fftw_filters.c").read_text(),
                              jobs.LOOPS_COMPILER, *flags, f"-DSPLIT={form}", *fftw)
    for form in (0, 1) if case.stream and ZITA_HEADER.exists() else ():
        yield "zita", library(case, (build.HERE / "zita_filter.cpp").read_text(), "g++ -O2 -x c++",
                              *flags, f"-DVECTORS={form}", "-Wl,--no-as-needed", *fftw,
                              "-lzita-convolver")


def times(case, entries, seconds):
    """The least nanoseconds for each name. A filter gets the same samples again and again, which
    makes its results those of a circular convolution."""
    draw = np.random.default_rng(1)
    x, h = (draw.uniform(-1, 1, (*shape, case.parts)).astype(np.float32)
            for shape in (case.size, case.tap_shape))
    numbers = [array @ [1, 1j][:case.parts] for array in (x, h)]
    if case.stream:
        numbers[1] = np.bincount(np.arange(len(h)) % len(x), numbers[1], len(x))
    y = np.fft.ifftn(np.fft.fftn(numbers[0]) * np.fft.fftn(numbers[1]))
    y = np.stack([y.real, y.imag][:case.parts], -1)

    def fault(index, result):
        expected = (x * len(x) if entries[index][0] == ALONE else y).ravel()
        error = np.linalg.norm(result - expected) / np.linalg.norm(expected)
        return None if error < 1e-5 else f"the relative error for {case} is {error:.2g}"

    arrays = np.concatenate([x.ravel(), h.ravel()]), np.zeros_like(x)
    measured = jobs.timed([(path, *arrays) for _, path in entries], 1, seconds, fault)
    return {name: min(time for (other, _), time in zip(entries, measured) if other == name)
            for name, _ in entries}


def convolution(settings):
    """convolutions and filters against FFTW with a product, and zita-convolver"""
    compiler, rows = jobs.compiler_of(settings), []
    print(f"  {peers.fftw_build('float', settings.fftw)}, FFTW_PATIENT; products by "
          f"{jobs.LOOPS_COMPILER}")
    columns = [race.OURS, "FFTW", "zita", ALONE, *settings.also]
    print(f"{'float, ns for a call':24}{''.join(f'{name[-10:]:>11}' for name in columns)}  ratio")
    for cases, least_mean, least in GROUPS:
        ratios = []
        for case in (case.but(type="float") for case in cases):
            if (settings.sizes and case.size[0] not in settings.sizes
                    or settings.transforms and case.transform not in settings.transforms):
                continue
            entries = [(race.OURS, generated(case, suites.SPEED, compiler)),
                       *rivals(case, settings.fftw),
                       *((options, generated(case, options, compiler)) for options in settings.also)]
            if case.transform == "rconv" and len(case.size) == 1:
                entries.append((ALONE, transforms_alone(case, compiler)))
            measured = times(case, entries, settings.seconds)
            ratios.append(min(measured["FFTW"], measured.get("zita", math.inf))
                          / measured[race.OURS])
            size = "x".join(map(str, case.size))
            label = f"{case.transform} {size}" + f", {case.tap_shape[0]} taps" * case.stream
            print(f"{label:24}" + "".join(f"{measured[name]:11.1f}" if name in measured else " " * 11
                                          for name in columns) + f"{ratios[-1]:7.2f}", flush=True)
            rows += [costs.row("convolution", label, time, "ns", contender=name)
                     for name, time in measured.items()]
        for measure, bound in ((suites.mean, least_mean), (min, least)) if ratios else ():
            print(f"goal: {races.MEASURES[measure]} {measure(ratios):.2f}, at least {bound}: "
                  f"{races.verdict(measure(ratios) >= bound)}")
    return rows


SUITES = {"convolution": convolution}
