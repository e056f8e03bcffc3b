"""The CMake package in projects of many shapes, each built with Make and with Ninja."""

import os
import time
import unittest

from front import helpers
from support import tool

PACKAGING = tool.ROOT / "generator/packaging"
VERSION = tool.generate("--version").split()[-1]
ENVIRONMENT = helpers.user_environment()
PLAIN_TEMPLATE = 'return { api = 1, extends = "c" }'


def caller(header, *sizes):
    """A program, in C and C++, that fails unless each size turns an impulse into ones."""
    checks = "".join(f"{{ double x[{2 * size}] = {{1}}; fft{size}(x); "
                     f"if (x[{2 * size - 2}] != 1) return 1; }}\n" for size in sizes)
    return f'#include "{header}"\nint main(void) {{\n{checks}return 0; }}\n'


def project(languages, text, files, version="1.0", name="project"):
    folder = tool.scratch() / name
    files = {**files, "package/amqftConfig.cmake": (PACKAGING / "amqftConfig.cmake").read_text(),
             "package/amqftConfigVersion.cmake":
                 (PACKAGING / "amqftConfigVersion.cmake").read_text().replace("@VERSION@", VERSION),
             "CMakeLists.txt": f"cmake_minimum_required(VERSION 3.16)\nproject(p {languages})\n"
                               f'set(AMQFT_GEN "{tool.GENERATOR}")\n'
                               f"find_package(amqft {version} REQUIRED PATHS package NO_DEFAULT_PATH)\n"
                               f"{text}\n"}
    for path, content in files.items():
        helpers.template(content, path, folder)
    return folder


