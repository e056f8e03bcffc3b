"""--api cmsis against NumPy, and what a program links of it."""

import ctypes
import re
import signal
import unittest

import numpy as np

from api import common
from api.common import pointer
from support import native, tool

SUCCESS, ARGUMENT_ERROR = 0, -1
SUFFIXES = {"float": "f32", "double": "f64", "q15": "q15", "q31": "q31"}


def scrambled(n, radices):
    """The bin in each place after decimation in frequency by these radices."""
    return np.arange(n).reshape(radices[::-1]).T.ravel()


class Float(unittest.TestCase):
    element = "float"
    radices = {16: (2, 8), 32: (4, 8), 64: (8, 8), 48: (48,)}

    @classmethod
    def setUpClass(cls):
        cls.library = common.load(f"--api cmsis --type {cls.element} -N 16..64,48 --loop")
        cls.suffix, cls.fixed = SUFFIXES[cls.element], cls.element[0] == "q"

    def call(self, name, *arguments):
        return self.library[f"arm_{name}_{self.suffix}"](*arguments)

    def check(self, result, expected, label):
        expected = np.ascontiguousarray(expected).view(float)
        if self.fixed:
            self.assertLess(abs(result - expected).max(), 4, label)
        else:
            common.assert_close(result, expected, self.element, label)

    def test_complex(self):
        for n, radices in self.radices.items():
            general, sized = ctypes.create_string_buffer(100), ctypes.create_string_buffer(100)
            constant = ctypes.c_uint16.in_dll(self.library, f"arm_cfft_sR_{self.suffix}_len{n}")
            self.assertEqual((self.call("cfft_init", general, n),
                              self.call(f"cfft_init_{n}", sized), constant.value),
                             (SUCCESS, SUCCESS, n))
            x = common.noise(2 * n, self.element)
            z = common.points(x)
            for inverse, expected in enumerate((np.fft.fft(z) / (n if self.fixed else 1),
                                                np.fft.ifft(z))):
                for instance, natural in ((general, 1), (sized, 0), (ctypes.byref(constant), 1)):
                    y = x.copy()
                    self.call("cfft", instance, pointer(y), inverse, natural)
                    self.check(y, expected if natural else expected[scrambled(n, radices)],
                               f"{n} {inverse} {natural}")
        for n in (0, 8, 17, 128):
            self.assertEqual(self.call("cfft_init", general, n), ARGUMENT_ERROR)

    def test_real(self):
        instance = ctypes.create_string_buffer(200)
        for n in (32, 48, 64):
            x, y = common.noise(n, self.element), common.noise(n, self.element, 1)
            self.assertEqual(self.call("rfft_fast_init", instance, n), SUCCESS)
            self.call("rfft_fast", instance, pointer(x), pointer(y), 0)
            self.check(y, common.packed(np.fft.rfft(x.astype(float))), n)
            self.assertEqual(self.call(f"rfft_fast_init_{n}", instance), SUCCESS)
            self.call("rfft_fast", instance, pointer(x), pointer(y), 1)
            self.check(y, np.fft.irfft(common.unpacked(x)), n)
        for arguments in ((instance, 16), (instance, 100), (None, 32)):
            self.assertEqual(self.call("rfft_fast_init", *arguments), ARGUMENT_ERROR)


class Double(Float):
    element = "double"
    radices = {16: (2,) * 4, 32: (2,) * 5, 48: (48,)}


class Q15(Double):
    element = "q15"

    def test_real(self):
        instance = ctypes.create_string_buffer(200)
        for n in (32, 48, 64):
            x = common.noise(n + 2, self.element)
            spectrum, samples = (native.Guarded(np.zeros(cells, x.dtype), 0)
                                 for cells in (2 * n, n))
            self.assertEqual(self.call("rfft_init", instance, n, 0, 1), SUCCESS)
            self.call("rfft", instance, pointer(x), spectrum.pointer)
            self.check(spectrum.values, np.fft.fft(x[:n].astype(float)) / n, n)
            self.assertEqual(self.call(f"rfft_init_{n}", instance, 1, 1), SUCCESS)
            self.call("rfft", instance, pointer(x), samples.pointer)
            self.check(samples.values, np.fft.irfft(common.points(x)), n)
            self.assertTrue(spectrum.intact() and samples.intact())
        for arguments in ((16, 0, 1), (65536 + 32, 0, 1), (32, 0, 0)):
            self.assertEqual(self.call("rfft_init", instance, *arguments), ARGUMENT_ERROR)


