"""Seeded combinations of the options of the two ends, with each other and with all the rest."""

import math
import random

from ends.job import CELLS, WINDOWS, Job
from support.case import LAYOUTS, NORMS, TRIGONOMETRIC


def draw_lengths(draw, transform, largest):
    rank = 1 if transform == "mdct" else draw.choice([1, 1, 1, 1, 1, 2, 2, 3, 4])
    most = max(int(largest ** (1 / rank)), 4)
    lengths = [1 << draw.randint(2, most.bit_length() - 1) if draw.random() < 0.5
               else draw.randint(2, most) for _ in range(rank)]
    even = transform in ("dct0", "dst0", "mdct")
    return tuple(max(length + length % 2, 4) if even else length for length in lengths)


def draw_job(draw, largest):
    """One that the generator must accept."""
    def sometimes(chance, *choices, otherwise=""):
        return draw.choice(choices) if draw.random() < chance else otherwise

    def band(spectrum):
        if len(job.size) > 1 or draw.random() > 0.2:
            return ()
        return tuple(sorted(draw.randrange(job.existing(spectrum)[0]) for _ in range(2)))

    transform = sometimes(0.75, "cdft", "rdft") or draw.choice([*TRIGONOMETRIC, "mdct", "mdct"])
    size = draw_lengths(draw, transform, largest)
    dft, inverse = transform in LAYOUTS, draw.random() < 0.35
    layouts = [""] if transform == "rdft" and len(size) > 1 else LAYOUTS.get(transform, [""])
    options = [sometimes(0.55, "--simd=128", "--simd=256", "--simd=256", "--simd=512"),
               sometimes(0.6 if math.prod(size) <= 256 else 1, "--loop", "--loop", "-O size"),
               sometimes(0.2, "--kernel 4", "--kernel 8"), sometimes(0.15, "--fma"),
               sometimes(0.1, "--constants table"), sometimes(0.05, "--no-simplify"),
               "--stack 4m --verify"]
    windows = [draw.choice([*WINDOWS, "povey", "sine", "vorbis"]) + sometimes(0.2, ":symmetric")
               for _ in size]
    job = Job(size, transform, draw.choice(["float", "double"]), inverse, sometimes(0.3, *NORMS),
              sometimes(0.6, *layouts), window=sometimes(0.3, windows[0], ",".join(windows)),
              input_type=sometimes(0.2, *CELLS), output_type=sometimes(0.2, *CELLS),
              scale=sometimes(0.25, "0.5", "-2e-2", "1/32", "3.25/7"),
              shift=transform == "cdft" and draw.random() < 0.4,
              power=dft and not inverse and draw.random() < 0.4,
              accumulate=draw.random() < 0.3, out_of_place=draw.random() < 0.2,
              out_stride=sometimes(0.15, 2, 3, otherwise=None), batch=draw.random() < 0.35,
              options=" ".join(filter(None, options)))
    if draw.random() < 0.35:
        job = job.but(samples=tuple(draw.randint(1, points) for points in job.points(False)))
    job = job.but(inputs=band(inverse), bins=band(not inverse))
    if job.apart:
        job = job.but(stride=sometimes(0.15, 2, 3, otherwise=None))
    if job.apart and job.batch and draw.random() < 0.25:  # the columns of an image
        job = job.but(stride=19, distance=1)
        job = job.but(out_stride=19, out_distance=1) if draw.random() < 0.7 else job
    elif job.apart and job.batch:
        length = job.side(True, 1).length
        job = job.but(distance=sometimes(0.5, draw.randint(1, 2 * length), otherwise=None),
                      out_distance=sometimes(0.5, draw.randint(0, 2 * length), otherwise=None))
    return job if job.accumulate or not job.side(True, 2).overlaps() else draw_job(draw, largest)


def draw_jobs(seed, count, largest):
    draw = random.Random(seed)
    return [draw_job(draw, largest) for _ in range(count)]
