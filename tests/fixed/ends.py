"""Jobs with the options of the two ends in fixed point, on the host or on any vector unit."""

import dataclasses
import random

import numpy as np

from ends import draw, harness
from ends.job import Job
from fixed import signals
from lanes import units
from support import tool

BITS = {"q15": 16, "q31": 32}


@dataclasses.dataclass(frozen=True)
class FixedJob(Job):
    def cell_type(self, output):
        bits = BITS[self.type]
        return f"uint{2 * bits}" if output and self.power else f"int{bits}"

    def linear(self):
        """The job whose results are squared, or multiplied by 2^-e."""
        return self.but(power=False, norm=self.norm.replace("block", "none"))


def drawn(seed, count, largest, styles):
    """Each has an option of the two ends, and one of the styles of code."""
    choose, jobs = random.Random(seed), []
    while len(jobs) < count:
        job = draw.draw_job(choose, largest)
        dividing = "backward" if job.inverse else "forward"
        norms = [dividing] * 3 + ["ortho", "none"] + ["block"] * 2 * (
            not job.accumulate and not job.batch)
        job = FixedJob(**dataclasses.asdict(job)).but(
            type=choose.choice(list(BITS)), norm=choose.choice(norms), input_type="",
            output_type="", out_of_place=job.apart, options=f"{choose.choice(styles)} --verify")
        if job.power or job.accumulate or job.samples or job.shift or job.out_stride:
            jobs.append(job)
    return jobs


def trial_of(job, noise):
    """The loudest noise whose results fit. A sum starts anywhere, so some saturate."""
    if job.type not in BITS:
        return harness.trial_of(job, noise, 3)
    job, count, arrays = harness.trial_of(job, noise, 3)
    source, most = job.side(False, count), 2.0 ** (BITS[job.type] - 1)
    inputs = [noise.uniform(-1, 1, source.length) for _ in source.used]
    peak = max(abs(job.linear().results(source.gather(inputs, i))).max() for i in range(count))
    level = 0.9 * most / (1 if job.norm == "block" else max(peak, 1))
    arrays[:len(inputs)] = [(array * level).astype(source.dtype) for array in inputs]
    for array in arrays[len(inputs):]:
        limits = np.iinfo(array.dtype)
        array[:] = noise.integers(limits.min, limits.max, len(array), array.dtype, endpoint=True)
        array[::3] = limits.max - array[::3] % 1000
    return job, count, arrays


def fault(trial, after, exponent, noise):
    """What is wrong with the arrays that a call has left, given the stated noise."""
    job, count, before = trial
    if job.type not in BITS:
        return harness.fault(trial, after)
    source, target = job.side(False, count), job.side(True, count)
    first, limits, slack = len(source.used) * job.apart, np.iinfo(target.dtype), 1 + 8 * noise
    if any(a.tobytes() != b.tobytes() for a, b in zip(before[:first], after)):
        return "it writes to its input"
    bins = [job.linear().results(source.gather(before, i)) / 2.0 ** exponent for i in range(count)]
    for index, (old, new, used) in enumerate(zip(before[first:], after[first:], target.used)):
        bounds = [old.astype(float) * job.accumulate for _ in range(2)]
        for cells, result in zip(target.cells[:, used], bins):
            values = target.elements(abs(result) if job.power else result)[index][used]
            for bound, value in zip(bounds, (values - slack, values + slack)):
                value = np.maximum(value, 0) ** 2 if job.power else value
                bound[cells] = np.clip(bound[cells] + value, limits.min, limits.max)
        written = np.unique(target.cells[:, used])
        wrong = written[~((bounds[0] <= new) & (new <= bounds[1]))[written]]
        if len(wrong):
            return f"cell {wrong[0]} is {new[wrong[0]]}, not {bounds[0][wrong[0]]:.0f} or so"
        free = written if job.accumulate else target.cells.ravel()
        if np.delete(old, free).tobytes() != np.delete(new, free).tobytes():
            return "it writes a cell that is not its own"
    return None


class Calls:
    """A call for each trial, on one block of memory. Each array starts one element past a multiple
    of 64 bytes, and the exponents come first."""

    def __init__(self, trials):
        self.trials, self.starts, calls = trials, [], ""
        self.sources = [tool.generate(f"{job} --name f{i}") for i, (job, _, _) in enumerate(trials)]
        self.memory = bytearray(4 * len(trials))
        for index, (job, count, arrays) in enumerate(trials):
            self.starts.append([self.place(array) for array in arrays])
            arguments = [f"(void *)(memory + {start})" for start in self.starts[-1]]
            calls += f"((int32_t *)(void *)memory)[{index}] = " * (job.norm == "block")
            calls += f"f{index}({', '.join(arguments + [str(count)] * job.batch)});\n"
        self.memory += bytes([units.GAP]) * 64
        self.source = ("".join(self.sources) + "#include <stdint.h>\n"
                       "void run(unsigned char *memory);\n"
                       f"void run(unsigned char *memory) {{\n{calls}}}\n")

    def place(self, array):
        self.memory += bytes([units.GAP]) * (64 + -len(self.memory) % 64 + array.itemsize)
        self.memory += array.tobytes()
        return len(self.memory) - array.nbytes

    def run(self, unit):
        """For each trial, its arrays and its exponent. No other byte may change."""
        after = units.execute(unit, self.source, self.memory)
        results, rest = [], bytearray(after)
        exponents = np.frombuffer(after, np.int32, len(self.trials)).tolist()
        for (_, _, arrays), starts, exponent in zip(self.trials, self.starts, exponents):
            results.append(([np.frombuffer(after, array.dtype, len(array), start)
                             for array, start in zip(arrays, starts)], exponent))
            for array, start in zip(arrays, starts):
                rest[start:start + array.nbytes] = array.tobytes()
        if rest[4 * len(exponents):] != self.memory[4 * len(exponents):]:
            raise AssertionError(f"{unit.compiler}: a function wrote outside its arrays")
        return results


def check(jobs, *where):
    """Compares the results on the first unit with NumPy's, and the bits on the others with those."""
    noise = np.random.default_rng(1)
    calls = Calls([trial_of(job, noise) for job in jobs])
    results = calls.run(where[0])
    faults = [f"amqft-gen {trial[0]}: {problem}"
              for trial, source, result in zip(calls.trials, calls.sources, results)
              if (problem := fault(trial, *result,
                                   trial[0].type in BITS and signals.stated_noise(source).worst))]
    for unit in where[1:]:
        for job, (right, exponent), other in zip(jobs, results, calls.run(unit)):
            if exponent != other[1] or not all(map(np.array_equal, right, other[0])):
                faults.append(f"amqft-gen {job}: other bits with {unit.compiler}")
    if faults or not jobs:
        raise AssertionError(f"{len(faults)} of {len(jobs)} are wrong\n" + "\n".join(faults[:12]))
    return calls
