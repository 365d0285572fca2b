"""Takabeya's examples."""

from derive.beam.model import Beam
from derive.beam.three_moment import three_moment

CITATION = (
    'Fukuhei Takabeya, "Method of Slope Distribution applied to Analysis of Statically '
    'Indeterminate Structures", Journal of the Japan Society of Civil Engineers 21(1), 1935'
)


def computed() -> dict[tuple[str, str], float]:
    beam = Beam.read({"count": 4, "length": 1, "loads": [{"type": "uniform", "span": 3, "w": 1}]})
    derivation = three_moment(beam)
    found = {}
    for i in (1, 2, 3):
        sagging = float(derivation.closed_form(derivation.quantity(f"M[{i}]")))
        found["example-2", f"M_{i}{i - 1} [wl^2]"] = -sagging  # end moments are clockwise
        found["example-2", f"M_{i}{i + 1} [wl^2]"] = sagging
    return found
