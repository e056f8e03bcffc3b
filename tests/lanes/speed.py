#!/usr/bin/python3
"""How many times faster fixed point is with --simd than with --kernel 16 --loop, on x86-64."""

import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from lanes import units  # noqa: E402
from support import native, tool  # noqa: E402

BUILDS = {"plain": ("--kernel 16 --loop", units.SSE2), "scalar": ("--simd", units.SCALAR),
          "sse2": ("--simd", units.SSE2), "avx2": ("--simd", units.AVX2)}


def times(case):
    objects = [native.compile_c(tool.generate(f"{case} {options} --name {name}"), "-O2 -c",
                                unit.compiler) for name, (options, unit) in BUILDS.items()]
    program = native.compile_c((units.HERE / "speed.c").read_text(),
                               f"-O2 -DCELL={case.c_type} -DCELLS={case.cells}", libraries=objects)
    return map(float, tool.execute([program]).stdout.split())


def main():
    print(f"{__doc__}\ntype      N  scalar    SSE2    AVX2")
    for kind in ("q15", "q31"):
        for size in (256, 1024):
            plain, *others = times(units.parse(f"{size} --type {kind}"))
            print(f"{kind}{size:8}" + "".join(f"{plain / time:8.2f}" for time in others))


if __name__ == "__main__":
    main()