class Q31(Q15):
    element = "q31"


class Linking(unittest.TestCase):
    def test_it_never_allocates_and_unused_sizes_are_dropped(self):
        folder = common.generate("--api cmsis -N 16..64 --loop", "transforms.h")
        common.cc(folder, "-ffunction-sections -fdata-sections -c api.c")
        needed = tool.execute("nm -uj api.o", cwd=folder).stdout.split()
        self.assertLessEqual(set(needed), {"memcpy", "memset", "__stack_chk_fail"})
        for statements, kept in (
                ("arm_cfft_f32(&arm_cfft_sR_f32_len32, x, 0, 1);", {"forward_32", "backward_32"}),
                ("arm_rfft_fast_instance_f32 s; arm_rfft_fast_init_64_f32(&s);"
                 "arm_rfft_fast_f32(&s, x, x + 64, 0);", {"r2c_64", "c2r_64"}),
                ("arm_cfft_instance_f32 s; arm_cfft_init_f32(&s, 16);",
                 {f"{kind}_{n}" for kind in ("forward", "backward") for n in (16, 32, 64)})):
            (folder / "main.c").write_text(
                f'#include "transforms.h"\nfloat x[128];\nint main(void) {{ {statements} }}')
            common.cc(folder, "main.c api.o -Wl,--gc-sections")
            # Only code counts: a shared table has the name of the first function that uses it.
            symbols = tool.execute("nm a.out", cwd=folder).stdout
            self.assertEqual(set(re.findall(r" t amqft_cmsis_f32_(\w+?_\d+)", symbols)), kept)

    def test_the_init_functions_that_mfcc_calls_link_and_refuse_other_sizes(self):
        for element, stem, more in (("float", "rfft_fast", ()), ("q15", "rfft", (0, 1))):
            library = common.load(f"--api cmsis --type {element} -N 64 --loop")
            instance = ctypes.create_string_buffer(200)
            for name, flags in ((stem, more), ("cfft", ())):
                self.assertEqual(
                    [library[f"arm_{name}_init_{32 << i}_{SUFFIXES[element]}"](instance, *flags)
                     for i in range(8)], [ARGUMENT_ERROR, SUCCESS] + 6 * [ARGUMENT_ERROR])

    def test_a_macro_leaves_the_constant_instances_to_the_library(self):
        folder = common.generate("--api cmsis --type q15 -N 32 --loop", "transforms.h")
        (folder / "main.c").write_text("""#include "transforms.h"
            static const q15_t twiddles[1];
            static const uint16_t reversal[1];
            const arm_cfft_instance_q15 arm_cfft_sR_q15_len32 = {N, twiddles, reversal, 1};
            const arm_rfft_instance_q15 arm_rfft_sR_q15_len32 = {N, 0, 1, 1, twiddles, twiddles, 0};
            int main(void) {
                q15_t x[64] = {3200}, y[64];
                arm_cfft_q15(&arm_cfft_sR_q15_len32, x, 0, 1);
                arm_rfft_q15(&arm_rfft_sR_q15_len32, x, y);
                return x[62] != 100 || y[0] != 50;
            }""")
        common.cc(folder, f"{common.STRICT} -DAMQFT_CMSIS_KEEP_CONST_STRUCTS -c api.c")
        for n, status in ((32, 0), (16, -signal.SIGABRT)):
            common.cc(folder, f"-DN={n} main.c api.o")
            self.assertEqual(tool.execute([folder / "a.out"], False, cwd=folder).returncode, status)
