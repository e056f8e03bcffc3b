"""The three ways to install, and the example projects built against an installation."""

import shutil
import time
import unittest

import numpy as np
from numpy.testing import assert_allclose

from front import helpers, manual
from support import native, tool
from support.case import Case

ENVIRONMENT = helpers.user_environment("/nonexistent")
QUICK = "CFLAGS=-O0"


def make(folder, *arguments):
    return tool.execute(["make", "-s", *arguments], cwd=folder, env=ENVIRONMENT)


def unpacked_archive():
    folder = tool.scratch()
    make(tool.ROOT, "dist", f"OUT={folder}")
    tool.execute(["tar", "-xzf", next(folder.glob("amqft-gen-*.tar.gz"))], cwd=folder)
    return next(path for path in folder.iterdir() if path.is_dir())


def check_generator(prefix):
    folder = tool.scratch()
    tool.execute(["sh", "-c", "amqft-gen -N 256 -v 2 > fft256.c"], cwd=folder,
                 env=helpers.user_environment(prefix / "bin"))
    library = native.Library((folder / "fft256.c").read_text())
    error = native.Function(library, Case(256), "fft256").error()
    if error > 9:
        raise AssertionError(f"an error of {error} rounding units")


def check_cmake_project(prefix):
    """Generates and runs 480 points through CMake, with nothing but the installation."""
    tool.require("cmake")
    folder = helpers.template("""
        cmake_minimum_required(VERSION 3.20)
        project(user C)
        find_package(amqft 1.0 REQUIRED)
        add_executable(user user.c)
        amqft_add_fft(user SIZE 480 OPTIONS -O speed)""", "CMakeLists.txt").parent
    helpers.template(r"""
        #include <stdio.h>
        #include "user.h"
        int main(void) {
            double x[FFT480_LENGTH];
            for (int i = 0; i < FFT480_LENGTH; i++) x[i] = i * i % 37;
            fft480(x);
            for (int i = 0; i < FFT480_LENGTH; i++) printf("%.17g\n", x[i]);
        }""", "user.c", folder)
    for command in (["cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}"],
                    "cmake --build build", "build/user"):
        output = tool.execute(command, cwd=folder, env=ENVIRONMENT).stdout
    assert f"AMQFT_GEN:FILEPATH={prefix}/" in (folder / "build/CMakeCache.txt").read_text()
    assert_allclose(np.array(output.split(), float).view(complex),
                    np.fft.fft((np.arange(960.0) ** 2 % 37).view(complex)), rtol=0, atol=1e-11)


class Clone(unittest.TestCase):
    def test_clang_builds_a_generator_that_prints_the_same_bytes(self):
        """It is also the test of installing from a clone."""
        tool.require("git", "clang", "localedef")
        origin, clone, prefix, locales = unpacked_archive(), *(tool.scratch() for _ in range(3))
        tool.execute(["sh", "-ec", "git init -q; git add -A; "
                      "git -c user.name=test -c user.email=test commit -qm test"], cwd=origin)
        tool.execute(["git", "clone", "-q", origin.as_uri(), clone])
        make(clone, "install", f"PREFIX={prefix}", "CC=clang", "CFLAGS=-O1", "STRICT=1")
        shutil.rmtree(origin)
        shutil.rmtree(clone)
        check_generator(prefix)
        check_cmake_project(prefix)

        # Turkish has a decimal comma, and its own upper and lower case of i.
        tool.execute(["localedef", "-i", "tr_TR", "-f", "UTF-8", locales / "tr_TR.UTF-8"])
        turkish = {"LOCPATH": str(locales), "LC_ALL": "tr_TR.UTF-8"}
        self.assertEqual(tool.execute("/usr/bin/printf %.1f 1", env=turkish).stdout, "1,0")
        for arguments in [
            "-N 1..256 --inverse --header -", "-N 256 -v 7 --fma --type float", "-N 512 --simd",
            "-N 128 -t rfft --simd=DISPATCH --norm ortho", "-N 4096 --loop --simd=256",
            "-N 16 -t dct4 --batch --simd", "-N 64 --type q15", "-N 256 --type q31 --loop",
            "-N 64 --constants on-the-fly", "-N 64 -a johnson-frigo --template cpp",
            "-N 32 --template octave", "-N 16 --type q15 --template verilog", "-N 16 --template json",
            "-N 16 --template dag", "-N 8..64 -a all --count --accuracy", "--list-templates",
            "-N 139,480 -O speed --type float", "-N 120 -t mdct --window vorbis -O size --type q31",
            "-N 6x10 -t dct2 --window blackman", "-N 400 -t rfft -O speed --dump candidates",
        ]:
            with self.subTest(arguments):
                other = tool.execute([prefix / "bin/amqft-gen", *tool.words(arguments)],
                                     cwd=locales, env=turkish)
                self.assertTrue(other.stdout == tool.generate(arguments), "the outputs differ")


