"""Runs the same generated functions on the same input with each vector unit, or with none."""

import dataclasses
import re
from pathlib import Path

import numpy as np

from support import native, reference, tool
from support.case import Case

HERE = Path(__file__).resolve().parent
GAP = 0x5A  # every byte that is no input
M55 = "-mcpu=cortex-m55 -mthumb -mfloat-abi=hard"
BARE = f"arm-none-eabi-gcc {M55} -nostartfiles -e reset -Wl,--section-start=.vectors=0 -Ttext=64"
BOARD = ("qemu-system-arm -M mps3-an547 -display none -serial none -monitor none -semihosting "
         "-kernel")
CHECKED = "-fsanitize=undefined -fno-sanitize-recover=all"


@dataclasses.dataclass(frozen=True)
class Unit:
    version: str  # the suffix of the names in the version that it must get, if it has several
    compiler: str
    linker: str = native.CC
    runner: str = ""
    cpu: tuple = ()

    def but(self, flags):
        return dataclasses.replace(self, compiler=f"{self.compiler} {flags}")


PLAIN = Unit("", native.CC)
SCALAR = Unit("scalar", f"{native.CC} -U__SSE2__ -U__ARM_NEON")
CHECKED_SCALAR = Unit("scalar", f"{SCALAR.compiler} {CHECKED}", f"{native.CC} {CHECKED}")
SSE2 = Unit("v128", native.CC, cpu=("sse2",))
SSE4 = Unit("v128", f"{native.CC} -msse4.1", cpu=("sse4_1",))
AVX2 = Unit("v256", f"{native.CC} -mavx2", cpu=("avx2",))
CLANG_AVX2 = Unit("v256", "clang -mavx2", cpu=("avx2",))
NEON = Unit("v128", "aarch64-linux-gnu-gcc", "aarch64-linux-gnu-gcc -static", "qemu-aarch64")
CLANG_NEON = dataclasses.replace(NEON, compiler="clang --target=aarch64-linux-gnu")
NEON32 = Unit("v128", "arm-linux-gnueabihf-gcc -mfpu=neon", "arm-linux-gnueabihf-gcc -static",
              "qemu-arm")
HELIUM = Unit("helium", f"arm-none-eabi-gcc {M55}", BARE, BOARD)
PLAIN_M55 = dataclasses.replace(HELIUM, version="")
CLANG_HELIUM = Unit("helium", f"clang --target=arm-none-eabi -ffreestanding -fshort-enums {M55}",
                    BARE, BOARD)


def execute(unit, source, memory):
    """The memory after the source's run() has worked on it."""
    commands = (unit.compiler, unit.linker, unit.runner)
    tool.require(*(command.split()[0] for command in commands if command))
    tool.require_cpu(*unit.cpu)
    folder = tool.scratch()
    (folder / "code.c").write_text(source)
    (folder / "memory").write_bytes(memory)
    tool.execute(f"{unit.compiler} -std=c99 {native.WARNINGS} -c code.c", cwd=folder)
    chosen = tool.execute(f"{unit.compiler} -E code.c", cwd=folder).stdout
    if unit.version and not re.search(rf"\bf\d+_{unit.version}_", chosen):
        raise AssertionError(f"{unit.compiler} did not get the version {unit.version}")
    tool.execute(f"{unit.linker} -DSIZE={len(memory)} '{HERE}/driver.c' code.o -o program",
                 cwd=folder)
    tool.execute(f"{unit.runner} ./program", cwd=folder)
    return bytearray((folder / "memory").read_bytes())


def inputs(case):
    """Silence, noise from the loudest to the quietest, and the signs that drive some results
    hardest."""
    noise = case.noise(4).astype(float)
    if not case.fixed:
        return noise.astype(case.dtype)
    limits, random = np.iinfo(case.dtype), np.random.default_rng(1)
    levels = np.array([[2], [4 / 3], [0.5], [100 / limits.max]])
    weights = reference.expected(case, np.eye(case.in_cells)).T[case.written]
    signs = weights[[0, *random.integers(len(weights), size=3)]] > 0
    extremes = np.where(np.vstack([signs, ~signs]), limits.max, limits.min)
    rows = [np.zeros(case.in_cells), np.clip(noise * levels, limits.min, limits.max), extremes]
    return np.vstack(rows).astype(case.dtype)


