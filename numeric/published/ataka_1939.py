"""Ataka's eight examples, all at 45 degrees, in kg and cm. His chord force P_m is our N[m]."""

from collections.abc import Iterator
from typing import Any

from sympy import Expr, S, cos, cosh, exp, pi, sin, sinh, sqrt

from derive.laced_column.analysis import Analysis
from derive.laced_column.model import LacedColumn
from derive.quantities import Name

CITATION = (
    "Masaru Ataka, on the strength of lacing bars (in Japanese), Journal of the Japan Society of "
    "Civil Engineers 25(8), 1939"
)

Figures = Iterator[tuple[str, Expr]]

_SQUARE = {"panels": 10, "length": 30, "depth": 30, "E": 2100000}
_TENTH = _SQUARE | {"chord_A": 63, "lacing_A": 6.3, "P": 1}
_CHANNELS = _SQUARE | {"chord_A": 44.07, "chord_I": "44.07*2.64^2", "chord_W": 46.47}
_CONTINUOUS = _CHANNELS | {"lacing_A": 12.6, "P": 90000}
EXAMPLES: dict[str, dict[str, Any]] = {
    "single-b": _TENTH | {"lacing": "single", "walls": "rigid"},
    "single-c": _TENTH | {"lacing": "single", "walls": "rigid", "panels": 11},
    "pinned": _TENTH | {"P": 189000},
    "pinned-fastened": _SQUARE | {"chord_A": 126, "lacing_A": 12.6, "P": 378000, "bar_width": 7},
    "continuous": _CONTINUOUS,
    "long-column": _CONTINUOUS | {"panels": "inf"},
    "continuous-fastened": _CONTINUOUS | {"bar_width": 7},
}


class Column(Analysis):
    """`column["name"]` is a quantity of the working."""

    def __init__(self, table: dict[str, Any]) -> None:
        super().__init__(LacedColumn.read(table))

    def __getitem__(self, name: str) -> Name:
        return next(symbol for symbol, q in self.working.quantities.items() if q.name == name)


def computed() -> dict[tuple[str, str], float]:
    found = {("critical", name): value for name, value in _critical()}
    for case, table in EXAMPLES.items():
        column = Column(table)
        model = column.model
        parts = [_forces, _single] if model.is_single else [_forces, _bulging]
        parts += [_fastened] * model.is_fastened
        parts += [_continuous, _chords] if model.is_continuous else [_angles]
        for name, expr in (figure for part in parts for figure in part(column)):
            found[case, name] = column.sheet.number(S(expr))
    return found


def _critical() -> Iterator[tuple[str, float]]:
    bolted = {"bar_width": "3*sqrt(2)"}  # a tenth of the diagonal
    ten, nineteen, fastened, endless = (
        Column(_TENTH | changes)
        for changes in ({}, {"panels": 19}, bolted, bolted | {"panels": "inf"})
    )
    factor = ten["sigma_cr"] / (ten.k.a * ten.k.E)
    for name, column, expr in (
        ("tan^2(pi/20)", ten, factor),
        ("cos(pi/10)", ten, cos(pi / ten.n)),
        ("sigma_k, n=10 [kg/cm2]", ten, ten["sigma_cr"]),
        ("sigma_k/E, n=10", ten, ten["sigma_cr"] / ten.k.E),
        ("lowest sigma_k, n=19 [kg/cm2]", nineteen, nineteen["sigma_cr"]),
        (
            "tan^2(pi/19), the factor of eq. 25 at n=19",
            nineteen,
            nineteen["sigma_pole"] / (nineteen.k.a * nineteen.k.E),
        ),
        ("sigma_k/E, n=10, fastened, d/B=10", fastened, fastened["sigma_cr"] / fastened.k.E),
        ("sigma_k/E, n infinite, fastened, d/B=10", endless, endless["sigma_cr"] / endless.k.E),
    ):
        yield name, column.sheet.number(expr)


def _forces(column: Column) -> Figures:
    k, q = column.k, column.results
    for m in range(1, 11 if column.model.is_single else 7):
        for letter, force, area, of in (("P", q.N[m], k.A_f, "A_f"), ("D", q.D[m], k.A_d, "A_d")):
            yield f"{letter}_{m} [kg]", force
            yield f"{letter}_{m}/P", force / k.P
            yield f"{letter}_{m}/{of} [kg/cm2]", force / area
        yield f"eta_{m}/h", q.eta[m] / k.h


def _angles(column: Column) -> Figures:
    """The tables of circular and hyperbolic functions."""
    name, angle = "alpha" if column.model.is_single else "alpha0", column["alpha_0"]
    yield name, angle
    for function in (cos, sin, cosh, sinh):
        yield from ((f"{function}({m}*{name})", function(m * angle)) for m in (*range(1, 7), 10))
    if not column.model.is_single:
        for ratio in ("(1-cos(10*alpha0))/sin(10*alpha0)", "(1-cosh(10*alpha0))/sinh(10*alpha0)"):
            yield ratio, column["C_2"] / column["C_1"]


