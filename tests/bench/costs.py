"""The suites without peers: the generator's own cost, the compiler's, and the machine's peak."""

from bench import build, race, races, suites
from support import tool
from support.case import Case

# Arguments, and the goals in seconds and megabytes.
GENERATOR_RUNS = [
    ("-N 256", 0.1, None), ("-N 4096", 2, 300), ("-N 4096 --verify", None, None),
    ("-N 65536 --count", 10, 2000),
    *((f"{size} --work", 3, 300) for size in (
        "-N 65536 --simd --loop", "-N 65536 -t rdft --type float -O speed", "-N 60000 -O speed",
        "-N 59049 --loop")),
    *((f"-N {size} -O speed --work", 30, 1500) for size in (65521, 65537, 262139, 1 << 20)),
    ("-N 1048573 --loop --work", 30, 1500), ("-N 16384", None, None),
    ("-N 16384 --type q15", None, None)]
# Problems in float with -O speed --work, and the goal in megabytes of source.
LARGE_PROBLEMS = [("-N 1024x1024", 4), ("-N 256x256x256", 4), ("-N 1048576 -t rdft", 4),
                  ("-N 1080x1920 -t rdft", 6)]
LARGE_SECONDS, LARGE_MEGABYTES = 4, 200
REFUSALS = ["-N 16381", "-N 32768", "-N 1000000007 --loop --work", "-N 100003 --loop",
            "-N 1024x1024x1024 -O speed --work", "-N 2x2097152 -O speed --work"]
LONG_SECONDS = 1  # a run that takes longer is not repeated
PEAK_ROUNDS = 2000


def row(suite, detail, value, unit, **others):
    return {"suite": suite, "detail": detail, "value": f"{value:.5g}", "unit": unit, **others}


def below(figure, goal):
    return f"(goal {goal}: {races.verdict(figure <= goal)})" if goal else ""


def best_run(arguments, status=0):
    command = [tool.GENERATOR, *arguments.split()]
    runs = [build.measure(command, status)]
    if runs[0][0] < LONG_SECONDS:
        runs += [build.measure(command, status) for _ in range(2)]
    return min(runs)


def generator(_settings):
    """the generator's time and memory; the best of three runs where they are short"""
    rows = []
    for arguments, most_seconds, most_megabytes in GENERATOR_RUNS:
        seconds, _, megabytes = best_run(arguments)
        print(f"{arguments:46}{seconds:7.3f} s {below(seconds, most_seconds):19}"
              f"{megabytes:6.0f} MB {below(megabytes, most_megabytes)}", flush=True)
        rows += [row("generator", arguments, seconds, "s"),
                 row("generator", arguments, megabytes, "MB")]
    for arguments in REFUSALS:
        seconds = best_run(arguments, status=2)[0]
        print(f"{arguments:46}{seconds:7.3f} s {below(seconds, 1):19} to refuse", flush=True)
        rows.append(row("generator", arguments, seconds, "s", note="refused"))
    return rows


def large_source(_settings):
    """the generator's time and memory for images, volumes and 2^20 points, and its output's size"""
    rows = []
    for problem, most_source in LARGE_PROBLEMS:
        arguments = f"{problem} --type float {suites.WORK}"
        seconds, _, megabytes = best_run(arguments)
        size = len(tool.generate(arguments)) / 1e6
        print(f"{problem:24}{seconds:6.2f} s {below(seconds, LARGE_SECONDS):17}{megabytes:5.0f} MB "
              f"{below(megabytes, LARGE_MEGABYTES):19}{size:6.2f} MB of source "
              f"{below(size, most_source)}", flush=True)
        rows += [row("large-source", arguments, value, unit)
                 for value, unit in ((seconds, "s"), (megabytes, "MB"), (size, "MB of source"))]
    return rows


def long_list(_settings):
    """the generator's memory for the sizes 1 to 300 in one file"""
    arguments = f"-N {','.join(map(str, range(1, 301)))} {suites.SPEED}"
    seconds, _, megabytes = best_run(arguments)
    print(f"{seconds:6.1f} s {megabytes:5.0f} MB {below(megabytes, 500)}")
    return [row("long-list", "1 to 300", megabytes, "MB")]