class Projects(unittest.TestCase):
    def setUp(self):
        tool.require("cmake", "ninja")

    def builds(self, folder, programs=("main",)):
        """Yields the folder of each finished build, and a function that builds again."""
        for generator in "Ninja", "Unix Makefiles":
            build = folder / generator[0]

            def again(build=build):
                return tool.execute(["cmake", "--build", build], env=ENVIRONMENT).stdout

            self.assertEqual(tool.execute(["cmake", "-S", folder, "-B", build, "-G", generator],
                                          env=ENVIRONMENT).stderr, "")
            self.assertIn("Generating", again())
            for program in programs:
                tool.execute([build / program])
            yield build, again

    def check(self, folder, programs=("main",)):
        for _, again in self.builds(folder, programs):
            self.assertNotIn("Generating", again())

    def test_only_cxx(self):
        self.check(project("CXX", """
            amqft_add_fft(fft SIZE 4)
            add_executable(main main.cpp)
            target_link_libraries(main fft)""", {"main.cpp": caller("fft.h", 4)}))

    def test_header_only(self):
        self.check(project("C CXX", """
            set(CMAKE_CXX_STANDARD 17)
            amqft_add_fft(spelt SIZE 4 TEMPLATE cpp NO_HEADER EXTENSION .hpp)
            add_library(interface INTERFACE)
            amqft_add_fft(interface SIZE 8 TEMPLATE cpp FILE short)
            add_executable(main main.cpp)
            target_link_libraries(main spelt interface)""",
            {"main.cpp": '#include "short.hpp"\n' + caller("spelt.hpp", 4, 8)}))

    def test_no_compiler(self):
        folder = project("NONE", "amqft_add_fft(fft4 SIZE 4 TEMPLATE octave NO_HEADER EXTENSION .m)", {})
        for build, _ in self.builds(folder, ()):
            self.assertIn("function", (build / "amqft/fft4/fft4.m").read_text())

    def test_an_interface_target(self):
        self.check(project("C", """
            add_library(fft INTERFACE)
            add_library(my::fft ALIAS fft)
            amqft_add_fft(fft SIZE 4)
            amqft_add_fft(my::fft SIZE 8 FILE more)
            add_subdirectory(user)""",
            {"user/CMakeLists.txt": "add_executable(main main.c)\ntarget_link_libraries(main my::fft)",
             "user/main.c": '#include "more.h"\n' + caller("fft.h", 4, 8)}), ["user/main"])

    def test_a_target_from_another_folder(self):
        self.check(project("C", """
            add_executable(main main.c)
            add_subdirectory(inner)
            amqft_add_fft(inner SIZE 8)""",
            {"main.c": caller("main.h", 4), "inner/inner.c": caller("inner.h", 8),
             "inner/CMakeLists.txt": "amqft_add_fft(main SIZE 4)\nadd_executable(inner inner.c)"}),
            ["main", "inner/inner"])

    def test_lists_of_sizes(self):
        self.check(project("C", """
            set(sizes 16 32)
            add_executable(main main.c)
            amqft_add_fft(main SIZE 2 4..8 FILE a)
            amqft_add_fft(main SIZE "${sizes}" FILE b)""",
            {"main.c": '#include "a.h"\n' + caller("b.h", 2, 4, 8, 16, 32)}))

    def test_a_file_in_a_subfolder(self):
        self.check(project("C", "add_executable(main main.c)\namqft_add_fft(main SIZE 4 FILE dsp/my/fft)",
                           {"main.c": caller("dsp/my/fft.h", 4)}))

    def test_options_arrive_as_written(self):
        folder = project("C", r"""
            set(listed -t rfft --inverse)
            amqft_add_fft(a SIZE 4 OPTIONS -D "banner=one; two [ \"3\" \\" --type float)
            amqft_add_fft(b SIZE 4 OPTIONS "-Dbanner=x;y" "${listed}" "${empty}" FILE c)""", {})
        for build, _ in self.builds(folder, ()):
            self.assertEqual((build / "amqft/a/a.c").read_text(), tool.generate(
                ["-N4", "-D", 'banner=one; two [ "3" \\', "--type", "float"]))
            self.assertEqual((build / "amqft/b/c.c").read_text(),
                             tool.generate("-N4 '-Dbanner=x;y' -t rfft --inverse"))

    def check_follows(self, folder, source, restless=None):
        for build, again in self.builds(folder, ()):
            if build.name != restless:
                self.assertNotIn("Generating", again())
            time.sleep(0.02)
            os.utime(folder / source)
            self.assertIn("Generating", again())

    def test_a_window_file_beside_the_sources(self):
        self.check_follows(project("C", """
            amqft_add_fft(a SIZE 4 OPTIONS --window w.txt)
            amqft_add_fft(b SIZE 4 OPTIONS --window=hann)""", {"w.txt": "1 2 2 1"}), "w.txt")

    def test_a_list_of_windows_under_a_path_with_a_comma(self):
        self.check_follows(project("C", """
            amqft_add_fft(a SIZE 6x4 OPTIONS --window kaiser:8.6:symmetric,povey)
            amqft_add_fft(b SIZE 4 OPTIONS --window flattop)""", {"povey": "1 2 2 1"}, name="a,b"), "povey")

    def test_a_file_of_taps_beside_the_sources(self):
        self.check_follows(project("C", """
            amqft_add_fft(a SIZE 4 OPTIONS -t rfir --taps h.txt)
            amqft_add_fft(b SIZE 4x4 OPTIONS -t rconv --taps=3x2)""", {"h.txt": "1 2 1"}), "h.txt")

    def test_plans_made_at_run_time_link(self):
        self.check(project("C", """
            add_executable(main main.c)
            amqft_add_fft(main SIZE any FILE plans OPTIONS --name f --norm ortho)""",
            {"main.c": '#include "plans.h"\nint main(void) { return !f_plan_bytes(12); }'}))

    def test_an_api_module_beside_the_sources(self):
        files = {"mine.lua": 'return require "./inner.lua"', "inner.lua": 'return require "api.pffft"'}
        self.check_follows(project("C", "amqft_add_fft(a SIZE 32 OPTIONS --api mine.lua)", files),
                           "inner.lua")

    def test_both_of_kiss_ffts_headers(self):
        self.check(project("C", """
            add_executable(main main.c)
            amqft_add_fft(main SIZE 8 FILE kiss_fft OPTIONS --api kiss)""",
            {"main.c": '#include "kiss_fftr.h"\nint main(void) { return !kiss_fftr_alloc(8, 0, 0, 0); }'}))

    def test_a_project_under_a_path_that_no_depfile_can_spell(self):
        """CMake itself gives Ninja the whole path, which Ninja then takes for a missing file."""
        files = {"outer.lua": 'return require "./inner.lua"', "inner.lua": PLAIN_TEMPLATE}
        for name, restless in ("os=linux", None), ("O'Neill R&D", "N"):
            self.check_follows(project("C", "amqft_add_fft(fft SIZE 4 TEMPLATE outer.lua)", files,
                                       name=name), "inner.lua", restless)

    def test_versions(self):
        for request, found in {
            "1": True, "1.0": True, f"{VERSION} EXACT": True, "1.0 EXACT": False, "1.99": False,
            "2": False, "0.9": False, "0.9...2": True, f"1.0...{VERSION}": True,
            f"1.0...<{VERSION}": False, "1.0...1.0.9": False, "1.99...3": False,
        }.items():
            with self.subTest(request):
                result = tool.execute("cmake -B build -G Ninja", check=False,
                                      cwd=project("NONE", "", {}, request))
                self.assertEqual(result.returncode == 0, found, result.stderr)
