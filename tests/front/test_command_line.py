"""The command line: its spellings, its refusals, and the help in all its forms."""

import os
import pty
import random
import re
import subprocess
import unittest

from front import helpers
from support import tool


def functions(arguments):
    return re.findall(r"^void (\w+)\(.*\);", tool.generate(arguments), re.M)


class Spellings(unittest.TestCase):
    def test_equal_commands_print_equal_bytes(self):
        groups = [
            ["-N 8", "-N8", "-N=8", "--size 8", "--size=8", "-N 8 -N 8", "-N 8,8", "-N 8..8",
             "-v2 -N 8", "-N 8 -t FFT", "-N 8 -a AMQFT --type Double --template C",
             "-N 8 --layout interleaved --norm none --constants literal", "-N 8 -o -"],
            ["-N 8 -t rdft --inverse", "--inverse -t RFFT -N 8", "-N 8 --inverse -trfft"],
            ["-N 4..16", "-N 16,4,8", "-N '4, 8..16'", "-N 3..20"],
            ["-N 6,2x3", "-N 2X3,6,6"],
            ["-N 8 --inverse", "-N 8 -t ifft", "-N 8 -t IFFT --inverse"],
            ["-N 8 -t rdft --inverse --layout padded", "-N 8 -t irfft --layout padded", "-N 8 -t c2r"],
            ["-N 8 -t dct2", "-N 8 -t dct", "-N 8 -t DCT-II", "-N 8 -t redft10"],
            ["-N 8 -t dst2 --inverse", "-N 8 -t idst"],
            ["-N 8 -t mdct --inverse", "-N 8 -t imdct"],
            ["-N 8 --type float", "-N 8 --type f32", "-N 8 --type float32", "-N 8 --type single"],
            ["-N 8 --type q15", "-N 8 --type int16", "-N 8 --type int16_t"],
            ["-N 8 --simd=256", "-N 8 --simd=avx2", "-N 8 --simd=AVX"],
            ["-N 8 --simd=128", "-N 8 --simd=neon", "-N 8 --simd=sse2"],
            ["-N 8 -O size", "-N 8 -Os", "-N 8 --optimize=Size"],
            ["-N 8 --window hann", "-N 8 --window Hanning --stride 1"],
        ]
        for first, *others in groups:
            for other in others:
                with self.subTest(other):
                    self.assertEqual(tool.generate(other), tool.generate(first))

    def test_names(self):
        for arguments, names in {
            "-N 8..32": ["fft8", "fft16", "fft32"],
            "-N 2,8 -t rfft --inverse --type float": ["irfft2_f32", "irfft8_f32"],
            "-N 3..9 -t dct1": ["dct1_3", "dct1_5", "dct1_9"],
            "-N 1..7 -t dst1 --inverse": ["idst1_1", "idst1_3", "idst1_7"],
            "-N 480 -t imdct": ["imdct480"],
            "-N 6,8x8,3x5 -t dct2": ["dct2_6", "dct2_3x5", "dct2_8x8"],
            "-N 4x6 -t rfft": ["rfft4x6"],
            "-N 2x3,3x2 --name go": ["go2x3", "go3x2"],
            "-N 8 --name go": ["go"],
            "-N 4,8 --name go": ["go4", "go8"],
            "-N 4,8 --name go2": ["go2_4", "go2_8"],
        }.items():
            with self.subTest(arguments):
                self.assertEqual(functions(arguments), names)

    def test_reports_take_lists(self):
        rows = tool.counts("-N 8,16 -v 1,3..4 -a radix2,amqft")
        self.assertEqual([(row["algorithm"], row["size"]) for row in rows],
                         [("amqft", 8), ("amqft", 16)] * 3 + [("radix2", 8), ("radix2", 16)])
        self.assertEqual([row["variant"] for row in rows[:6:2]], [1, 3, 4])

    def test_the_stated_command_makes_the_file_again(self):
        choices = [["-N 8", "-N 2,8..32", "--size=4,8", "-N 6,12,24"], ["", "-t rfft", "-t DCT4"], ["", "-v7"],
                   ["", "--inverse"], ["", "--norm ortho"], ["", "--type float"], ["", "--fma"],
                   ["", "--bins 1"], ["", "--batch"], ["", "--name go"], ["", "--no-simplify"],
                   ["", "--window sine"], ["", "--out-of-place"], ["", "--stride 3"],
                   ["", "--work"], ["", "-O speed", "-Os"], ["", "", "--switch"],
                   ["", "--constants table"], ["", "-D comments", "-D 'banner=a */ b\n\\ é\"'"]]
        draw = random.Random(1)
        for _ in range(25):
            arguments = " ".join(draw.choice(choice) for choice in choices)
            with self.subTest(arguments):
                code = tool.generate(arguments)
                command = re.search(r"^ \* +(amqft-gen -N.*)", code, re.M)[1]
                again = tool.execute(["bash", "-c", command], env=helpers.user_environment())
                self.assertEqual(again.stdout, code)


