"""The libraries that generated code races: what each can do, and FFTW's wisdom."""

import ctypes
import math
import os
import re
import shutil
import sys
from pathlib import Path

from bench import build, race
from support import tool

NAMES = {"fftw": "FFTW", "fftw-scalar": "FFTW", "av_tx": "av_tx", "kiss": "KISS FFT", "mkl": "MKL"}
REPORTED_ONLY = "MKL"  # no ratio counts it

# The seconds that FFTW_PATIENT has for one plan, up to a number of points and above it.
PATIENT_POINTS, PATIENT_SECONDS, LARGE_SECONDS = 32768, 120, 3

AV_TX_IN_PLACE = 8192  # above it, av_tx takes seconds to minutes to set up in place


def av_tx_is_fast(case):
    """At other lengths it sums the definition."""
    length = case.size if case.transform == "cdft" else case.size // 2
    power = length & -length
    return case.size >= 8 and 2 <= power <= 1 << 17 and length // power in (1, 3, 5, 7, 9, 15)


def places(kind, case):
    """The values of out_of_place with which a library can do the case."""
    both = (True,) if case.out_of_place else (False, True)
    if race.is_columns(case):
        return both if kind.startswith("fftw") and case.transform == "cdft" else ()
    dft, plain = case.transform in ("cdft", "rdft"), not case.batch and not case.rows
    if kind.startswith("fftw"):
        return both if case.transform != "mdct" else ()
    if kind == "mkl":
        return both if dft and not case.batch and (plain or case.transform == "cdft") else ()
    if kind == "kiss":
        even = case.transform == "cdft" or case.size % 2 == 0
        return (True,) if dft and plain and even and case.type == "float" and case.size > 1 else ()
    if not plain or not (dft or case.transform == "mdct") or not av_tx_is_fast(case):
        return ()
    if case.transform == "cdft" and case.size <= AV_TX_IN_PLACE:
        return both
    return (True,) if case.size % 4 == 0 else ()


def contender(name, kind, case, apart, argument=""):
    theirs = case.but(layout="padded" if case.transform == "rdft" else "", options="", work=False,
                      out_of_place=apart)
    return race.Contender(name, "out of place" if apart else "in place", kind, theirs, argument)


def plugins(case, libraries, fftw_prefix):
    """`libraries` has a path for each name of --peer. Each says itself what it can do."""
    found = []
    for name, pattern in libraries.items():
        path = pattern.replace("{type}", case.type)
        if not hasattr(ctypes.CDLL(path), "open_peer"):
            raise AssertionError(f"{path} does not define open_peer")
        for apart in (True,) if case.out_of_place else (False, True):
            peer = contender(name, "plugin", case, apart, path)
            answer = tool.execute([build.harness(case.type, fftw_prefix), "takes",
                                   *race.problem_arguments(case, race.room(peer.case)),
                                   int(not apart), path]).stdout
            found += [peer] * (answer.split()[-1] == "yes")
    return found


def entrants(case, kinds, fftw_prefix, mkl_prefix):
    """Those of `kinds` that can do the case. Against code that works in place, each also enters
    out of place."""
    found = []
    for kind in kinds:
        for apart in places(kind, case) if kind != "mkl" or mkl_prefix else ():
            peer = contender(NAMES[kind], kind, case, apart)
            if kind == "mkl":
                peer.kind, peer.argument = "plugin", build.mkl_plugin(case.type, mkl_prefix)
            elif peer.name == "FFTW":
                peer.argument = wisdom_file(case, peer, fftw_prefix)
            found.append(peer)
    return found


def wisdom_file(case, peer, fftw_prefix):
    folder = build.CACHE / "wisdom" / (re.sub(r"\W", "-", fftw_prefix).strip("-") or "system")
    words = [peer.kind, "i" * case.inverse + case.transform, case.size_text, case.type,
             str(race.batch_count(case)), *["columns"] * race.is_columns(case), *peer.detail.split()]
    return folder / "-".join(words)


def points(case):
    return math.prod(case.lengths)


def plan(case, peer, fftw_prefix, seconds=None):
    """Makes FFTW's wisdom if there is none. With `seconds`, FFTW_PATIENT also has another try
    where it ran out of less time."""
    if peer.name != "FFTW" or (peer.argument.exists() and seconds is None):
        return
    if seconds is None:
        seconds = PATIENT_SECONDS if points(case) <= PATIENT_POINTS else LARGE_SECONDS
    print(f"planning {peer.argument.name}", file=sys.stderr, flush=True)
    peer.argument.parent.mkdir(parents=True, exist_ok=True)
    draft = peer.argument.with_name(f"{peer.argument.name}.{os.getpid()}")
    try:
        if peer.argument.exists():
            shutil.copy(peer.argument, draft)
        tool.execute([build.harness(case.type, fftw_prefix), "plan",
                      *race.problem_arguments(case, race.room(peer.case)), seconds, peer.kind,
                      int(not peer.case.out_of_place), draft], timeout=None)
        draft.replace(peer.argument)
    finally:
        draft.unlink(missing_ok=True)


def fftw_build(element_type, prefix):
    version = tool.execute([build.harness(element_type, prefix), "about"]).stdout.strip()
    return f"{version} from {prefix or 'the system'}"


def mkl_version(prefix):
    """None if there is no MKL under the prefix."""
    for folder in ("include", "include/mkl"):
        header = Path(prefix, folder, "mkl_version.h")
        if header.exists():
            parts = dict(re.findall(r"__INTEL_MKL(\w*)__ +(\d+)", header.read_text()))
            return f"{parts['']}.{parts['_UPDATE']}"
    return None
