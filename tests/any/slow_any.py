"""-N any at every small size and at large ones, in every width, and under the sanitizers."""

import ctypes
import unittest

import numpy as np

from any import common
from support import native, tool
from support.case import TRANSFORMS

ALL = [*TRANSFORMS, "mdct"]
NATIVE = "-O1 -march=native"

CALLER = """
#include <stdlib.h>
#define RUN(owner, function, n) \\
    if (owner##_plan_bytes(n)) { \\
        owner##_plan *plan = owner##_plan_init(malloc(owner##_plan_bytes(n)), n); \\
        double *x = calloc(2 * n, sizeof *x), *work = malloc(owner##_work_length(plan) * sizeof *x); \\
        function(plan, x, x, work); \\
        free(plan), free(x), free(work); \\
    }
int main(void) {
    for (size_t n = 0; n < 200; n++) {
        RUN(fft, fft, n) RUN(rfft, irfft, n) RUN(dct1, dct1, n) RUN(dst4, dst4, n)
        RUN(mdct, imdct, n) RUN(dst2, dst2, n)
    }
    int planned = 0;
    for (size_t n = (1 << 27) - 40; n <= (1 << 27) + 40; n++)
        planned += !!fft_plan_bytes(n) + !!dct1_plan_bytes(n) + !!dst4_plan_bytes(n);
    return sizeof(size_t) == 8 && planned != 3 * 41;
}
"""

# Compares a bin of each transform with its sum. Where addresses are short, large sizes have no plan.
PORTED = """
#include <math.h>
#include <stdlib.h>
int main(void) {
    for (size_t n = 1; n < 30000; n += 1 + n / 3) {
        fft_f32_plan *plan = fft_f32_plan_init(malloc(fft_f32_plan_bytes(n)), n);
        float *x = malloc(4 * n * sizeof *x), *work = malloc(fft_f32_work_length(plan) * sizeof *x);
        double sum = 0;
        for (size_t j = 0; j < 2 * n; j++) {
            double angle = 2 * M_PI * (double)(j / 2 * (n / 3) % n) / n;
            x[j] = rand() % 200 / 100.0f - 1;
            sum += x[j] * (j % 2 ? sin(angle) : cos(angle));
        }
        fft_f32(plan, x, x + 2 * n, work);
        if (!(fabs(x[2 * n + n / 3 * 2] - sum) < 3e-6 * sqrt(n)))
            return 1;
    }
    for (size_t n = 1 << 20; n <= 1 << 27; n *= 2)
        for (size_t size = n - 2; size <= n; size++)
            if (fft_f32_plan_bytes(size) && fft_f32_plan_bytes(size) < 4 * size)
                return 2;
    return (sizeof(size_t) == 4) != !fft_f32_plan_bytes(1 << 27);
}
"""


def seeded(count, bits):
    """Sizes that are evenly spread over their logarithms."""
    return (2 ** np.random.default_rng(bits).uniform(10, bits, count)).astype(int)


class Sizes(unittest.TestCase):
    def test_the_dfts_at_every_size_to_1024_and_at_large_ones(self):
        for element, transform in (("double", "cdft"), ("float", "rdft")):
            cases, options = common.both_ways([transform], type=element)
            library = common.build(f"-N any {options} -O speed", NATIVE)
            sizes = [*range(1, 1025), *seeded(4, 17), 44100, 48000]
            self.assertEqual(common.faults(library, cases, sizes), [])
        self.assertEqual(common.faults(library, cases[:1], [1 << 22, *seeded(2, 21)]), [])

    def test_every_transform_with_every_norm(self):
        for norm in ("none", "backward", "forward"):
            cases, options = common.both_ways(ALL, norm=norm)
            library = common.build(f"-N any {options} -O size")
            sizes = [*range(1, 41 if norm == "none" else 8), 77, 480, *seeded(1, 12)]
            self.assertEqual(common.faults(library, cases, sizes), [])

    def test_every_transform_in_vectors(self):
        cases, options = common.both_ways(ALL, type="float")
        library = common.build(f"-N any {options} -O size --simd=256 --kernel 4", "-O2")
        self.assertEqual(common.faults(library, cases, [*range(1, 12), 67, 90, 135, 480]), [])

    def test_every_width_and_layout(self):
        """The compiler splits vectors that are wider than the processor's."""
        sizes = [*range(1, 70), 128, 210, 343, 625, 1009, 2310, 4096, 22050]
        for element, layout, more in (("float", "padded", "size --simd=512"),
                                      ("double", "halfcomplex", "speed --simd=128 --kernel 8"),
                                      ("float", "packed", "speed --simd=256 --kernel 8"),
                                      ("double", "packed", "size --simd=dispatch --fma")):
            cases, options = common.both_ways(["rdft"], type=element, layout=layout)
            library = common.build(f"-N any {options} -O {more}")
            self.assertEqual(common.faults(library, cases, sizes), [])

    def test_clang_and_fast_math(self):
        """Without the start files, which would flush subnormal numbers in this process."""
        tool.require("clang")
        cases, options = common.both_ways(["rdft"])
        library = common.build(f"-N any {options} -O size --simd --kernel 8",
                               "-O3 -ffast-math -march=native -nostartfiles", "clang")
        self.assertEqual(common.faults(library, cases, [*range(1, 40), 1000, 4099]), [])

    def test_where_long_double_is_double(self):
        cases, options = common.both_ways(["cdft", "dct4"])
        source = tool.generate(f"-N any {options} -O size").replace("long double", "double")
        source = source.replace("LDBL_MANT_DIG", "DBL_MANT_DIG")
        library = ctypes.CDLL(str(native.compile_c(source, "-shared -fPIC -Wl,--no-undefined")))
        self.assertEqual(common.faults(library, cases, [*range(1, 40), 1009, 4096, 48000]), [])

    def test_nothing_overflows(self):
        source = tool.generate("-N any -t fft,rfft,irfft,dct1,dst2,dst4,mdct,imdct -O size "
                               "--kernel 4 --simd=256") + CALLER
        tool.execute([native.compile_c(
            source, "-fsanitize=address,undefined -fno-sanitize-recover=all", libraries="-lm")])

    def test_arm_of_32_and_64_bits(self):
        source = tool.generate("-N any --type float -O speed --kernel 8") + PORTED
        for compiler, emulator in (("arm-linux-gnueabihf-gcc -mfpu=neon", "qemu-arm"),
                                   ("aarch64-linux-gnu-gcc", "qemu-aarch64")):
            tool.require(compiler.split()[0], emulator)
            flags = "-O1 -static -fsanitize=signed-integer-overflow -fsanitize-undefined-trap-on-error"
            tool.execute([emulator, native.compile_c(source, flags, compiler, "-lm")])