class Refusals(unittest.TestCase):
    def test_each_names_its_cause(self):
        for arguments, causes in {
            "": ["-N 256"],
            "-N 0": ["-N 0", "too small"],
            "-N -8": ["-N -8", "too small"],
            "-N 256k": ["256k"],
            "-N 256x": ["whole number", "32x48"],
            "-N 65536x65536": ["too large"],
            "-N 1048577 --loop": ["too large", "1048576"],
            "-N 20000": ["--loop"],
            "-N 200x200": ["--loop"],
            "-N 16381": ["--loop"],
            "-N 100000 --count": ["--loop"],
            "-N 524287 -O speed --work": ["tables", "--simd=256"],
            "-N 1048573 -O speed --work": ["tables", "--loop"],
            "-N 4x4 -t mdct": ["mdct", "--batch"],
            "-N 4x4 -t rdft --layout packed": ["padded"],
            "-N 4x4 --bins 0..1": ["--bins"],
            "-N 4x4 --switch": ["--switch"],
            "-N 8 -t fft,rfft --inverse": ["--inverse", "-t"],
            "-N 8 --stride 0": ["--stride", "too small"],
            "-N 1024 --stride 400000": ["--stride", "too large"],
            "-N 8 -t r2c --stride 2": ["--stride", "--out-of-place"],
            "-N 8 --distance 8": ["--batch"],
            "-N 8 --batch --distance 7": ["overlap", "at least 8", "--out-of-place"],
            "-N 8 --batch --stride 2 --distance 14": ["overlap", "at least 16"],
            "-N 8 --batch --distance 600000000": ["--distance", "too large"],
            "-N 8 --norm block": ["q15"],
            "-N 8 --type q15 --norm block --batch": ["--batch"],
            "-N 8 --type q15 --norm block --switch": ["--switch"],
            "-N 8 -O1": ["speed or size"],
            "-N 8 --simd avx2": ["--simd=avx2"],
            "-N 8 --dump plna": ["--dump", "'plan'"],
            "-N 8 --dump plan --count": ["--dump", "--count"],
            "-N 1099511627776": ["too large", "1048576"],
            "-N 99999999999999999999999": ["too large"],
            "-N 32768": ["--loop"],
            "-N 64..8": ["8..64"],
            "-N 100..120": ["powers of two", "100,120"],
            "-N 8,": ["whole number"],
            "-N": ["needs a value"],
            "-N 8 -N 16": ["twice"],
            "256": ["-N 256"],
            "-n 8": ["'-N'"],
            "-N 8 -v 9": ["1 to 8"],
            "-N 8 -v 1..8": ["-v", "--count"],
            "-N 8 -a all": ["-a", "--count"],
            "-N 8 --frobnicate": ["--frobnicate", "--help"],
            "-N 8 --invrese": ["'--inverse'"],
            "-N 8 --inv": ["'--inverse'"],
            "-N 8 -type float": ["'--type'"],
            "-N 8 --type flaot": ["'float'"],
            "-N 8 --type": ["double, float, q15 or q31"],
            "-N 8 --simd 256": ["--simd=256"],
            "-N 8 --simd=64": ["128, 256, 512, aarch64 or dispatch"],
            "-N 8 --loop=yes": ["no value"],
            "-N 8 --name --loop": ["--name needs a value"],
            "-N 8 --name ''": ["--name needs a value"],
            "-N 8 --bins 3..": ["--bins"],
            "-N 8 --count --header x.h": ["--header", "--count"],
            "-N 8 --accuracy --template cpp": ["--template", "--accuracy"],
            "-N 8 --count=csv --accuracy=json": ["one format"],
            "-N 8 --depfile x.d": ["-o"],
            "-N 8 --list-templates": ["--list-templates", "-N"],
            "-N 8 --template ocatve": ["'octave'"],
            "--print-template cobol": ["cobol", "cpp"],
        }.items():
            with self.subTest(arguments):
                message = tool.refusal(arguments, cwd=tool.scratch())
                for cause in causes:
                    self.assertIn(cause, message)

    def test_names_that_would_not_compile(self):
        for name in ["2fast", "a-b", "a b", "é", "f*/", "a\nb", "x" * 300, "double", "class", "main",
                     "sinf", "int16_t", "__fft", "AMQFT_NOINLINE"]:
            with self.subTest(name):
                self.assertIn("--name", tool.refusal(["-N", "8", "--name", name]))


