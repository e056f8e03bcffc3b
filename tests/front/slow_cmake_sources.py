"""CMake projects that build the generator from its sources, with nothing of it installed."""

import os
import shutil
import unittest

from front import helpers
from support import tool

# The generator is quickest to build without optimisation.
CONFIGURE = ["cmake", "-DAMQFT_HOST_CFLAGS=-O0", "-B", "build"]
KISS = """#include "kiss_fft.h"
int main(void) {
    kiss_fft_cpx in[12] = {{0, 0}, {1, 0}}, out[12];
    kiss_fft(kiss_fft_alloc(8, 0, 0, 0), in, out);
    if (out[2].i != -1) return 1;
    kiss_fft(kiss_fft_alloc(12, 0, 0, 0), in, out); /* a size that is not listed needs libm */
    return out[3].i > -0.999f;
}
"""


def copy_sources(folder):
    for name in "generator", "lua", "templates":
        shutil.copytree(tool.ROOT / name, folder / name)
    shutil.copy(tool.ROOT / "Makefile", folder)
    return folder


class Sources(unittest.TestCase):
    def setUp(self):
        tool.require("cmake", "ninja", "git")
        self.folder = tool.scratch() / "my project"
        self.environment = helpers.user_environment(tool.scratch())

    def write(self, text, main):
        helpers.template(f"cmake_minimum_required(VERSION 3.20)\nproject(p C)\n{text}\n",
                         "CMakeLists.txt", self.folder)
        helpers.template(main, "main.c", self.folder)

    def run_here(self, command, **options):
        return tool.execute(command, cwd=self.folder, env=self.environment, **options)

    def test_fetched_from_git(self):
        origin = copy_sources(tool.scratch())
        for command in "init -q -b main", "add .", "-c user.name=t -c user.email=t@invalid commit -qm t":
            tool.execute(f"git {command}", cwd=origin, env=self.environment)
        self.write(f"""
            include(FetchContent)
            FetchContent_Declare(amqft GIT_REPOSITORY file://{origin} GIT_TAG main
                                 SOURCE_SUBDIR generator/packaging)
            FetchContent_MakeAvailable(amqft)
            amqft_add_fft(kiss_fft SIZE 8 32 OPTIONS --api kiss)
            add_executable(main main.c)
            target_link_libraries(main kiss_fft)""", KISS)
        self.run_here([*CONFIGURE, "-G", "Unix Makefiles"])
        self.run_here("cmake --build build")
        self.run_here("build/main")
        self.assertNotRegex(self.run_here("cmake --build build").stdout, "Generating|Building")

    def test_a_subdirectory_in_a_cross_build(self):
        tool.require("aarch64-linux-gnu-gcc", "qemu-aarch64")
        sources = copy_sources(self.folder / "amqft")
        self.write("""
            add_subdirectory(amqft/generator/packaging EXCLUDE_FROM_ALL)
            add_executable(main main.c)
            amqft_add_fft(main SIZE 8 32 FILE kiss_fft OPTIONS --api kiss)""", KISS)
        self.environment.update(CC="aarch64-linux-gnu-gcc", CFLAGS="-mcpu=cortex-a53",
                                LDFLAGS="-static", PKG_CONFIG_LIBDIR=str(self.folder))
        self.run_here([*CONFIGURE, "-G", "Ninja", "-DCMAKE_SYSTEM_NAME=Linux"])
        self.run_here("ninja -C build")
        self.run_here("qemu-aarch64 build/main")
        self.assertIn("no work", self.run_here("ninja -C build").stdout)
        os.utime(sources / "templates/c.lua")
        self.assertRegex(self.run_here("ninja -C build").stdout, "(?s)Building amqft-gen.*Generating")

    def test_missing_libraries_are_named_and_a_given_generator_needs_none(self):
        self.write(f"""
            add_subdirectory("{tool.ROOT}/generator/packaging" amqft)
            add_executable(main main.c)
            amqft_add_fft(main SIZE 8 32 FILE kiss_fft OPTIONS --api kiss)""", KISS)
        self.environment["PKG_CONFIG_LIBDIR"] = str(self.folder)
        self.assertIn("libmpfr-dev", self.run_here(CONFIGURE, check=False).stderr)
        self.run_here([*CONFIGURE, f"-DAMQFT_GEN={tool.GENERATOR}"])
        self.assertNotIn("Building amqft-gen", self.run_here("cmake --build build").stdout)
        self.run_here("build/main")
