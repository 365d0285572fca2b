"""The frame methods give a beam the results of the three-moment method, under the same names."""

from hypothesis import given, settings

import rahmen
from tests.strategies import beams


@settings(max_examples=25)
@given(beams())
def test_slope_deflection_equals_three_moment(model):
    expected, found = rahmen.solve(model), rahmen.solve(model, "slope-deflection")
    assert list(found.items()) == list(expected.items())
    for name in ("M(1, 1)", "v(1, 2)", "theta(1, 2)", "V(1, 0)"):
        assert found[name] == expected[name]
    found.steps