class Help(unittest.TestCase):
    def test_every_form_has_every_option(self):
        text = tool.generate("--help")
        names = re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.M)
        self.assertGreaterEqual(len(names), 30)
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        for form in ("man", "bash", "markdown"):
            other = tool.generate(f"--help={form}").replace("\\-", "-")
            self.assertEqual([name for name in names if name not in other], [])

    def test_the_manual_has_the_current_options(self):
        self.assertIn(tool.generate("--help=markdown"), (tool.ROOT / "docs/options.md").read_text())

    def test_the_examples_run(self):
        examples = re.findall(r"^  (amqft-gen .*)", tool.generate("-h"), re.M)
        self.assertGreaterEqual(len(examples), 3)
        tool.execute(["sh", "-ec", "\n".join(examples)], cwd=tool.scratch(),
                     env=helpers.user_environment())

    def test_completion(self):
        script = tool.generate("--help=bash")
        for words, offers in {
            "--inv": "--inverse", "--type q": "q15 q31", "-t dct4": "dct4", "--template oc": "octave",
            "--simd = d": "dispatch", "--count =": "text json csv", "--simd --lo": "--loop",
        }.items():
            with self.subTest(words):
                trial = (f"COMP_WORDS=(amqft-gen {words}); COMP_CWORD={len(words.split())}\n"
                         '_amqft_gen; echo "${COMPREPLY[*]}"')
                result = tool.execute(["bash", "-c", script + trial], cwd=tool.scratch())
                self.assertEqual(result.stdout.strip(), offers)

    def test_it_names_the_instruction_sets(self):
        self.assertRegex(tool.generate("--help=markdown"), "--simd.*NEON.*AVX2")

    def test_version(self):
        self.assertRegex(tool.generate("--version"), r"^amqft-gen \d+\.\d+\.\d+\n$")


class Dumps(unittest.TestCase):
    def test_every_pass_that_the_help_names_shows_something(self):
        passes = re.search(r"PASS: (.*)\. \|", tool.generate("--help=markdown"))[1].split(", ")
        self.assertIn("plan", passes)
        for name in passes:
            self.assertTrue(tool.generate(f"-N 24 --loop --dump {name}").strip(), name)

    def test_a_candidate_is_a_plan_that_the_opening_comment_repeats(self):
        plan = tool.generate("-N 60 --loop --dump candidates").splitlines()[1].split()[0]
        self.assertRegex(tool.generate(f"-N 60 --factors {plan} --verify"), f"Plan: +{plan}\n")

    def test_the_plans_of_all_versions_read_back(self):
        for options in "-N 120 --type float -O speed", "-N 8 --batch -O speed":
            code = tool.generate(options)
            plans = re.sub(r"\n \* +", "", re.search(r"Plan: +(.*?)\n \* \w", code, re.S)[1])
            again = tool.generate(f"{options} --factors {plans}")
            self.assertEqual(again.split("*/", 1)[1], code.split("*/", 1)[1], options)


class Progress(unittest.TestCase):
    def test_progress_on_a_terminal_only(self):
        arguments = ["-N", "4096", "--loop", "-o", os.devnull]
        self.assertEqual(tool.run(arguments).stderr, "")
        terminal, device = pty.openpty()
        subprocess.run([tool.GENERATOR, *arguments], stderr=device, env={"TERM": "xterm"},
                       check=True)
        os.write(device, b"$")
        shown = b""
        while not shown.endswith(b"$"):
            shown += os.read(terminal, 4096)
        self.assertIn(b"building fft4096", shown)
        self.assertTrue(shown.endswith(b"\r\x1b[K$"), shown)
