"""What builds and tools have seen of a generator: its flags, headers, JSON keys and plans.

A release's pins.json is what this prints when $AMQFT_GEN names that release:

    cd tests && python3 -m released.pins > released/1.1.0/pins.json
"""

import json
import re

from support import tool

HEADERS = [
    "-N 256 -v 2", "-N 8,16 --name small", "-N 4..8 --type float --inverse --norm backward",
    "-N 16 --layout split --batch", "-N 16 -t rfft --layout padded --type q15",
    "-N 32 -t rdft --layout halfcomplex --inverse --type q31 --norm none",
    "-N 9 -t dct1 --norm ortho", "-N 7 -t dst1", "-N 16 -t dct0 --inverse", "-N 16 -t dst0",
    "-N 8 -t dct2 --batch --simd --type float", "-N 4 -t dst4 --norm forward -a amqft -v 8",
    "-N 64 --simd=dispatch --loop", "-N 64 --inputs 0..7 --bins 2..3 --fma --no-simplify",
    "-N 64 --kernel 8 --constants table -a split-radix", "-N 32 --constants on-the-fly",
    "-N 8 -D section=.fast -D attribute=hot -D banner=text -D comments",
]
HEADERS_SINCE_1_1 = [
    "-N 60 --out-of-place", "-N 15 -t r2c --out-of-place --type float", "-N 15 -t c2r --work",
    "-N 12 --layout split --out-of-place --batch --work", "-N 4x6", "-N 4x6 -t rfft --out-of-place",
    "-N 3x5 -t irfft", "-N 8x8 -t dct2 --type q15", "-N 12 -t mdct --window sine",
    "-N 12 -t imdct --out-of-place --norm ortho", "-N 10 --stride 3",
    "-N 16 -t rfft --out-of-place --stride 2 --batch --distance 5 --window hann",
    "-N 16 --type q15 --norm block", "-N 16 --type q31 --simd --out-of-place --work",
    "-N 8,12 --switch --name f", "-N 8,12 -t rfft --switch --batch --out-of-place --work",
    "-N 4 --api fftw", "-N 4 --api fftw --type float", "-N 4 --api kiss",
    "-N 4 --api kiss --type q15", "-N 32 --api pffft", "-N 32 --api pffft --type double",
    "-N 32 --api cmsis", "-N 32 --api cmsis --type q15",
]

DOCUMENTS = [
    "-N 8 --template json", "-N 8 -t rdft --layout padded --inverse --norm ortho --template json",
    "-N 64 --loop --kernel 8 --fma --constants table --template json",
    "-N 256 --loop --kernel 4 --template json", "-N 32 --type float --simd --batch --template json",
    "-N 16 --count=json",
    "-N 16 --accuracy --count=json", "-N 16 --type q15 --count=json",
]
DOCUMENTS_SINCE_1_1 = [
    "-N 4x6 --out-of-place --work --loop --template json",
    "-N 12 -t mdct --window sine --stride 2 --batch --distance 50 --template json",
    "-N 60 -O speed --template json", "-N 16 --inputs 0..3 --bins 1..2 --template json",
]

