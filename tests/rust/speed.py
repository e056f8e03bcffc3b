#!/usr/bin/python3
"""Races the rust template against C at each vector width, both compiled for this processor.

$RUST_BIN names the folder of another rustc, and $CC another C compiler.
"""

import re
import statistics
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path[0] = str(Path(__file__).resolve().parents[1])

from bench import build, race  # noqa: E402
from rust import crates  # noqa: E402
from support import native, tool  # noqa: E402
from support.case import Case  # noqa: E402

SIZES = [256, 480, 1024]
RUSTC = f"{crates.BIN / 'rustc'} --edition 2021 -Copt-level=3 -Ctarget-cpu=native"
FEATURES = {128: "sse2", 256: "avx", 512: "avx512dq"}


def in_rust(case):
    source = tool.generate(f"{case} --template rust --name f")
    source += f'#[no_mangle] pub extern "C" fn transform(x: &mut [f32; {case.cells}]) {{ f(x) }}'
    library, seconds = build.cached(source, RUSTC, ("--crate-type", "cdylib"))
    return race.Contender("Rust", "", "code", case, library, compile_seconds=seconds)


def main():
    features = re.findall(r'feature="(.*)"', tool.execute(f"{RUSTC} --print cfg").stdout)
    print(build.processor(), build.version(RUSTC.split()[0]), build.version(native.CC), sep="\n")
    for bits in (bits for bits, feature in FEATURES.items() if feature in features):
        ratios = []
        for size in SIZES:
            case = Case(size, type="float", options=f"-O speed --simd={bits}")
            c, rust = race.generated(case, "+", f"{native.CC} -O3 -march=native"), in_rust(case)
            race.run(case, [c, rust], "", 0.3)
            ratios.append(rust.nanoseconds / c.nanoseconds)
            print(f"{bits} bits, N = {size:4}: C {c.nanoseconds:6.0f} ns, "
                  f"Rust {rust.nanoseconds:6.0f} ns, ratio {ratios[-1]:.2f}")
        print(f"{bits} bits, mean ratio {statistics.mean(ratios):.2f}")


main()
