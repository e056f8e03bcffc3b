"""Builds the functions of -N any, and calls them with guard cells round every array."""

import ctypes

import numpy as np

from support import native, reference, tool
from support.case import Case

STRICT = "-Wshadow -Wundef -Wmissing-prototypes -Wunused-macros"
LIMIT = 1 << 27


def build(options, flags="-O0", compiler=native.CC):
    source = tool.generate(options)
    flags = f"-std=c99 {native.WARNINGS} {STRICT} -shared -fPIC {flags}"
    return ctypes.CDLL(str(native.compile_c(source, flags, compiler, "-lm")))


def name_of(case):
    stem = {"cdft": "fft", "rdft": "rfft"}.get(case.transform, case.transform)
    return "i" * case.inverse + stem + "_f32" * (case.type == "float")


def call(library, name, returns, *arguments):
    function = library[name]
    function.restype = returns
    return function(*(ctypes.c_size_t(a) if isinstance(a, int) else a for a in arguments))


def plan_bytes(library, name, n):
    return call(library, f"{name}_plan_bytes", ctypes.c_size_t, n)


class Plan:
    """The plan of a case, in memory that is aligned to 16 bytes and no better."""

    def __init__(self, library, case, name=None):
        self.library, self.case = library, case.but(out_of_place=True)
        self.name = name or name_of(case)
        forward = name or name_of(case.but(inverse=False))
        owner = forward if hasattr(library, f"{forward}_plan_bytes") else self.name
        size = plan_bytes(library, owner, case.size)
        self.memory = native.Guarded(np.full(size, 0x5A, np.uint8), 16 * (case.size % 4))
        made = call(library, f"{owner}_plan_init", ctypes.c_void_p, self.memory.pointer, case.size)
        if not size or made != self.memory.pointer.value or not self.memory.intact():
            raise AssertionError(f"{case}: no plan, or one beyond its {size} bytes")
        self.work = call(library, f"{owner}_work_length", ctypes.c_size_t, self.memory.pointer)

    def __call__(self, cells, in_place):
        case, offset = self.case, self.case.size % 3
        length = max(case.in_cells, case.out_cells) if in_place else case.in_cells
        source = native.Guarded(native.unset(case, length), offset)
        source.values[:case.in_cells] = np.where(case.read, cells, np.nan)
        target = source if in_place else native.Guarded(native.unset(case, case.out_cells),
                                                        case.size // 2 % 2)
        work = native.Guarded(native.unset(case, self.work), offset)
        before = source.values.tobytes(), self.memory.values.tobytes()
        self.library[self.name](self.memory.pointer, source.pointer, target.pointer,
                                work.pointer if self.work else None)
        if not all(array.intact() for array in (source, target, work)):
            raise AssertionError(f"{case}: wrote outside its arrays")
        if self.memory.values.tobytes() != before[1] or (
                not in_place and source.values.tobytes() != before[0]):
            raise AssertionError(f"{case}: wrote to its plan or its input")
        return target.values[:case.out_cells]

    def error(self):
        """In rounding units, over calls in place and out of place."""
        rows = self.case.noise(max(2, min(16, 128 // self.case.size)))
        results = [self(cells, i % 2) for i, cells in enumerate(rows)]
        return reference.error(self.case, rows, np.array(results))


def has_size(transform, n):
    smallest = {"dct1": 2, "dst0": 4}.get(transform, 1)
    return n >= smallest and not (n % 2 and transform in ("dct0", "dst0", "mdct"))


def allowed(case):
    """5 rounding units, or 8 where the DFT inside has a prime factor above 13."""
    n = {"dct1": case.size - 1, "dst1": case.size + 1}.get(case.transform, case.size)
    return 5 if 30030**27 % n == 0 else 8


def faults(library, cases, sizes):
    """The cases at these sizes whose error is too large, each with that error."""
    sized = (case.but(size=int(n)) for case in cases for n in sizes if has_size(case.transform, n))
    errors = ((case, Plan(library, case).error()) for case in sized)
    return [(str(case), round(error, 1)) for case, error in errors if not error <= allowed(case)]


def both_ways(transforms, **fields):
    """The cases, and the options that make them all in one file."""
    cases = [Case(0, transform, inverse=inverse, **fields)
             for transform in transforms for inverse in (False, True)]
    names = ",".join(name_of(case.but(type="double")) for case in cases)
    return cases, f"-t {names} " + " ".join(f"--{key} {value}" for key, value in fields.items())
