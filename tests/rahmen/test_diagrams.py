"""The values written on moment diagrams, against the handbook's."""

from matplotlib.text import Text

import rahmen
from rahmen.documents import Options
from rahmen.drawings import beam, frame
from tests.frames import portal

UNITS = {"length": "m", "force": "kN"}


def labels(figure):
    return {text.get_text().replace(" ", "") for text in figure.findobj(Text)}


def test_a_spans_greatest_moment_is_written_in_symbols():
    model = rahmen.Beam(spans=["L", "L"], loads=[{"type": "uniform", "w": "w"}])
    assert {"$9wL^{2}/128$", "$-wL^{2}/8$"} <= labels(beam.diagrams(model, Options()))


def test_a_stiffness_without_a_number_leaves_the_moments_their_numbers_and_units():
    model = rahmen.Beam(spans=[8, 8], loads=[{"type": "uniform", "w": 10}], units=UNITS)
    assert {"$45$", "$-80$", "$M$\nkN·m", "$v$"} <= labels(beam.diagrams(model, Options()))


def test_a_frames_peak_is_right_between_the_places_sampled():
    model = {
        "kind": "frame",
        "nodes": {"A": [0, 0], "B": [16, 0]},
        "members": [["A", "B"]],
        "supports": {"A": "fixed", "B": "roller"},
        "loads": [{"type": "uniform", "member": ["A", "B"], "w": 5000}],
    }
    figure = frame.draw(rahmen.solve(model).derivation, "moments", Options())
    assert {"$160000$", "$90000$"} <= labels(figure)  # w L^2/8 and 9 w L^2/128


def test_an_end_moment_too_long_to_write_is_named():
    model = portal({"type": "uniform", "member": ["B", "C"], "w": "w"}, beam="k*EI*L/h")
    assert "$M_{AB}$" in labels(frame.draw(rahmen.solve(model).derivation, "moments", Options()))
