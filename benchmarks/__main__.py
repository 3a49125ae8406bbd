"""Run the benchmark cases, print a table of ratios, and fail if any two answers differ."""

import argparse
import importlib
import pkgutil
import sys
from collections import defaultdict
from collections.abc import Mapping
from statistics import geometric_mean

from benchmarks import suites
from benchmarks.harness import Case, Command, Run, measure, same_answer

# Noise matters little to a long command, which is not repeated, and much to a brief one, which is repeated more.
SECONDS_WORTH_REPEATING = 4
BRIEF_SECONDS, BRIEF_FACTOR = 0.1, 5


def chosen_cases(words: list[str]) -> list[Case]:
    return [
        case
        for suite in pkgutil.iter_modules(suites.__path__)
        for case in importlib.import_module(f"{suites.__name__}.{suite.name}").CASES
        if not words or any(word in (suite.name, case.group) or case.name.startswith(word) for word in words)
    ]


def median_runs(commands: Mapping[str, tuple[Command, float]], repeat: int) -> dict[str, Run]:
    """Each command has its patience. They take turns, so that a slow minute of the machine slows them all."""
    runs = {name: [measure(*command)] for name, command in commands.items()}
    again = [name for name, (run,) in runs.items() if run.answer is not None and run.seconds < SECONDS_WORTH_REPEATING]
    is_brief = repeat > 1 and len(again) > 1 and all(runs[name][0].seconds < BRIEF_SECONDS for name in again[:2])
    for _ in range(repeat * (BRIEF_FACTOR if is_brief else 1) - 1):
        for name in again:
            runs[name].append(measure(*commands[name]))
    return {name: _median(each) for name, each in runs.items()}


def _median(runs: list[Run]) -> Run:
    failures = [run for run in runs if run.answer is None]
    return failures[0] if failures else sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def print_row(case: str, program: str, run: Run, ratios: str = "|") -> None:
    print(f"| {case} | {program} | {run.seconds:.3g} | {run.peak_bytes / 2**20:.0f} | {ratios} |", flush=True)


def compare(case: Case, options: argparse.Namespace, ratios: dict[tuple[str, str], list[float]]) -> list[str]:
    """Print the rows of one case, add to `ratios`, and give what went wrong."""
    commands = {"bddcalc": (case.ours, options.patience)}
    if not options.alone:
        commands |= {name: (peer, min(options.patience, case.peer_patience)) for name, peer in case.peers.items()}
    runs = median_runs(commands, options.repeat)
    ours = runs.pop("bddcalc")
    print_row(case.name, "bddcalc", ours)
    answer = measure(case.check, options.patience).answer if case.check and ours.answer else ours.answer
    if answer is None:
        return [f"{case.name}: bddcalc failed"]
    answers = {} if case.answer is None else {"the published value": case.answer}
    faults = []
    for name, run in runs.items():
        if run.answer is None and not run.stopped:
            faults.append(f"{case.name}: {name} failed")
            continue
        bound = "" if run.answer else "over "
        speed, memory = run.seconds / ours.seconds, run.peak_bytes / ours.peak_bytes
        print_row("", name, run, f"{bound}{speed:.2f} | {bound}{memory:.2f}")
        ratios[case.group, name].append(speed)
        if run.answer:
            answers[name] = run.answer
    differing = {name: other for name, other in answers.items() if not same_answer(answer, other)}
    return faults + [f"{case.name}: we say {answer}, but {name} is {other}" for name, other in differing.items()]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("words", nargs="*", help="suites, groups or beginnings of case names (default: all)")
    parser.add_argument("--repeat", type=int, default=3, help="take the median of so many runs of a short command")
    parser.add_argument("--patience", type=float, default=600, help="stop a command after so many seconds")
    parser.add_argument("--alone", action="store_true", help="leave the peers out")
    parser.add_argument("--list", action="store_true", help="name the cases and stop")
    options = parser.parse_args()
    cases = chosen_cases(options.words)
    if not cases:
        parser.error("no case has such a name; see --list")
    if options.list:
        print("\n".join(f"{case.name} ({case.group})" if case.group else case.name for case in cases))
        return 0

    print("| Case | Program | Seconds | Peak MB | Time ratio | Memory ratio |\n|---|---|--:|--:|--:|--:|")
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)
    faults = [fault for case in cases if not case.missing for fault in compare(case, options, ratios)]
    print()
    for (group, name), speeds in ratios.items():
        if group and len(speeds) > 1:
            print(f"{group}: {geometric_mean(speeds):.2f} times as fast as {name} (geometric mean of {len(speeds)})")
    for case in cases:
        if case.missing:
            print(f"skipped {case.name}: {case.missing}")
    print("\n".join(faults) or "All answers agree.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