def source(settings):
    """the lines of -O speed in float with all widths, and the time to compile them"""
    compilers = [settings.compiler] if settings.compiler else [
        f"{name} {flags}" for name in ("gcc", suites.CLANG)
        for flags in (suites.NATIVE, suites.HASWELL, "-O2")]
    rows, path = [], tool.scratch() / "code.c"
    for size in settings.sizes or [256, 1024]:
        path.write_text(tool.generate(f"-N {size} --type float {suites.SPEED}"))
        lines = path.read_text().count("\n")
        print(f"N = {size}: {lines} lines {below(lines, 4000)}")
        rows.append(row("source", "lines", lines, "", size=size))
        for command in compilers:
            seconds = build.measure([*tool.words(command), "-c", path, "-o", f"{path}.o"])[1]
            print(f"  {command:30}{seconds:6.2f} s {below(seconds, 3)}", flush=True)
            rows.append(row("source", command, seconds, "s", size=size))
    return rows


def tuning(settings):
    """the time that amqft-tune takes by default"""
    arguments = "-N 2048 --type float --simd --loop"
    environment = suites.tuner_environment(settings.compiler or f"gcc {suites.NATIVE}")
    seconds = build.measure([suites.TUNER, *arguments.split()], env=environment)[0]
    print(f"{arguments}: {seconds:.1f} s {below(seconds, 60)}")
    return [row("tuning", arguments, seconds, "s")]


def compiler(settings):
    """gcc -O2 on plain output, and on the same operations in one block"""
    rows = []
    for size in settings.sizes or [256, 1024]:
        case = Case(size)
        one_block = f"--template {build.HERE / 'one_block.lua'}"
        parts, block = (race.generated(case, recipe, "gcc -O2") for recipe in ("", one_block))
        race.run(case, [parts, block], "", settings.seconds)
        ratio = block.compile_seconds / parts.compile_seconds
        goal = f" (goal 3: {races.verdict(ratio >= 3)})" * (size == 1024)
        print(f"N = {size}: parts compile in {parts.compile_seconds:.1f} s and run in "
              f"{parts.nanoseconds:.0f} ns; one block in {block.compile_seconds:.1f} s and "
              f"{block.nanoseconds:.0f} ns; {ratio:.1f} times as quick to compile{goal}")
        rows += [row("compiler", "parts", parts.compile_seconds, "s", size=size),
                 row("compiler", "one block", block.compile_seconds, "s", size=size)]
    return rows


def peak_loops(case):
    """Contenders that run only arithmetic, each with the lane operations of one call."""
    flags = tool.cpu_flags()
    width, chains = (64, 24) if "avx512f" in flags else (32 if "avx" in flags else 16, 12)
    source, loops = (build.HERE / "peak.c").read_text(), []
    for name, fmas in (("additions", 0), ("fused", chains), ("mixed", chains // 2)):
        library, _ = build.candidate(
            source, f"gcc {suites.NATIVE} --param=avoid-fma-max-bits=0 -DREAL={case.type} "
            f"-DBYTES={width} -DFMAS={fmas} -DADDITIONS={chains - fmas} -DROUNDS={PEAK_ROUNDS}",
            "peak")
        loops.append(race.Contender("peak", name, "code", case, argument=library, checked=False))
    return loops, PEAK_ROUNDS * chains * width // case.dtype().itemsize


def peak(settings):
    """the machine's peak rate, and the time that a transform's additions alone would take at it"""
    rows = []
    for element_type in ("float", "double"):
        for size in settings.sizes or [64, 256, 1024, 4096]:
            case = Case(size, type=element_type)
            ours = race.generated(case, suites.SPEED, f"gcc {suites.NATIVE}")
            loops, operations = peak_loops(case)
            race.run(case, [ours, *loops], "", settings.seconds)
            rates = {loop.detail: operations / loop.nanoseconds for loop in loops}
            floor = tool.counts(f"-N {size}")[0]["additions"] / max(rates.values())
            listed = ", ".join(f"{rate:.0f} {name}" for name, rate in rates.items())
            print(f"{element_type:6} N = {size:<5} operations a nanosecond: {listed}; "
                  f"floor {floor:.1f} ns, ours {ours.nanoseconds:.1f} ns, "
                  f"{floor / ours.nanoseconds:.0%} of peak", flush=True)
            where = {"type": element_type, "size": size}
            rows += [row("peak", name, rate, "1/ns", **where) for name, rate in rates.items()]
            rows.append(row("peak", "share", floor / ours.nanoseconds, "", **where))
    return rows


SUITES = {"generator": generator, "source": source, "large-source": large_source,
          "long-list": long_list,
          "compiler": compiler, "tuning": tuning, "peak": peak}
