"""The Graphviz templates. Graphviz lays each drawing out, and the tests read its layout."""

import json
import re
import unittest

from support import tool


def draw(options):
    """The labels of the nodes by id, the edges, and the clusters."""
    tool.require("dot")
    result = tool.execute("dot -Tjson0", input=tool.generate(options))
    if result.stderr:
        raise AssertionError(f"{options}: {result.stderr}")
    layout = json.loads(result.stdout)
    objects = layout.get("objects", [])
    nodes = {o["_gvid"]: o["label"] for o in objects if "pos" in o}
    return nodes, layout.get("edges", []), [o for o in objects if o["name"].startswith("cluster")]


def plain(label):
    return re.sub(r"<.*?>", "", label)


def arrows(options):
    nodes, edges, _ = draw(options)
    return [plain(f"{nodes[e['tail']]} {e['label']} {nodes[e['head']]}") for e in edges]


def values_of(nodes):
    """The label of each value in a dag, by its node and port."""
    return {(node, port): text for node, label in nodes.items()
            for port, text in re.findall(r'port="(\w+)".*?>(.*?)<', label)}


class Diagrams(unittest.TestCase):
    def test_each_variant_has_eight_functions_and_its_own_modulation(self):
        for variant in range(1, 9):
            drawn = arrows(f"-N 8 -v {variant} --template diagrams")
            context = "dc" if variant <= 4 else "ds"
            child = "oe" if variant in (1, 4, 5, 8) else "eo"
            self.assertIn(f"sdc_oo[N] M{variant} s{context}_{child}[N]", drawn)
            self.assertEqual(len(drawn), 2 * 2 + 4 * 3 + 2 * 5)

    def test_only_the_functions_that_the_transform_reaches(self):
        _, _, clusters = draw("-N 8 -t dct4 --template diagrams")
        self.assertEqual({plain(c["label"]).split(",")[0] for c in clusters}, {"dct_oo", "dct_to"})


class Tree(unittest.TestCase):
    def test_a_small_tree(self):
        self.assertCountEqual(arrows("-N 4 -t rdft --template tree"), [
            "sre_tt[4] Dr sdc_tt[4]", "sre_tt[4] Dr sds_tt[4]", "sdc_tt[4] Dk sdc_te[4]",
            "sdc_tt[4] Dk sdc_to[4]", "sdc_te[4] Hk sdc_tt[2]"])

    def test_it_accounts_for_every_multiplication(self):
        for variant in range(1, 9):
            options = f"-N 32 -v {variant}"
            nodes, _, _ = draw(f"{options} --template tree")
            periods = re.findall(r"_oo\[(\d+)\]", plain(" ".join(nodes.values())))
            self.assertEqual(sum(int(period) // 8 for period in periods),
                             tool.counts(options)[0]["multiplications"])


class Dag(unittest.TestCase):
    def test_it_has_a_row_for_each_operation(self):
        for options in ["-N 16", "-N 16 -t rdft -v 5 --no-simplify", "-N 8 -t dct2 --fma",
                        "-N 16 -a qft --inverse", "-N 16 --kernel 4 --loop --layout split"]:
            (row,) = tool.counts(options)
            labels = list(values_of(draw(f"{options} --template dag")[0]).values())
            self.assertEqual(labels.count("+") + labels.count("−"), row["additions"], options)
            self.assertEqual(sum(label.startswith("×") for label in labels),
                             row["multiplications"] + row["halvings"] + row["fmas"]
                             + row["negations"], options)

    def test_following_the_arrows_gives_the_transform(self):
        nodes, edges, _ = draw("-N 4 -t rdft --layout padded --template dag")
        labels = values_of(nodes)

        def end(edge, which):
            return edge[which], edge[which + "port"].split(":")[0]

        def value(port):
            if labels[port].startswith("s("):
                return 2 ** int(labels[port][2])
            return sum(value(end(e, "tail")) * (-1 if e.get("style") == "dashed" else 1)
                       for e in edges if end(e, "head") == port)

        results = {label: value(port) for port, label in labels.items() if "S" in label}
        self.assertEqual(results, {"Re S(0)": 15, "Im S(0)": 0, "Re S(1)": -3, "Im S(1)": 6,
                                   "Re S(2)": -5, "Im S(2)": 0})
        self.assertIn("Drsre_tt[4]", plain(" ".join(nodes.values())))


class Limits(unittest.TestCase):
    def test_the_smallest_sizes(self):
        for template in ["diagrams", "tree", "dag"]:
            for options in ["-N 1", "-N 2 -t rdft", "-N 1 -t dst4", "-N 2 -t dct1"]:
                self.assertTrue(draw(f"{options} --template {template}")[0])

    def test_what_cannot_be_drawn_is_refused(self):
        self.assertIn("up to 2000 operations", tool.refusal("-N 128 --template dag"))
        self.assertIn("up to 2000 signals", tool.refusal("-N 1024 --template tree"))
        self.assertIn("-a radix2", tool.refusal("-N 8 -a radix2 --template diagrams"))
        self.assertIn("--simd", tool.refusal("-N 8 --simd --template dag"))
