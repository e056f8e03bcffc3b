"""Runs every ```sh block of the README and the manual, page by page in a scratch folder.

A block of any other language whose first line is a comment with just a file name is written to that
file first. A copy of docs/ is there too.
"""

import re
import shutil
import unittest

from front import helpers, manual
from support import tool

FILE_NAME = re.compile(r"(?:--|#|//|%|/\*) ([\w-]+\.\w+)(?: \*/)?\n")


class Manual(unittest.TestCase):
    def run_page(self, page):
        folder = tool.scratch()
        shutil.copytree(tool.ROOT / "docs", folder / "docs")
        for _, language, text in manual.BLOCK.findall(page.read_text()):
            if language == "sh":
                tool.execute(["bash", "-ec", text], cwd=folder, env=helpers.user_environment())
            elif name := FILE_NAME.match(text):
                (folder / name[1]).write_text(text)


for PAGE in manual.pages(tool.ROOT):
    if PAGE.exists() and "```sh\n" in PAGE.read_text():
        setattr(Manual, "test_" + re.sub(r"\W", "_", str(PAGE.relative_to(tool.ROOT))),
                lambda self, page=PAGE: self.run_page(page))
