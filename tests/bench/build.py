"""Compiles the harness and the candidates, and keeps each under a hash of all that went into it."""

import functools
import hashlib
import os
import re
import tempfile
import time
from pathlib import Path

from support import tool

HERE = Path(__file__).resolve().parent
CACHE = Path(os.environ.get("AMQFT_BENCH_CACHE") or tool.GENERATOR.parent / "bench").resolve()


def measure(command, status=0, env=None):
    """Runs a command. Returns its wall seconds, its processor seconds and its peak megabytes."""
    report = tool.scratch() / "time"
    start = time.perf_counter()
    result = tool.execute(["time", "-f", "%U %S %M", "-o", report, *command], timeout=None,
                          check=status == 0, env=env)
    wall = time.perf_counter() - start
    if result.returncode != status:
        raise AssertionError(f"{' '.join(map(str, command))}: status {result.returncode}, "
                             f"not {status}\n{result.stderr}")
    user, system, kibibytes = map(float, report.read_text().split()[-3:])
    return wall, user + system, kibibytes * 1024 / 1e6


@functools.cache
def version(compiler):
    return tool.execute([compiler, "--version"]).stdout.splitlines()[0]


@functools.cache
def processor():
    """With its family and model, as the name that a virtual machine gives says little."""
    info = Path("/proc/cpuinfo")
    facts = dict(re.findall(r"^(.+?)\s*: (.*)$", info.read_text(), re.M)) if info.exists() else {}
    numbers = ", ".join(f"{key} {facts[key]}" for key in ("cpu family", "model") if key in facts)
    return facts.get("model name", os.uname().machine) + f" ({numbers})" * bool(numbers)


def cached(source, compiler, after=()):
    """Compiles a text, which stays beside the result. Returns the result's path and the
    compiler's processor seconds. Other runs may share the cache, so an entry appears whole."""
    compiler = tool.words(compiler)
    key = repr([source, compiler, after, version(compiler[0]), processor()])
    entry = CACHE / "code" / hashlib.sha256(key.encode()).hexdigest()[:16]
    if not (entry / "seconds").exists():
        entry.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=entry) as name:
            draft = Path(name)
            (draft / "code.c").write_text(source)
            seconds = measure([*compiler, draft / "code.c", "-o", draft / "out", *after])[1]
            (draft / "seconds").write_text(str(seconds))
            for file in ("code.c", "out", "seconds"):
                (draft / file).replace(entry / file)
    return entry / "out", float((entry / "seconds").read_text())


def candidate(source, compiler, name):
    """A shared library in which the function `name` is called `transform`."""
    return cached(source, compiler, ("-shared", "-fPIC", f"-D{name}=transform"))


def exported_function(source):
    names = re.findall(r"^void (\w+)\(", source, re.M)
    if not names:
        raise AssertionError("found no line that starts with `void NAME(`")
    return names[-1]


def own_code(names, element_type, after):
    source = "".join((HERE / name).read_text().replace('#include "contender.h"', "")
                     for name in ("contender.h", *names))
    return cached(source, "cc -O2" + " -DSINGLE" * (element_type == "float"), tuple(after))[0]


def package_flags(package, prefix=""):
    """Of the package under a prefix, or else the system's."""
    folders = [f"{prefix}/{lib}/pkgconfig" for lib in ("lib", "lib64")]
    environment = {**os.environ, "PKG_CONFIG_PATH": "", "PKG_CONFIG_LIBDIR": ":".join(folders)}
    flags = tool.words(tool.execute(f"pkg-config --cflags --libs {package}",
                                    env=environment if prefix else None).stdout)
    return flags + [f"-Wl,-rpath,{flag[2:]}" for flag in flags if prefix and flag[:2] == "-L"]


@functools.cache
def harness(element_type, fftw_prefix):
    fftw = package_flags("fftw3f" if element_type == "float" else "fftw3", fftw_prefix)
    others = package_flags("libavutil kissfft-float")
    return own_code(("contender.c", "harness.c"), element_type, [*fftw, *others, "-ldl", "-lm"])


@functools.cache
def mkl_plugin(element_type, prefix):
    folders = [f"-I{prefix}/include", f"-I{prefix}/include/mkl", f"-L{prefix}/lib"]
    return own_code(("mkl.c",), element_type,
                    ["-shared", "-fPIC", *folders, f"-Wl,-rpath,{prefix}/lib", "-lmkl_rt"])
