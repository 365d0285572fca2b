"""Kojima and Naruoka's two Warren trusses.

The paper's y points down. Entered with its own coordinates, each truss is the mirror image of the
one drawn, and every sign comes out as the paper has it.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from sympy import Expr, S

from derive.truss.model import Truss
from derive.truss.symmetry import mirror_images
from derive.truss.transfer import Analysis

CITATION = (
    "Hiroyuki Kojima and Masao Naruoka, a sequential method for the displacements of plane "
    "trusses (in Japanese), not before 1965"
)

Figures = Iterator[tuple[str, Expr]]


class Example(NamedTuple):
    """Lengths are in cm and areas in cm^2. The joints are numbered from 0."""

    places: Sequence[tuple[int, int]]
    areas: Mapping[str, int]  # for each column of the table of members
    loaded: int

    def truss(self) -> Truss:
        return Truss.read(
            {
                "nodes": dict(enumerate(self.places)),
                "members": [
                    {"ends": bar.split("-"), "EA": area}  # E = 1
                    for column, area in self.areas.items()
                    for bar in column.split(" and ")
                ],
                "supports": {0: "pin", len(self.places) - 1: "roller"},
                "loads": [{"type": "nodal", "node": self.loaded, "Fy": 10}],
            }
        )


EXAMPLES = {
    "example 1": Example(
        [(0, 0), (600, 0), (300, -400), (900, -400), (1200, 0)],
        {"0-1 and 1-4": 60, "0-2 and 3-4": 40, "1-2 and 1-3": 30, "2-3": 60},
        loaded=1,
    ),
    "example 2": Example(
        [(0, 0), (300, 0), (300, -400), (600, 0), (600, -400), (900, -400), (900, 0), (1200, 0)],
        {"0-1 and 6-7": 60, "0-2 and 5-7": 40, "1-2 and 5-6": 20, "2-3 and 3-5": 30}
        | {"1-3 and 3-6": 60, "2-4 and 4-5": 60, "3-4": 20},
        loaded=3,
    ),
}


def computed() -> dict[tuple[str, str], float]:
    found = {}
    for case, example in EXAMPLES.items():
        analysis = Analysis(example.truss())
        parts = _members(analysis, example), _matrices(analysis), _joints(analysis), _rest(analysis)
        for name, expr in (figure for part in parts for figure in part):
            found[case, name] = float(analysis.working.forms.expression(S(expr)))
    return found


def _members(analysis: Analysis, example: Example) -> Figures:
    moved, scales = analysis.moved, analysis.moved.scales
    bars = {"-".join(bar.joints): bar for bar in analysis.geometry.bars}
    for column in example.areas:
        bar = bars[column.split(" and ")[0]]
        row = {
            "S (t)": analysis.forces[bar],
            "S*": moved.forces[bar],
            "Ac/A": scales.rigidity / bar.stiffness,
            "l/lc": analysis.geometry.lengths[bar] / scales.length,
            "e* = (Ac l/A lc) S*": moved.elongations[bar][0],
        }
        yield from ((f"{name} of member {column}", value) for name, value in row.items())


def _matrices(analysis: Analysis) -> Figures:
    moved = analysis.moved
    triangles = [j for j, ties in moved.sweep.located.items() if all(tie.is_bar for tie in ties)]
    for number, joint in enumerate(triangles, 1):
        ties = moved.sweep.located[joint]
        known = "".join(str(tie.beyond(joint)) for tie in ties)
        if number == 5:
            yield "subscript of the fifth transfer matrix", int(known)
        for end, tie in zip("jk", ties, strict=True):
            for function, part in zip(
                ("cos", "sin"), analysis.geometry.pull(tie, joint), strict=True
            ):
                yield f"{function} alpha_{end} (joint {joint})", part
        prefactor = 1 / moved.transfers[joint].sine
        yield f"cosec(alpha_j - alpha_k) (joint {joint})", prefactor
        yield f"F{known}* (joint {joint}) prefactor", prefactor
        for r, row in enumerate(moved.bracket(joint), 1):
            for c, entry in enumerate(row, 1):
                yield f"F{known}* (joint {joint}) entry ({r},{c})", entry


def _joints(analysis: Analysis) -> Figures:
    moved = analysis.moved
    for joint, arrays in moved.arrays.items():
        yield f"v1* substituted for joint {joint}", moved.unknowns[0]
        for axis, array in enumerate(arrays):
            name = f"{'uv'[axis]}{joint}"
            yield f"{name}* coefficient of v1*", array.get(1, 0)
            yield f"{name}* constant term", array.get(0, 0)
            yield f"{name}*", moved.starred[joint][axis]
            yield f"{name}* final", moved.starred[joint][axis]
            yield f"{name} in units of 100/E cm", analysis.displacements[joint][axis] / 100


def _rest(analysis: Analysis) -> Figures:
    moved, scales = analysis.moved, analysis.moved.scales
    (unknown,), ((roller, closing),) = moved.unknowns, moved.closing.items()
    constant = closing.left.subs(unknown, 0)
    yield from {
        "Ac (cm2)": scales.rigidity,
        "lc (cm)": scales.length,
        "lc (m)": scales.length / 100,
        "Pc (t)": scales.force,
        "Pc = P (t)": scales.force,
        "scale Pc lc/Ac (times 1/E)": scales.displacement,
        "roller inclination r": analysis.truss.supports[roller.joints[0]].roller or 0,
        "closing equation: coefficient of v1*": closing.left.diff(unknown),
        "closing equation: constant term": constant,
        "closing equation: right-hand side": -constant,
        "v1* from the closing equation": unknown,
    }.items()
    if analysis.shortcut and (mirror := mirror_images(analysis.geometry)):
        yield "v1* from v{}* = v{}*".format(*analysis.shortcut.joints), analysis.shortcut.value
        image = "".join(sorted(mirror[joint] for joint in scales.bar.joints))
        yield "label of the second member in the first column", int(image)
