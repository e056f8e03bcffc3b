"""The named windows, and window files as people and programs save them."""

import json
import re
import unittest

import numpy as np
from numpy.testing import assert_allclose

from support import native, tool
from support.case import FLOATING, Case

WORDS = ["0", "0.146447", "-0.5", "1", "8.53553e-1", "0.25"]
COLUMN = "".join(f"{word}\n" for word in WORDS)


def saved(contents, name="w.txt"):
    path = tool.scratch() / name
    path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return path


def code(contents):
    return tool.generate(["-N", 6, "-t", "rdft", "--window", saved(contents)])


class Files(unittest.TestCase):
    def test_the_numbers_weight_the_samples(self):
        case = Case(6, "rdft", layout="padded", out_of_place=True, window=str(saved(COLUMN)))
        x = case.noise()[0]
        assert_allclose(native.build(case)(x).view(complex),
                        np.fft.rfft(x * np.array(WORDS, float)), atol=1e-15)

    def test_tails_that_the_type_cannot_hold_go_with_fused_code(self):
        path = saved("\n".join(map(str, np.exp(-(np.arange(60) - 30) ** 2 / 1.25))))
        cases = [Case(60, type=name, window=str(path), options="--fma") for name in FLOATING]
        for function in native.build_all(cases):
            self.assertLess(function.error(), 4)

    def test_every_usual_form_reads_the_same(self):
        commas = [word.replace(".", ",") for word in WORDS]
        forms = [
            COLUMN.rstrip(), COLUMN.replace("\n", "\r\n"), COLUMN.replace("\n", "\r"),
            "\ufeff" + COLUMN, COLUMN.encode("utf-16"), ("\ufeff" + COLUMN).encode("utf-16-be"),
            "Fenêtre\n".encode("latin-1") + COLUMN.encode(), "6-point window, N = 6\nweight\n" + COLUMN,
            "# made by 1 script\n\n" + COLUMN.replace("\n", "  # 7\n\n"), "% Octave\n// C\n" + COLUMN,
            COLUMN.replace("-0", "\u22120"), COLUMN.replace("\n", ",\n"), COLUMN + "\x1a",
            *(separator.join(WORDS) for separator in (",", ", ", ";", " ", "\t", "\u00a0")),
            "a,b,c\n" + ",".join(WORDS[:3]) + "\n" + ",".join(WORDS[3:]) + "\n,,\n",
            f"[{', '.join(WORDS)}]", "float w[6] = {\n" + "f, ".join(WORDS) + "f\n};\n",
            ",".join(f'"{word}"' for word in WORDS),
            ";".join(commas), "\n".join(commas), ",".join(f'"{word}"' for word in commas),
        ]
        self.check_forms(forms)

    def check_forms(self, forms):
        clean = code(COLUMN)
        for form in forms:
            with self.subTest(form):
                self.assertEqual(code(form), clean)

    def test_an_index_column_is_left_out(self):
        def rows(pattern, start=0, mark="."):
            return "".join(pattern.format(n, word.replace(".", mark)) + "\n"
                           for n, word in enumerate(WORDS, start))

        self.check_forms([
            rows("{},{}"), rows("{1},{0}"), "n,w\n" + rows("{},{}", 1), ",0\n" + rows("{},{}"),
            ",n,w\n" + rows("{0},{0},{1}"), rows("{:.18e} {}"), "n;w\n" + rows("{};{}", 0, ","),
            '"","x"\n' + rows('"{}",{}', 1), '"";"x"\n' + rows('"{}";{}', 1, ","),
            rows("{}\t{}", 1, ","), rows("{}    {}") + "Name: w, dtype: float64",
            "       0\n" + rows("{}  {}"), "| n | w |\n|--:|--:|\n" + rows("| {} | {} |"),
            json.dumps({"w": dict(enumerate(map(float, WORDS)))}, indent=1),
            json.dumps(list(enumerate(map(float, WORDS)))), str(list(enumerate(map(float, WORDS)))),
        ])

    def test_a_list_is_found_in_source_code(self):
        values = np.array(WORDS, float)
        listed = ", ".join(WORDS)
        self.check_forms([
            f"static const float w[6] = {{{listed}}};", f"{{{','.join(WORDS)}}}",
            "#include <array>\n/* Hann, 2 of 3:\n 1 2 */\nalignas(16) std::array<float, 6> w = {{\n"
            + "".join(f"    {word}F, // {n}\n" for n, word in enumerate(WORDS)) + "}};\n",
            f"pub const W: [f32; 6] = [{listed}_f32];", f"w <- c({listed})", f"w = ({listed})",
            json.dumps({"from": "a://b#c [1, 2]", "shape": [6], "w": list(values), "n": 6}),
            json.dumps({"w": list(values)}, indent=2), repr(values), str(values[:, None]),
            np.array_repr(values.reshape(2, 3)), f"tensor([{listed}], dtype=torch.float64)",
            "[" + ", ".join(f"np.float64({word})" for word in WORDS) + "]",
            f"w = [{';'.join(WORDS)}];", f"w = [{' '.join(WORDS[:2])} ...\n {' '.join(WORDS[2:])}]';",
            f"[1] {' '.join(WORDS[:4])}\n[5] {' '.join(WORDS[4:])}\n", COLUMN.replace("e-1", "D-01"),
            f"w =\n\n Columns 1 through 4:\n\n {' '.join(WORDS[:4])}\n\n"
            f" Columns 5 and 6:\n\n {' '.join(WORDS[4:])}\n",
            "Hann (6, periodic) [0, 1]\n" + COLUMN, COLUMN.encode("utf-16-le"),
        ])

    def test_whole_numbers_beside_an_index_are_no_fractions_and_get_a_note(self):
        table, clean = (tool.run(["-N", 4, "--window", saved(text)]) for text in
                        ("n,w\n0,2621\n1,8297\n2,32767\n3,8297\n", "2621\n8297\n32767\n8297\n"))
        self.assertEqual((table.returncode, table.stdout), (0, clean.stdout))
        self.assertRegex(table.stderr, "Q15.*32768")
        self.assertEqual(tool.run(["-N", 4, "--window", saved("1 2 2 1")]).stderr, "")

    def test_a_fault_is_named_with_its_line(self):
        for contents, causes in {
            "1\n2\n3\n\n": ["line 3", "3 numbers", "needs 6"],
            COLUMN + "\n7\n8\n": ["line 8", "8 numbers", "needs 6"],
            "w\nO.5\n1\n2\n3\n4\n5\n": ["line 2", "title"],
            "n,w\n0,n/a\n1,0.5\n": ["line 2", "'n/a'"],
            "0,0.5\n1,\n2,\n3,0.5": ["line 2", "index", "empty cell"],
            "1\n2\nnan\n4\n5\n6": ["line 3", "not finite"],
            "1\r\n-inf\r\n3\r\n4\r\n5\r\n6": ["line 2", "not finite"],
            "1 2 3\n4 5 1e999": ["line 2", "not finite"],
            "1 2 3\n4 5 1e200": ["line 2", "too large"],
            "1\n2\n3\n0.5x\n5\n6": ["line 4", "'0.5x' is not a number"],
            "0.5x\n2\n3\n4\n5\n6": ["line 1", "'0.5x' is not a number"],
            "0.5,note\n": ["line 1", "'note' is not a number"],
            np.hanning(6).tobytes(): ["binary"],
            np.float32([0.08, 0.4, 0.91, 0.91, 0.4, 0.08]).tobytes() + b"\x01": ["binary"],
            np.int16([2621, 8297, 32767, 32767, 8297, 5]).tobytes(): ["binary"],
            "0,2621\n1,8297\n2,8297\n3,2621\n4,1\n5,1": ["0.2621", "index 0", "value 2621"],
            "0,0.25\n1,0.5\n2,0.125\n": ["index beside 3 weights", "6 weights in rows"],
            "0,0.1,0.2\n1,0.3,0.4\n2,0.5,0.6": ["index beside 2 windows", "9 weights in rows"],
            '{"re": [1, 2, 3],\n"im": [4, 5, 6]}': ["line 2", "two lists", "line 1"],
            "w = [1 2 3 3 2 1] / 12;": ["formula"],
            "w = 0.1 * np.array([1, 2, 3, 3, 2, 1])": ["formula"],
            "  1.0e+03 *\n 1 2 3 4 5 6": ["line 1", "'*'"],
            "array([1., 2., 3., ...,\n 4., 5., 6.])": ["line 1", "left out"],
            "[[1, 2, 3],\n [4, 5x, 6]]": ["line 2", "'5x'"],
            "{1, 2, 3, 4, 5, 0xFFF0}": ["65520", "-16"],
            "#N/A\n" + COLUMN: ["line 1", "'#N/A'"],
            "(1+2j)\n(3-4j)\n(5+6j)\n": ["complex"],
            "1\n(0.5)\n1\n1\n1\n1": ["line 2", "not a number"],
            "\n0,5\n0,25\n1,5\n": ["line 2", "'0,5' is ambiguous", "0.5", "0 and 5"],
            "0.5\n0,25\n1\n1\n1\n": ["line 2", "ambiguous"],
            '"1,024"\n"2,048"\n3\n4\n5\n6': ["line 1", "1.024", "1024"],
            "0,5,0,05,0,5": ["line 1", "ambiguous"],
            "": ["no numbers"],
            "weight\n": ["only numbers"],
        }.items():
            with self.subTest(contents):
                message = tool.refusal(["-N", 6, "--window", saved(contents)])
                for cause in ["w.txt", *causes]:
                    self.assertIn(cause, message)

    def test_the_mdct_takes_twice_as_many_and_a_plane_one_for_each_axis(self):
        self.assertIn("needs 12", tool.refusal(f"-N 6 -t mdct --window {saved(COLUMN)}"))
        self.assertIn("needs 4", tool.refusal(f"-N 4x6 --window {saved(COLUMN)}"))

    def test_a_file_that_cannot_be_read(self):
        self.assertIn("'hann'", tool.refusal("-N 6 --window han", cwd=tool.scratch()))
        self.assertIn("No such file", tool.refusal("-N 6 --window w.txt", 1, cwd=tool.scratch()))
        self.assertIn("directory", tool.refusal(f"-N 6 --window {tool.scratch()}", 1))

    def test_it_is_in_the_depfile_and_without_folders_in_the_command(self):
        path, folder = saved(COLUMN), tool.scratch()
        tool.generate(f"-N 6 --window {path} -o f.c --depfile f.d", cwd=folder)
        self.assertIn(str(path), (folder / "f.d").read_text())
        self.assertIn(" --window w.txt ", (folder / "f.c").read_text())
        self.assertNotIn(str(path.parent), (folder / "f.c").read_text())

    def test_its_name_stays_text(self):
        self.assertIn("--window ./hann ", tool.generate(f"-N 6 --window {saved(COLUMN, 'hann')}"))
        source = tool.generate(["-N", 6, "--window", saved(COLUMN, "a\n#error *\\\n??")])
        self.assertFalse(re.search("^#error", source, re.M))
        native.Library(source)
