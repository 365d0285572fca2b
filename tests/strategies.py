"""Random structures, as the dicts of model files."""

from fractions import Fraction

from hypothesis import assume
from hypothesis import strategies as st

import rahmen

SUPPORTS = [
    *("pin", "pin", "roller", "fixed", "guided", "free"),
    {"spring": 40},
    {"rotation_spring": 90},
    {"spring": 25, "rotation_spring": 60},
]
sizes = st.integers(-9, 9).filter(bool)


@st.composite
def span_loads(draw, span, length):
    """Positions fall on eighths, so that loads often meet ends, hinges and each other."""
    eighths = sorted(draw(st.lists(st.integers(0, 8), min_size=2, max_size=2, unique=True)))
    start, end = (length * Fraction(eighth, 8) for eighth in eighths)
    at, extent = draw(st.sampled_from([start, end])), {"from": start, "to": end}
    shapes = [
        {"type": "uniform", "w": draw(sizes)},
        {"type": "uniform", "w": draw(sizes), **extent},
        {"type": "linear", "w1": draw(sizes), "w2": draw(sizes), **extent},
        {"type": "function", "w": "3 - x^2/7", **extent},
        {"type": "point", "at": at, "P": draw(sizes)},
        {"type": "moment", "at": at, "M": draw(sizes)},
        {"type": "temperature", "curvature": Fraction(draw(sizes), 100)},
    ]
    return draw(st.sampled_from(shapes)) | {"span": span}


@st.composite
def beams(draw, most_spans=4, hinges=True):
    """Stable beams in numbers, with every kind of support and load."""
    count = draw(st.integers(1, most_spans))
    spans = [Fraction(draw(st.integers(4, 24)), 2) for _ in range(count)]
    supports = [draw(st.sampled_from(SUPPORTS)) for _ in range(count + 1)]
    loads = [
        draw(span_loads(span, spans[span - 1]))
        for span in draw(st.lists(st.integers(1, count), min_size=1, max_size=4))
    ]
    if supports[point := draw(st.integers(0, 2 * count)) % (count + 1)] not in ("free", "guided"):
        loads += [{"type": "settlement", "point": point, "value": "1/20"}] * draw(st.booleans())
    places = draw(
        st.lists(st.tuples(st.integers(1, count), st.integers(0, 4)), max_size=2 * hinges)
    )
    model = {
        "kind": "beam",
        "spans": spans,
        "EI": [draw(st.integers(50, 400)) for _ in spans],
        "supports": supports,
        "hinges": [{"span": s, "at": spans[s - 1] * Fraction(k, 4)} for s, k in places],
        "loads": loads,
    }
    try:
        rahmen.solve(model)
    except rahmen.InputError as error:
        assume("mechanism" not in str(error) and "exactly on a hinge" not in str(error))
        raise
    return model