class Job:
    """Calls for some cases, and the memory that they work on. Each array starts one element past
    a multiple of 64 bytes."""

    def __init__(self, cases):
        self.cases, self.rows = cases, [inputs(case) for case in cases]
        self.memory, self.results, self.exponents, self.scratch = bytearray(), [], [], []
        calls = []
        for index, (case, rows) in enumerate(zip(cases, self.rows)):
            calls.append(self.lay_out(f"f{index}", case, rows))
        self.memory += bytes([GAP]) * (64 + -len(self.memory) % 64)
        self.source = (native.paste(cases) + "void run(unsigned char *memory);\n"
                       f"void run(unsigned char *memory) {{\n{''.join(calls)}}}\n")

    def place(self, case, cells):
        """Room for so many elements, and the byte at which it starts."""
        size = case.dtype().itemsize
        start = len(self.memory) + 64 + -len(self.memory) % 64 + size
        self.memory += bytes([GAP]) * (start - len(self.memory) + cells * size)
        return start

    def lay_out(self, name, case, rows):
        """With --batch, one call takes all rows. Otherwise each row has arrays of its own."""
        size, calls, places = case.dtype().itemsize, "", []
        work = case.work and self.place(case, native.work_length(case))
        self.scratch += [(work, len(self.memory))] * case.work
        exponents = self.place(case.but(type="q31"), len(rows))
        self.scratch += [(exponents, len(self.memory))]
        self.exponents.append(exponents if case.norm == "block" else None)
        for group in [rows] if case.batch else rows[:, None]:
            at, out = case.positions(len(group)), case.positions(len(group), output=True)
            starts = [self.place(case, at.max() + 1) for _ in range(case.arrays)]
            for start, part in zip(starts, np.hsplit(group, case.arrays)):
                np.frombuffer(self.memory, case.dtype, at.max() + 1, start)[at] = part
            if case.out_of_place:
                starts += [self.place(case, out.size) for _ in range(case.arrays)]
            places.append(np.hstack([start // size + out for start in starts[-case.arrays:]]))
            arguments = [f"({case.c_type} *)(void *)(memory + {start})" for start in starts]
            arguments += [str(len(group))] * case.batch
            arguments += [f"({case.c_type} *)(void *)(memory + {work})"] * case.work
            if case.norm == "block":
                calls += f"*(int32_t *)(void *)(memory + {exponents + 4 * len(places) - 4}) = "
            calls += f"{name}({', '.join(arguments)});\n"
        self.results.append(np.vstack(places))
        return calls

    def run(self, unit):
        """The results of each case, times 2^e with --norm block. No other byte may change."""
        after, before = execute(unit, self.source, self.memory), self.memory
        results = []
        for case, places, exponents in zip(self.cases, self.results, self.exponents):
            cells = np.frombuffer(after, case.dtype)
            results.append(cells[places][:, case.written])
            if exponents:
                results[-1] = results[-1] * 2.0 ** np.frombuffer(after, np.int32, len(places),
                                                                 exponents)[:, None]
            cells[places] = np.frombuffer(before, case.dtype)[places]
        for start, end in self.scratch:
            after[start:end] = before[start:end]
        if after != before:
            raise AssertionError(f"{unit.compiler}: a function wrote outside its results")
        return results

    def errors(self, results):
        """For each case, the largest error of each row. In floating point it is relative to the
        row's largest result. In fixed point it is against the exact result saturated, in last
        places of the word that the largest result needs: at least an element, and with --norm
        block as small as fits."""
        for case, rows, result in zip(self.cases, self.rows, results):
            exact = reference.expected(case, rows)[:, case.written].astype(float)
            unit = np.abs(exact).max(axis=1)
            if case.fixed:
                limits = np.iinfo(case.dtype)
                unit = np.maximum(unit / limits.max, 1e-9 if case.norm == "block" else 1)
                exact = exact if case.norm == "block" else np.clip(exact, limits.min, limits.max)
            yield case, np.abs(result - exact).max(axis=1) / unit


def parse(line):
    """A case from its size and options, such as "8x8 -t dct2 --type q15 --simd"."""
    size, _, options = line.partition(" ")
    rows, _, columns = size.rpartition("x")
    return Case(int(columns), rows=int(rows or 0)).with_options(options)
