"""AArch64 without the hardware: instructions under QEMU, and llvm-mca's cycles for those."""

import re
from collections import Counter

import numpy as np

from bench import build, race, races, suites
from support import reference, tool

GCC = "aarch64-linux-gnu-gcc"
COMPILERS = [f"{GCC} -O2", f"{suites.CLANG} --target=aarch64-linux-gnu -O2"]
CORES = ["neoverse-n1", "cortex-a510"]
MCA = "llvm-mca-19"

# The best peer's instructions in float and out of place, counted once under QEMU: zldsp::fft built
# by clang 19. PFFFT takes more.
PEERS = {("cdft", 64): 551, ("cdft", 256): 3421, ("cdft", 1024): 16736,
         ("rdft", 256): 1979, ("rdft", 1024): 9402, ("rdft", 2048): 20935}
SUITE = suites.Suite("", [
    suites.Grid([size for kind, size in PEERS if kind == transform], (transform,), suites.FLOAT,
                options=suites.APART) for transform in suites.DFTS])
MEAN_GOAL, LEAST_GOAL = 1.25, 1.05

DRIVER = """
#include <unistd.h>
static TYPE in[CELLS], out[CELLS], work[4 * CELLS + 4096];
void transform(TYPE *, TYPE *, TYPE *);
int main(void) {
    for (size_t done = 0, got = 1; got; done += got)
        got = (size_t)read(0, (char *)in + done, sizeof in - done);
    transform(in, APART ? out : work, work);
    return write(1, APART ? out : in, sizeof in) < 0;
}
"""


def executed(case, compiler):
    """The text of each instruction of one call, whose result is checked."""
    if case.batch or case.layout == "split":
        raise AssertionError(f"{case}: this suite runs one transform on interleaved data")
    code = build.cached(tool.generate(f"{case} --name transform"), compiler, ("-c",))[0]
    folder = tool.scratch()
    (folder / "driver.c").write_text(DRIVER)
    tool.execute(f"{GCC} -O1 -static -DTYPE={case.c_type} -DCELLS={race.room(case)} "
                 f"-DAPART={int(case.out_of_place)} driver.c {code} -o program", cwd=folder)
    cells = np.nan_to_num(case.noise(1))
    output = tool.execute("qemu-aarch64 -singlestep -d exec,nochain -D trace ./program", cwd=folder,
                          input=cells.tobytes(), text=False).stdout
    result = np.frombuffer(output, case.dtype)[None, :case.out_cells]
    if reference.error(case, cells, result) > race.WRONG:
        raise AssertionError(f"{case} by {compiler} is wrong")
    addresses = [int(address, 16) for address in
                 re.findall(r"/(\w+)/\w+/\w+\] transform", (folder / "trace").read_text())]
    listing = tool.execute(f"aarch64-linux-gnu-objdump -d --no-show-raw-insn program --start-address="
                           f"{min(addresses)} --stop-address={max(addresses) + 4}", cwd=folder).stdout
    texts = {int(address, 16): text for address, text in re.findall(r"^ +(\w+):\t(.*)", listing, re.M)}
    return [re.sub(r"\w+ <.*", "somewhere", texts[address]) for address in addresses]


def cycles(instructions, core):
    report = tool.execute(f"{MCA} -mtriple=aarch64 -mcpu={core} -iterations=1 -all-views=0 "
                          "-summary-view", input="\n".join(instructions)).stdout
    return int(re.search(r"Total Cycles: +(\d+)", report)[1])


def print_goals(ratios):
    for measure, goal in ((suites.mean, MEAN_GOAL), (min, LEAST_GOAL)) if ratios else ():
        print(f"goal: {races.MEASURES[measure]} {measure(ratios):.2f}, at least {goal}: "
              f"{races.verdict(measure(ratios) >= goal)}")


def aarch64(settings):
    """AArch64: instructions under QEMU against the best peer's, and cycles by llvm-mca"""
    rows = []
    for compiler in [settings.compiler] if settings.compiler else COMPILERS:
        print(f"{compiler}: {build.version(compiler.split()[0])}\n"
              f"{'N':>28}  ratio instructions{''.join(f'{core:>13}' for core in CORES)}  options")
        ratios = []
        for case in suites.cases_of(SUITE, settings.choices):
            peer = PEERS.get((case.transform, case.size)) if races.series(case).endswith(
                "float forward") else None
            for recipe in ["+"] * (not settings.only) + settings.also:
                options = re.sub(r"^\+", lambda _, case=case: case.options, recipe)
                instructions = executed(case.with_options(options), compiler)
                figures = {"instructions": len(instructions),
                           **{core: cycles(instructions, core) for core in CORES}}
                ratio = peer / len(instructions) if peer else float("nan")
                ratios += [ratio] if peer and recipe == "+" else []
                common = Counter(text.split()[0] for text in instructions).most_common()
                print(f"{races.series(case):20}{case.size_text:>8}{ratio:7.2f}"
                      f"{''.join(f'{figure:13}' for figure in figures.values())}  {options}", flush=True)
                rows += [{"suite": "aarch64", "transform": case.transform, "type": case.type,
                          "size": case.size_text, "contender": compiler, "detail": options,
                          "value": figure, "unit": unit,
                          "note": " ".join(f"{name}:{count}" for name, count in common)}
                         for unit, figure in figures.items()]
        print_goals(ratios)
    return rows
