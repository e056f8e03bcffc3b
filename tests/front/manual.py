"""The pages of the manual, in the source tree or in an installation."""

import re

BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.M | re.S)


def pages(root):
    return [root / "README.md", *sorted(root.glob("docs/**/*.md"))]


def prose(page):
    return BLOCK.sub("", page.read_text())


def anchors(page):
    """As GitHub makes them from the headings."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.M)}


def dead_links(root):
    """Those to a file or a heading that does not exist, or that lies outside the manual."""
    links = [(page, *link) for page in pages(root)
             for link in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", prose(page))]
    if len(links) < 50:
        raise AssertionError(f"only {len(links)} links were found")
    dead = []
    for page, path, anchor in links:
        target = (page.parent / path if path else page).resolve()
        inside = target.is_relative_to((root / "docs").resolve()) or target.name == "README.md"
        if not inside or not target.exists() or (anchor and anchor not in anchors(target)):
            dead.append(f"{page.name}: {path}#{anchor}")
    return dead
