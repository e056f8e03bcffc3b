"""Runs every ```sh block of the README and the manual, page by page in a scratch folder.

A block of any other language whose first line is a comment with just a file name is written to that
file first. docs/examples is there too.
"""

import re
import shutil
import unittest

from front import helpers
from support import tool

PAGES = [tool.ROOT / "README.md", *sorted(tool.ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.M | re.S)
FILE_NAME = re.compile(r"(?:--|#|//|%|/\*) ([\w-]+\.\w+)(?: \*/)?\n")


class Manual(unittest.TestCase):
    def run_page(self, page):
        folder = tool.scratch()
        shutil.copytree(tool.ROOT / "docs/examples", folder / "docs/examples")
        for _, language, text in BLOCK.findall(page.read_text()):
            if language == "sh":
                tool.execute(["bash", "-ec", text], cwd=folder, env=helpers.user_environment())
            elif name := FILE_NAME.match(text):
                (folder / name[1]).write_text(text)

    def test_links_lead_somewhere(self):
        links = [(page, link) for page in PAGES
                 for link in re.findall(r"\]\(([^):#]+)[)#]", BLOCK.sub("", page.read_text()))]
        self.assertGreater(len(links), 5)
        self.assertEqual([(page.name, link) for page, link in links
                          if not (page.parent / link).exists()], [])


for PAGE in PAGES:
    if PAGE.exists() and "```sh\n" in PAGE.read_text():
        setattr(Manual, "test_" + re.sub(r"\W", "_", str(PAGE.relative_to(tool.ROOT))),
                lambda self, page=PAGE: self.run_page(page))
