"""Time and peak memory of whole commands on large beams."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory


def measured(spans: list[object], w: object, *command: str) -> tuple[float, float]:
    """Seconds and megabytes."""
    model = {"kind": "beam", "spans": spans, "EI": 20_000, "loads": [{"type": "uniform", "w": w}]}
    with TemporaryDirectory() as folder:
        Path(folder, "beam.json").write_text(json.dumps(model))
        arguments = [sys.executable, "-m", "rahmen", command[0], "beam.json", *command[1:]]
        environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent.parent)}
        start = time.perf_counter()
        child = subprocess.Popen(arguments, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return time.perf_counter() - start, kilobytes / 1024


def rows() -> Iterator[tuple[str, float, float]]:
    for count in (10_000, 100_000):
        spans: list[object] = [4 + place % 997 / 200 for place in range(count)]
        command = "solve", "--float", "--json"
        yield f"{count:,} spans: `{' '.join(command)}`", *measured(spans, 10, *command)
    for line in ("solve --json", "report -o beam.tex", "export -o beam.c"):
        symbols: list[object] = [f"L{span}" for span in range(1, 41)]
        yield f"40 distinct symbolic spans: `{line}`", *measured(symbols, "w", *line.split())
