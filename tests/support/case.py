"""One generated function as the manual describes it: its options, its name and its arrays."""

import argparse
import dataclasses
import itertools

import numpy as np

TYPES = {
    "double": (np.float64, "double", ""),
    "float": (np.float32, "float", "_f32"),
    "q15": (np.int16, "int16_t", "_q15"),
    "q31": (np.int32, "int32_t", "_q31"),
}
TRIGONOMETRIC = ["dct0", "dst0", "dct1", "dct2", "dct3", "dct4", "dst1", "dst2", "dst3", "dst4"]
TRANSFORMS = ["cdft", "rdft", *TRIGONOMETRIC]
LAYOUTS = {"cdft": ["interleaved", "split"], "rdft": ["packed", "halfcomplex", "padded"]}
DFTS = ["cdft", "rdft"]
FLOATING = ["double", "float"]
BOTH_WAYS = [False, True]
ALGORITHMS = ["amqft", "qft", "split-radix", "split-radix-33", "johnson-frigo", "radix2", "radix4"]
NORMS = ["none", "backward", "ortho", "forward"]


def sizes_of(transform, powers):
    """The values of -N that go with these powers of two, where the transform is defined."""
    smallest = {"dct0": 2, "dst0": 4, "dst1": 2}.get(transform, 1)
    shift = {"dct1": 1, "dst1": -1}.get(transform, 0)
    return [power + shift for power in powers if power >= smallest]


def powers_of_two(first, last):
    return [1 << bits for bits in range(first.bit_length() - 1, last.bit_length())]


@dataclasses.dataclass(frozen=True)
class Case:
    """The fields are the options that change the meaning. `options` holds all others."""

    size: int
    transform: str = "cdft"
    type: str = "double"
    inverse: bool = False
    norm: str = ""
    layout: str = ""
    inputs: tuple = ()  # (first, last)
    bins: tuple = ()
    batch: bool = False
    options: str = ""

    def but(self, **changes):
        return dataclasses.replace(self, **changes)

    def with_options(self, text):
        """The case with these options, of which those that change the meaning go to its fields."""
        parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
        for names in (["-t", "--transform"], ["--type"], ["--norm"], ["--layout"]):
            parser.add_argument(*names)
        for name in ("--inputs", "--bins"):
            parser.add_argument(name, type=lambda band: tuple(map(int, band.split(".."))))
        for name in ("--inverse", "--batch"):
            parser.add_argument(name, action="store_true")
        given, rest = parser.parse_known_args(text.split())
        fields = {field: value for field, value in vars(given).items() if value}
        return self.but(**fields, options=" ".join(rest))

    def __str__(self):
        """The generator's arguments."""
        parts = [
            f"-N {self.size}",
            self.transform != "cdft" and f"-t {self.transform}",
            self.type != "double" and f"--type {self.type}",
            self.inverse and "--inverse",
            self.norm and f"--norm {self.norm}",
            self.layout and f"--layout {self.layout}",
            self.inputs and "--inputs {}..{}".format(*self.inputs),
            self.bins and "--bins {}..{}".format(*self.bins),
            self.batch and "--batch",
            self.options,
        ]
        return " ".join(part for part in parts if part)

    @property
    def name(self):
        """The function's default name."""
        stem = {"cdft": "fft", "rdft": "rfft"}.get(self.transform, self.transform + "_")
        return f"{'i' * self.inverse}{stem}{self.size}{TYPES[self.type][2]}"

    @property
    def dtype(self):
        return TYPES[self.type][0]

    @property
    def c_type(self):
        return TYPES[self.type][1]

    @property
    def fixed(self):
        return self.type in ("q15", "q31")

    @property
    def arrays(self):
        return 2 if self.layout == "split" else 1

    @property
    def cells(self):
        """Elements that one transform takes, in all its arrays."""
        if self.layout == "padded":
            return 2 * (self.size // 2 + 1)
        special = {"cdft": 2 * self.size, "dct0": self.size // 2 + 1, "dst0": self.size // 2 - 1}
        return special.get(self.transform, self.size)

    def places(self, spectrum):
        """For each cell of the samples or the spectrum: the index it holds (-1 for padding), and
        whether it is the imaginary part. The split layout's two arrays lie end to end."""
        cell, half = np.arange(self.cells), self.size // 2
        if self.layout == "split":
            return cell % self.size, cell >= self.size
        if self.transform == "cdft" or (spectrum and self.layout == "padded"):
            return cell // 2, cell % 2 == 1
        if self.transform != "rdft" or not spectrum:
            return np.where(cell < self.size, cell, -1), cell < 0
        if self.layout == "halfcomplex":
            return np.minimum(cell, self.size - cell), cell > half
        return np.where(cell == 1, half, cell // 2), (cell % 2 == 1) & (cell > 1)

    @property
    def read(self):
        """Which cells need a value on entry."""
        index, imaginary = self.places(spectrum=self.inverse)
        always_zero = imaginary & (2 * index % self.size == 0) & (self.transform == "rdft")
        return within(index, self.inputs) & ~always_zero

    @property
    def written(self):
        """Which cells hold a result on return."""
        return within(self.places(spectrum=not self.inverse)[0], self.bins)

    def noise(self, rows=1, seed=1):
        """Input for `rows` transforms, uniform within half of full scale. In floating point the
        cells that must not be read hold NaN."""
        values = np.random.default_rng(seed).uniform(-0.5, 0.5, (rows, self.cells))
        if self.fixed:
            return np.rint(values * -np.iinfo(self.dtype).min).astype(self.dtype)
        return np.where(self.read, values, np.nan).astype(self.dtype)


def within(index, band):
    return (index >= band[0]) & (index <= band[1]) if band else index >= 0


def grid(powers, transforms=("cdft",), every_layout=False, **choices):
    """A case for each combination. Any field of Case may be given a value or a list of them."""
    lists = [value if isinstance(value, list) else [value] for value in choices.values()]
    return [Case(size, transform, **{"layout": layout, **dict(zip(choices, values))})
            for transform in transforms
            for layout in (LAYOUTS.get(transform, [""]) if every_layout else [""])
            for values in itertools.product(*lists)
            for size in sizes_of(transform, powers)]
