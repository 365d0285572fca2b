"""Inputs on which other tools fail, with answers worked out independently."""

import json

import pytest

import rahmen
from tests.support import ROOT, same

CASES = json.loads((ROOT / "tests" / "pitfalls.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_pitfall(case):
    if "refused" in case:
        with pytest.raises(rahmen.InputError, match=case["refused"]):
            rahmen.solve(case["model"])
        return
    solution = rahmen.solve(case["model"])
    for name, expected in case["expect"].items():
        assert same(solution[name], expected), name
