"""Large transforms on small stacks: WebAssembly's, a thread's and a microcontroller's."""

import re
import unittest

import numpy as np

from bench.mcu import boards
from support import native, reference, tool
from support.case import Case
from toolchains.table import SUPPORT

# run() fills an array with a ramp that wraps, and transforms it.
DRIVER = """
#ifdef __cplusplus
extern "C"
#endif
float *run(int slot) {
    static float cells[4][2 * POINTS];
    float *x = cells[slot];
    for (int i = 0; i < 2 * POINTS; i++)
        x[i] = (float)(i * (37 + slot) % 101);
    TRANSFORM;
    return x;
}
"""

NODE = """
const [file, points] = process.argv.slice(2);
const {exports: wasm} = new WebAssembly.Instance(new WebAssembly.Module(require("fs").readFileSync(file)));
console.log(new Float32Array(wasm.memory.buffer, wasm.run(0), 2 * points).join(" "));
"""

# Each worker gets a stack and thread-local memory as a C library would give them. It prints its
# first result, and fails if a later one differs.
THREADS = """
const threads = require("worker_threads"), [file, points] = process.argv.slice(2);
if (threads.isMainThread) {
    const memory = new WebAssembly.Memory({initial: 256, maximum: 256, shared: true});
    const module = new WebAssembly.Module(require("fs").readFileSync(file)), rows = [];
    const arrived = new Int32Array(new SharedArrayBuffer(4));
    new WebAssembly.Instance(module, {env: {memory}});
    for (const slot of [0, 1, 2])
        new threads.Worker(__filename, {argv: [file, points], workerData: {memory, module, slot, arrived}})
            .on("message", row => {
                rows[slot] = row;
                if (rows.filter(Boolean).length === 3)
                    console.log(rows.join(" "));
            });
} else {
    const {memory, module, slot, arrived} = threads.workerData, own = (4 + 2 * slot) << 20;
    const {exports: wasm} = new WebAssembly.Instance(module, {env: {memory}});
    wasm.__stack_pointer.value = own;
    wasm.__wasm_init_tls(own);
    const run = () => new Float32Array(memory.buffer, wasm.run(slot), 2 * points), first = run().slice();
    for (Atomics.add(arrived, 0, 1); Atomics.load(arrived, 0) < 3;);
    for (let turn = 0; turn < 400; turn++)
        if (run().some((value, i) => value !== first[i]))
            throw Error("a result changed");
    threads.parentPort.postMessage(first.join(" "));
}
"""

ON_A_THREAD = """
#include <pthread.h>
#include <stdio.h>
static void *work(void *unused) { return run(0); }
int main(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    void *x;
    if (pthread_attr_init(&attributes) || pthread_attr_setstacksize(&attributes, 128 << 10) ||
        pthread_create(&thread, &attributes, work, NULL) || pthread_join(thread, &x))
        return 1;
    for (int i = 0; i < 2 * POINTS; i++)
        printf("%.9g ", ((float *)x)[i]);
}
"""

# Debian has no C++ library for this target.
TYPE_TRAITS = "namespace std { template <class T> constexpr bool is_integral_v = __is_integral(T); }"

M55 = "arm-none-eabi-gcc -O2 -mcpu=cortex-m55 -mfloat-abi=hard"


def source(points, options, transform="f(x)"):
    code = tool.generate(f"-N {points} --type float {options}")
    return f"#define POINTS {points}\n#define TRANSFORM {transform}\n{code}{DRIVER}"


def error(printed, points):
    """Of the rows of results, relative to their norm."""
    rows = np.array(printed.split(), float).view(complex).reshape(-1, points)
    inputs = np.arange(2 * points) * (37 + np.arange(len(rows)))[:, None] % 101
    exact = np.fft.fft(inputs.astype(float).view(complex))
    return np.linalg.norm(rows - exact) / np.linalg.norm(exact)


def in_node(code, points, flags, script=NODE):
    tool.require("clang-19", "wasm-ld-19", "node")
    folder = tool.scratch()
    (folder / "support.c").write_text(SUPPORT)
    (folder / "type_traits").write_text(TYPE_TRAITS)
    (folder / "run.js").write_text(script)
    module = native.compile_c(code, f"--target=wasm32 -ffreestanding -nostdlib -I{folder} {flags} "
                              "-Wl,--no-entry,--export=run", "clang-19", f"-xc {folder}/support.c")
    return error(tool.execute(["node", folder / "run.js", module, points]).stdout, points)


class WebAssembly(unittest.TestCase):
    def test_work_areas_larger_than_its_stack(self):
        for points, options, flags in ((9600, "-O speed", "-O0"), (9600, "-O speed", "-O2"),
                                       (9600, "-O speed", "-O0 -msimd128"), (4099, "--loop", "-O2"),
                                       (4099, "-O speed", "-O2 -msimd128"),
                                       (4099, "--loop --template cpp", "-O2 -xc++")):
            with self.subTest(f"{points} {options} {flags}"):
                self.assertLess(in_node(source(points, f"{options} --name f"), points, flags), 1e-6)

    def test_several_threads(self):
        code = source(9600, "--simd=128 --loop --name f")
        flags = ("-O2 -msimd128 -pthread -Wl,--shared-memory,--import-memory,--max-memory=16777216,"
                 "--export=__stack_pointer,--export=__wasm_init_tls")
        self.assertLess(in_node(code, 9600, flags, THREADS), 1e-6)


class Threads(unittest.TestCase):
    def test_one_of_128_kib(self):
        program = native.compile_c(source(16000, "-O speed --stack 32k --name f") + ON_A_THREAD,
                                   "-O1 -pthread")
        self.assertLess(error(tool.execute([program]).stdout, 16000), 1e-6)


class Helium(unittest.TestCase):
    def test_no_frame_passes_2_kib(self):
        tool.require("arm-none-eabi-gcc")
        for options in ("-N 2048 --type float -O speed", "--api cmsis -N 1024 -O size --simd"):
            code = native.compile_c(tool.generate(f"{options} --stack 1k --verify"),
                                    "-S -fstack-usage", M55)
            frames = re.findall(r"\t(\d+)\t", next(code.parent.glob("*.su")).read_text())
            self.assertIn("vldrw", code.read_text())
            self.assertLessEqual(max(map(int, frames)), 2048, options)

    def test_those_plans_are_right(self):
        library = "--type float -O size --simd --stack 1k"
        for size, options in ((1024, "--type float -O speed --stack 1k"), (1024, library),
                              (1024, f"{library} -t rdft --out-of-place --inverse")):
            case = Case(size).with_options(options)
            rows = case.noise(1)
            run = boards.run_arm(case, rows, "m55")
            self.assertLess(reference.error(case, rows, run.results), 4, case)
            self.assertLessEqual(run.stack, 2048, case)
