"""Runs the generator, which $AMQFT_GEN names, and other programs."""

import functools
import json
import os
import shlex
import shutil
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
GENERATOR = Path(os.environ.get("AMQFT_GEN", ROOT / "out/amqft-gen")).resolve()


def words(arguments):
    """A string is split as a shell would; a list is taken as it is."""
    return shlex.split(arguments) if isinstance(arguments, str) else [str(a) for a in arguments]


def execute(command, check=True, **options):
    """subprocess.run() with text captured. With `check`, a failure fails the test."""
    options = {"text": True, "timeout": 600, **options}
    result = subprocess.run(words(command), capture_output=True, check=False, **options)
    if check and result.returncode != 0:
        raise AssertionError(
            f"{shlex.join(result.args)}: status {result.returncode}\n"
            f"{result.stdout[-2000:]}{result.stderr[:4000]}")
    return result


def run(arguments, **options):
    """Runs the generator, and returns its status and output whatever they are."""
    return execute([GENERATOR, *words(arguments)], check=False, **options)


def generate(arguments, **options):
    """The standard output of a run that must succeed."""
    return execute([GENERATOR, *words(arguments)], **options).stdout


def counts(arguments):
    """The objects of --count=json, one for each function."""
    return json.loads(generate([*words(arguments), "--count=json"]))


def refusal(arguments, status=2, **options):
    """The message of a run that must fail with `status` and print nothing else."""
    result = run(arguments, **options)
    if result.returncode != status or result.stdout or not result.stderr.startswith("amqft-gen:"):
        raise AssertionError(
            f"{shlex.join(result.args)}: expected status {status} and only a message, got status "
            f"{result.returncode}, {len(result.stdout)} bytes of output and {result.stderr!r}")
    return result.stderr


SCRATCH_LOCK = threading.Lock()


@functools.cache
def scratch_root():
    return tempfile.TemporaryDirectory(prefix="amqft-test-")


def scratch():
    """A new empty folder, removed when the process ends."""
    with SCRATCH_LOCK:  # a second root would be dropped, with what another thread has in it
        return Path(tempfile.mkdtemp(dir=scratch_root().name))


def slow(test):
    """Marks a test among quick ones as one for `make test-all` alone."""
    test.slow = True
    return test


def require(*programs):
    """Skips the running test unless all these programs are installed."""
    for program in programs:
        if not shutil.which(program):
            raise unittest.SkipTest(f"{program} is not installed (make setup-all)")


@functools.cache
def cpu_flags():
    """The instruction sets of this x86 host, as Linux names them; none on other hosts."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((set(line.split()[2:]) for line in lines if line.startswith("flags")), set())


def require_cpu(*flags):
    """Skips the running test unless the host has all these instruction sets."""
    for flag in flags:
        if flag not in cpu_flags():
            raise unittest.SkipTest(f"this processor has no {flag}")
