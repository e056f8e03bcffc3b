"""amqft-tune picks a right plan, for the width that is built, and leaves nothing behind.
No test looks at a speed."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
import unittest

from support import tool

TUNER = tool.GENERATOR.with_name("amqft-tune")
LOOPS = "-N 256 --type float --simd=128 --loop"


class Tuning(unittest.TestCase):
    def setUp(self):
        tool.require("cc")
        self.folder, self.temporary = tool.scratch(), tool.scratch()
        self.environment = {**os.environ, "CC": "cc", "CFLAGS": "-O0", "TMPDIR": self.temporary}

    def tune(self, arguments, status=0, program=TUNER, **variables):
        result = tool.execute([program, *tool.words(arguments)], check=False, cwd=self.folder,
                              env={**self.environment, **variables})
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertEqual(list(self.temporary.iterdir()), [])
        if status:
            self.assertEqual(result.stdout, "")
            self.assertRegex(result.stderr, r"(?m)^amqft-tune: ")
        return result

    def plans(self, arguments=LOOPS):
        return dict(line.split() for line in tool.generate(f"{arguments} --dump candidates")
                    .splitlines())

    def compiler(self, action):
        """A compiler that first runs some Python with the Path of each candidate as `code`."""
        script = self.folder / "compiler.py"
        script.write_text("import os, pathlib, sys, time\n"
                          "for code in map(pathlib.Path, sys.argv):\n"
                          f"    if code.name == 'code.c':\n        {action}\n"
                          "os.execvp('cc', ['cc', *sys.argv[1:]])\n")
        return shlex.join([sys.executable, str(script)])

    def spoiler(self, body, plan=""):
        """A compiler under which a plan's function is the real one, and then `body`."""
        text = (f"#undef candidate\nvoid candidate(float *x) {{ real(x); {body}; }}\n")
        return self.compiler(
            f"{plan!r} in code.read_text() and "
            f"code.write_text('#define candidate real\\n' + code.read_text() + {text!r})")


class Results(Tuning):
    def test_the_line_makes_the_fastest_plan_of_the_table(self):
        result = self.tune(f"{LOOPS} --plans 3 --table")
        *table, line = result.stdout.splitlines()
        rows = [row.split() for row in table]
        self.assertEqual({plan: cost for plan, cost, _ in rows}, dict([*self.plans().items()][:3]))
        times = [float(row[2]) for row in rows]
        self.assertEqual(times, sorted(times))
        self.assertGreater(times[0], 0)
        self.assertEqual(line, f"{LOOPS} --factors 128={rows[0][0]}")
        self.assertIn(rows[0][0], tool.generate(line))
        self.assertIn("3 of 3", result.stderr)

    @tool.slow
    def test_every_kind_of_signature_is_called_and_checked(self):
        for options in ("-N 12 --layout split --out-of-place --batch --work -O speed",
                        "-N 20 -t rdft --layout padded --out-of-place --batch --distance 8 --loop",
                        "-N 16 -t rdft --stride 2 --batch --distance 1",
                        "-N 12 -t mdct --window sine --norm ortho --type float",
                        "-N 12 -t mdct --inverse --out-of-place",
                        "-N 4x6 -t rdft", "-N 32 --bins 3..5 --inputs 0..7",
                        "-N 16 -t rdft --samples 9 --input-type int16 --power --batch --accumulate "
                        "--out-distance 0", "-N 8 --shift --output-type int16 --out-stride 2",
                        "-N 64 --type q15 --loop", "-N 64 --type q15 --simd --loop",
                        "-N 16 --type q31 --norm block"):
            with self.subTest(options):
                strict = "-std=c99 -Wall -Wextra -Wpedantic -Wconversion -Werror"
                result = self.tune(f"{options} --plans 1 --quiet", CFLAGS=strict)
                self.assertEqual(result.stderr, "")
                self.assertIn("--factors", tool.generate(result.stdout))

    def test_the_width_is_that_of_the_code_that_is_built(self):
        tool.require_cpu("avx2")
        options = "-N 64 --type float --simd"
        for flags in ("-march=x86-64", "-mavx", "-march=haswell", "-march=native"):
            built = tool.execute(f"cc {flags} -E -x c -", input=tool.generate(options)).stdout
            bits = 8 * max(map(int, re.findall(r"\bvector_size\((\d+)\)", built)))
            self.assertIn(f" {bits}=", self.tune(f"{options} --plans 1", CFLAGS=flags).stdout)
        self.assertIn(" 0=", self.tune("-N 64 -O speed --plans 1", CFLAGS="-U__SSE2__").stdout)
        widest = 512 if "avx512dq" in tool.cpu_flags() else 256
        for options in ("--simd=dispatch", "-O speed"):
            self.assertIn(f" {widest}=", self.tune(f"-N 16 {options} --plans 1").stdout)

    def test_given_plans_are_kept_or_tried(self):
        options = "-N 256 --type float --loop"
        wide = next(iter(self.plans(f"{options} --simd=512")))
        last = list(self.plans(f"{options} --simd=128"))[-1]
        result = self.tune(f"{options} --simd --factors 512={wide},128={last} --plans 1")
        self.assertIn(f"--factors 128={last},512={wide}", result.stdout)

    def test_text_stays_text_and_no_output_is_written(self):
        window, include = self.folder / "it's $(touch made); *.txt", self.folder / "a b;touch made"
        window.write_text("1 2 3 4 4 3 2 1\n")
        include.write_text("")
        result = self.tune(["-N", "8", "--window", window.name, "-o", "made", "-D", "banner=`x`"],
                           CFLAGS=f'-include "{include}" -DA=\\;touch')
        self.assertEqual({*self.folder.iterdir()}, {window, include})
        tool.execute(["sh", "-c", f'"$0" {result.stdout}', tool.GENERATOR], cwd=self.folder)
        self.assertIn("`x`", (self.folder / "made").read_text())

    def test_it_says_how_to_pass_on_a_line_with_quotes(self):
        (self.folder / "my window.txt").write_text("1 2 2 1\n")
        result = self.tune(["-N", "4", "--window", "my window.txt", "--plans", "1", "--quiet"])
        self.assertRegex(result.stderr, "'my window.txt' needs quotes.*xargs amqft-gen")
        code = tool.execute(["xargs", tool.GENERATOR], input=result.stdout, cwd=self.folder).stdout
        self.assertIn("void fft4(", code)
        self.assertEqual(self.tune("-N 4 --plans 1 --quiet").stderr, "")

    def test_it_works_away_from_the_build(self):
        alone = shutil.copy(TUNER, self.folder)
        self.assertIn("amqft-gen", self.tune("-N 4", 1, alone, PATH=self.path_of_cc()).stderr)
        shutil.copy(tool.GENERATOR, self.folder)
        self.assertIn("--factors", self.tune("-N 4 --plans 1", 0, alone).stdout)

    def path_of_cc(self):
        folder = tool.scratch()
        for program in ("cc", "as", "ld"):
            (folder / program).symlink_to(shutil.which(program))
        return folder


