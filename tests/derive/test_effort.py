import cProfile
import sys

import pytest
import sympy

from derive.effort import TooMuchEffort, effort

x, y, z = sympy.symbols("x y z")


def test_a_call_that_would_take_hours_is_stopped():
    with pytest.raises(TooMuchEffort), effort(10_000):
        sympy.expand((x + y + z + 1) ** 150)
    assert sys.getprofile() is None


def test_it_works_under_the_profiler():
    def square():
        with effort(1_000_000):
            return sympy.expand((x + 1) ** 2)

    assert cProfile.Profile().runcall(square) == x**2 + 2 * x + 1
