"""Compiles generated C and calls it in this process, with guard cells round the arrays."""

import ctypes
import functools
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


def protect(address, size, access):
    if LIBC.mprotect(ctypes.c_void_p(address), ctypes.c_size_t(size), access):
        raise OSError("mprotect failed")


def fenced(size, at_end, read_only=False):
    """Zeroed memory that starts or ends at a page that cannot be touched, and its address."""
    inner = -(-size // mmap.PAGESIZE) * mmap.PAGESIZE
    memory = mmap.mmap(-1, inner + 2 * mmap.PAGESIZE)
    first = ctypes.addressof(ctypes.c_char.from_buffer(memory)) + mmap.PAGESIZE
    for fence in (first - mmap.PAGESIZE, first + inner):
        protect(fence, mmap.PAGESIZE, 0)
    if read_only:
        protect(first, inner, mmap.PROT_READ)
    return memory, ctypes.c_void_p(first + (inner - size) * at_end)


@functools.cache
def work_length(case):
    """What the header says of the argument of --work."""
    header = tool.generate(f"{case} -o /dev/null --header -")
    return int(re.search(r"#define \w+_WORK_LENGTH (\d+)", header)[1])


def unset(case, length):
    """Elements that spoil any result which depends on them."""
    return np.full(length, 0x5A5A if case.fixed else np.nan, case.dtype)


def call_once(function, case, rows, read, offset):
    """Lays the rows out as the options say, and returns the results and the function's value."""
    positions, inputs = case.positions(len(rows)), []
    for part, wanted in zip(np.hsplit(rows, case.arrays), read):
        memory = unset(case, positions.max(initial=-1) + 1)
        memory[positions] = part
        memory[positions[:, wanted]] = part[:, wanted]  # where frames overlap, these win
        inputs.append(Guarded(memory, offset))
    before = [array.values.copy() for array in inputs]
    results = case.positions(len(rows), output=True)
    outputs = [Guarded(unset(case, results.size), offset) for _ in inputs if case.out_of_place]
    work = [Guarded(unset(case, work_length(case)), offset)] if case.work else []
    count = [ctypes.c_size_t(len(rows))] if case.batch else []
    value = function(*(array.pointer for array in inputs + outputs), *count,
                     *(array.pointer for array in work))
    if not all(array.intact() for array in inputs + outputs + work):
        raise AssertionError(f"amqft-gen {case}: wrote outside its array")
    for array, old in zip(inputs, before):
        if not case.out_of_place:
            old[positions] = array.values[positions]
        if old.tobytes() != array.values.tobytes():
            raise AssertionError(f"amqft-gen {case}: wrote to its input, or between its elements")
    return np.hstack([array.values[results] for array in outputs or inputs]), value


class Library:
    """Generated C, compiled as C99 with every warning an error."""

    def __init__(self, source, flags="-O0", compiler=CC):
        self.path = compile_c(source, f"-std=c99 {WARNINGS} -shared -fPIC {flags}", compiler)
        self.library = ctypes.CDLL(str(self.path))
        self.exponents = []  # of the last call's rows, with --norm block

    def call(self, case, cells, name=None, offset=0):
        """Transforms a copy of one transform's cells, or of each row of them. A --batch function
        gets as many rows in one call as it can. Fails if a cell changes that must not."""
        function = getattr(self.library, name or case.name)
        function.restype = ctypes.c_int if case.norm == "block" else None
        rows = np.array(cells, case.dtype).reshape(-1, case.in_cells)
        group, read = case.most_transforms(len(rows)) or 1, np.hsplit(case.read, case.arrays)
        results, self.exponents = zip(*(call_once(function, case, rows[i:i + group], read, offset)
                                        for i in range(0, len(rows) or case.batch, group)))
        return np.vstack(results).reshape(*np.shape(cells)[:-1], case.out_cells)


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
        """On zeros. Out of place, the input cannot be written."""
        case, size = self.case, self.case.dtype().itemsize
        count = case.most_transforms(count)
        counts = [ctypes.c_size_t(count)] if case.batch else []
        sides = [False, True] if case.out_of_place else [False]
        spans = [int(case.positions(count, output).max(initial=-1)) + 1 for output in sides]
        for at_end in (False, True):
            arrays = [fenced(size * span, at_end, case.out_of_place and not output)
                      for span, output in zip(spans, sides) for _ in range(case.arrays)]
            work = [fenced(size * work_length(case), at_end)] if case.work else []
            self.library.library[self.name](*(address for _, address in arrays), *counts,
                                            *(address for _, address in work))


def strays(functions, counts=(3,)):
    """Those that crash between fences, which catch stray reads as well as stray writes."""
    for function in functions:
        if function.case.work:
            work_length(function.case)  # the child's cache would be lost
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
