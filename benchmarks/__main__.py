"""Run the benchmark cases, print a table of ratios, and fail if any two answers differ."""

import argparse
import importlib
import pkgutil
import sys
from collections import defaultdict
from statistics import geometric_mean

from benchmarks import suites
from benchmarks.harness import Case, Command, Run, measure, same_answer

# A command that takes longer than this is not repeated: noise matters little to it.
SECONDS_WORTH_REPEATING = 4


def chosen_cases(words: list[str]) -> list[Case]:
    return [
        case
        for suite in pkgutil.iter_modules(suites.__path__)
        for case in importlib.import_module(f"{suites.__name__}.{suite.name}").CASES
        if not words or any(word in (suite.name, case.group) or case.name.startswith(word) for word in words)
    ]


def median_run(command: Command, repeat: int, patience: float) -> Run:
    runs = [measure(command, patience)]
    if runs[0].answer is not None and runs[0].seconds < SECONDS_WORTH_REPEATING:
        runs += [measure(command, patience) for _ in range(repeat - 1)]
    failures = [run for run in runs if run.answer is None]
    return failures[0] if failures else sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def print_row(case: str, program: str, run: Run, ratios: str = "|") -> None:
    print(f"| {case} | {program} | {run.seconds:.3g} | {run.peak_bytes / 2**20:.0f} | {ratios} |", flush=True)


def compare(case: Case, options: argparse.Namespace, ratios: dict[tuple[str, str], list[float]]) -> list[str]:
    """Print the rows of one case, add to `ratios`, and give what went wrong."""
    ours = median_run(case.ours, options.repeat, options.patience)
    print_row(case.name, "bddcalc", ours)
    answer = measure(case.check, options.patience).answer if case.check and ours.answer else ours.answer
    if answer is None:
        return [f"{case.name}: bddcalc failed"]
    answers = {} if case.answer is None else {"the published value": case.answer}
    faults = []
    for name, command in ({} if options.alone else case.peers).items():
        run = median_run(command, options.repeat, min(options.patience, case.peer_patience))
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
