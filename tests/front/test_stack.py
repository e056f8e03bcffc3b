"""--stack: a work area keeps within it, or the refusal names what would do."""

import random
import re
import unittest

from support import native, tool
from support.case import Case

BYTES = {"double": 8, "float": 4, "int16_t": 2, "int32_t": 4, "int64_t": 8}


def largest_area(code):
    """The bytes of the work arrays that any one function declares."""
    return max(sum(BYTES[element] * int(length) for element, length in
                   re.findall(r"(\w+) (?:work|words)\d*\[(\d+)\];", body))
               for body in code.split("\n}\n"))


class Stack(unittest.TestCase):
    def test_seeded_options_keep_within_it_or_name_the_least(self):
        choose, accepted, refused = random.Random(1).choice, [], 0
        for _ in range(24):
            case = Case(choose([34, 60, 128, 74])).with_options(" ".join([
                choose(["", "-t rdft", "-t dct2", "-t rdft --inverse --out-of-place"]),
                choose(["--loop", "--simd=128 --loop --type float", "-O size", "--type q31 --loop"])]))
            limit = choose([0, 100, 512])
            result = tool.run(f"{case} --stack {limit}")
            if result.returncode:
                refused += 1
                self.assertEqual(largest_area(tool.generate(f"{case} --stack {limit} --work")), 0)
                number, kibi = re.search(r"--work.*give --stack (\d+)(k?)$", result.stderr).groups()
                limit = int(number) * (1024 if kibi else 1)
                tool.refusal(f"{case} --stack {limit - 1}")
                result = tool.run(f"{case} --stack {limit}")
                self.assertEqual(largest_area(result.stdout), limit, case)
            self.assertLessEqual(largest_area(result.stdout), limit, case)
            accepted.append(case.but(options=f"{case.options} --stack {limit}"))
        self.assertIn(refused, range(4, 20))
        for function in native.build_all([case for case in accepted[:10] if not case.fixed]):
            self.assertLess(function.error(2), 8, function.case)

    def test_it_raises_the_limit_too(self):
        self.assertRegex(tool.refusal("-N 4099 --loop"), "--work.*--stack")
        self.assertGreater(largest_area(tool.generate("-N 4099 --loop --stack 1M")), 128 << 10)

    def test_unrolled_fixed_point_is_pointed_to_loops(self):
        self.assertIn("add --loop", tool.refusal("-N 128 --type q15 --stack 64"))
        self.assertEqual(largest_area(tool.generate("-N 128 --type q15 --stack 64 --loop")), 0)

    def test_a_library_that_does_not_allocate_names_the_least_for_all_its_sizes(self):
        command = "--api cmsis -t cdft -N 34,74 -O size --stack "
        message = tool.refusal(command + "64")
        self.assertNotIn("--work", message)
        least = int(message.split()[-1])
        self.assertEqual(largest_area(tool.generate(f"{command}{least}")), least)

    def test_values(self):
        self.assertIn("--stack 2k", tool.generate("-N 4 --stack 2048"))
        for value in ("-1", "k", "1.5k", "2g", "1025m", "9" * 30):
            self.assertIn("0 to 1024m", tool.refusal(f"-N 4 --stack {value}"))
