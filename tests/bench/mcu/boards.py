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
    "m55": ("mps3-an547", "-mcpu=cortex-m55 -mthumb -mfloat-abi=hard"),
}
RISCV = "-march=rv32imc -mabi=ilp32 -ffreestanding"
RISCV_COMPILERS = {"gcc": "riscv64-unknown-elf-gcc",
                   "clang": "clang-19 --target=riscv32-unknown-elf"}
COMPILERS = {"gcc": ARM, "clang": "clang --target=arm-none-eabi -ffreestanding -fshort-enums"}


@dataclasses.dataclass
class Run:
    results: np.ndarray
    stack: int = 0  # bytes
    flash: int = 0  # bytes: code, tables and what they draw from the compiler's library
    ram: int = 0  # bytes of tables that an AVR would copy from flash
    instructions: int = 0  # for one row
    symbols: tuple = ()  # all that is in that flash


def c_type(dtype):
    name = np.dtype(dtype).name
    return {"float32": "float", "float64": "double"}.get(name, f"{name}_t")


def prepare(case, rows):
    """A folder with the generated code and what the driver includes."""
    folder = tool.scratch()
    if hasattr(case, "write_code"):
        case.write_code(folder)
    else:
        tool.generate(f"{case} --name transform -o code.c --header code.h", cwd=folder)
    cell, result = c_type(case.dtype), c_type(result_type(case))
    values = ", ".join(f"({cell}){value!r}" for value in rows.ravel().tolist())
    (folder / "job.h").write_text(
        f'#include "code.h"\ntypedef {cell} Cell;\ntypedef {result} Result;\n'
        f"enum {{ CELLS = {case.cells}, RESULTS = {case.out_cells}, ROWS = {len(rows)} }};\n"
        f"#define IN_PLACE {int(not case.out_of_place)}\n"
        f"static const Cell input[] IN_FLASH = {{{values}}};\n")
    return folder


def result_type(case):
    return np.dtype(getattr(case, "out_dtype", case.dtype))


def read_output(text, case, rows):
    data = bytes.fromhex("".join(re.findall(r"D([0-9a-f]+)", text)))
    stack = max(int(digits, 16) for digits in re.findall(r"S([0-9a-f]{8})", text))
    return Run(np.frombuffer(data, result_type(case)).reshape(len(rows), -1), stack)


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


def measured(run, toolchain, folder, count):
    run.flash = int(tool.execute(f"{toolchain}-size alone.elf", cwd=folder).stdout.split()[6])
    run.symbols = tool.execute(f"{toolchain}-nm -j alone.elf", cwd=folder).stdout.split()
    if count:
        run.instructions = count_instructions(folder / "trace")
        (folder / "trace").unlink()
    return run


def run_arm(case, rows, core, flags="-O2", count=False, compiler=ARM):
    """`compiler` makes the generated code's object; GCC links it."""
    compiler = COMPILERS.get(compiler, compiler)
    tool.require(ARM, "qemu-system-arm", compiler.split()[0])
    board, machine = CORES[core]
    folder = prepare(case, rows)
    link = f"{ARM} {machine} -nostartfiles -T '{HERE}/cortex-m.ld' -Wl,--gc-sections code.o"
    tool.execute(f"{compiler} {machine} {flags} {native.WARNINGS} -c code.c", cwd=folder)
    tool.execute(f"{link} -e transform -o alone.elf", cwd=folder)
    tool.execute(f"{link} -O1 -I. '{HERE}/driver.c' -o all.elf", cwd=folder)
    trace = "-singlestep -d exec,nochain -D trace" if count else ""
    output = tool.execute(f"qemu-system-arm -M {board} -display none -serial none -monitor none "
                          f"-semihosting -kernel all.elf {trace}", cwd=folder)
    return measured(read_output(output.stderr, case, rows), "arm-none-eabi", folder, count)


def run_riscv(case, rows, flags="-O2", count=False, compiler="gcc"):
    """On RV32IMC, as a Linux process without a C library. GCC links it."""
    compiler, linker = RISCV_COMPILERS[compiler], RISCV_COMPILERS["gcc"]
    tool.require(linker, "qemu-riscv32", compiler.split()[0])
    folder = prepare(case, rows)
    link = f"{linker} {RISCV} -nostdlib -Wl,--gc-sections,--no-relax code.o"
    tool.execute(f"{compiler} {RISCV} {flags} {native.WARNINGS} -c code.c", cwd=folder)
    tool.execute(f"{link} -e transform -lgcc -o alone.elf", cwd=folder)
    tool.execute(f"{link} -e reset -O1 -I. '{HERE}/driver.c' -lgcc -o all.elf", cwd=folder)
    trace = "-singlestep -d exec,nochain -D trace" if count else ""
    run = read_output(tool.execute(f"qemu-riscv32 {trace} all.elf", cwd=folder).stdout, case, rows)
    return measured(run, "riscv64-unknown-elf", folder, count)


class JobCase:
    """A job of tests/ends with one array on each side, as prepare() takes a Case."""

    def __init__(self, job):
        source, target = job.side(False, 1), job.side(True, 1)
        self.job, self.out_of_place = job, job.apart
        self.cells, self.out_cells = source.length, target.length
        self.dtype, self.out_dtype = source.dtype, target.dtype

    def __str__(self):
        return str(self.job)


def run_job(job, core, flags="-O2", compiler=ARM):
    """Counts the instructions for noise within a quarter of full scale."""
    case = JobCase(job)
    level = np.iinfo(case.dtype).max / 4 if case.dtype.kind == "i" else 0.25
    rows = np.random.default_rng(1).uniform(-level, level, (1, case.cells)).astype(case.dtype)
    return run_arm(case, rows, core, flags, True, compiler)


def section_bytes(listing, names):
    return sum(map(int, re.findall(rf"^\.(?:{names})\S*\s+(\d+)", listing, re.M)))


def run_avr(case, rows, flags="-Os"):
    tool.require("avr-gcc", "simavr")
    folder = prepare(case, rows)
    compiler = f"avr-gcc -mmcu=atmega328p -std=c99 {flags}"
    tool.execute(f"{compiler} {native.WARNINGS} -c code.c", cwd=folder)
    tool.execute(f"{compiler} -I. '{HERE}/driver.c' code.o -o all.elf", cwd=folder)
    output = tool.execute("simavr -m atmega328p -f 16000000 all.elf", cwd=folder, timeout=60)
    run = read_output(output.stdout + output.stderr, case, rows)
    sections = tool.execute("avr-size -A code.o", cwd=folder).stdout
    run.flash = section_bytes(sections, "text|progmem|data|rodata")
    run.ram = section_bytes(sections, "data|rodata|bss")
    return run