class Installed(unittest.TestCase):
    """One build from the archive gives an installation and a package, and is then deleted."""

    @classmethod
    def setUpClass(cls):
        tool.require("dpkg-deb", "dpkg-shlibdeps")
        source = unpacked_archive()
        cls.prefix, cls.emptied, cls.package = tool.scratch() / "my tools", *(
            tool.scratch() for _ in range(2))
        make(source, "install", f"PREFIX={cls.prefix}", QUICK)
        make(source, "install", f"DESTDIR={cls.emptied}", QUICK)
        cls.staged = [path for path in cls.emptied.rglob("*") if path.is_file()]
        make(source, "uninstall", f"DESTDIR={cls.emptied}")
        make(source, "deb", QUICK)
        cls.deb = shutil.copy(next(source.glob("out/*.deb")), cls.package)
        shutil.rmtree(source)

    def test_from_the_archive(self):
        check_generator(self.prefix)

    def test_from_the_package(self):
        tool.execute(["dpkg-deb", "--extract", self.deb, self.package])
        check_generator(self.package / "usr")
        check_cmake_project(self.package / "usr")
        line = tool.execute("amqft-tune -N 16 --loop", cwd=self.package,
                            env=helpers.user_environment(self.package / "usr/bin")).stdout
        self.assertIn("--factors", line)
        self.assertIn("void fft16(", tool.generate(line))
        depends = tool.execute(["dpkg-deb", "--field", self.deb, "Depends"]).stdout
        self.assertRegex(depends, "liblua5.4.*libmpfr")

    def test_lintian_finds_no_fault(self):
        tool.require("lintian")
        self.assertEqual(tool.execute(["lintian", "--fail-on", "error,warning", self.deb]).stdout, "")

    def test_uninstall_leaves_no_file(self):
        self.assertIn(self.emptied / "usr/local/bin/amqft-gen", self.staged)
        self.assertEqual([path for path in self.emptied.rglob("*") if path.is_file()], [])

    def test_the_links_of_the_installed_manual(self):
        self.assertEqual(manual.dead_links(self.prefix / "share/doc/amqft-gen"), [])

    def test_the_man_pages(self):
        tool.require("groff")
        for name, text in ("amqft-gen", "-N, --size N"), ("amqft-tune", "--factors"):
            page = tool.execute(["groff", "-man", "-ww", "-Tutf8", "-P-cbou",
                                 self.prefix / f"share/man/man1/{name}.1"])
            self.assertEqual(page.stderr, "")
            self.assertIn(text, page.stdout)

    def project(self, name):
        """Returns a copy of an example, and a function that runs a command in it."""
        examples = tool.scratch() / "my examples"
        shutil.copytree(self.prefix / "share/doc/amqft-gen/docs/examples", examples)
        environment = helpers.user_environment(self.prefix / "bin")
        return examples / name, lambda command: tool.execute(command, cwd=examples / name,
                                                             env=environment).stdout

    def check_project(self, name, configure, build, program):
        folder, run = self.project(name)

        def products():
            return {path: path.stat().st_mtime_ns for path in folder.rglob("*")
                    if path.is_file() and path.name in ("tone", "spectrum.c", "spectrum.h")}

        # Only the depfile tells the build of this second template.
        inner = (folder / "../common/house.lua").rename(folder / "../common/inner style.lua")
        (folder / "../common/house.lua").write_text('return require "./inner style.lua"')
        run(configure)
        run(build)
        self.assertEqual(run(program), "bin 5 has magnitude 32.0\n")
        first = products()
        run(build)
        self.assertEqual(products(), first)

        time.sleep(0.05)
        inner.write_text(inner.read_text().replace("Do not edit", "Hands off"))
        run(build)
        second = products()
        self.assertEqual(len(set(second.items()) - set(first.items())), 3)
        self.assertIn("Hands off", next(folder.rglob("spectrum.c")).read_text())
        run(build)
        self.assertEqual(products(), second)

    def test_make(self):
        self.check_project("make", "true", "make", "./tone")

    def test_cmake(self):
        tool.require("cmake", "ninja")
        for generator in ("Ninja", "Unix Makefiles"):
            with self.subTest(generator):
                self.check_project("cmake", ["cmake", "-B", "build", "-G", generator],
                                   "cmake --build build", "build/tone")

    def test_meson(self):
        tool.require("meson", "ninja")
        self.check_project("meson", "meson setup build", "ninja -C build", "build/tone")

    def test_a_cross_build_takes_the_hosts_generator(self):
        tool.require("cmake", "aarch64-linux-gnu-gcc")
        folder, run = self.project("cmake")
        root = tool.scratch()
        shutil.copytree(self.prefix, root / "usr")
        (root / "usr/bin/amqft-gen").write_text("#!/bin/sh\nexit 1\n")
        run(["cmake", "-B", "build", "-DCMAKE_SYSTEM_NAME=Linux", f"-DCMAKE_FIND_ROOT_PATH={root}",
             "-DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc", f"-Damqft_DIR={root}/usr/share/cmake/amqft"])
        run("cmake --build build")
        self.assertIn("AArch64", run(["readelf", "-h", folder / "build/tone"]))
