"""One run of the harness: generated code takes part, and every result must be right."""

import dataclasses
import functools
import math
import re
import shutil
from pathlib import Path

import numpy as np

from bench import build
from support import reference, tool
from support.case import Case

OURS = "amqft-gen"
BATCH_BYTES = 16384
# About one placement in a hundred makes unrolled code far slower. It goes by the pages that hold the
# file, so each process gets copies of its own.
PROCESSES = 3
WRONG = 200  # rounding units: far above any usable algorithm, far below any mistake


class Refusal(AssertionError):
    """The generator does not take these options for this case."""


@dataclasses.dataclass
class Contender:
    name: str  # heads its column
    detail: str
    kind: str  # as harness.c names them
    case: Case  # what it computes, where, and in which layout
    argument: object = ""
    work_cells: int = 0
    checked: bool = True
    compile_seconds: float = 0
    nanoseconds: float = math.inf  # for one transform
    error: float = 0
    note: str = ""


def room(case):
    return max(case.in_cells, case.out_cells)


def is_columns(case):
    """Whether the batch is all the columns of an image. A peer's results are columns too."""
    return case.distance == 1 and case.stride > 1


def batch_count(case):
    if is_columns(case):
        return case.stride
    return max(BATCH_BYTES // (room(case) * case.dtype().itemsize), 16) if case.batch else 0


@functools.lru_cache(maxsize=512)
def generate(case, generator):
    """The code, with --work if the generator asks for it, and then also the header."""
    header = tool.scratch() / "code.h"
    result = tool.execute([generator, *tool.words(str(case)), *["--header", header] * case.work],
                          check=False)
    if result.returncode == 2 and "--work" in result.stderr and not case.work:
        return generate(case.but(work=True), generator)
    if result.returncode != 0:
        kind = Refusal if result.returncode == 2 else AssertionError
        raise kind(f"{case}: {result.stderr.strip()}")
    return result.stdout, header.read_text() if case.work else ""


def generated(case, recipe, compiler, name=OURS, generator=tool.GENERATOR):
    """`recipe` is options or a .c file, then perhaps `@` and another compiler with its flags.
    Options replace the case's, or are added to them after a `+`."""
    recipe = re.sub(r"^\+ *", lambda _: f"{case.options} ", recipe).strip()
    options, _, other = (part.strip() for part in recipe.partition("@"))
    if options.endswith(".c"):
        source = header = Path(options).read_text()
    else:
        case = case.with_options(options)
        spaced = case.stride or case.distance
        if case.fixed or (spaced and (case.out_of_place or not is_columns(case))):
            raise AssertionError(f"{recipe}: the harness has only dense arrays of floating point")
        source, header = generate(case, generator)
    work = re.search(r"_WORK_LENGTH +(\d+)", header)
    library, seconds = build.candidate(source, other or compiler, build.exported_function(source))
    kind = "code-split" if case.layout == "split" else "code"
    detail = recipe + " --work" * bool(work and "--work" not in recipe)
    return Contender(name, detail, kind, case, library, max(int(work[1]), 1) if work else 0,
                     compile_seconds=seconds)


def problem_arguments(case, cells):
    count = batch_count(case)
    return [case.transform, int(case.inverse), case.size_text, int(is_columns(case)), count,
            cells * (count or 1)]


def write_input(case, count, path):
    """The file has room for the result too. Returns the input, a row for each transform."""
    # Repeated in place, unscaled transforms grow and scaled ones do not. Any lower, and a
    # product with a rounded cos(pi/2) would be a slow subnormal float.
    level = 2.0 ** (-50 if reference.scale(case) == 1 else 100)
    cells = np.nan_to_num(case.noise(count)) * case.dtype(level)
    arrays = np.zeros((case.arrays, count * room(case) // case.arrays), case.dtype)
    for array, part in zip(arrays, np.hsplit(cells, case.arrays)):
        array[case.positions(count)] = part
    arrays.tofile(path)
    return cells


def read_result(case, count, path):
    arrays = np.fromfile(path, case.dtype).reshape(case.arrays, -1)
    return np.hstack(arrays[:, case.positions(count, output=not is_columns(case))])


def run(case, contenders, fftw_prefix, seconds):
    """Fills in each contender's error, and its least time in a few processes."""
    count, folder = batch_count(case) or 1, tool.scratch()
    command = [build.harness(case.type, fftw_prefix), "race",
               *problem_arguments(case, max(room(each.case) for each in contenders)),
               seconds / PROCESSES]
    inputs = [write_input(each.case, count, folder / str(i)) for i, each in enumerate(contenders)]
    for process in range(PROCESSES):
        arguments = []
        for i, each in enumerate(contenders):
            argument = each.argument
            if each.kind.startswith("code"):
                argument = shutil.copy(argument, folder / f"{i}-{process}.so")
            arguments += [each.kind, int(not each.case.out_of_place), argument, each.work_cells,
                          folder / str(i), folder / f"{i}.result"]
        lines = tool.execute(command + arguments, timeout=None).stdout.splitlines()
        for contender, line in zip(contenders, lines, strict=True):
            time, _, contender.note = line.partition(" ")
            contender.nanoseconds = min(contender.nanoseconds, float(time) / count)
    results = [read_result(each.case, count, folder / f"{i}.result")
               for i, each in enumerate(contenders)]
    shutil.rmtree(folder)

    for contender, cells, result in zip(contenders, inputs, results):
        if contender.checked:
            contender.error = reference.error(contender.case, cells, result)
            if contender.error > WRONG:
                raise AssertionError(f"{contender.name} {contender.detail} is wrong for {case}: "
                                     f"{contender.error:.3g} rounding units")