# Between them, their plans have every method in every form of code.
PLANNED = [
    "-N 60 --kernel 8", "-N 64 --loop", "-N 60 --loop --out-of-place", "-N 120 -O size",
    "-N 37 --loop", "-N 47", "-N 34 -t rdft --loop", "-N 45 -t rdft --loop --inverse",
    "-N 96 -t rdft --loop --layout halfcomplex", "-N 256 --type float -O speed",
    "-N 240 --type float -O speed --out-of-place --work", "-N 256 --simd=256 --loop",
    "-N 128 --simd=128 --layout split --loop", "-N 120 --simd=512 --layout split --out-of-place",
    "-N 480 -t rdft --simd=256 -O speed", "-N 256 -t c2r --simd=128 --loop --out-of-place",
    "-N 67 --simd=256 --loop --type float", "-N 60 -t rdft --type float -O speed --batch",
    "-N 8 -t dct2 --simd=256 --batch", "-N 128 --simd=128 --loop --batch --stride 3",
    "-N 16 --simd=256 --batch --stride 8 --distance 1", "-N 49 -t dct1 --loop",
    "-N 47 -t dst1 --simd=128 --loop", "-N 96 -t dct2 --simd=256 --loop", "-N 45 -t dst3 --loop",
    "-N 96 -t dct4 --simd=128 --loop", "-N 45 -t dst4 --loop", "-N 64 -t dct0 --loop",
    "-N 120 -t mdct --window sine --simd=256 --loop --type float", "-N 48 -t imdct --loop",
    "-N 6x10", "-N 24x20 --loop", "-N 32x32 --type float -O speed",
    "-N 12x40 --simd=256 --loop --out-of-place", "-N 16x24 --simd=128 --loop --layout split",
    "-N 20x48 -t rdft --simd=256 --loop", "-N 18x15 -t irfft --loop --out-of-place",
    "-N 8x8 -t dct2 --type float -O speed", "-N 24x40 -t dct2 --simd=128 --loop",
    "-N 17x6 -t dst4 --loop --batch", "-N 128 --type q15 --loop", "-N 120 --type q31 -t rdft --loop",
    "-N 256 --type q15 --simd", "-N 96 --type q31 --simd -t rdft --out-of-place",
]


def flags():
    """Each option of --help, with its short form."""
    found = re.findall(r"^  (?:(-\w), )?(--[\w-]+)", tool.generate("--help"), re.M)
    return sorted(f"{short} {long}".strip() for short, long in found)


def header(arguments):
    """Its prototypes, and the macros that have a value."""
    text = re.sub(r",\n +", ", ", tool.generate(f"{arguments} -o /dev/null --header -"))
    found = re.findall(r"^(?:\w[\w *]*[ *]\w+\(.*\);|#define \w+ .*)$", text, re.M)
    # The length of a work area follows the plan, which may change.
    return [re.sub(r"(_WORK_LENGTH) [1-9]\d*", r"\1 > 0", line) for line in found]


def plan_line(arguments):
    """What the opening comment gives for --factors, or None."""
    text = tool.generate(f"{arguments} -o /dev/null --header -")
    found = re.search(r"Plan: +((?:.*,\n)*.*)", text)
    return found and re.sub(r"\n \* +", "", found[1])


def plans():
    """For each problem its own plan, and each rival that has a method in a form not yet seen."""
    found, seen = {}, set()
    for arguments in PLANNED:
        found[arguments] = [line] if (line := plan_line(arguments)) else []
        for rival in tool.generate(f"{arguments} --dump candidates").split()[::2]:
            methods = re.sub(r"(?<=[a-z])[\dx]+(?=:|$)", "", rival).split(":")[1:]
            traits = {(rival.split(":")[0], method, "x" in arguments.split()[1]) for method in methods}
            if traits - seen and len(found[arguments]) < 5 and rival not in found[arguments]:
                seen |= traits
                found[arguments].append(rival)
    return found


def paths(value, path=""):
    """Where each scalar stands, and its type."""
    if isinstance(value, dict):
        return {found for key, each in value.items() for found in paths(each, f"{path}.{key}")}
    if isinstance(value, list):
        return {found for each in value for found in paths(each, f"{path}[]")}
    kind = "number" if type(value) in (int, float) else type(value).__name__
    return {f"{path}: {kind}"}


def keys():
    documents = DOCUMENTS + DOCUMENTS_SINCE_1_1
    return sorted(set().union(*(paths(json.loads(tool.generate(each))) for each in documents)))


if __name__ == "__main__":
    print(json.dumps({"flags": flags(), "keys": keys(), "plans": plans(),
                      "headers": {each: header(each) for each in HEADERS + HEADERS_SINCE_1_1}},
                     indent=1))
