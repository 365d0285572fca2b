"""Each module named `bench_*` yields its `Race`s from `races()`. Name some to run only those."""

import pkgutil
import sys
from importlib import import_module

import benchmarks
from benchmarks import growth
from benchmarks.race import Race


def is_chosen(name: str) -> bool:
    return name in sys.argv[1:] or not sys.argv[1:]


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def print_race(race: Race) -> None:
    verdict = "aim met" if race.ratio >= race.aim else "aim missed"
    print_row(
        race.work,
        race.peer,
        *(f"{seconds:.3g} s" for seconds in (race.ours, race.theirs)),
        *(f"{r:,.0f}x" if r >= 10 else f"{r:.2g}x" for r in (race.ratio, race.at_least, race.aim)),
        verdict if race.ratio >= race.at_least else "FLOOR MISSED",
    )


# A child's peak memory starts at its parent's, so these run before any peer is imported.
if is_chosen("growth"):
    print_row("command", "time", "peak memory")
    print_row("---", "--:", "--:")
    for work, seconds, megabytes in growth.rows():
        print_row(work, f"{seconds:.1f} s", f"{megabytes:.0f} MB")
    print()
print_row("work", "beside", "ours", "theirs", "ratio", "at least", "aim", "verdict")
print_row("---", "---", *["--:"] * 5, "---")
for module in pkgutil.iter_modules(benchmarks.__path__):
    if module.name.startswith("bench_") and is_chosen(module.name.removeprefix("bench_")):
        for race in import_module(f"benchmarks.{module.name}").races():
            print_race(race)
