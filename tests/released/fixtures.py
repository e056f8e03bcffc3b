"""The templates and Lua modules of each release, as its users may have copied them."""

import functools
import json
import re
from pathlib import Path

from support import tool

HERE = Path(__file__).resolve().parent
RELEASES = ["1.0.0", "1.1.0"]


def pinned(release):
    return json.loads((HERE / release / "pins.json").read_text())


@functools.cache
def with_modules(release):
    """A copy in which each file requires the released modules, not the built-in ones."""
    folder, root = tool.scratch(), HERE / release
    files = {".".join(path.relative_to(root).with_suffix("").parts).removeprefix("lua."): path
             for path in root.rglob("*.lua")}

    def relink(match):
        return f'"./{match[1]}.lua"' if match[1] in files else match[0]

    for name, path in files.items():
        lines = [re.sub(r'"([\w.]+)"', relink, line) if re.search(r'require|"c\.\w+"', line) else line
                 for line in path.read_text().splitlines(keepends=True)]
        (folder / f"{name}.lua").write_text("".join(lines))
    return folder


def copies(name, *releases):
    """A released template on today's modules, and on its own. By default, of every release."""
    return [path for release in releases or RELEASES
            for path in (HERE / release / "templates" / f"{name}.lua",
                         with_modules(release) / f"templates.{name}.lua")]


def interfaces(name):
    """The same for a module of --api, which came with 1.1.0."""
    return [HERE / "1.1.0/lua/api" / f"{name}.lua", with_modules("1.1.0") / f"api.{name}.lua"]
