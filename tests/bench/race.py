"""One run of the harness: who takes part, and whether each result was right."""

import dataclasses
import re
from pathlib import Path

import numpy as np

from bench import build
from support import reference, tool
from support.case import Case

BATCH_BYTES = 16384
WRONG = 200  # rounding units: far above any usable algorithm, far below any mistake


@dataclasses.dataclass
class Contender:
    name: str  # amqft-gen, FFTW, av_tx or KISS FFT
    detail: str
    kind: str  # as harness.c names them
    case: Case  # what it computes, in which layout
    in_place: bool = True
    argument: object = ""
    checked: bool = True
    compile_seconds: float = 0
    nanoseconds: float = 0  # for one transform
    error: float = 0
    note: str = ""


def batch_count(case):
    return max(BATCH_BYTES // (case.cells * case.dtype().itemsize), 16) if case.batch else 0


def generated(case, recipe, compiler):
    """`recipe` is options or a .c file, then perhaps `@` and another compiler with its flags."""
    options, _, other = (part.strip() for part in recipe.partition("@"))
    if options.endswith(".c"):
        source = Path(options).read_text()
    else:
        case = case.with_options(options)
        source = tool.generate(str(case))
    library, seconds = build.candidate(source, other or compiler, build.exported_function(source))
    kind = "code-split" if case.layout == "split" else "code"
    return Contender("amqft-gen", recipe, kind, case, argument=library, compile_seconds=seconds)


def peers(case, kinds, fftw_prefix):
    """Those of `kinds` that can do the case, in place and out of place."""
    count = batch_count(case)
    case = case.but(layout="padded" if case.transform == "rdft" else "")
    single_dft = not case.batch and case.transform in ("cdft", "rdft")
    found = []
    for kind in kinds:
        if kind.startswith("fftw"):
            name, places = "FFTW", (True, False)
        elif kind == "av_tx" and single_dft and case.size >= 8:
            name, places = "av_tx", (True, False) if case.transform == "cdft" else (False,)
        elif kind == "kiss" and single_dft and case.type == "float" and case.size >= 2:
            name, places = "KISS FFT", (False,)
        else:
            continue
        for in_place in places:
            detail = "in place" if in_place else "out of place"
            wisdom = wisdom_file(fftw_prefix, f"{kind} {case.name} {count} {detail}")
            found.append(Contender(name, detail, kind, case, in_place, wisdom))
    return found


def wisdom_file(fftw_prefix, problem):
    folder = build.CACHE / "wisdom" / (re.sub(r"\W", "-", fftw_prefix).strip("-") or "system")
    folder.mkdir(parents=True, exist_ok=True)
    return folder / problem.replace(" ", "-")


def run(case, contenders, fftw_prefix, seconds):
    """Fills in each contender's time and error."""
    count, folder = batch_count(case), tool.scratch()
    command = [build.harness(case.type, fftw_prefix), case.transform, int(case.inverse), case.size,
               count, seconds]
    inputs = []
    for i, contender in enumerate(contenders):
        # Repeated in place, unscaled transforms grow and scaled ones do not. Any lower, and a
        # product with a rounded cos(pi/2) would be a slow subnormal float.
        level = 2.0 ** (-50 if reference.scale(contender.case) == 1 else 100)
        cells = np.nan_to_num(contender.case.noise(count or 1)) * case.dtype(level)
        np.stack(np.hsplit(cells, contender.case.arrays)).tofile(folder / str(i))
        inputs.append(cells)
        command += [contender.kind, int(contender.in_place), contender.argument, folder / str(i)]

    lines = tool.execute(command, timeout=None).stdout.splitlines()
    for i, (contender, cells, line) in enumerate(zip(contenders, inputs, lines, strict=True)):
        time, _, contender.note = line.partition(" ")
        contender.nanoseconds = float(time) / (count or 1)
        result = np.fromfile(folder / str(i), case.dtype)
        (folder / str(i)).unlink()
        if contender.checked:
            result = np.hstack(result.reshape(contender.case.arrays, len(cells), -1))
            contender.error = reference.error(contender.case, cells, result)
            if contender.error > WRONG:
                raise AssertionError(f"{contender.name} {contender.detail} is wrong for {case}: "
                                     f"{contender.error:.3g} rounding units")
