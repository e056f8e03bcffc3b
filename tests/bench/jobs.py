"""The options of the two ends: what each costs, and whole jobs against FFTW with loops round it."""

import shutil

import numpy as np

from bench import build, costs, peers, race, races, suites
from ends import harness
from ends.job import Job
from support import tool

FRAMES = 32  # in one call of a whole job
FFTW_BLOCKS = 1, 8  # frames in one of FFTW's plans; the better counts
LOOPS_COMPILER = "gcc -O3 -march=native -ffast-math"

# By the names of their functions in fftw_jobs.c.
JOBS = {
    "speech": Job((512,), "rdft", "float", samples=(400,), window="hann", input_type="int16",
                  scale="1/32768", power=True, batch=True, distance=160),
    "overlap_add": Job((512,), "rdft", "float", inverse=True, layout="padded", window="sqrt-hann",
                       accumulate=True, batch=True, out_distance=128),
    "welch": Job((256,), "rdft", window="hann", power=True, accumulate=True, batch=True,
                 distance=128, out_distance=0),
    "ofdm": Job((64,), type="float", input_type="int16", shift=True, batch=True, distance=80),
}


def generated(job, compiler):
    source = tool.generate(f"{job} --name transform")
    source += ("#include <stddef.h>\nvoid job(const void *in, void *out, size_t count) {\n"
               f"    transform(in, out{', count' * job.batch});\n}}\n")
    return build.cached(source, compiler, ("-shared", "-fPIC", "-fno-semantic-interposition"))[0]


def with_fftw(name, block, prefix):
    flags = ("-shared", "-fPIC", f"-DJOB={name}", f"-DBLOCK={block}",
             *build.package_flags("fftw3 fftw3f", prefix), "-lm")
    return build.cached((build.HERE / "fftw_jobs.c").read_text(), LOOPS_COMPILER, flags)[0]


def timed(entries, count, seconds, fault_of):
    """An entry is a library, its input, and what its output holds at first. Returns their
    nanoseconds for one transform. fault_of(index, output) checks the result of each."""
    timer = build.cached((build.HERE / "job_timer.c").read_text(), "cc -O2", ("-ldl",))[0]
    least = np.full(len(entries), np.inf)
    for _ in range(race.PROCESSES):
        folder, arguments = tool.scratch(), []
        for i, (library, source, target) in enumerate(entries):
            source.tofile(folder / f"{i}.in")
            target.tofile(folder / f"{i}.out")
            arguments += [shutil.copy(library, folder / f"{i}.so"), folder / f"{i}.in",
                          folder / f"{i}.out"]
        lines = tool.execute([timer, seconds / race.PROCESSES, count, *arguments]).stdout.split()
        least = np.minimum(least, np.array(lines, float) / count)
        for i, (library, _, target) in enumerate(entries):
            fault = fault_of(i, np.fromfile(folder / f"{i}.out", target.dtype))
            if fault:
                raise AssertionError(f"{library} is wrong: {fault}")
    return least


def times(entries, count, seconds):
    """As timed(), for entries of a job and a library."""
    trials = [harness.trial_of(job, np.random.default_rng(1), count) for job, _ in entries]
    return timed([(library, *trial[2]) for (_, library), trial in zip(entries, trials)], count,
                 seconds, lambda i, output: harness.fault(trials[i], [trials[i][2][0], output]))


def compiler_of(settings):
    compiler = settings.compiler or f"gcc {suites.NATIVE}"
    print(f"  {compiler}: {build.version(tool.words(compiler)[0])}")
    return compiler


def ends(settings):
    """the time of a real transform with an option of the two ends over that without"""
    compiler, rows = compiler_of(settings), []
    for size in settings.sizes or (512, 2048):
        bare = Job((size,), "rdft", "float", out_of_place=True, options=suites.SPEED)
        goals = [({"power": True}, 1.15), ({"input_type": "int16"}, 1.15),
                 ({"accumulate": True}, 1.15), ({"samples": (size // 2,)}, 1),
                 ({"bins": (0, size // 8)}, 1)]
        jobs = [bare] + [bare.but(**change) for change, _ in goals]
        first, *others = times([(job, generated(job, compiler)) for job in jobs], 1,
                               settings.seconds)
        print(f"{size:6} {'bare':20}{first:9.1f} ns")
        for job, (_, goal), time in zip(jobs[1:], goals, others):
            option = " ".join(word for word in str(job).split() if word not in str(bare).split())
            print(f"{size:6} {option:20}{time:9.1f} ns{time / first:6.2f} "
                  f"{costs.below(time / first, goal)}")
            rows.append(costs.row("ends", option, time / first, "ratio", size=size))
    return rows


def jobs(settings):
    """whole jobs in one function against FFTW with loops round it"""
    compiler, rows, ratios = compiler_of(settings), [], []
    print(f"  {peers.fftw_build('float', settings.fftw)}, FFTW_PATIENT; loops by {LOOPS_COMPILER}")
    print(f"{'ns for a frame':14}{race.OURS:>11}{'FFTW':>11}  ratio")
    for name, job in JOBS.items():
        libraries = [generated(job.but(options=suites.SPEED), compiler),
                     *(with_fftw(name, block, settings.fftw) for block in FFTW_BLOCKS)]
        ours, *theirs = times([(job, library) for library in libraries], FRAMES, settings.seconds)
        ratios.append(min(theirs) / ours)
        print(f"{name:14}{ours:11.1f}{min(theirs):11.1f}{ratios[-1]:7.2f}", flush=True)
        rows += [costs.row("jobs", name, time, "ns", contender=contender)
                 for contender, time in ((race.OURS, ours), ("FFTW", min(theirs)))]
    for measure, bound in (suites.mean, 2), (min, 1.6):
        print(f"goal: {races.MEASURES[measure]} {measure(ratios):.2f}, at least {bound}: "
              f"{races.verdict(measure(ratios) >= bound)}")
    return rows


SUITES = {"ends": ends, "jobs": jobs}
