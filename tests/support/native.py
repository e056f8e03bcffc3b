"""Compiles generated C and calls it in this process, with guard cells round the arrays."""

import ctypes
import itertools
import mmap
import os
import re

import numpy as np

from support import reference, tool

CC = os.environ.get("CC", "cc")
WARNINGS = "-Wall -Wextra -Wpedantic -Wconversion -Werror"
GUARD = 128  # bytes on either side
GUARD_BYTE = 0xA5
LIBC = ctypes.CDLL(None)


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


def fenced(size, at_end):
    """Zeroed memory that starts or ends at a page that cannot be touched, and its address."""
    inner = -(-size // mmap.PAGESIZE) * mmap.PAGESIZE
    memory = mmap.mmap(-1, inner + 2 * mmap.PAGESIZE)
    first = ctypes.addressof(ctypes.c_char.from_buffer(memory)) + mmap.PAGESIZE
    for fence in (first - mmap.PAGESIZE, first + inner):
        if LIBC.mprotect(ctypes.c_void_p(fence), ctypes.c_size_t(mmap.PAGESIZE), 0):
            raise OSError("mprotect failed")
    return memory, ctypes.c_void_p(first + (inner - size) * at_end)


class Library:
    """Generated C, compiled as C99 with every warning an error."""

    def __init__(self, source, flags="-O0", compiler=CC):
        self.path = compile_c(source, f"-std=c99 {WARNINGS} -shared -fPIC {flags}", compiler)
        self.library = ctypes.CDLL(str(self.path))

    def call(self, case, cells, name=None, offset=0):
        """Transforms a copy of one transform's cells, or of each row of them. A --batch function
        gets all rows in one call. Fails if a guard cell changes."""
        function = getattr(self.library, name or case.name)
        function.restype = None
        rows = np.array(cells, case.dtype).reshape(-1, case.cells)
        count = [ctypes.c_size_t(len(rows))] if case.batch else []
        # By call, array, transform and cell.
        groups = rows.reshape(*((1, len(rows)) if case.batch else (len(rows), 1)), case.arrays,
                              case.cells // case.arrays).swapaxes(1, 2)
        arrays = [Guarded(part, offset) for part in groups[0]]
        for group in groups:
            for array, part in zip(arrays, group):
                array.values[...] = part
            function(*(array.pointer for array in arrays), *count)
            group[...] = [array.values for array in arrays]
        if not all(array.intact() for array in arrays):
            raise AssertionError(f"amqft-gen {case}: wrote outside its array")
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

    def run_fenced(self, count):
        size = self.case.cells // self.case.arrays * self.case.dtype().itemsize
        counts = [ctypes.c_size_t(count)] if self.case.batch else []
        for at_end in (False, True):
            arrays = [fenced(size * count if counts else size, at_end)
                      for _ in range(self.case.arrays)]
            self.library.library[self.name](*(address for _, address in arrays), *counts)


def strays(functions, counts=(3,)):
    """Those that crash between fences, which catch stray reads as well as stray writes."""
    child = os.fork()
    if child == 0:
        status = 1
        try:
            for function, count in itertools.product(functions, counts):
                function.run_fenced(count)
            status = 0
        finally:
            os._exit(status)
    if os.waitpid(child, 0)[1] == 0:
        return []
    if len(functions) == 1:
        return functions
    half = len(functions) // 2
    return strays(functions[:half], counts) + strays(functions[half:], counts)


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


def stack_bytes(source, flags):
    """The most stack that any chain of calls takes, by gcc's own account of each frame."""
    tool.require("gcc")
    red_zone = "-mno-red-zone" if tool.cpu_flags() else ""
    folder = compile_c(source, f"{flags} {red_zone} -c -fcallgraph-info=su", "gcc").parent
    graph = next(folder.glob("*.ci")).read_text()
    if "(dynamic)" in graph:
        raise AssertionError("a frame has no bound")
    frames = dict(re.findall(r'title: "([^"]+)" label: "[^"]*?(\d+) bytes', graph))
    callees = {name: set() for name in frames}
    for caller, callee in re.findall(r'sourcename: "([^"]+)" targetname: "([^"]+)"', graph):
        callees[caller].add(callee)

    def depth(name):
        return int(frames.get(name, 0)) + max(map(depth, callees.get(name, ())), default=0)

    return max(map(depth, frames))
