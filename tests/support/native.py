"""Compiles generated C and calls it in this process, with guard cells round the arrays."""

import ctypes
import os

import numpy as np

from support import reference, tool

CC = os.environ.get("CC", "cc")
WARNINGS = "-Wall -Wextra -Wpedantic -Wconversion -Werror"
GUARD = 128  # bytes on either side
GUARD_BYTE = 0xA5


def compile_c(source, flags, compiler=CC, libraries=""):
    """Compiles a text in a new folder, and returns the path of what `flags` ask for."""
    folder = tool.scratch()
    (folder / "code.c").write_text(source)
    tool.execute([*tool.words(compiler), *tool.words(flags), "code.c", "-o", "code.out",
                  *tool.words(libraries)], cwd=folder)
    return folder / "code.out"


class Guarded:
    """A copy of `values` that starts `offset` elements past a multiple of 64 bytes."""

    def __init__(self, values, offset):
        self.bytes = np.full(values.nbytes + 4 * GUARD, GUARD_BYTE, np.uint8)
        self.start = GUARD + -self.bytes.ctypes.data % 64 + offset * values.itemsize
        self.end = self.start + values.nbytes
        self.values = self.bytes[self.start:self.end].view(values.dtype).reshape(values.shape)
        self.values[...] = values
        self.pointer = ctypes.c_void_p(self.bytes.ctypes.data + self.start)

    def intact(self):
        return (np.delete(self.bytes, slice(self.start, self.end)) == GUARD_BYTE).all()


class Library:
    """Generated C, compiled as C99 with every warning an error."""

    def __init__(self, source, flags="-O0", compiler=CC):
        path = compile_c(source, f"-std=c99 {WARNINGS} -shared -fPIC {flags}", compiler)
        self.library = ctypes.CDLL(str(path))

    def call(self, case, cells, name=None, offset=0):
        """Transforms a copy of one transform's cells, or of each row of them. A --batch function
        gets all rows in one call. Fails if a guard cell changes."""
        function = getattr(self.library, name or case.name)
        function.restype = None
        rows = np.array(cells, case.dtype).reshape(-1, case.cells)
        for group in [rows] if case.batch else np.split(rows, len(rows)):
            arrays = [Guarded(part, offset) for part in np.hsplit(group, case.arrays)]
            count = [ctypes.c_size_t(len(group))] if case.batch else []
            function(*(array.pointer for array in arrays), *count)
            if not all(array.intact() for array in arrays):
                raise AssertionError(f"amqft-gen {case}: wrote outside its array")
            group[...] = np.hstack([array.values for array in arrays])
        return rows.reshape(np.shape(cells))


class Function:
    """One case in a library. Call it with cells; it returns the result."""

    def __init__(self, library, case, name):
        self.library, self.case, self.name = library, case, name

    def __call__(self, cells, offset=0):
        return self.library.call(self.case, cells, self.name, offset)

    def error(self, rows=None, offset=0):
        """Against FFTW in rounding units, by default on about 4096 random cells."""
        cells = self.case.noise(rows or min(64, 4096 // self.case.cells) + 1)
        return reference.error(self.case, cells, self(cells, offset))


def build(case, flags="-O0", compiler=CC):
    """Generates and compiles one case under its default name."""
    return Function(Library(tool.generate(str(case)), flags, compiler), case, case.name)


def paste(cases):
    """The code of many cases in one text, as functions f0, f1, ..."""
    return "".join(tool.generate(f"{case} --name f{i}") for i, case in enumerate(cases))


def build_all(cases, flags="-O0", compiler=CC):
    """As build() for each case, in one run of the compiler, which is much quicker."""
    library = Library(paste(cases), flags, compiler)
    return [Function(library, case, f"f{i}") for i, case in enumerate(cases)]
