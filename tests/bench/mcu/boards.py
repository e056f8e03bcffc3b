"""Cross-compiles generated C, and runs it on an emulated microcontroller."""

import dataclasses
import re
from pathlib import Path

import numpy as np

from support import native, tool

HERE = Path(__file__).resolve().parent
ARM = "arm-none-eabi-gcc"
CORES = {
    "m0": ("microbit", "-mcpu=cortex-m0 -mthumb"),
    "m4": ("mps2-an386", "-mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard"),
}


@dataclasses.dataclass
class Run:
    results: np.ndarray
    stack: int = 0  # bytes
    flash: int = 0  # bytes: code, tables and what they draw from the compiler's library
    instructions: int = 0  # for one row
    symbols: tuple = ()  # all that is in that flash


def prepare(case, rows):
    """A folder with the generated code and what the driver includes."""
    folder = tool.scratch()
    tool.generate(f"{case} --name transform -o code.c", cwd=folder)
    values = ", ".join(f"({case.c_type}){value!r}" for value in rows.ravel().tolist())
    (folder / "job.h").write_text(
        f"typedef {case.c_type} Cell;\nenum {{ CELLS = {case.cells}, ROWS = {len(rows)} }};\n"
        f"void transform(Cell *x);\nstatic const Cell input[] = {{{values}}};\n")
    return folder


def read_output(text, rows):
    data = bytes.fromhex("".join(re.findall(r"D([0-9a-f]+)", text)))
    stack = max(int(digits, 16) for digits in re.findall(r"S([0-9a-f]{8})", text))
    return Run(np.frombuffer(data, rows.dtype).reshape(rows.shape), stack)


def count_instructions(trace):
    """QEMU logs each instruction with its function. Counts from the transform's first one until
    the driver has control again."""
    count = 0
    with open(trace) as lines:
        for line in lines:
            function = line.split()[-1]
            if count and function.startswith("transform_and_measure"):
                return count
            count += bool(count) or function == "transform"
    raise AssertionError("the transform never returned")


def run_arm(case, rows, core, flags="-O2", count=False):
    tool.require(ARM, "qemu-system-arm")
    board, machine = CORES[core]
    folder = prepare(case, rows)
    link = f"{ARM} {machine} -nostartfiles -T '{HERE}/cortex-m.ld' -Wl,--gc-sections code.o"
    tool.execute(f"{ARM} {machine} {flags} {native.WARNINGS} -c code.c", cwd=folder)
    tool.execute(f"{link} -e transform -o alone.elf", cwd=folder)
    tool.execute(f"{link} -O1 -I. '{HERE}/driver.c' -o all.elf", cwd=folder)
    trace = "-singlestep -d exec,nochain -D trace" if count else ""
    output = tool.execute(f"qemu-system-arm -M {board} -display none -serial none -monitor none "
                          f"-semihosting -kernel all.elf {trace}", cwd=folder)
    run = read_output(output.stderr, rows)
    run.flash = int(tool.execute("arm-none-eabi-size alone.elf", cwd=folder).stdout.split()[6])
    run.symbols = tool.execute("arm-none-eabi-nm -j alone.elf", cwd=folder).stdout.split()
    if count:
        run.instructions = count_instructions(folder / "trace")
        (folder / "trace").unlink()
    return run


def run_avr(case, rows, flags="-Os"):
    tool.require("avr-gcc", "simavr")
    folder = prepare(case, rows)
    compiler = f"avr-gcc -mmcu=atmega328p -std=c99 {flags}"
    tool.execute(f"{compiler} {native.WARNINGS} -c code.c", cwd=folder)
    tool.execute(f"{compiler} -I. '{HERE}/driver.c' code.o -o all.elf", cwd=folder)
    output = tool.execute("simavr -m atmega328p -f 16000000 all.elf", cwd=folder, timeout=60)
    run = read_output(output.stdout + output.stderr, rows)
    run.flash = int(tool.execute("avr-size all.elf", cwd=folder).stdout.split()[6])
    return run
