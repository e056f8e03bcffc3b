"""Builds generated Rust without `std`, and runs it under the driver of tests/ends.

The toolchain is the one in the folder $RUST_BIN: by default Debian's, the oldest that is promised.
"""

import os
import unittest
from pathlib import Path

from ends import harness
from front import helpers
from support import native, tool

BIN = Path(os.environ.get("RUST_BIN", "/usr/bin"))
ENVIRONMENT = helpers.user_environment(BIN)  # Clippy asks the first rustc on PATH
HERE = Path(__file__).resolve().parent
TYPES = {"float32": "f32", "float64": "f64", "int8": "i8", "int16": "i16", "int32": "i32"}
AARCH64 = "aarch64-unknown-linux-gnu"
ROOT = """#![no_std]
mod code;
extern "C" { fn abort() -> !; fn malloc(bytes: usize) -> *mut u8; }
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! { unsafe { abort() } }
#[allow(dead_code)]
unsafe fn filled<T: Copy, const N: usize>(value: T) -> &'static mut [T; N] {
    let array = malloc(core::mem::size_of::<[T; N]>()).cast::<[T; N]>();
    array.write([value; N]);
    &mut *array
}
"""


def require():
    tool.require(*(str(BIN / name) for name in ("rustc", "clippy-driver", "cargo")))


def compile_crate(source, root, flags, compiler="rustc"):
    """`source` is the module `code` of a crate whose own text is `root`."""
    folder = tool.scratch()
    (folder / "code.rs").write_text(source)
    (folder / "root.rs").write_text(root)
    tool.execute(f"{BIN / compiler} --edition 2021 -Dwarnings {flags} root.rs -o root.out",
                 cwd=folder, env=ENVIRONMENT)
    return folder / "root.out"


def lint(source, flags=""):
    compile_crate(source, "#![no_std]\npub mod code;\n", f"--crate-type lib --emit metadata {flags}",
                  "clippy-driver")


def aarch64_flags():
    """Debian has no `core` for another architecture, so it is built from its source."""
    folder = tool.scratch()
    libraries = folder / "lib/rustlib" / AARCH64 / "lib"
    own = Path(tool.execute([BIN / "rustc", "--print", "sysroot"]).stdout.strip()) / "lib/rustlib"
    core = own / "src/rust/library/core/src/lib.rs"
    if (own / AARCH64).exists():
        return f"--target {AARCH64}"
    if not core.exists():
        raise unittest.SkipTest("rust-src is not installed (make setup-all)")
    flags = f"--target {AARCH64} --sysroot {folder}"
    (folder / "empty.rs").write_text("#![feature(compiler_builtins)] #![compiler_builtins] #![no_std]")
    for name, source in ("core", core), ("compiler_builtins", folder / "empty.rs"):
        tool.execute(f"{BIN / 'rustc'} {flags} --edition 2021 --crate-type rlib --crate-name {name} "
                     f"-Cpanic=abort --cap-lints allow --out-dir {libraries} {source}",
                     env={**ENVIRONMENT, "RUSTC_BOOTSTRAP": "1"})
    return flags


def private(length, value="0.0 / 0.0"):
    """An array of a length that the module's constants give."""
    return f"filled::<_, {{ code::{length} }}>({value})"


def call(trial, index):
    """Each array has the type, the length and the mutability that the manual promises."""
    job, _, arrays = trial
    inputs = len(job.row(False)) * job.apart
    arguments = [f"&{'mut ' * (i >= inputs)}*a[{i}].cast::<[{TYPES[array.dtype.name]}; {len(array)}]>()"
                 for i, array in enumerate(arrays)] + ["_n"] * job.batch
    if "--work" in job.options:
        arguments.append(private(f"F{index}_WORK_LENGTH"))
    return f"code::f{index}({', '.join(arguments)})"


def run(source, calls, trials, flags, compiler=native.CC, emulator=""):
    """Makes each call, on the arrays `a` of its trial. Returns the arrays as it leaves them."""
    root = ROOT + "".join(
        f'#[no_mangle] unsafe extern "C" fn call{i}(a: &[*mut u8; 4], _n: usize) {{ {text} }}\n'
        for i, text in enumerate(calls))
    library = compile_crate(source, root, f"--crate-type staticlib -Cpanic=abort {flags}")
    names = [f"call{i}" for i in range(len(calls))]
    driver = (HERE.parent / "ends/driver.c").read_text()
    program = native.compile_c(
        f"{driver}Call {', '.join(names)};\nCall *const calls[] = {{{', '.join(names)}, 0}};\n",
        f"-Wl,--wrap=malloc,--wrap=free,--gc-sections {HERE / 'fence.c'}", compiler, f"{library} -lm")
    harness.drive(["env", "FENCE_BEFORE=1", *emulator.split(), program], trials)
    return harness.drive([*emulator.split(), program], trials)


def source_of(commands):
    return "".join(tool.generate(f"{command} --template rust --name f{i}")
                   for i, command in enumerate(commands))


def execute(trials, flags, **target):
    """As harness.execute(), and the code must pass Clippy."""
    source = source_of(job for job, _, _ in trials)
    lint(source, flags)
    return run(source, [call(trial, i) for i, trial in enumerate(trials)], trials, flags, **target)


def check(jobs, flags, **target):
    harness.check_with(lambda trials: execute(trials, flags, **target), jobs)
