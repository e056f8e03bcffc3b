#!/usr/bin/python3
"""Draws speed by N for amqft-gen and each peer, as SVG, from the CSV that bench.py writes.

Speed is the usual 5 N log2 N over the time, and half of that for real data. Sizes where a peer
is faster are shaded, and the ratio to the best peer stands under each size. MKL is drawn, and
counts in no ratio.
"""

import argparse
import csv
import itertools
import math
import sys
from collections import defaultdict
from html import escape

COLOURS = {"amqft-gen": "#d55e00", "FFTW": "#0072b2", "av_tx": "#009e73", "KISS FFT": "#777777",
           "MKL": "#cc79a7"}
SPARE_COLOURS = ["#000000", "#e69f00", "#56b4e9"]  # for plug-ins
OURS, REPORTED_ONLY = "amqft-gen", "MKL"
# Suites that share their panels.
SUBJECTS = {"powers": "powers of two", "large": "powers of two",
            "sizes": "other sizes, out of place"}
NO_SPEED = (0, False)
PANEL_WIDTH, PANEL_HEIGHT, HEADER = 560, 300, 80
LEFT, RIGHT, TOP, BOTTOM = 52, 12, 28, 56


def read_speeds(rows):
    """speeds[subject, transform, type][contender][N], of each contender's fastest form, and
    whether its row has a note."""
    speeds = defaultdict(lambda: defaultdict(dict))
    for row in rows:
        size = math.prod(map(int, row["size"].split("x")))
        work = (5 if row["transform"] == "cdft" else 2.5) * size * math.log2(size)
        subject = SUBJECTS.get(row["suite"], row["suite"])
        line = speeds[subject, row["transform"], row["type"]][row["contender"]]
        line[size] = max(line.get(size, NO_SPEED), (work / float(row["value"]), bool(row["note"])))
    return speeds


def element(tag, content="", **attributes):
    values = {key.replace("_", "-"): round(value, 1) if isinstance(value, float) else value
              for key, value in attributes.items()}
    listed = " ".join(f'{key}="{value}"' for key, value in values.items())
    return f"<{tag} {listed}>{content}</{tag}>\n"


def text(x, y, words, anchor="middle", **attributes):
    return element("text", escape(str(words)), x=x, y=y, text_anchor=anchor, **attributes)


def curve(points, name):
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y, _ in points)
    dots = "".join(element("circle", cx=x, cy=y, r=3, fill="white" if hollow else COLOURS[name],
                           stroke=COLOURS[name]) for x, y, hollow in points)
    return element("polyline", points=path, fill="none", stroke=COLOURS[name],
                   stroke_width=2.5 if name == OURS else 1.5,
                   stroke_dasharray="4 3" if name == REPORTED_ONLY else "none") + dots


def ticks(largest):
    """At most seven round numbers from 0 to past `largest`."""
    power = 10 ** math.floor(math.log10(largest / 6))
    step = next(power * unit for unit in (1, 2, 5, 10) if power * unit * 6 >= largest)
    return [step * i for i in range(math.ceil(largest / step) + 1)]


def short(size):
    return next((f"{size >> bits}{unit}" for bits, unit in ((20, "M"), (10, "k"))
                 if size % (1 << bits) == 0), size)


def panel(title, lines):
    sizes = sorted(lines[OURS])
    marks = ticks(max(max(line.values())[0] for line in lines.values()))
    column, floor = (PANEL_WIDTH - LEFT - RIGHT) / len(sizes), PANEL_HEIGHT - BOTTOM

    def x(size):
        return LEFT + column * (sizes.index(size) + 0.5)

    def y(speed):
        return floor - (floor - TOP) * speed / marks[-1]

    svg = text(LEFT, TOP - 10, title, "start", font_weight="bold", font_size=13)
    svg += text(LEFT - 6, floor + 17, "N", "end") + text(LEFT - 6, floor + 34, "ratio", "end")
    for size in sizes:
        ratio = lines[OURS][size][0] / max(line.get(size, NO_SPEED)[0]
                                           for name, line in lines.items()
                                           if name not in (OURS, REPORTED_ONLY))
        if ratio < 1:
            svg += element("rect", x=x(size) - column / 2, y=TOP, width=column,
                           height=floor - TOP + 40, fill="#ececec")
        svg += text(x(size), floor + 17, short(size), font_size=10)
        svg += text(x(size), floor + 34, f"{ratio:.2f}", font_size=10, fill=COLOURS[OURS])
    for mark in marks:
        svg += element("line", x1=LEFT, x2=PANEL_WIDTH - RIGHT, y1=y(mark), y2=y(mark),
                       stroke="#dddddd" if mark else "#333333")
        svg += text(LEFT - 6, y(mark) + 4, f"{mark:g}", "end")
    for name in reversed(COLOURS):
        svg += curve([(x(size), y(speed), noted)
                      for size, (speed, noted) in sorted(lines[name].items())], name)
    return svg


def chart(speeds, title):
    columns = min(len(speeds), 2)
    width, height = 2 * PANEL_WIDTH, HEADER + math.ceil(len(speeds) / columns) * PANEL_HEIGHT
    svg = element("rect", width=width, height=height, fill="white")
    svg += text(LEFT, 24, title, "start", font_size=15, font_weight="bold")
    present = {name for lines in speeds.values() for name in lines}
    for i, name in enumerate(name for name in COLOURS if name in present):
        svg += curve([(LEFT + 115 * i + dx, 46, False) for dx in (3, 23)], name)
        svg += text(LEFT + 115 * i + 32, 50, name, "start")
    svg += text(LEFT, 70, "GFLOP/s as 5 N log₂ N / time, half for real data. Shaded: a peer is "
                "faster. Hollow: FFTW_PATIENT ran out of time."
                + " No ratio counts MKL." * (REPORTED_ONLY in present), "start", fill="#555555")
    for i, ((subject, transform, element_type), lines) in enumerate(speeds.items()):
        kind = {"cdft": "Complex", "rdft": "Real"}.get(transform, transform)
        corner = f"{i % columns * PANEL_WIDTH} {HEADER + i // columns * PANEL_HEIGHT}"
        svg += element("g", panel(f"{kind}, {element_type}: {subject}", lines),
                       transform=f"translate({corner})")
    return element("svg", svg, xmlns="http://www.w3.org/2000/svg", width=width, height=height,
                   viewBox=f"0 0 {width} {height}", font_family="sans-serif", font_size=11)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("csv", type=argparse.FileType())
    parser.add_argument("--suites", default=",".join(SUBJECTS), help="default: %(default)s")
    parser.add_argument("-d", dest="direction", default="forward", choices=["forward", "inverse"])
    parser.add_argument("--title", help="in place of the one that names the processor")
    settings = parser.parse_args()
    rows = [row for row in csv.DictReader(settings.csv) if row["unit"] == "ns"
            and row["suite"] in settings.suites.split(",") and row["direction"] == settings.direction]
    others = sorted({row["contender"] for row in rows} - set(COLOURS))
    COLOURS.update(zip(others, itertools.cycle(SPARE_COLOURS)))
    if not rows:
        parser.error(f"{settings.csv.name} has no {settings.direction} rows of {settings.suites}")
    title = settings.title or f"Speed of the {settings.direction} transform: {rows[0]['processor']}"
    sys.stdout.buffer.write(chart(read_speeds(rows), title).encode())


if __name__ == "__main__":
    main()
