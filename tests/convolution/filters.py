"""Convolutions and filters: their options, a caller in C, and the definition's sum in NumPy."""

import dataclasses
import math
from pathlib import Path

import numpy as np

from ends import harness
from support import native, tool

DTYPES = {"float": np.float32, "double": np.float64, "int16": np.int16}
UNITS = {"float": 2.0 ** -24, "double": 2.0 ** -53}
HELPERS = """
#include <stdint.h>
#include <string.h>
static inline void *filled(size_t bytes, int byte) {
    return memset(malloc(bytes + !bytes), byte, bytes);
}
"""


def lengths(shape):
    return "x".join(map(str, shape))


@dataclasses.dataclass(frozen=True)
class Filter:
    transform: str
    size: tuple
    taps: tuple = ()
    type: str = "double"
    options: str = ""
    correlate: bool = False
    samples: tuple = ()
    from_file: bool = False
    out_of_place: bool = False
    input_type: str = ""
    output_type: str = ""
    scale: str = ""
    accumulate: bool = False
    stride: int = 0
    out_stride: int = 0
    channels: int = 0  # with --batch
    work: bool = False
    overwrites: bool = False  # a filter is called with in == out

    def but(self, **changes):
        return dataclasses.replace(self, **changes)

    @property
    def stream(self):
        return self.transform.endswith("fir")

    @property
    def parts(self):
        return 2 if self.transform.startswith("c") else 1

    @property
    def apart(self):
        return bool(self.stream or self.out_of_place or self.input_type or self.output_type
                    or self.accumulate or self.out_stride)

    @property
    def tap_shape(self):
        return self.taps or self.size

    @property
    def calls(self):
        """Enough for the first sample to leave a filter's state, and for some hundred results."""
        return self.tap_shape[0] // self.size[0] * self.stream + 3 + 200 // math.prod(self.size)

    def arguments(self, taps_file=None):
        values = {"taps": taps_file or lengths(self.taps), "samples": lengths(self.samples),
                  "input-type": self.input_type, "output-type": self.output_type,
                  "scale": self.scale, "stride": self.stride, "out-stride": self.out_stride}
        flags = {"correlate": self.correlate, "out-of-place": self.out_of_place, "work": self.work,
                 "accumulate": self.accumulate, "batch": self.channels}
        return " ".join([f"-N {lengths(self.size)} -t {self.transform} --type {self.type}",
                         *(f"--{key} {value}" for key, value in values.items() if value),
                         *(f"--{key}" for key, given in flags.items() if given), self.options])

    def __str__(self):
        return self.arguments()

    def cell_type(self, output):
        return (self.output_type if output else self.input_type) or self.type

    def cells(self, output):
        """[channel, *point, part]: where each number of one call lies."""
        shape = self.samples if self.samples and self.apart and not output else self.size
        stride = (self.out_stride if output and self.apart else self.stride) or 1
        points = np.arange((self.channels or 1) * math.prod(shape)) * stride * self.parts
        return (points[:, None] + np.arange(self.parts)).reshape(-1, *shape, self.parts)

    def span(self, output):
        return int(self.cells(output).max()) + 1


def as_numbers(values):
    """From a last axis of parts, in the widest type."""
    values = values.astype(np.longdouble)
    return values[..., 0] + 1j * values[..., 1] if values.shape[-1] == 2 else values[..., 0]


def definition(case, x, h):
    """x is [call, channel, *point], and h one set of taps."""
    if case.stream:
        streams = np.moveaxis(x, 1, 0).reshape(x.shape[1], -1)
        y = np.array([np.convolve(stream, h)[:len(stream)] for stream in streams])
        return np.moveaxis(y.reshape(x.shape[1], len(x), -1), 0, 1)
    axes, y = tuple(range(2, x.ndim)), np.zeros_like(x)
    for delay, tap in np.ndenumerate(np.conj(h) if case.correlate else h):
        y += tap * np.roll(x, [-m if case.correlate else m for m in delay], axes)
    return y


