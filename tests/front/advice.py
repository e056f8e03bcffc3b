"""Seeded sets of options, and a user who does what each refusal says."""

import random
import re

from support import tool

SIZES = [1, 2, 3, 7, 8, 12, 16, 17, 30, 33, 64, 74, "4x6", "5x3", "1x8", "2x3x4", "8,12", "4..16", "any"]
LARGE_SIZES = [526, 1000, 4099, 10007, 20000, "130x130"]

# Each option's chance, and its values. None stands for no value.
OPTIONS = {
    "-t": (0.6, "rdft dct0 dst0 dct1 dct2 dct4 dst1 dst3 mdct rconv cfir rfft,irfft fft,idct".split()),
    "--type": (0.5, ["float", "float", "q15", "q31"]),
    "--inverse": (0.2, [None]),
    "--norm": (0.2, ["none", "ortho", "backward", "block"]),
    "--layout": (0.15, ["split", "packed", "halfcomplex", "padded"]),
    "--inputs": (0.1, ["0..1", "2..40"]),
    "--bins": (0.1, ["0..0", "1..9"]),
    "--window": (0.15, ["hann", "sine"]),
    "--samples": (0.08, [3, 40]),
    "--input-type": (0.05, ["int16"]),
    "--shift": (0.05, [None]),
    "--power": (0.06, [None]),
    "--accumulate": (0.06, [None]),
    "--out-stride": (0.05, [2]),
    "--out-distance": (0.04, [0, 3]),
    "--taps": (0.03, [5]),
    "--out-of-place": (0.2, [None]),
    "--stride": (0.15, [2, 3, 40_000_000]),
    "--batch": (0.2, [None]),
    "--distance": (0.1, [1, 5, 300]),
    "--work": (0.15, [None]),
    "--stack": (0.15, [0, 200, "4k"]),
    "-O": (0.25, ["speed", "size"]),
    "-v": (0.1, [1, 6]),
    "-a": (0.1, ["radix2", "split-radix"]),
    "--simd": (0.25, [None, 128, 256, 512, "aarch64"]),
    "--kernel": (0.2, [2, 4, 6, 16, 256]),
    "--loop": (0.3, [None]),
    "--fma": (0.1, [None]),
    "--constants": (0.15, ["table", "on-the-fly"]),
    "--no-simplify": (0.05, [None]),
    "--switch": (0.08, [None]),
    "--api": (0.08, ["fftw", "kiss", "pffft", "cmsis"]),
    "--template": (0.15, ["cpp", "json", "octave", "verilog", "rust"]),
}

LONG_NAMES = {"--transform": "-t", "--variant": "-v", "--algorithm": "-a"}
OPTION = r"(?<![\w-])(--[a-z][a-z-]*|-[NtOvaD])\b"
VALUE = r"(?:[ =](\d[\w.]*\b|speed|size|table|block|padded))?"
MOST_STEPS = 12


def command(options):
    return [word for name, value in options.items() for word in
            ([name] if value is None else [f"{name}={value}"] if name == "--simd" else [name, value])]


def sample(seed, sizes):
    chance = random.Random(seed)
    chosen = {name: chance.choice(values) for name, (share, values) in OPTIONS.items()
              if chance.random() < share}
    if chosen.get("--type") in ("q15", "q31") and chosen.get("--stride", 1) > 3:
        chosen["--stride"] = 1000  # the largest would take gigabytes to analyse
    return {"-N": chance.choice(sizes), **chosen}


def named(text):
    return [LONG_NAMES.get(name, name) for name in re.findall(OPTION, text)]


def without(options, names):
    return {name: value for name, value in options.items() if name not in names}


def read_clause(options, clause, cause):
    """The option sets that one way out may mean."""
    culprits = [name for name in named(cause) if name in options]
    if re.search(r"drop one|leave one of them out", clause):
        return [without(options, [name]) for name in culprits if name != "-N"]
    if re.search(r"leave it out|drop it|only amqft has", clause):
        return [without(options, culprits[:1])]
    if found := re.search(r"choose (?:(-t) )?(.*)", clause):
        return [{**options, found[1] or culprits[0]: word} for word in re.split(", | or ", found[2])]
    if "for integer samples" in clause:
        return [{**options, "--type": "float", "--input-type": "int16"}]
    if re.search("give one length|list the sizes", clause):
        return [{**options, "-N": 16, **dict.fromkeys(named(clause))}]
    if found := re.search(r"nearest sizes are (\d+) and (\d+)", clause):
        return [{**options, "-N": size} for size in found.groups() if size != "0"]
    if found := re.search(r"(?:at least|at most|up to|try|within) ([\d.x]*\d)", clause):
        return [{**options, culprits[0]: found[1]}]
    if "a smaller -N" in clause:
        return [{**options, "-N": 16}]
    changed = dict(options)
    for verb, rest in re.findall(r"\b(add|give|use|leave out|drop) (.*?)(?=, |$)", clause):
        if verb in ("leave out", "drop"):
            changed = without(changed, named(rest))
        else:
            changed.update((LONG_NAMES.get(name, name), value or None)
                           for name, value in re.findall(OPTION + VALUE, rest))
    return [changed] if changed != options else []


def ways_out(options, message):
    """Every set of options that the message points to."""
    message = message.strip().splitlines()[-1].removeprefix("amqft-gen: ")
    if found := re.search(r"does not support (.*?); it supports", message):
        return [without(options, ["--template"])]
    if found := re.search(r"(\S+) \S+ cannot go with --api \w+, which has (\w+)(,|$)", message):
        return [{**options, found[1]: found[2]}]
    if found := re.search(r"(?:starts at -N|the nearest is) (\d+)", message):
        return [{**options, "-N": found[1]}]
    cause, advice = re.fullmatch(r"(.*)[;:] (.*)", message).groups() if re.search("[;:] ", message) else ("", "")
    return [way for clause in advice.split(", or ") for way in read_clause(options, clause, cause)]


def follow(options, chance, extra=("-o", "/dev/null")):
    """Follows advice until a command is accepted. Returns how many refusals that took."""
    trail, added = [], []
    for step in range(MOST_STEPS):
        result = tool.run([*command(options), *extra])
        trail.append(f"amqft-gen {' '.join(map(str, command(options)))}\n{result.stderr}")
        if result.returncode == 0:
            return step
        ways = ways_out(options, result.stderr) if result.returncode == 2 else []
        conflict = re.search(r"^amqft-gen: (.*cannot go with[^:;,]*|.*does not support[^;]*)",
                             result.stderr, re.M)
        if not ways or conflict and set(added) & set(named(conflict[1])):
            break
        way = chance.choice(ways)
        options, added = way, [name for name in way if name not in options]
    raise AssertionError("this advice leads to no accepted command:\n" + "".join(trail))


def check(test, seeds, sizes, extra=("-o", "/dev/null")):
    """Returns the number of refusals that were followed."""
    refusals = 0
    for seed in seeds:
        with test.subTest(seed):
            refusals += follow(sample(seed, sizes), random.Random(seed), extra)
    return refusals
