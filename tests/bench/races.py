"""Runs one suite of races, and prints its table and its goals."""

import math
from concurrent.futures import ThreadPoolExecutor

from bench import build, peers, race, suites
from support import tool

MEASURES = {min: "least", max: "most", suites.mean: "mean"}


def series(case):
    return f"{case.transform} {case.type} {suites.BOTH_WAYS[case.inverse]}"


def fftw_prefix(suite, settings):
    return "" if suite.system_fftw else settings.fftw


def libraries(suite, case, settings):
    prefix = fftw_prefix(suite, settings)
    further = settings.peers if "fftw" in suite.peers and not suite.system_fftw else {}
    return (peers.entrants(case, suite.peers, prefix, settings.mkl) +
            peers.plugins(case, further, prefix))


def plan(chosen, settings):
    """Makes FFTW's wisdom for these suites, the smallest cases first."""
    wanted = {peer.argument: (case, peer, fftw_prefix(suite, settings))
              for suite in chosen for case in suites.cases_of(suite, settings.choices)
              for peer in libraries(suite, case, settings) if peer.name == "FFTW"}
    for case, peer, prefix in sorted(wanted.values(), key=lambda each: peers.points(each[0])):
        peers.plan(case, peer, prefix, settings.patience)


def compile_all(suite, cases, compiler, settings):
    """Ours and the rivals, for each case. Where one of several candidates is refused, a line says
    so and the others go on."""
    def attempt(arguments, needed):
        try:
            return race.generated(*arguments)
        except race.Refusal as refusal:
            if needed:
                raise
            print(f"left out: {refusal}", flush=True)
            return None

    recipes = ["+"] * (not settings.only) + settings.also
    rivals = [suite.rivals(case, compiler, settings) for case in cases]  # the tuner needs quiet
    with ThreadPoolExecutor(settings.jobs) as pool:
        try:
            started = [([pool.submit(attempt, (case, recipe, compiler), i == 0)
                         for i, recipe in enumerate(recipes)],
                        [pool.submit(attempt, each, i == 0) for i, each in enumerate(theirs)])
                       for case, theirs in zip(cases, rivals)]
            return [[[job.result() for job in jobs if job.result()] for jobs in sides]
                    for sides in started]
        finally:
            pool.shutdown(cancel_futures=True)


def best(contenders):
    return min(contenders, key=lambda contender: contender.nanoseconds)


def print_case(suite, case, columns, ours, others):
    """Returns the ratio of the first of ours."""
    winner = best([other for other in others if other.name != peers.REPORTED_ONLY])
    ratios = [(winner.nanoseconds / each.nanoseconds) ** (-1 if suite.slowdown else 1)
              for each in ours]
    groups = [[other for other in others if other.name == name] for name in columns]
    times = "".join(f"{best(group).nanoseconds:11.1f}" if group else f"{'-':>11}"
                    for group in groups)
    notes = sorted({case.layout, *(other.note for other in others)} - {""})
    if winner.kind.startswith("code") and winner.detail != ours[0].detail:
        notes.append(f"{winner.name}: {winner.detail}")
    label, notes = f"{series(case):20}{case.size_text:>8}", "".join(f"  ({n})" for n in notes)
    for contender, ratio in zip(ours, ratios):
        print(f"{label:28}{ratio:7.2f}{contender.nanoseconds:11.1f}{times:{11 * len(columns)}}"
              f"{contender.error:6.1f}{contender.compile_seconds:8.2f}  {contender.detail}{notes}",
              flush=True)
        label = times = notes = ""
    return ratios[0]


def verdict(met):
    return "met" if met else "MISSED"


def grouped(cases, name_of):
    groups = {}
    for case in cases:
        groups.setdefault(name_of(case), []).append(case)
    return groups.items()


def print_summary(suite, ratios):
    worst_of = max if suite.slowdown else min
    for name, cases in grouped(ratios, series):
        if len(cases) > 1:
            worst = worst_of(cases, key=ratios.get)
            print(f"{name:20} geometric mean {suites.mean(map(ratios.get, cases)):.2f}, "
                  f"{MEASURES[worst_of]} {ratios[worst]:.2f} at {worst.size_text}")
    for goal in suite.goals:
        for name, cases in grouped(filter(goal.covers, ratios),
                                   lambda case, goal=goal: goal.pooled or series(case)):
            figure = goal.measure([ratios[case] for case in cases])
            ends = dict.fromkeys(end(cases, key=peers.points).size_text for end in (min, max))
            met = figure <= goal.bound if suite.slowdown else figure >= goal.bound
            print(f"goal: {name}, {'..'.join(ends)}: {MEASURES[goal.measure]} {figure:.2f}, "
                  f"at {'most' if suite.slowdown else 'least'} {goal.bound}: {verdict(met)}")


def print_heading(name, suite, cases, compiler, settings):
    facts = [build.processor(), f"{compiler}: {build.version(tool.words(compiler)[0])}"]
    if any(kind.startswith("fftw") for kind in suite.peers):
        facts.append(peers.fftw_build(cases[0].type, fftw_prefix(suite, settings)))
    if "mkl" in suite.peers and settings.mkl:
        facts.append(f"MKL {peers.mkl_version(settings.mkl)}, which no ratio counts")
    if suite.rivals is suites.by_tuner:
        facts.append(f"{settings.tuning:g} s of tuning for each case")
    print(f"{name}: {suite.about}", *facts, sep="\n  ", flush=True)


def row(name, case, contender):
    return {"suite": name, "transform": case.transform, "type": case.type,
            "direction": suites.BOTH_WAYS[case.inverse], "size": case.size_text,
            "contender": contender.name, "detail": contender.detail,
            "value": f"{contender.nanoseconds:.2f}", "unit": "ns",
            "error": f"{contender.error:.2f}", "note": contender.note,
            "compile_seconds": f"{contender.compile_seconds:.2f}"}


def run(name, suite, settings):
    """Prints a table, and returns a row for each contender of each case."""
    cases, compiler = suites.cases_of(suite, settings.choices), settings.compiler or suite.compiler
    print_heading(name, suite, cases, compiler, settings)
    # No compiler may run while the clock does.
    fields = [(case, ours, rivals + libraries(suite, case, settings))
              for case, (ours, rivals) in zip(cases, compile_all(suite, cases, compiler, settings))]
    for case, _, others in fields:
        if all(other.name == peers.REPORTED_ONLY for other in others):
            raise AssertionError(f"no peer of the suite {name} can do {case}")
    plan([suite], settings)

    columns = list(dict.fromkeys(other.name for _, _, others in fields for other in others))
    print(f"{'nanoseconds for each':20}{'N':>8}  ratio"
          f"{''.join(f'{column:>11}' for column in [race.OURS, *columns])} error compile  options")
    rows, ratios = [], {}
    for case, ours, others in fields:
        race.run(case, ours + others, fftw_prefix(suite, settings), settings.seconds)
        ratios[case] = print_case(suite, case, columns, ours, others)
        rows += [row(name, case, contender) for contender in ours + others]
    print_summary(suite, ratios)
    if suite.compile_seconds < math.inf:
        slowest = max(ours[0].compile_seconds for _, ours, _ in fields)
        print(f"goal: slowest compilation {slowest:.1f} s, at most {suite.compile_seconds}: "
              f"{verdict(slowest <= suite.compile_seconds)}")
    return rows
