"""A function with the options of the two ends: its arrays as the manual lays them out, and its
results as NumPy computes them."""

import dataclasses
import math
from fractions import Fraction

import numpy as np

from support import reference
from support.case import Case

CELLS = {"int8": np.int8, "int16": np.int16, "int32": np.int32, "float": np.float32,
         "double": np.float64}
WINDOWS = {"hann": np.hanning, "hamming": np.hamming, "blackman": np.blackman, "none": np.ones,
           "sqrt-hann": lambda length: np.hanning(length) ** 0.5,
           "kaiser:8.6": lambda length: np.kaiser(length, 8.6)}  # NumPy's are symmetric


def window(value, length):
    name = value.removesuffix(":symmetric")
    if name == "povey":
        return np.hanning(length) ** 0.85
    if name not in WINDOWS:
        return reference.window(name, length).astype(float)
    return WINDOWS[name](length + (name == value and length > 1))[:length]


@dataclasses.dataclass(frozen=True)
class Job:
    """Each field but `options` is the option of its name."""

    size: tuple
    transform: str = "cdft"
    type: str = "double"
    inverse: bool = False
    norm: str = ""
    layout: str = ""
    inputs: tuple = ()
    bins: tuple = ()
    window: str = ""
    samples: tuple = ()
    input_type: str = ""
    output_type: str = ""
    scale: str = ""
    shift: bool = False
    power: bool = False
    accumulate: bool = False
    out_of_place: bool = False
    stride: int = None
    batch: bool = False
    distance: int = None
    out_stride: int = None
    out_distance: int = None
    options: str = ""

    def but(self, **changes):
        return dataclasses.replace(self, **changes)

    def __str__(self):
        words = []
        for field in dataclasses.fields(self)[:-1]:
            value = getattr(self, field.name)
            if isinstance(value, tuple):
                value = (".." if field.name in ("inputs", "bins") else "x").join(map(str, value))
            if value is not None and value is not False and value != "":
                words.append(f"--{field.name.replace('_', '-')}" + f"={value}" * (value is not True))
        return " ".join([*words, self.options]).strip()

    @property
    def apart(self):
        return bool(self.out_of_place or self.input_type or self.output_type or self.power
                    or self.accumulate or self.out_stride or self.out_distance is not None)

    def cell_type(self, output):
        return (self.output_type if output else self.input_type) or self.type

    def points(self, spectrum):
        """Of the transform, along each axis."""
        return tuple(Case(length, self.transform).points(spectrum and (
            self.transform != "rdft" or axis == len(self.size) - 1))[0]
            for axis, length in enumerate(self.size))

    def existing(self, spectrum):
        return self.samples if self.samples and not spectrum else self.points(spectrum)

    def row(self, output):
        """For each cell in a row of each array: its column, and whether it is imaginary."""
        spectrum = output != self.inverse
        columns = np.arange((self.existing if self.apart else self.points)(spectrum)[-1])
        if (output and self.power) or not (
                self.transform == "cdft" or (self.transform == "rdft" and spectrum)):
            return [(columns, columns < 0)]
        if self.layout == "split":
            return [(columns, columns < 0), (columns, columns >= 0)]
        if self.has_pairs(output):
            return [(columns.repeat(2), np.arange(2 * len(columns)) % 2 == 1)]
        return [Case(self.size[-1], "rdft", layout=self.layout).places(spectrum=True)]

    def has_pairs(self, output):
        if output and self.power:
            return False
        if self.transform == "rdft":
            return output != self.inverse and (self.layout == "padded" or len(self.size) > 1)
        return self.transform == "cdft" and self.layout != "split"

    def side(self, output, count):
        return Side(self, output, count)

    def weights(self):
        if not self.window:
            return 1
        whole = (2 * self.size[0],) if self.transform == "mdct" else self.size
        skipped = int(self.transform == "dst0" and not self.samples)
        axes = zip(self.window.split(",") * len(whole), self.samples or whole, self.existing(False))
        return math.prod(np.ix_(*(window(value, length)[skipped:][:kept]
                                  for value, length, kept in axes)))

    def transformed(self, x):
        """One whole transform of an array of points."""
        norm = self.norm if self.norm not in ("", "none") else ("backward", "forward")[self.inverse]
        if self.transform == "cdft":
            return (np.fft.ifftn if self.inverse else np.fft.fftn)(x, norm=norm)
        if self.transform == "rdft":
            axes = range(len(self.size))
            return (np.fft.irfftn(x, self.size, axes, norm) if self.inverse
                    else np.fft.rfftn(x.real, norm=norm))
        for axis, length in enumerate(self.size):
            case = Case(length, self.transform, inverse=self.inverse, norm=self.norm,
                        out_of_place=True)
            x = reference.expected(case, x.real.swapaxes(axis, -1)).astype(float).swapaxes(axis, -1)
        return x

    def results(self, x):
        """From the input's points, with zero for those that do not exist, to the output's."""
        existing = tuple(slice(kept) for kept in self.existing(False))
        if self.inverse:
            y = self.transformed(x)
            y[existing] *= self.weights()
        else:
            x[existing] *= self.weights()
            y = self.transformed(x)
        y = y * float(math.prod(Fraction(term) ** (-1) ** i
                                for i, term in enumerate((self.scale or "1").split("/"))))
        return abs(y) ** 2 if self.power else y


