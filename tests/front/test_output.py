"""Output files: whole or not at all, through links and devices, and the depfile."""

import os
import resource
import signal
import subprocess
import time
import unittest

from front import helpers
from support import native, tool


class Output(unittest.TestCase):
    def setUp(self):
        self.folder = tool.scratch()
        self.code = tool.generate("-N 8")
        for name in ("old.c", "old.h"):
            (self.folder / name).write_text("old")

    def assert_untouched(self):
        self.assertEqual({path.name: path.read_text() for path in self.folder.iterdir()},
                         {"old.c": "old", "old.h": "old"})

    def test_a_file_is_replaced_and_keeps_its_mode(self):
        path = self.folder / "old.c"
        path.chmod(0o640)
        self.assertEqual(tool.generate(["-N8", "-o", path]), "")
        self.assertEqual((path.read_text(), path.stat().st_mode & 0o777), (self.code, 0o640))
        self.assertEqual(sorted(os.listdir(self.folder)), ["old.c", "old.h"])

    def test_a_new_file_follows_the_umask(self):
        tool.generate("-N8 -o new.c", cwd=self.folder, umask=0o027)
        self.assertEqual((self.folder / "new.c").stat().st_mode & 0o777, 0o640)

    def test_symbolic_links_stay_links(self):
        (self.folder / "sub").mkdir()
        for target in ("old.c", "absent.c"):
            link = self.folder / "sub" / target
            link.symlink_to(f"../{target}")
            tool.generate(["-N8", "-o", link])
            self.assertTrue(link.is_symlink())
            self.assertEqual((self.folder / target).read_text(), self.code)

    def test_devices(self):
        self.assertEqual(tool.generate("-N8 -o /dev/null"), "")
        self.assertEqual(tool.generate("-N8 -o /dev/stdout"), self.code)
        with open(self.folder / "old.c", "a") as log:
            subprocess.run([tool.GENERATOR, "-N8", "-o", "/dev/stdout"], stdout=log, check=True)
        self.assertEqual((self.folder / "old.c").read_text(), "old" + self.code)

    def test_if_one_output_fails_all_stay(self):
        for arguments, cause in {
            "-o old.c --header absent/x.h": "absent/x.h: No such file",
            "-o old.c --header old.h --depfile .": "Is a directory",
            "-o old.c --header /dev/full": "No space left",
            "-o /dev/full --header old.h --depfile new.d": "No space left",
            "--header /dev/full": "No space left",
        }.items():
            with self.subTest(arguments):
                self.assertIn(cause, tool.refusal(f"-N8 {arguments}", 1, cwd=self.folder))
                self.assert_untouched()

    def test_a_disk_that_fills_halfway(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        message = tool.refusal("-N64 -o old.c --header old.h", 1, cwd=self.folder, preexec_fn=limit)
        self.assertIn("cannot write old.c", message)
        with open(self.folder / "old.c", "a") as log:
            result = subprocess.run([tool.GENERATOR, "-N64"], stdout=log, stderr=subprocess.PIPE,
                                    preexec_fn=limit, check=False)
        self.assertEqual(result.returncode, 1)
        self.assert_untouched()

    def test_a_template_that_fails_halfway(self):
        path = helpers.rendering('out:line("half") error("no more")')
        for output in ([], ["-o", self.folder / "old.c"]):
            self.assertIn("style.lua:3: no more", tool.refusal(["-N8", "--template", path, *output], 1))
        self.assert_untouched()

    def test_one_file_cannot_serve_twice(self):
        self.assertIn("both", tool.refusal("-N8 -o old.c --header ./old.c", cwd=self.folder))
        self.assert_untouched()
        path = helpers.rendering("")
        self.assertIn("replace a template", tool.refusal(["-N8", "--template", path, "-o", path]))

    def test_a_window_file_is_never_replaced(self):
        path = helpers.template("1 2 3 4 4 3 2 1", "w.txt")
        for line in "-o {}", "--header {}", "-o old.c --depfile {}", "--count -o {}", ">> {}":
            with self.subTest(line):
                self.assertIn("would replace a template or window file",
                              self.shell(f"--window {path} {line.format(path)}").stderr)
        self.assertEqual(path.read_text(), "1 2 3 4 4 3 2 1")
        self.assert_untouched()

    def shell(self, line):
        return tool.execute(["sh", "-c", f'"$0" -N8 {line}', tool.GENERATOR], check=False,
                            cwd=self.folder)

    def test_a_redirection_counts_as_its_file(self):
        (self.folder / "link.h").symlink_to("old.h")
        for line in ["--header old.h >> old.h", "--header link.h >> old.h",
                     "-o old.c --header - >> old.c", "-o old.c --header /dev/fd/3 3>> old.c",
                     "-o /dev/fd/3 --header old.h 3>> old.h"]:
            with self.subTest(line):
                result = self.shell(line)
                self.assertEqual(result.returncode, 2)
                self.assertIn("both go to one file", result.stderr)
        (self.folder / "link.h").unlink()
        self.assert_untouched()
        self.assertEqual(self.shell("--header f.h > f.h").returncode, 2)
        path = helpers.rendering("out:line('more')")
        self.assertIn("replace a template", self.shell(f"--template {path} >> {path}").stderr)

    def test_two_streams_on_one_file_lose_nothing(self):
        self.assertEqual(self.shell("--header /dev/fd/3 3> both > both").returncode, 0)
        self.assertEqual(sorted((self.folder / "both").read_text().splitlines()),
                         sorted(tool.generate("-N8 --header -").splitlines()))

    def test_a_pipe_that_does_not_block(self):
        for stream, arguments in ("stdout", "-N256"), ("stderr", "-N0"):
            reader, writer = os.pipe()
            os.set_blocking(writer, False)
            filling = os.write(writer, bytes(1 << 20))
            with subprocess.Popen([tool.GENERATOR, arguments], **{stream: writer}) as process:
                os.close(writer)
                with self.assertRaises(subprocess.TimeoutExpired):
                    process.wait(0.5)
                with open(reader) as pipe:
                    self.assertEqual(pipe.read()[filling:], getattr(tool.run(arguments), stream))

    def test_a_closed_pipe_is_no_crash(self):
        reader, writer = os.pipe()
        os.close(reader)
        result = subprocess.run([tool.GENERATOR, "-N8", "--header", self.folder / "old.h"],
                                stdout=writer, stderr=subprocess.PIPE, check=False)
        self.assertEqual((result.returncode, result.stderr), (1, b""))
        self.assert_untouched()

    def test_any_signal_brings_the_old_files_back(self):
        header = self.folder / "old.h"
        for name in "HUP INT QUIT ABRT ALRM TERM USR1 USR2 XCPU PROF VTALRM RTMIN".split():
            number = getattr(signal, "SIG" + name)

            def prepare(number=number):
                signal.signal(number, signal.SIG_DFL)  # a background job ignores some
                resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

            with subprocess.Popen([tool.GENERATOR, "-N256", "--header", header],
                                  stdout=subprocess.PIPE, preexec_fn=prepare) as process:
                while header.read_text() == "old" and process.poll() is None:
                    time.sleep(0.01)  # until it waits for the full pipe
                process.send_signal(number)
                self.assertEqual(process.wait(), -number)
            self.assert_untouched()

    def test_memory_that_runs_out_anywhere(self):
        def run(arguments, kib):
            return tool.run(arguments, cwd=self.folder, preexec_fn=lambda: resource.setrlimit(
                resource.RLIMIT_AS, (kib << 10,) * 2))

        least = next((kib for kib in range(2048, 16384, 256)
                      if run("--version", kib).returncode == 0), None)
        if not least:
            self.skipTest("this build, as one with sanitizers, cannot start in little memory")
        for kib in range(least, least + 3072, 256):
            result = run("-N4096 -t dct4 --accuracy -o old.c", kib)
            self.assertEqual((result.returncode, result.stderr),
                             (1, "amqft-gen: out of memory; try a smaller size\n"))
        # Of the generator's parts, only GMP calls malloc() itself.
        denial = native.compile_c("void *malloc(unsigned long bytes) { return 0; }", "-shared -w")
        self.assertIn("out of memory", tool.refusal("-N64 -o old.c", 1, cwd=self.folder,
                                                    env={"LD_PRELOAD": str(denial)}))
        self.assert_untouched()


class Depfile(unittest.TestCase):
    def test_make_follows_every_template(self):
        folder = tool.scratch()
        part = helpers.template('return "one"', "my styles/#1 $part.lua", folder)
        helpers.template('return { api = 1, extends = "c", description = require "./#1 $part.lua" }',
                         "my styles/main.lua", folder)
        tool.generate("-N2 --template 'my styles/main.lua' -o 'a b.c' --header a.h --depfile a.d",
                      cwd=folder)
        self.assertEqual((folder / "a.d").read_text().splitlines()[0],
                         r"a\ b.c a.h: my\ styles/main.lua my\ styles/\#1\ $$part.lua")
        (folder / "Makefile").write_text("a\\ b.c a.h:\n\t:\ninclude a.d\n")

        def is_current():
            return tool.execute(["make", "-q", "a b.c"], check=False, cwd=folder,
                                env=helpers.user_environment()).returncode == 0

        self.assertTrue(is_current())
        os.utime(part, (time.time() + 10,) * 2)
        self.assertFalse(is_current())

    def test_a_window_is_listed_if_it_is_a_file(self):
        folder = helpers.template("1 2", "my window").parent
        for window, rule in {"my window": "a.c: my\\ window\nmy\\ window:\n", "hann": "a.c:\n",
                             "/dev/stdin": "a.c:\n"}.items():
            self.assertEqual(tool.generate(["-N2", "--window", window, "-oa.c", "--depfile=-"],
                                           cwd=folder, input="1 2"), rule)

    def test_a_name_that_make_cannot_spell(self):
        folder = tool.scratch()
        for name in "a\nb", "a=b", "a|b", "it's", "R&D", "100%":
            self.assertIn("--depfile cannot list",
                          tool.refusal(["-N2", "-o", name, "--depfile", "d"], cwd=folder))
        self.assertEqual(os.listdir(folder), [])