class Faults(Tuning):
    def test_a_wrong_or_crashing_candidate_is_left_out(self):
        first, second = list(self.plans())[:2]
        for body, reason in (("x[77] = -x[77]", "wrong"), ("x[3] = 0.0f / 0.0f", "wrong"),
                             ("__builtin_abort()", "Abort")):
            result = self.tune(f"{LOOPS} --plans 2", CC=self.spoiler(body, f"128={first}"))
            self.assertRegex(result.stderr, f"warning: {re.escape(first)} is left out: .*{reason}")
            self.assertTrue(result.stdout.endswith(f"128={second}\n"))

    def test_without_a_right_candidate_it_fails(self):
        result = self.tune(f"{LOOPS} --plans 1", 1, CC=self.spoiler("x[0] += 1"))
        self.assertIn("no candidate", result.stderr)

    def test_clear_errors(self):
        for arguments, status, variables, words in (
                (LOOPS, 1, {"CC": "no-such-cc"}, "'no-such-cc'.*set CC"),
                (LOOPS, 1, {"CFLAGS": "--no-such-flag"}, "cannot build a program"),
                (LOOPS, 2, {"CFLAGS": "'-O2"}, "CFLAGS has a '"),
                (LOOPS, 1, {"TMPDIR": self.folder / "absent"}, "set TMPDIR"),
                (f"-N 512 --simd=128 --type float --factors {next(iter(self.plans()))}", 2, {},
                 "--factors|plan"),
                ("-N 8,16", 2, {}, "one size"), ("-N 8 --count", 2, {}, "--count cannot be tuned"),
                ("-N 20011 --loop", 2, {}, "--work"), ("", 2, {}, "-N"),
                *((f"-N 8 --time-limit{value}", 2, {}, "positive number")
                  for value in ("", "=", " 0", "=nan", " 3s"))):
            with self.subTest(arguments, **variables):
                self.assertRegex(self.tune(arguments, status, **variables).stderr, words)

    def test_a_program_for_another_machine_is_not_run(self):
        compiler = self.folder / "cross"
        compiler.write_text('#!/bin/sh\necho "touch ran" > "$3"; chmod +x "$3"\n')
        compiler.chmod(0o755)
        self.assertIn("on this machine", self.tune("-N 4", 1, CC=compiler, CFLAGS="").stderr)
        self.assertFalse((self.folder / "ran").exists())

    def stuck_compiler(self):
        """It holds a temporary file, and names its process in the file `stuck`."""
        return self.compiler("open(os.environ['TMPDIR'] + '/cc.s', 'w'); "
                             "pathlib.Path('pid').write_text(str(os.getpid())); "
                             "os.rename('pid', 'stuck'); time.sleep(900)")

    def assert_compiler_gone(self):
        self.assertRaises(ProcessLookupError, os.kill, int((self.folder / "stuck").read_text()), 0)

    def test_the_time_limit_stops_a_stuck_compiler(self):
        result = self.tune("-N 4 --time-limit 2", 1, CC=self.stuck_compiler())
        self.assertIn("raise --time-limit", result.stderr)
        if (self.folder / "stuck").exists():  # a busy machine may not get so far
            self.assert_compiler_gone()

    def test_a_signal_leaves_nothing_behind(self):
        with subprocess.Popen([TUNER, "-N", "4", "--quiet"], cwd=self.folder,
                              env={**self.environment, "CC": self.stuck_compiler()}) as tuner:
            while not (self.folder / "stuck").exists() and tuner.poll() is None:
                time.sleep(0.01)
            tuner.terminate()
        self.assertEqual(tuner.returncode, -signal.SIGTERM)
        self.assertEqual(list(self.temporary.iterdir()), [])
        self.assert_compiler_gone()

    def test_help_names_every_option_of_its_own(self):
        source = (tool.ROOT / "generator/tune/task.c").read_text()
        own = set(re.findall(r'"(--[a-z-]+)"', source))
        self.assertIn("--time-limit", own)
        for form in ("--help", "--help=man"):
            text = self.tune(form).stdout.replace("\\-", "-")
            self.assertEqual([option for option in own if option not in text], [])
