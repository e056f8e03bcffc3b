"""Templates and small programs for the tests of this folder."""

import os

from support import native, tool


def template(source, name="style.lua", folder=None):
    """Writes a template, given as text or bytes, and returns its path."""
    path = (folder or tool.scratch()) / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(source.encode() if isinstance(source, str) else source)
    return path


def rendering(body, fields=""):
    """A template whose render() has `body` on line 3, and the first function as `fn`."""
    return template(f"return {{ api = 1, {fields}\n"
                    f"render = function(self, job, out) local fn = job.functions[1]\n"
                    f"{body}\n"
                    f"end }}\n")


def printed(body, fields="", options="-N 4"):
    return tool.generate([*tool.words(options), "--template", rendering(body, fields)])


def failure(body, fields="", options="-N 4", status=1):
    return tool.refusal([*tool.words(options), "--template", rendering(body, fields)], status)


def run_program(source, flags="-std=c99", compiler=native.CC):
    """Compiles a program with every warning an error, and returns what it prints."""
    program = native.compile_c(source, f"{flags} {native.WARNINGS}", compiler)
    return tool.execute([program]).stdout


def user_environment(binaries=tool.GENERATOR.parent):
    """A user's shell, with the generator on PATH and no trace of the make that runs the tests."""
    kept = {key: os.environ[key] for key in ("HOME", "TMPDIR") if key in os.environ}
    return {**kept, "PATH": f"{binaries}{os.pathsep}{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
