"""Generates an interface, builds a caller on it and on the library, and compares the two."""

import ctypes
import os
from pathlib import Path

import numpy as np

from support import native, tool

HERE = Path(__file__).resolve().parent
STRICT = f"{native.WARNINGS} -Wshadow -Wundef"
SANITIZE = "-g -fsanitize=address,undefined -fno-sanitize-recover=all"
DTYPES = {"double": np.float64, "float": np.float32, "q15": np.int16, "q31": np.int32}
ROUNDING = 20  # in units of the type's epsilon, as the norm of a whole result


def generate(options, header=None):
    """Returns a new folder with the code in api.c."""
    folder = tool.scratch()
    tool.generate([*tool.words(options), "-o", "api.c", *(["--header", header] if header else [])],
                  cwd=folder)
    return folder


def cc(folder, arguments, compiler=native.CC):
    tool.execute([*tool.words(compiler), *tool.words(arguments)], cwd=folder)


def load(options, flags="-O0"):
    """The interface as a library in this process."""
    folder = generate(options)
    cc(folder, f"-std=c99 {STRICT} {flags} -shared -fPIC api.c -o api.so -lm")
    return ctypes.CDLL(str(folder / "api.so"))


def pointer(array):
    return ctypes.c_void_p(array.ctypes.data)


def records(program, arguments, **environment):
    result = tool.execute([program, *arguments], cwd=program.parent,
                          env={**os.environ, **environment})
    pairs = (line.split(":") for line in result.stdout.splitlines())
    return [(label, np.array(numbers.split(), float)) for label, numbers in pairs
            if label != "unmatched"]


def assert_close(result, expected, element, label=""):
    """The inputs are of the order of 1, and so is the least error that is allowed."""
    error = np.linalg.norm(np.ravel(result) - np.ravel(expected))
    limit = ROUNDING * np.finfo(DTYPES[element]).eps * max(np.linalg.norm(expected), 1)
    if not error <= limit:
        raise AssertionError(f"{label}: the error is {error:.3g}, above {limit:.3g}")


def agree(caller, arguments, element, options, flags, library, header=None, **environment):
    """Runs a caller on `library` and on generated code, and returns how many records agreed.
    `flags` are for the generated side. It has the library's headers, unless `header` names one."""
    folder = generate(f"{options} --type {element}", header)
    source = f"-I{HERE.parent} -pthread {HERE / caller}"
    cc(folder, f"{source} -o theirs {library}")
    compile_flags = [word for word in library.split() if word[:2] in ("-I", "-D")]
    cc(folder, f"-std=c99 {STRICT} {flags} -c api.c")
    cc(folder, f"{flags} -I. {' '.join(compile_flags)} {source} api.o -o ours -lm")
    theirs = records(folder / "theirs", arguments)
    ours = records(folder / "ours", arguments, **environment)
    for (label, result), (their_label, expected) in zip(ours, theirs, strict=True):
        if label != their_label or result.shape != expected.shape:
            raise AssertionError(f"the callers went different ways: {label}, {their_label}")
        assert_close(result, expected, element, label)
    return len(ours)


def fftw_agrees(count, sizes, element, options, flags, header=None):
    library = {"float": "-DSINGLE -lfftw3f_threads -lfftw3f",
               "double": "-lfftw3_threads -lfftw3"}[element]
    return agree("fftw_caller.c", [count, *sizes], element, f"--api fftw {options}", flags, library,
                 header, INPUT_KEPT="1")


def kiss_agrees(sizes, options, flags, header=None):
    library = tool.execute("pkg-config --cflags --libs kissfft-float").stdout
    return agree("kiss_caller.c", sizes, "float", f"--api kiss {options}", flags, library, header,
                 SHARE_REAL="1")


def noise(cells, element, seed=0):
    """Uniform within 1, or within half of full scale."""
    values = np.random.default_rng([seed, cells]).uniform(-1, 1, cells)
    dtype = DTYPES[element]
    return (values * (np.iinfo(dtype).max / 2 if element[0] == "q" else 1)).astype(dtype)


def points(cells):
    return cells.astype(float).view(complex)


def packed(bins):
    """The first and the last bin, then the pairs."""
    return np.concatenate([[bins[0].real, bins[-1].real], bins[1:-1].view(float)])


def unpacked(cells):
    return np.concatenate([[cells[0]], points(cells[2:]), [cells[1]]])
