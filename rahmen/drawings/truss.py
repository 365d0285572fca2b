"""A truss with its loads, its forces, and its displaced shape."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from sympy import Expr

from derive.derivation import Derivation
from derive.latex.printer import decimal
from derive.model.plane import Settlement
from derive.model.supports import Support
from derive.truss.model import Temperature, Truss
from rahmen.documents.tree import Options
from rahmen.drawings.plane import Plane
from rahmen.drawings.scale import Scale
from rahmen.drawings.style import COMPRESSION, FAINT, INK, LOAD, SHAPE, TENSION

_MOST_JOINTS_IN_DETAIL = 60
_EXAGGERATED = 22  # points: the largest displacement on the page
_NEGLIGIBLE = 1e-9  # of the largest force

Named = Callable[[str], Expr]


def draw(derivation: Derivation, name: str, options: Options) -> Figure:
    truss = derivation.model
    assert isinstance(truss, Truss)
    scale = Scale(derivation.working, min(options.digits, 4))
    plane = Plane(truss, [bar.ends for bar in truss.members], scale)
    drawing = {"structure": _structure, "forces": _forces, "displaced": _displaced}[name]
    drawing(plane, truss, lambda result: derivation.quantity(result).symbol)
    plane.untangle()
    return plane.figure


def _structure(plane: Plane, truss: Truss, _: Named) -> None:
    show = plane.scale.show.given
    plane.outline(width=_width(truss))
    _supports(plane, truss)
    _pins(plane, truss)
    plane.names()
    plane.nodal_loads(truss.loads)
    for bar in truss.members:
        if bar.lack_of_fit != 0:
            _along(plane, bar.ends, f"e_0 = {show(bar.lack_of_fit)}", LOAD)
    for load in truss.loads:
        if isinstance(load, Settlement):
            latex = rf"\{load.direction}arrow {show(load.value)}"
            plane.formula(plane.places[load.node], latex, (13, -14), color=LOAD, ha="left")
        elif isinstance(load, Temperature) and load.member:
            _along(plane, load.member, rf"\varepsilon = {show(load.free_strain)}", LOAD)


def _forces(plane: Plane, truss: Truss, named: Named) -> None:
    """Told apart by the line's style as well as its colour, for a page printed in grey."""
    forces = {bar.ends: named("N[{},{}]".format(*bar.ends)) for bar in truss.members}
    values = {ends: _exactly(plane, force) for ends, force in forces.items()}
    largest = max(map(abs, values.values()))
    styles = {
        1: ("tension", TENSION, "-"),
        -1: ("compression", COMPRESSION, (0, (2.6, 0.9))),
        0: ("no force", FAINT, ":"),
    }
    signs = {e: int(np.sign(n)) * (abs(n) > _NEGLIGIBLE * largest) for e, n in values.items()}
    for ends in sorted(forces, key=lambda ends: -abs(values[ends])):
        _, color, dashes = styles[signs[ends]]
        width = _width(truss) * (0.5 + abs(values[ends]) / (largest or 1))
        plane.line(*(plane.places[joint] for joint in ends), color=color, width=width, ls=dashes)
        if signs[ends] and len(truss.nodes) <= _MOST_JOINTS_IN_DETAIL:
            _along(plane, ends, plane.scale.label(forces[ends]), color)
    _pins(plane, truss)
    plane.names()
    for joint in truss.supports:
        for letter, axis in (("Rx", np.array([1, 0])), ("Ry", np.array([0, 1]))):
            _reaction(plane, joint, named(f"{letter}[{joint}]"), axis)
    used = [style for sign, style in styles.items() if sign in signs.values()]
    keys = [Line2D([], [], label=words, color=color, ls=dashes) for words, color, dashes in used]
    plane.figure.legend(handles=keys, loc="upper center", ncols=3, fontsize=9, borderaxespad=0)


