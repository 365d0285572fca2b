"""Grillages for tests: the worked examples, and random ones."""

from fractions import Fraction
from itertools import accumulate, pairwise

from hypothesis import strategies as st

import rahmen
from tests.strategies import sizes


def point(girder, x, P=1):
    return {"type": "point", "girder": girder, "x": x, "P": P}


def bridge(*loads, **changes):
    """Four girders of three spans, with three cross beams."""
    return rahmen.load("example:grillage").replace(loads=loads, **changes)


def skew_bridge(*loads, **changes):
    return rahmen.load("example:skew-grillage").replace(loads=loads, values={"EI": 1}, **changes)


def leonhardt(count, *loads):
    girders = [{"y": f"{i}*a"} for i in range(count)]
    return rahmen.load("example:leonhardt").replace(girders=girders, loads=loads)


def regular(girders, cross_beams):
    """Three spans, with evenly spaced cross beams and a load off every axis of symmetry."""
    return {
        "kind": "grillage",
        "spans": [30, 40, 30],
        "girders": [{"y": 3 * i, "EI": 10**6} for i in range(girders)],
        "cross_beams": [
            {"x": Fraction(100 * j, cross_beams + 1), "EI": 10**5}
            for j in range(1, cross_beams + 1)
        ],
        "loads": [{"type": "uniform", "w": 2}, point(1, 22, 20)],
    }


@st.composite
def grillages(draw):
    """All positions are whole, so that crossings, steps, loads and supports often coincide."""

    def extent():
        ends = draw(st.lists(st.integers(2, 10), min_size=2, max_size=2, unique=True))
        return {"from": min(ends), "to": max(ends)}

    def rigidities(count):
        stiffness = st.integers(1, 9)
        return draw(stiffness | st.lists(stiffness, min_size=count, max_size=count))

    count = draw(st.integers(2, 4))
    ys = list(accumulate(draw(st.integers(1, 2)) for _ in range(count)))
    girders = []
    for y in ys:
        inner = sorted(draw(st.sets(st.integers(3, 9), max_size=2)))
        supports = [draw(st.integers(0, 2)), *inner, draw(st.integers(10, 12))]
        spans = [b - a for a, b in pairwise(supports)]
        steps = [extent() | {"EI": draw(st.integers(1, 9))}] if draw(st.booleans()) else []
        girders.append(
            {"y": y, "start": supports[0], "spans": spans, "steps": steps}
            | {"EI": rigidities(len(spans))}
        )
    cross_beams = []
    for _ in range(draw(st.integers(1, 3))):
        slope = draw(st.sampled_from([0, 0, 1, -1]))
        first = draw(st.integers(2, 10 - abs(slope) * (ys[-1] - ys[0])))
        xs = [first + slope * (y - (ys[0] if slope > 0 else ys[-1])) for y in ys]
        cross_beams.append({"x": xs, "EI": rigidities(count - 1)})
    loads = []
    for girder in draw(st.lists(st.integers(1, count), min_size=1, max_size=4)):
        shapes = [
            point(girder, draw(st.integers(2, 10)), draw(sizes)),
            {"type": "uniform", "w": draw(sizes)},
            {"type": "uniform", "girder": girder, "span": 1, "w": draw(sizes)},
            {"type": "linear", "girder": girder, "w1": draw(sizes), "w2": draw(sizes), **extent()},
        ]
        loads.append(draw(st.sampled_from(shapes)))
    return {"kind": "grillage", "girders": girders, "cross_beams": cross_beams, "loads": loads}
