"""Toolchains by kinds of output. Each toolchain compiles every kind without a warning, and runs it."""

import dataclasses
import os

from support import native, tool
from support.case import Case
from toolchains import program

KINDS = [Case(size).with_options(options) for size, options in [
    (16, ""),
    (16, "--type float --fma"),
    (8, "--fma --constants table"),
    (32, "--constants on-the-fly --loop --kernel 4"),
    (32, "--type q15 --loop --kernel 4"),
    (8, "--type q31 -t dct2"),
    (64, "--type float --simd"),
    (64, "--type float --simd --loop -t rdft"),
    (16, "--simd --layout split"),
    (32, "--type float --simd=dispatch -t rdft --layout padded"),
    (32, "--type float --simd=256 -t rdft"),
    (4, "--simd=512 --batch -t dct2"),
    (60, "--type float -O speed --out-of-place"),
    (90, "--type float -O speed -t rdft --work --window hann"),
    (15, "--simd --out-of-place --batch --distance 4 --stride 2"),
    (37, "--type float -O size"),
    (24, "--type float -O speed -t mdct"),
    (64, "--type q15 --simd"),
]]

MAIN = "int check(void);\nint main(void) { return check(); }\n"

# What a compiler may call although the code does not.
SUPPORT = """
typedef __SIZE_TYPE__ Size;
void *memset(void *to, int byte, Size size) {
    for (volatile char *at = to; size--;) *at++ = (char)byte;
    return to;
}
void *memcpy(void *to, const void *from, Size size) {
    for (Size i = 0; i < size; i++) ((volatile char *)to)[i] = ((const char *)from)[i];
    return to;
}
"""
RISCV_START = SUPPORT + '__asm__(".globl _start; _start: call check; li a7, 93; ecall");\n'
THUMB_START = '__asm__(".globl _start; .thumb_func; _start: bl check; movs r7, #1; svc 0");\n'
MICROSOFT_MAIN = MAIN + 'int _fltused;\n__asm__(".globl __chkstk; __chkstk: jmp ___chkstk_ms");\n'
NODE = ("node -e 'process.exit(new WebAssembly.Instance(new WebAssembly.Module("
        "require(\"fs\").readFileSync(process.argv[1]))).exports.check())'")


@dataclasses.dataclass(frozen=True)
class Toolchain:
    compiler: str
    vectors: str = ""  # an instruction that only vector code has, as a pattern
    runner: str = ""
    linker: str = ""  # by default the compiler
    start: str = MAIN  # the rest of the program
    needs: tuple = ()  # of this processor

    def require(self):
        tool.require(*(command.split()[0] for command in (self.compiler, self.runner, self.linker)
                       if command))
        tool.require_cpu(*self.needs)

    def assembly(self, arguments):
        return native.compile_c(tool.generate(arguments), "-S", self.compiler).read_text()

    def first_failure(self, cases, wine_prefix):
        """The case that gives a wrong result, or None."""
        code = native.compile_c(program.source(cases), f"{native.WARNINGS} -c", self.compiler)
        (code.parent / "start.c").write_text(self.start)
        code.rename(code.parent / "code.o")
        tool.execute(f"{self.linker or self.compiler} start.c code.o -o program.exe", cwd=code.parent)
        wine = {"WINEPREFIX": str(wine_prefix), "WINEDEBUG": "-all",
                "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
        run = tool.execute(f"{self.runner} ./program.exe", check=False, cwd=code.parent,
                           env={**os.environ, **wine})
        if not 0 <= run.returncode <= len(cases) or (run.returncode and run.stderr):
            raise AssertionError(f"status {run.returncode}: {run.stderr[-2000:]}")
        return cases[run.returncode - 1] if run.returncode else None


AVX2 = ("avx2", "fma")
MINGW = "x86_64-w64-mingw32-gcc"
ARMV7 = "-march=armv7-a -mfpu=neon-vfpv4 -mfloat-abi=hard"
M4 = "-mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard"
RISCV = "clang-19 --target=riscv64-linux-gnu -march=rv64gcv -ffreestanding -mno-relax"
WASM = "clang-19 --target=wasm32 -msimd128 -ffreestanding"
STRICT_CPP = "-x c++ -std=c++17 -Wold-style-cast -Wunused-macros"

TOOLCHAINS = {
    "gcc_as_cpp": Toolchain(f"g++ {STRICT_CPP} -O1 -mavx2 -mfma", r"vaddps.*ymm", linker="gcc",
                            needs=AVX2),
    "clang_as_cpp": Toolchain(f"clang-19 {STRICT_CPP} -O0", r"addps", linker="gcc", needs=("sse2",)),
    "clang_avx2": Toolchain("clang-19 -std=c99 -O2 -mavx2 -mfma", r"vaddps.*ymm", needs=AVX2),
    "gcc_x86_32": Toolchain("i686-linux-gnu-gcc -std=c99 -O1 -msse2 -static", r"addps", "qemu-i386"),
    "gcc_aarch64": Toolchain("aarch64-linux-gnu-gcc -std=c99 -O1 -static", r"fadd\tv\d+\.4s",
                             "qemu-aarch64"),
    "clang_aarch64_as_cpp": Toolchain(
        f"clang-19 --target=aarch64-linux-gnu {STRICT_CPP} -O1 -ffreestanding", r"ld2\t",
        "qemu-aarch64", "aarch64-linux-gnu-gcc -static"),
    "gcc_armv7": Toolchain(f"arm-linux-gnueabihf-gcc -std=c99 -O1 {ARMV7} -static", r"vadd.f32\tq",
                           "qemu-arm"),
    "clang_armv7": Toolchain(f"clang-19 --target=arm-linux-gnueabihf -O1 {ARMV7} -ffreestanding",
                             r"vadd.f32\tq", "qemu-arm", "arm-linux-gnueabihf-gcc -static"),
    "clang_cortex_m4": Toolchain(
        f"clang-19 --target=arm-none-eabi -O1 {M4} -ffreestanding -fshort-enums", "",
        "qemu-arm -cpu max", f"arm-none-eabi-gcc {M4} -nostartfiles", THUMB_START),
    "clang_riscv": Toolchain(f"{RISCV} -O1", r"vfadd\.vv",
                             "qemu-riscv64 -cpu rv64,v=true,vext_spec=v1.0",
                             f"{RISCV} -nostdlib -static -fuse-ld=lld", RISCV_START),
    "clang_webassembly": Toolchain(f"{WASM} -O1", r"f32x4\.add", NODE,
                                   f"{WASM} -nostdlib -Wl,--no-entry,--export=check", SUPPORT),
}

WINDOWS = {
    "mingw_unoptimized": Toolchain(f"{MINGW} -std=c99 -O0 -mavx2", r"vaddps", "wine", needs=AVX2),
    "mingw": Toolchain(f"{MINGW} -std=c99 -O2 -mavx2 -mfma", r"vaddps", "wine", needs=AVX2),
    "clang_as_msvc": Toolchain("clang-19 --target=x86_64-pc-windows-msvc -O1 -mavx2 -ffreestanding",
                               r"vaddps.*ymm", "wine", MINGW, MICROSOFT_MAIN, AVX2),
}