def _reaction(plane: Plane, joint: str, force: Expr, axis: np.ndarray) -> None:
    """An arrow the way that it acts, outside the truss, with its size."""
    if sense := int(np.sign(_exactly(plane, force))):
        place, middle = plane.places[joint], np.mean(list(plane.places.values()), axis=0)
        outward = axis * (1 if (place - middle) @ axis > 0 else -1)
        pulls = sense * axis @ outward > 0
        plane.force(place + pulls * 30 * plane.point * outward, sense * axis, 24, INK, gap=3)
        if latex := plane.scale.label(sense * force):
            offset = 36 * outward if axis[1] else 26 * outward + (0, 11)
            plane.formula(place, latex, offset, size=9, optional=True)


def _displaced(plane: Plane, truss: Truss, named: Named) -> None:
    moves = {
        joint: np.array([_exactly(plane, named(f"{letter}[{joint}]")) for letter in "uv"])
        for joint in truss.nodes
    }
    furthest = max(moves, key=lambda joint: np.hypot(*moves[joint]))
    factor = _EXAGGERATED * plane.point / (np.hypot(*moves[furthest]) or 1)
    places = {joint: plane.places[joint] + factor * move for joint, move in moves.items()}
    plane.outline(FAINT, _width(truss) / 3)
    _supports(plane, truss)
    for bar in truss.members:
        plane.line(*(places[joint] for joint in bar.ends), color=SHAPE, width=_width(truss))
    for place in places.values() if len(places) <= _MOST_JOINTS_IN_DETAIL else ():
        plane.hinge(place)
    axis = int(np.argmax(abs(moves[furthest])))
    result = named(f"{'uv'[axis]}[{furthest}]")
    if moves[furthest].any() and (latex := plane.scale.label(result)):
        offset = 16 * plane.clear_side(furthest)
        plane.formula(places[furthest], f"{plane.scale.show(result)} = {latex}", offset, size=9)
    if moves[furthest].any() and not plane.scale.stand_ins:
        words = f"displacements drawn ${decimal(factor, 2)}$ times their size"
        plane.figure.text(0.99, 0.01, words, ha="right", color=FAINT, size=8)


def _exactly(plane: Plane, result: Expr) -> float:
    return plane.scale(result)


def _along(plane: Plane, ends: tuple[str, str], latex: str, color: str) -> None:
    """A label on a bar, off its middle if it slopes, for a counter may cross it there."""
    start, end = sorted((plane.places[joint] for joint in ends), key=tuple)
    middle = (start + end) / 2
    crossed = sum(
        np.allclose(plane.places[a] + plane.places[b], 2 * middle) for a, b in plane.members
    )
    if latex:
        box = {"fc": "white", "ec": "none", "pad": 1}
        place = start + (0.3 if crossed > 1 else 0.5) * (end - start)
        plane.formula(place, latex, color=color, size=9, bbox=box, optional=True)


def _supports(plane: Plane, truss: Truss) -> None:
    """A pin, or a roller or spring for each direction that is held."""
    for joint, support in truss.supports.items():
        place, restraints = plane.places[joint], list(support.restraints())
        outward = plane.clear_side(joint, with_support=False)
        if [restraint.spring for restraint in restraints] == [None, None]:
            x, y = outward
            plane.support(
                place, Support(type="pin"), 180 * (y > 0.9) if abs(x) < 0.9 else 90 * np.sign(x)
            )
            continue
        for restraint in restraints:
            ground = -np.array([plane.scale(restraint.x), plane.scale(restraint.y)])
            ground *= -1 if abs(ground[0]) > 0.9 and ground @ outward < 0 else 1
            sign = Support.model_construct(type="roller", spring=restraint.spring)
            plane.support(place, sign, np.degrees(np.arctan2(ground[0], -ground[1])))


def _pins(plane: Plane, truss: Truss) -> None:
    for place in plane.places.values() if len(truss.nodes) <= _MOST_JOINTS_IN_DETAIL else ():
        plane.hinge(place)


def _width(truss: Truss) -> float:
    return 1.6 if len(truss.nodes) <= _MOST_JOINTS_IN_DETAIL else 0.6
