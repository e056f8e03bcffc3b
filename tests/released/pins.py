"""What builds and tools have seen of a generator: its flags, its headers and its JSON keys.

pins.json is what this prints when $AMQFT_GEN names release 1.0.0:

    cd tests && python3 -m released.pins > released/pins.json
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

DOCUMENTS = [
    "-N 8 --template json", "-N 8 -t rdft --layout padded --inverse --norm ortho --template json",
    "-N 64 --loop --kernel 8 --fma --constants table --template json",
    "-N 256 --loop --kernel 4 --template json", "-N 32 --type float --simd --batch --template json",
    "-N 16 --count=json",
    "-N 16 --accuracy --count=json", "-N 16 --type q15 --count=json",
]


def flags():
    """Each option of --help, with its short form."""
    found = re.findall(r"^  (?:(-\w), )?(--[\w-]+)", tool.generate("--help"), re.M)
    return sorted(f"{short} {long}".strip() for short, long in found)


def header(arguments):
    """Its prototypes, and the macros that have a value."""
    text = tool.generate(f"{arguments} -o /dev/null --header -")
    return re.findall(r"^(?:\w+ \w+\(.*\);|#define \w+ .*)$", text, re.M)


def paths(value, path=""):
    """Where each scalar stands, and its type."""
    if isinstance(value, dict):
        return {found for key, each in value.items() for found in paths(each, f"{path}.{key}")}
    if isinstance(value, list):
        return {found for each in value for found in paths(each, f"{path}[]")}
    kind = "number" if type(value) in (int, float) else type(value).__name__
    return {f"{path}: {kind}"}


def keys():
    return sorted(set().union(*(paths(json.loads(tool.generate(each))) for each in DOCUMENTS)))


if __name__ == "__main__":
    print(json.dumps({"flags": flags(), "headers": {each: header(each) for each in HEADERS},
                      "keys": keys()}, indent=1))
