"""The figures that docs/amqft.md and docs/audit.md quote are those that the generator gives."""

import json
import re
import unittest

from support import tool

AMQFT = (tool.ROOT / "docs/amqft.md").read_text()
AUDIT = (tool.ROOT / "docs/audit.md").read_text()


class Manual(unittest.TestCase):
    def test_the_tables_of_counts(self):
        rows = tool.counts("-a amqft,split-radix,split-radix-33,johnson-frigo,qft -N 4..2048")
        for key in ["additions", "multiplications", "flops"]:
            table = AMQFT.split(f"### {key.title()}\n\n")[1].split("\n\n")[0]
            heading, _, *lines = [re.findall(r"[\w-]+", line) for line in table.splitlines()]
            shown = {(algorithm, int(line[0])): int(figure)
                     for line in lines for algorithm, figure in zip(heading[1:], line[1:])}
            self.assertEqual(shown, {(row["algorithm"], row["size"]): row[key] for row in rows})

    def test_the_outputs_that_are_shown(self):
        examples = re.findall(r"```sh\namqft-gen (.*)\n```\n\n```text\n([^`]*)```", AUDIT)
        self.assertEqual(len(examples), 2)
        for options, output in examples:
            self.assertEqual(tool.generate(options), output)
        self.assertIn(tool.run("-N 256 -v 6").stderr.splitlines()[0], AUDIT)
        self.assertIn(tool.run("-N 1024 --type float").stderr.splitlines()[-1], AUDIT)

    def test_the_multiplications_that_fusing_leaves(self):
        rows = re.findall(r"^\| `(-N .*)` \| (\d+) \|$", AUDIT, re.M)
        self.assertGreater(len(rows), 5)
        for options, left in rows:
            (row,) = tool.counts(f"{options} --fma")
            self.assertEqual(row["multiplications"] + row["halvings"], int(left), options)

    def test_the_constants_of_split_radix(self):
        for row in tool.counts("-a split-radix,split-radix-33 -N 16..512"):
            size = row["size"]
            self.assertEqual(row["constants"],
                             size // 4 - 1 if row["algorithm"] == "split-radix" else 3 * size // 8 - 2)

    def test_the_order_of_the_variants_by_accuracy(self):
        units = {(row["variant"], row["size"]): row["units"]
                 for row in json.loads(tool.generate("-v 1..3 -N 16..1024 --accuracy=json"))}
        for (_, size), figure in units.items():
            self.assertTrue(0.85 * units[2, size] <= figure <= units[2, size], size)