class Side:
    """The input or the output of `count` transforms. `cells[transform, element]` are the places in
    each array, and `points[array][element]` what they hold."""

    def __init__(self, job, output, count):
        spectrum, own = output != job.inverse, output and job.apart
        self.shape, existing = job.points(spectrum), job.existing(spectrum)
        rows = job.row(output)
        width = max(len(job.row(each)[0][0]) for each in ([output] if job.apart else [False, True]))
        outer = (existing if job.apart else self.shape)[:-1]
        *indices, cell = (index.ravel() for index in np.indices((*outer, width)))
        points, self.imaginary, self.used = [], [], []
        for columns, imaginary in rows:
            at = np.minimum(cell, len(columns) - 1)
            index = np.array([*indices, columns[at]])
            used = (cell < len(columns)) & (index.T < existing).all(axis=1)
            if job.shift and spectrum:
                index = [np.fft.fftshift(np.arange(n))[i] for n, i in zip(self.shape, index)]
            points.append(np.ravel_multi_index(index, self.shape))
            first, last = (job.bins if output else job.inputs) or (0, math.inf)
            used &= (points[-1] >= first) & (points[-1] <= last)
            if job.transform == "rdft" and spectrum and not output and not outer:
                used &= ~imaginary[at] | (2 * points[-1] % job.size[0] != 0)
            self.imaginary.append(imaginary[at])
            self.used.append(used)
        self.points = points
        unit = 1 + job.has_pairs(own)
        stride = (job.out_stride if own else job.stride) or 1
        distance = job.out_distance if own else job.distance
        element = np.arange(len(cell))
        self.cells = (np.arange(count)[:, None] * (len(cell) * stride if distance is None
                                                   else distance * unit)
                      + element // unit * unit * stride + element % unit)
        self.length = int(self.cells.max(initial=-1)) + 1
        self.dtype = np.dtype(CELLS.get(job.cell_type(output), job.cell_type(output)))

    def overlaps(self):
        return len(np.unique(self.cells)) < self.cells.size

    def gather(self, arrays, transform):
        """The points of one transform."""
        x = np.zeros(math.prod(self.shape), complex)
        for array, points, imaginary, used in zip(arrays, self.points, self.imaginary, self.used):
            np.add.at(x, points[used],
                      array[self.cells[transform, used]] * np.where(imaginary[used], 1j, 1 + 0j))
        return x.reshape(self.shape)

    def elements(self, y):
        """For each array, the values of its elements."""
        return [np.where(imaginary, y.ravel()[points].imag, y.ravel()[points].real)
                for points, imaginary in zip(self.points, self.imaginary)]
