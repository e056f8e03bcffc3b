"""Compiles jobs, runs them under the sanitizers, and compares every cell with NumPy's."""

import subprocess
from pathlib import Path

import numpy as np

from support import native, tool

SANITIZED = "-O0 -march=native -fsanitize=address,undefined,float-cast-overflow " \
    "-fno-sanitize-recover=all"
TOLERANCE = {"float": 3e-5, "double": 1e-12}  # of the largest result; a mistake is far larger


def c_call(job, index):
    """The casts are to the types that the manual promises."""
    pointers = []
    for output in [False, True] if job.apart else [True]:
        name = job.cell_type(output)
        pointers += [f"({'const ' * (not output)}{name}{'_t' * ('int' in name)} *)"] * len(
            job.row(output))
    arguments = [f"{cast}a[{i}]" for i, cast in enumerate(pointers)] + ["n"] * job.batch
    return (f"static void call{index}(void **a, size_t n) {{ (void)n; "
            f"f{index}({', '.join(arguments)}); }}\n")


def execute(trials, flags=SANITIZED, compiler=native.CC, emulator=()):
    """A trial is a job, a count and the arrays. Returns the arrays as each call leaves them."""
    source = "".join(tool.generate(f"{job} --name f{i}") for i, (job, _, _) in enumerate(trials))
    source += "#include <stdint.h>\n" + Path(__file__).with_name("driver.c").read_text()
    source += "".join(c_call(job, i) for i, (job, _, _) in enumerate(trials))
    source += f"Call *const calls[] = {{{''.join(f'call{i}, ' for i in range(len(trials)))}0}};\n"
    program = native.compile_c(source, f"-std=c99 {native.WARNINGS} {flags}", compiler)
    return drive([*emulator, program], trials)


def drive(command, trials):
    """Runs a program whose main() is that of driver.c."""
    given = b"".join(
        np.array([count, len(arrays)], np.uintp).tobytes()
        + b"".join(np.uintp(array.nbytes).tobytes() + array.tobytes() for array in arrays)
        for _, count, arrays in trials)
    result = subprocess.run(command, input=given, capture_output=True, check=False)
    if result.returncode:
        names = "\n".join(f"f{i}: {job}" for i, (job, _, _) in enumerate(trials)
                          if f" f{i}".encode() in result.stderr)
        raise AssertionError(f"{names}\n{result.stderr.decode()[:1500]}")
    stream, returned = memoryview(result.stdout), []
    for _, _, arrays in trials:
        returned.append([])
        for array in arrays:
            returned[-1].append(np.frombuffer(stream[:array.nbytes], array.dtype))
            stream = stream[array.nbytes:]
    return returned


def filled(side, draw, level, meaningful=True):
    """Noise. In floating point, what needs no value is NaN."""
    arrays = []
    for used in side.used:
        array = draw.uniform(-level, level, side.length)
        if np.issubdtype(side.dtype, np.floating):
            unset = np.ones(side.length, bool)
            unset[side.cells[:, used]] = not meaningful
            array[unset] = np.nan
        arrays.append(array.astype(side.dtype))
    return arrays


def trial_of(job, draw, count=17):
    """By default a batch fills the widest vectors and leaves one over, if so many fit."""
    count = count if job.batch else 1
    while not job.accumulate and job.side(True, count).overlaps():
        count -= 1
    level = 100 if "int" in job.input_type + job.output_type else 1
    arrays = filled(job.side(False, count), draw, level)
    if job.apart:
        arrays += filled(job.side(True, count), draw, level, job.accumulate)
    return job, count, arrays


def fault(trial, after):
    """What is wrong with the arrays that a call has left, if anything."""
    job, count, before = trial
    source, target = job.side(False, count), job.side(True, count)
    first = len(source.used) * job.apart
    if any(a.tobytes() != b.tobytes() for a, b in zip(before[:first], after)):
        return "it writes to its input"
    integers = np.issubdtype(target.dtype, np.integer)
    results = [target.elements(job.results(source.gather(before, i))) for i in range(count)]
    relative = TOLERANCE["float" if "float" in (job.type, job.output_type) else "double"]
    slack = relative * np.abs(results).max() + 1e-16  # where a window is 0, NumPy has a residue
    for index, (old, new, used) in enumerate(zip(before[first:], after[first:], target.used)):
        bounds = [np.where(job.accumulate, old, 0).astype(float) for _ in range(2)]
        for cells, result in zip(target.cells[:, used], results):
            for bound, sign in zip(bounds, (-1, 1)):
                value = result[index][used] + sign * slack
                if integers:
                    limits = np.iinfo(target.dtype)
                    bound[cells] = np.clip(bound[cells] + np.rint(value), limits.min, limits.max)
                else:
                    bound[cells] += value + sign * relative * abs(bound[cells])
        written = np.unique(target.cells[:, used])
        wrong = written[~((bounds[0] <= new) & (new <= bounds[1]))[written]]
        if len(wrong):
            return f"cell {wrong[0]} is {new[wrong[0]]}, not {bounds[0][wrong[0]]}"
        free = written if job.accumulate else target.cells.ravel()
        if np.delete(old, free).tobytes() != np.delete(new, free).tobytes():
            return "it writes a cell that is not its own"
    return None


def check(jobs, flags=SANITIZED, compiler=native.CC):
    tool.require(compiler)
    check_with(lambda trials: execute(trials, flags, compiler), jobs)


def check_with(run, jobs):
    """`run` does for another language what execute() does for C."""
    draw = np.random.default_rng(1)
    trials = [trial_of(job, draw) for job in jobs]
    faults = [f"amqft-gen {trial[0]}: {problem}"
              for trial, after in zip(trials, run(trials))
              if (problem := fault(trial, after))]
    if faults or not jobs:
        raise AssertionError(f"{len(faults)} of {len(jobs)} are wrong\n" + "\n".join(faults[:12]))