class Trial:
    """Noise for some calls. Taps that are given at run time change from each call to the next."""

    def __init__(self, case, draw, calls=None):
        self.case, self.calls = case, calls or case.calls
        level = 100 if "int16" in (case.input_type, case.output_type) else 1
        self.taps = draw.uniform(-1, 1, (2, *case.tap_shape, case.parts)).astype(DTYPES[case.type])
        if case.from_file:
            self.taps[1] = self.taps[0]
        self.input = self.noise(draw, False, level)
        self.output = self.noise(draw, True, level)
        if not case.accumulate and case.cell_type(True) != "int16":
            self.output[:] = np.nan

    def existing(self):
        return (slice(None), *(slice(n) for n in self.case.samples))

    def noise(self, draw, output, level):
        case = self.case
        array = np.full((self.calls, case.span(output)),
                        7 if case.cell_type(output) == "int16" else np.nan,
                        DTYPES[case.cell_type(output)])
        cells = case.cells(output)[slice(None) if output else self.existing()]
        array[:, cells] = draw.uniform(-level, level, (self.calls, *cells.shape))
        return array

    def arguments(self):
        if not self.case.from_file:
            return self.case.arguments()
        path = tool.scratch() / "taps.txt"
        np.savetxt(path, self.taps[0].reshape(len(self.taps[0]), -1), "%.17g")
        return self.case.arguments(path)

    def source(self, index):
        case, name = self.case, f"f{index}"
        real, macro = case.type, name.upper()
        types = [case.cell_type(output).replace("int16", "int16_t") for output in (False, True)]
        private = {"kernel": not case.from_file, "state": case.stream, "work": case.work}
        setup = "".join(
            f"    {real} *{array} = filled({macro}_{array.upper()}_LENGTH * sizeof({real})"
            f"{' * n, 0' if array == 'state' else ', 255'});\n"
            for array, wanted in private.items() if wanted)
        passed = [array for array in ("kernel", "state") if private[array]]
        source = f"({types[0]} *)a[0] + call * {case.span(False)}"
        target = source if case.overwrites else f"({types[1]} *)a[1] + call * {case.span(True)}"
        arguments = [source, *passed, *[target] * case.apart, *["n"] * bool(case.channels),
                     *["work"] * case.work]
        prepare = (f"{name}_prepare(({real} *)a[2] + call % 2 * {macro}_TAPS_LENGTH, kernel"
                   f"{', work' * case.work});" * private["kernel"])
        frees = "".join(f" free({array});" for array, wanted in private.items() if wanted)
        return (tool.generate(f"{self.arguments()} --name {name} -D inline --verify")
                + f"static void call{index}(void **a, size_t n) {{\n{setup}"
                f"    for (size_t call = 0; call < {self.calls}; call++) {{\n"
                f"        {prepare}\n        {name}({', '.join(arguments)});\n"
                f"    }}\n    (void)n;{frees}\n}}\n")

    def expected(self):
        case = self.case
        x = np.zeros((self.calls, case.channels or 1, *case.size),
                     np.clongdouble if case.parts == 2 else np.longdouble)
        x[(slice(None), *self.existing())] = as_numbers(
            self.input[:, case.cells(False)[self.existing()]])
        y = definition(case, x, as_numbers(self.taps[0]))
        y[1::2] = definition(case, x, as_numbers(self.taps[1]))[1::2]
        top, _, bottom = (case.scale or "1").partition("/")
        y *= np.longdouble(top) / np.longdouble(bottom or 1)
        return y + as_numbers(self.output[:, case.cells(True)]) if case.accumulate else y

    def results(self, arrays):
        """[call, channel, *point]. Fails if a cell has changed that must not."""
        case = self.case
        source, target = (array.reshape(self.calls, -1) for array in arrays[:2])
        written, before = ((target, self.output) if case.apart and not case.overwrites
                           else (source, self.input))
        gaps = np.setdiff1d(np.arange(written.shape[1]), case.cells(True))
        if written[:, gaps].tobytes() != before[:, gaps].tobytes() or (
                written is target and source.tobytes() != self.input.tobytes()):
            raise AssertionError(f"amqft-gen {case}: wrote to its input, or between its results")
        return as_numbers(written[:, case.cells(True)])

    def error(self, arrays):
        """In rounding units. An integer result may be off by a half."""
        expected = self.expected()
        difference = self.results(arrays) - expected
        if self.case.output_type == "int16":
            difference = np.maximum(np.maximum(abs(difference.real), abs(difference.imag)) - 0.5, 0)
        coarsest = "float" if self.case.output_type == "float" else self.case.type
        return float(np.linalg.norm(difference) / np.linalg.norm(expected) / UNITS[coarsest])


def execute(trials, flags=harness.SANITIZED, compiler=native.CC):
    """Returns the arrays as each trial leaves them."""
    source = Path(harness.__file__).with_name("driver.c").read_text() + HELPERS
    source += "".join(trial.source(i) for i, trial in enumerate(trials))
    source += f"Call *const calls[] = {{{''.join(f'call{i}, ' for i in range(len(trials)))}0}};\n"
    program = native.compile_c(source, f"-std=c99 {native.WARNINGS} {flags}", compiler)
    return harness.drive([program], [(trial.case, trial.case.channels or 1,
                                      [trial.input, trial.output, trial.taps])
                                     for trial in trials])


def errors(cases, seed, **build):
    draw = np.random.default_rng(seed)
    trials = [Trial(case, draw) for case in cases]
    return {str(trial.case): trial.error(arrays)
            for trial, arrays in zip(trials, execute(trials, **build))}


def drawn(draw, options, largest=200):
    """A case with a random size and random options. `draw` is a random.Random."""
    transform = draw.choice(["rconv", "cconv", "rfir", "cfir"])
    stream = transform.endswith("fir")
    rank = 1 if stream else draw.choice([1, 1, 1, 2, 3])
    most = round(largest ** (1 / rank)) + 2
    size = tuple(draw.choice([draw.randint(1, most), 1 << draw.randrange(most.bit_length())])
                 for _ in range(rank))
    taps = tuple(draw.randint(1, n * draw.choice([1, 3, 20]) if stream else n) for n in size)
    changes = {"out_of_place": True, "input_type": "int16", "output_type": "int16", "scale": "-1/3",
               "accumulate": True, "stride": 2, "out_stride": 3, "channels": 3, "work": True,
               "from_file": rank < 3}
    if not stream:
        changes.update(correlate=True, samples=tuple(draw.randint(1, n) for n in size))
    return Filter(transform, size, taps, draw.choice(["float", "double"]), draw.choice(options),
                  **{key: value for key, value in changes.items() if draw.random() < 0.2})