def _single(column: Column) -> Figures:
    yield "cosh(alpha)", -column["y"] / 2
    yield "Pbar/P", column["N_bar"] / column.k.P
    yield "A/P", column["C_1"] / column.k.P
    yield "-B/P", -column["C_2"] / column.k.P


def _bulging(column: Column) -> Figures:
    k, q = column.k, column.results
    yield from {
        "K": k.K,
        "P [kg]": k.P,
        "E [kg/cm2]": k.E,
        "d [cm]": k.d,
        "sigma [kg/cm2]": k.sigma,
        "sigma/E": k.epsilon,
        "a": k.a,
        "b": k.b,
        "a+b-sigma/E": k.a - k.gamma,
        "a-b+sigma/E": k.a + k.gamma,
        "eta_star/h": k.eta_star / k.h,
        "D_rigid [kg]": k.D_star,
        "1+K*cos^3(theta)": k.K * k.s**2 * k.c / k.a,
        "l*phi_a [kg]": k.l * k.phi_a,
        "l*phi_a/E [cm2]": k.l * k.phi_a / k.E,
        "D_1/2, one bar [kg]": q.D[1] / 2,
        "required d/t": k.d / q.t[1],
        "required t [mm]": 10 * q.t[1],
    }.items()


def _fastened(column: Column) -> Figures:
    k, q = column.k, column.results
    bending = q.series["sigma_Q"][1]
    yield from {
        "d/B": k.d / k.B,
        "l*phi_b [kg]": k.l * k.phi_b,
        "l*phi_b/E [cm2]": k.l * k.phi_b / k.E,
        "l*(phi_a-phi_b) [kg]": k.l * (k.phi_a - k.phi_b),
        "l*(phi_a+phi_b) [kg]": k.l * (k.phi_a + k.phi_b),
        "W_d [cm3]": column["W_d"],
        "Q_1*d/2 [kg cm]": q.series["M_bar"][1],
        "Q_1*d/(2*W_d) [kg/cm2]": bending,
        "lacing fibre stress 1l max [kg/cm2]": q.series["sigma_bar"][1],
        "lacing fibre stress 1l min [kg/cm2]": q.D_left[1] / k.A_d - bending,
        "lacing fibre stress 1r max [kg/cm2]": q.D_right[1] / k.A_d + bending,
    }.items()
    for m in range(1, 6):
        yield f"Q_{m} [kg]", q.Q[m]
        for side, half in (("l", q.D_left[m]), ("r", q.D_right[m])):
            yield f"D_{m}{side} [kg]", half
            yield f"D_{m}{side}/A_d [kg/cm2]", half / k.A_d


def _continuous(column: Column) -> Figures:
    k, p, q = column.k, column["p"], column["q"]
    lam, Ph = k.lam if k.is_fastened else 1, k.P * k.h
    yield from ((name, column[name]) for name in "Z mu k0 k1 k2 p q u v w".split())
    yield from {
        "l/r": k.l / sqrt(k.I / k.A_f),
        "beta": k.mu,
        "lambda": lam,
        "cos(Z)": cos(k.Z),
        "sin(Z)": sin(k.Z),
        "Z/sin(Z)": 1 + k.f,
        "Z*cot(Z)": 1 - k.g,
        "Re(y)": column["y_re"],
        "Re(y)/2": column["y_re"] / 2,
        "abs(Im(y))": column["y_im"],
        "abs(Im(y))/2": column["y_im"] / 2,
        "exp(-p)": exp(-p),
        "exp(-2*p)": exp(-2 * p),
        "R/(P*h)": column["R"] / Ph,
        "-R/(P*h)": -column["R"] / Ph,
        "C_1/(P*h)": column["C_1"] / Ph,
        "C_2/(P*h)": column["C_2"] / Ph,
        "k0/(1+lambda)": column["k0"] / (1 + lam),
        "u/(1+lambda)": column["u"] / (1 + lam),
    }.items()
    for place in ("11", "12", "21", "22"):
        yield f"{'b' if k.is_fastened else 'a'}_{place}", column[f"a_{place}"]
    for m in range(1, 7):
        yield from ((f"{m}*p", m * p), (f"{m}*q", m * q))
        for growth, wave in ((cosh, cos), (sinh, sin)):
            yield f"{growth}({m}*p)", growth(m * p)
            yield f"{wave}({m}*q)", wave(m * q)
            yield f"{growth}({m}*p)*{wave}({m}*q)", growth(m * p) * wave(m * q)


def _chords(column: Column) -> Figures:
    k, q = column.k, column.results
    bending = q.series["sigma_M"]
    yield "abs(M_0)/W_f [kg/cm2]", abs(bending[0])
    for m in range(6):
        yield f"M_{m} [kg cm]", q.M[m]
        yield f"M_{m}/(P*h)", q.M[m] / (k.P * k.h)
    for side, node, panel in (
        ("right", 0, 1),
        ("right", 1, 2),
        ("right", 2, 3),
        ("left", 1, 1),
        ("left", 2, 2),
    ):
        for extreme, sign in (("max", 1), ("min", -1)):
            stress = q.sigma_N[panel] + sign * abs(bending[node])
            yield f"chord fibre stress {side} of node {node} {extreme} [kg/cm2]", stress
