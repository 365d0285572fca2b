"""Each module named `bench_*` yields its `Race`s from `races()`."""

import pkgutil
import sys
from importlib import import_module

import benchmarks

names = [m.name for m in pkgutil.iter_modules(benchmarks.__path__) if m.name.startswith("bench_")]
print("| work | beside | ours | theirs | ratio | at least | aim | verdict |")
print("| --- | --- | --: | --: | --: | --: | --: | --- |")
for name in names:
    if sys.argv[1:] and name.removeprefix("bench_") not in sys.argv[1:]:
        continue
    for race in import_module(f"benchmarks.{name}").races():
        met = "aim met" if race.ratio >= race.aim else "floor met"
        ratio = f"{race.ratio:,.0f}" if race.ratio >= 10 else f"{race.ratio:.2f}"
        print(
            f"| {race.work} | {race.peer} | {race.ours:.3g} s | {race.theirs:.3g} s | {ratio}x "
            f"| {race.at_least:,.5g}x | {race.aim:,.5g}x "
            f"| {met if race.ratio >= race.at_least else 'MISSED'} |",
            flush=True,
        )
