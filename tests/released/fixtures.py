"""The templates and Lua modules of release 1.0.0, as its users may have copied them."""

import functools
import re
from pathlib import Path

from support import tool

RELEASE = Path(__file__).resolve().parent / "1.0.0"


@functools.cache
def with_modules():
    """A copy in which each file requires the released modules, not the built-in ones."""
    folder = tool.scratch()
    files = {".".join(path.relative_to(RELEASE).with_suffix("").parts).removeprefix("lua."): path
             for path in RELEASE.rglob("*.lua")}

    def relink(match):
        return f'"./{match[1]}.lua"' if match[1] in files else match[0]

    for name, path in files.items():
        lines = [re.sub(r'"([\w.]+)"', relink, line) if re.search(r'require|"c\.\w+"', line) else line
                 for line in path.read_text().splitlines(keepends=True)]
        (folder / f"{name}.lua").write_text("".join(lines))
    return folder


def copies(name):
    """A released template on today's modules, and on its own."""
    return [RELEASE / "templates" / f"{name}.lua", with_modules() / f"templates.{name}.lua"]
