#!/usr/bin/python3
"""Runs the Check suites and the Python tests on every core.

Each Python test runs in a process of its own, so a crash in generated code fails that test alone.
A class with setUpClass stays in one process.
"""

import argparse
import importlib
import json
import os
import re
import sys
import tempfile
import traceback
import unittest
from collections import Counter
from pathlib import Path

sys.dont_write_bytecode = True
os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # threads do not survive a fork

from support import tool  # noqa: E402

TESTS = Path(__file__).resolve().parent


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="*", type=Path, help="test files or folders; default: all")
    parser.add_argument("--all", action="store_true", help="the slow tests too: slow_*.py, and those marked @tool.slow")
    parser.add_argument("--slow", action="store_true", help="only the slow tests")
    parser.add_argument("-k", metavar="TEXT", default="", help="only tests with TEXT in the name")
    parser.add_argument("-j", metavar="JOBS", type=int, default=os.cpu_count(), help="at a time")
    parser.add_argument("-v", action="store_true", help="list each test's processor time")
    parser.add_argument("--record", metavar="FILE", type=Path,
                        help="leave out the tests that FILE lists, and add those that wholly pass")
    return parser.parse_args()


def select_files(arguments):
    patterns = ["test_*.py"] if arguments.slow else ["check_*.c", "test_*.py"]
    patterns += ["slow_*.py"] if arguments.slow or arguments.all else []
    files = []
    for path in (path.resolve() for path in arguments.paths or [TESTS]):
        if not path.exists():
            sys.exit(f"run.py: there is no {path}")
        found = [file for pattern in reversed(patterns) for file in sorted(path.rglob(pattern))]
        files += found if path.is_dir() else [path]
    return files


# A job is a name and a function that returns rows of (status, test, explanation).

def check_job(source):
    """The suite built from tests/A/B.c is tests/A/B in the generator's folder."""
    relative = source.relative_to(TESTS).with_suffix("")
    name = ".".join(relative.parts)

    def job():
        log = tool.scratch() / "tap"
        result = tool.execute([tool.GENERATOR.parent / "tests" / relative], check=False,
                              env={**os.environ, "CK_TAP_LOG_FILE_NAME": str(log)})
        lines = re.findall(r"^(ok|not ok) \d+ - [^:]*:[^:]*:(\w+): (.*)", log.read_text(), re.M)
        output = result.stdout + result.stderr
        rows = [("passed", f"{name}.{test}", "") if status == "ok" else
                ("failed", f"{name}.{test}", output) for status, test, _ in lines]
        if not rows or (result.returncode and all(row[0] == "passed" for row in rows)):
            rows.append(("failed", name, f"status {result.returncode}\n{output}"))
        return rows

    return name, job


def python_job(name, tests):
    def job():
        result = unittest.TestResult()
        unittest.TestSuite(tests).run(result)
        problems = {}
        for status, found in (("failed", result.errors + result.failures),
                              ("skipped", result.skipped)):
            for test, text in found:
                whole = getattr(test, "test_case", test)  # a subtest counts with its test
                label = test.id().removeprefix(whole.id()).strip()
                problems.setdefault((status, whole.id()), []).append(f"{label} {text}".strip())
        rows = [(*key, "\n".join(texts[:5]) + f"\n... {len(texts)} in all" * (len(texts) > 5))
                for key, texts in problems.items()]
        ran = tests if result.testsRun else []
        return rows + [("passed", test.id(), "") for test in ran
                       if all(test.id() != row[1] for row in rows)]

    return name, job


def is_wanted(test, source, arguments):
    """A slow file that has come this far was asked for."""
    marked = hasattr(getattr(test, test.id().rpartition(".")[2]), "slow")
    if source.name.startswith("test_") and not arguments.all and marked != arguments.slow:
        return False
    return arguments.k in test.id()


def python_jobs(source, arguments):
    name = ".".join(source.relative_to(TESTS).with_suffix("").parts)
    try:
        module = importlib.import_module(name)
    except unittest.SkipTest as reason:
        return [(name, lambda text=str(reason): [("skipped", name, text)])]
    except Exception:
        return [(name, lambda text=traceback.format_exc(): [("failed", name, text)])]
    jobs = []
    for suite in unittest.defaultTestLoader.loadTestsFromModule(module):
        tests = [test for test in suite if is_wanted(test, source, arguments)]
        if tests and tests[0].setUpClass.__func__ is not unittest.TestCase.setUpClass.__func__:
            # With the count, a record of the quick ones does not stand for the slow ones too.
            jobs.append(python_job(f"{tests[0].id().rpartition('.')[0]}[{len(tests)}]", tests))
        else:
            jobs += [python_job(test.id(), [test]) for test in tests]
    return jobs


def start(job):
    """Forks, and returns the child's id and the file where it leaves its rows."""
    name, function = job
    report = tempfile.TemporaryFile("w+")
    sys.stdout.flush()
    child = os.fork()
    if child == 0:
        try:
            json.dump(function(), report)
        except (Exception, KeyboardInterrupt):
            json.dump([("failed", name, traceback.format_exc())], report)
        finally:
            report.flush()
            os._exit(0)
    return child, report


def run_jobs(jobs, limit):
    """Yields each job's name, rows and processor seconds as it ends."""
    running = {}
    while jobs or running:
        while jobs and len(running) < limit:
            job = jobs.pop(0)
            child, report = start(job)
            running[child] = job[0], report
        child, status, usage = os.wait3(0)
        name, report = running.pop(child)
        with report:
            report.seek(0)
            text = report.read()
        crash = [("failed", name, f"ended with status {os.waitstatus_to_exitcode(status)}")]
        yield name, json.loads(text) if text else crash, usage.ru_utime + usage.ru_stime


def main():
    arguments = parse_arguments()
    os.environ["AMQFT_GEN"] = str(tool.GENERATOR)
    tool.scratch_root()  # the children share it, and this process removes it
    jobs = []
    for source in select_files(arguments):
        if source.suffix == ".py":
            jobs += python_jobs(source, arguments)
        elif arguments.k in source.stem:
            jobs.append(check_job(source))
    if not jobs:
        sys.exit("run.py: no test matches")

    record = arguments.record
    done = set(record.read_text().splitlines()) if record and record.exists() else set()
    jobs = [job for job in jobs if job[0] not in done]

    totals = Counter()
    for job, rows, seconds in run_jobs(jobs, max(arguments.j, 1)):
        if record and all(row[0] == "passed" for row in rows):
            with record.open("a") as file:
                print(job, file=file)
        for status, name, text in rows:
            totals[status] += 1
            if status == "failed":
                print(f"\nFAILED {name}\n{text}\n")
            elif status == "skipped":
                print(f"\nskipped {name}: {text}")
            else:
                print(f"{seconds:6.1f} s  {name}\n" if arguments.v else ".", end="", flush=True)
    print(f"\n{totals['passed']} passed, {totals['failed']} failed, {totals['skipped']} skipped")
    return 1 if totals["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
