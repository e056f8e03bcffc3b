"""Compiles the harness and the candidates, and keeps each under a hash of all that went into it."""

import functools
import hashlib
import os
import re
import time
from pathlib import Path

from support import tool

HERE = Path(__file__).resolve().parent
CACHE = tool.GENERATOR.parent / "bench"


def measure(command):
    """Runs a command. Returns its wall seconds, its processor seconds and its peak megabytes."""
    report = tool.scratch() / "time"
    start = time.perf_counter()
    tool.execute(["time", "-f", "%U %S %M", "-o", report, *command], timeout=None)
    wall = time.perf_counter() - start
    user, system, kibibytes = map(float, report.read_text().split())
    return wall, user + system, kibibytes * 1024 / 1e6


@functools.cache
def version(compiler):
    return tool.execute([compiler, "--version"]).stdout.splitlines()[0]


def cached(source, compiler, after=()):
    """Compiles a text, which stays beside the result. Returns the result's path and the
    compiler's processor seconds."""
    compiler = tool.words(compiler)
    key = hashlib.sha256(repr([source, compiler, after, version(compiler[0])]).encode())
    stem = CACHE / "code" / key.hexdigest()[:16]
    code, result, seconds = (stem.with_suffix(suffix) for suffix in (".c", ".out", ".seconds"))
    if not seconds.exists():
        stem.parent.mkdir(parents=True, exist_ok=True)
        code.write_text(source)
        seconds.write_text(str(measure([*compiler, code, "-o", result, *after])[1]))
    return result, float(seconds.read_text())


def candidate(source, compiler, name):
    """A shared library in which the function `name` is called `transform`."""
    return cached(source, compiler, ("-shared", "-fPIC", f"-D{name}=transform"))


def exported_function(source):
    names = re.findall(r"^void (\w+)\(", source, re.M)
    if not names:
        raise AssertionError("found no line that starts with `void NAME(`")
    return names[-1]


@functools.cache
def harness(element_type, fftw_prefix):
    """The harness for one type, linked with the FFTW under a prefix, or else the system's."""
    def flags(package, prefix=""):
        folders = [f"{prefix}/{lib}/pkgconfig" for lib in ("lib", "lib64")]
        environment = {**os.environ, "PKG_CONFIG_PATH": "", "PKG_CONFIG_LIBDIR": ":".join(folders)}
        return tool.words(tool.execute(f"pkg-config --cflags --libs {package}",
                                       env=environment if prefix else None).stdout)

    single = element_type == "float"
    source = "".join((HERE / name).read_text().replace('#include "contender.h"', "")
                     for name in ("contender.h", "contender.c", "harness.c"))
    after = flags("fftw3f" if single else "fftw3", fftw_prefix) + flags("libavutil kissfft-float")
    after += [f"-Wl,-rpath,{fftw_prefix}/lib"] if fftw_prefix else []
    return cached(source, "cc -O2" + " -DSINGLE" * single, (*after, "-ldl", "-lm"))[0]
