"""A transform allocates nothing: plans hold what it needs."""

import unittest

from api import common
from support import tool


class Allocations(unittest.TestCase):
    def test_only_planning_allocates_and_kiss_uses_its_macro(self):
        """With --stack, the work area of the listed size is too large for the stack too."""
        folder = tool.scratch()
        for name in ("fftw", "kiss", "pffft"):
            tool.generate(f"--api {name} --type float -N 134,any -t cdft -O size --kernel 4 "
                          f"--stack 256 -o {name}.c", cwd=folder)
        self.assertIn("134_within_worker", (folder / "kiss.c").read_text())
        (folder / "take.h").write_text("#include <stddef.h>\nvoid *take(size_t);\n")
        kiss = tool.execute("pkg-config --cflags kissfft-float").stdout
        common.cc(folder, f"-I{common.HERE.parent} {kiss} -include take.h -DKISS_FFT_MALLOC=take "
                          f"{common.HERE / 'counting_caller.c'} fftw.c kiss.c pffft.c -lm "
                          "-Wl,--wrap=malloc,--wrap=calloc,--wrap=posix_memalign")
        counts = {}
        for line in tool.execute([folder / "a.out", 6, 134, 6000, 4099]).stdout.splitlines():
            name, allocations, taken = line.split()
            counts.setdefault(name, set()).add((int(allocations) > 0, int(taken)))
        nothing, heap = {(False, 0)}, {(True, 0)}
        self.assertEqual(counts, {
            "fftw_plan": heap, "fftw_execute": nothing, "pffft_setup": heap,
            "pffft_transform": nothing, "kiss_given": nothing, "kiss_alloc": {(False, 1)},
            "kiss_fft": nothing})
