"""One generated function as the manual describes it: its options, its name and its arrays."""

import argparse
import dataclasses
import itertools
import math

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
WINDOWS = ["hann", "hamming", "blackman", "sine", "vorbis"]
NORMS = ["none", "backward", "ortho", "forward"]


def sizes_of(transform, powers):
    """The values of -N that go with these powers of two, where the transform is defined."""
    smallest = {"dct0": 2, "dst0": 4, "dst1": 2, "mdct": 2}.get(transform, 1)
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
    rows: object = 0  # in two dimensions, where `size` is the columns; in more, a tuple
    out_of_place: bool = False
    stride: int = 0
    distance: int = 0
    window: str = ""
    work: bool = False

    @staticmethod
    def of(size, *arguments, **fields):
        """`size` is as -N takes it."""
        *outer, columns = map(int, str(size).split("x"))
        rows = tuple(outer) if len(outer) > 1 else sum(outer)
        return Case(columns, *arguments, rows=rows, **fields)

    def but(self, **changes):
        return dataclasses.replace(self, **changes)

    def with_options(self, text):
        """The case with these options, of which those that change the meaning go to its fields."""
        parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
        for names in (["-t", "--transform"], ["--type"], ["--norm"], ["--layout"], ["--window"]):
            parser.add_argument(*names)
        for name in ("--inputs", "--bins"):
            parser.add_argument(name, type=lambda band: tuple(map(int, band.split(".."))))
        for name in ("--stride", "--distance"):
            parser.add_argument(name, type=int)
        for name in ("--inverse", "--batch", "--out-of-place", "--work"):
            parser.add_argument(name, action="store_true")
        given, rest = parser.parse_known_args(text.split())
        fields = {field: value for field, value in vars(given).items() if value}
        return self.but(**fields, options=" ".join(rest))

    def __str__(self):
        """The generator's arguments."""
        parts = [
            f"-N {self.size_text}",
            self.transform != "cdft" and f"-t {self.transform}",
            self.type != "double" and f"--type {self.type}",
            self.inverse and "--inverse",
            self.norm and f"--norm {self.norm}",
            self.layout and f"--layout {self.layout}",
            self.inputs and "--inputs {}..{}".format(*self.inputs),
            self.bins and "--bins {}..{}".format(*self.bins),
            self.window and f"--window {self.window}",
            self.out_of_place and "--out-of-place",
            self.stride and f"--stride {self.stride}",
            self.batch and "--batch",
            self.distance and f"--distance {self.distance}",
            self.work and "--work",
            self.options,
        ]
        return " ".join(part for part in parts if part)

    @property
    def lengths(self):
        outer = self.rows if isinstance(self.rows, tuple) else (self.rows,) * bool(self.rows)
        return (*outer, self.size)

    @property
    def size_text(self):
        return "x".join(map(str, self.lengths))

    @property
    def name(self):
        """The function's default name."""
        stems = {"cdft": "fft", "rdft": "rfft", "mdct": "mdct"}
        stem = stems.get(self.transform, self.transform + "_")
        return f"{'i' * self.inverse}{stem}{self.size_text}{TYPES[self.type][2]}"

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
    def padded(self):
        return self.layout == "padded" or (self.transform == "rdft" and bool(self.rows))

    def points(self, spectrum):
        """The samples or the bins along each dimension."""
        special = {"dct0": lambda n: n // 2 + 1, "dst0": lambda n: n // 2 - 1,
                   "mdct": lambda n: n if spectrum else 2 * n}
        points = [special.get(self.transform, int)(length) for length in self.lengths]
        if self.transform == "rdft" and spectrum:
            points[-1] = self.size // 2 + 1
        return tuple(points)

    def has_pairs(self, spectrum):
        """Whether a side is all complex numbers, each as two neighbours."""
        return self.layout != "split" if self.transform == "cdft" else self.padded and spectrum

    def row_cells(self, spectrum):
        """The elements in one row of one array. In place, the longer side decides."""
        def own(side):
            if self.has_pairs(side):
                return 2 * self.points(side)[-1]
            return self.size if self.transform == "rdft" else self.points(side)[-1]

        return own(spectrum) if self.out_of_place else max(own(False), own(True))

    def side_cells(self, spectrum):
        return self.arrays * math.prod(self.points(spectrum)[:-1]) * self.row_cells(spectrum)

    @property
    def in_cells(self):
        """Elements that one transform reads from, in all its arrays and without a stride's gaps."""
        return self.side_cells(self.inverse)

    @property
    def out_cells(self):
        return self.side_cells(not self.inverse)

    @property
    def cells(self):
        """In place, the elements of one transform."""
        return self.in_cells

    def positions(self, count, output=False):
        """Where the elements of each of `count` transforms lie in one of the caller's arrays."""
        if output and self.out_of_place:
            length = self.out_cells // self.arrays
            return np.arange(count * length).reshape(count, length)
        cell, stride = np.arange(self.in_cells // self.arrays), self.stride or 1
        unit = 2 if self.has_pairs(self.inverse) else 1
        starts = np.arange(count) * (self.distance * unit or len(cell) * stride)
        return starts[:, None] + cell // unit * unit * stride + cell % unit

    def most_transforms(self, count):
        """How many of `count` one call may do: in place they must not overlap."""
        if not self.batch:
            return 1
        while self.distance and not self.out_of_place and overlap(self.positions(count)):
            count -= 1
        return count

    def places(self, spectrum):
        """For each cell of the samples or the spectrum: the point it holds, counted row by row (-1
        for padding), and whether it is the imaginary part. Split arrays lie end to end."""
        cells, columns = self.side_cells(spectrum), self.points(spectrum)[-1]
        array, cell = np.divmod(np.arange(cells), cells // self.arrays)
        row, cell = np.divmod(cell, self.row_cells(spectrum))
        if self.has_pairs(spectrum):
            column, imaginary = cell // 2, cell % 2 == 1
        elif self.transform != "rdft" or not spectrum:
            column, imaginary = cell, array == 1
        elif self.layout == "halfcomplex":
            column, imaginary = np.minimum(cell, self.size - cell), cell > self.size // 2
        elif self.size % 2:
            column, imaginary = (cell + 1) // 2, (cell % 2 == 0) & (cell > 0)
        else:
            column = np.where(cell == 1, self.size // 2, cell // 2)
            imaginary = (cell % 2 == 1) & (cell > 1)
        return np.where(column < columns, row * columns + column, -1), imaginary

    @property
    def read(self):
        """Which cells need a value on entry."""
        index, imaginary = self.places(spectrum=self.inverse)
        real = self.transform == "rdft" and not self.rows
        return within(index, self.inputs) & ~(imaginary & (2 * index % self.size == 0) & real)

    @property
    def written(self):
        """Which cells hold a result on return."""
        return within(self.places(spectrum=not self.inverse)[0], self.bins)

    def noise(self, rows=1, seed=1):
        """Input for `rows` transforms, uniform within half of full scale. In floating point the
        cells that must not be read hold NaN. Frames that overlap agree where they do."""
        values = np.random.default_rng(seed).uniform(-0.5, 0.5, (rows, self.in_cells))
        if self.distance and self.out_of_place:
            _, first, shared = np.unique(self.positions(rows), return_index=True,
                                         return_inverse=True)
            values = np.hstack([part.ravel()[first][shared].reshape(rows, -1)
                                for part in np.hsplit(values, self.arrays)])
        if self.fixed:
            return np.rint(values * -np.iinfo(self.dtype).min).astype(self.dtype)
        return np.where(self.read, values, np.nan).astype(self.dtype)


def overlap(positions):
    return len(np.unique(positions)) < positions.size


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
