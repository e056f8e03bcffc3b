"""Output files: whole or not at all, through links and devices, and the depfile."""

import os
import resource
import signal
import subprocess
import time
import unittest

from front import helpers
from support import tool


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

    def test_a_closed_pipe_is_no_crash(self):
        reader, writer = os.pipe()
        os.close(reader)
        result = subprocess.run([tool.GENERATOR, "-N8", "--header", self.folder / "old.h"],
                                stdout=writer, stderr=subprocess.PIPE, check=False)
        self.assertEqual((result.returncode, result.stderr), (1, b""))
        self.assert_untouched()

    def test_an_interrupt_brings_the_old_files_back(self):
        header = self.folder / "old.h"
        with subprocess.Popen([tool.GENERATOR, "-N256", "--header", header],
                              stdout=subprocess.PIPE) as process:
            while header.read_text() == "old" and process.poll() is None:
                time.sleep(0.01)  # until it waits for the full pipe
            process.terminate()
            self.assertEqual(process.wait(), -signal.SIGTERM)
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

    def test_a_name_that_make_cannot_spell(self):
        folder = tool.scratch()
        self.assertIn("--depfile", tool.refusal(["-N2", "-o", "a\nb", "--depfile", "d"], cwd=folder))
        self.assertEqual(os.listdir(folder), [])
