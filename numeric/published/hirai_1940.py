"""Hirai's series and tables, his six-panel girder, and the Aspern and Ryogoku bridges."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from sympy import Rational

from derive.lohse.methods import studied
from derive.lohse.model import Lohse
from derive.recurrence.series import adjugate, determinant, terms

CITATION = (
    "Atsushi Hirai, on the Lohse girder in matrix form, "
    "Journal of the Japan Society of Civil Engineers 26(8), 1940"
)

Figures = Iterator[tuple[str, float]]

_NODES, _PANELS = range(1, 6), range(1, 7)
_ENTRIES = list(product(_NODES, _NODES))
# The ratio 8.46 is that of the reduced lengths in Table 18 to the lengths in Table 4.
_GIRDER = {"panels": 6, "length": 500, "rise": 375, "upper_I": 1, "lower_I": "8.46"}
_SECANT = {"upper_law": "secant", "upper_A_law": "secant"}
_ASPERN = _SECANT | {
    **{"panels": 8, "length": "5.915", "rise": "6.175", "camber": "0.365"},
    **{"upper_I": 1, "lower_I": 1, "upper_A": "1/0.435", "lower_A": "1/0.378"},
}
_RYOGOKU = _SECANT | {
    **{"panels": 16, "length": 6, "rise": "13.5", "upper_I": "0.006618", "lower_I": "0.2803"},
    **{"upper_A": "0.095596", "lower_A": "0.2384"},
}
_ASSUMED_KINKS = ("718.4", "915.2", "993.1", "915.2", "718.4")
_BLEICH = 1.406  # the Aspern bridge's thrust, as Hirai quotes it
_RYOGOKU_COSINES = 14.544122  # their sum of squares, printed for slopes that are lost


class _Solved:
    """Call it with the name of any quantity, for its number."""

    def __init__(self, keys: dict[str, Any], method: str = "exact") -> None:
        self.analysis = studied(Lohse.read(keys), method).analysis

    def __call__(self, name: str) -> float:
        sheet = self.analysis.sheet
        quantity = sheet.requested(name)
        assert quantity is not None, name
        return float(sheet.working.forms.typical(quantity.symbol))


def computed() -> dict[tuple[str, str], float]:
    cases: dict[str, Callable[[], Figures]] = {
        "series": _series,
        "geometry": _geometry,
        "II.1 constant ratio": _constant_ratio,
        "II.2 constant lower chord": _constant_lower_chord,
        "II.3 d_k correction": _correction,
        "II.4 r_k shortcut": _shortcut,
        "II.5 varying lower chord": _varying_lower_chord,
        "III.2(1) Aspern bridge": _aspern,
        "III.2(2) Ryogoku bridge": _ryogoku,
        "appendix": _appendix,
    }
    return {(case, name): float(value) for case, run in cases.items() for name, value in run()}


def _inverse(panels: int) -> Figures:
    yield f"1/(nu lambda), {panels} panels", determinant(panels - 1)
    for k, row in enumerate(adjugate(panels - 1), 1):
        for i, entry in enumerate(row, 1):
            yield f"F^-1/nu[{k},{i}], {panels} panels", entry
            yield f"|F^-1/nu|[{k},{i}], {panels} panels", abs(entry)


def _simple_beam(girder: _Solved) -> Figures:
    nodes = girder.analysis.sheet.nodes
    for k, i in product(nodes, nodes):
        yield f"ebar[{k},{i}]", girder(f"M0[{k},{i}]") * (len(nodes) + 1) / girder("lambda")


def _terms(last: int) -> Figures:
    return ((f"N_{k}", term) for k, term in enumerate(terms(last)))


def _series() -> Figures:
    yield from (*_terms(15), *_inverse(5), *_inverse(6), *_simple_beam(_Solved(_GIRDER)))


def _appendix() -> Figures:
    for panels in range(5, 13):
        yield from _inverse(panels)


def _geometry() -> Figures:
    girder = _Solved(_GIRDER)
    yield from ((f"h_{k}", girder(f"h[{k}]")) for k in _NODES)
    for k in _PANELS:
        yield f"O_{k}", girder(f"O[{k}]")
        yield f"sec alpha_{k}", girder(f"sec_alpha[{k}]")


def _constant_ratio() -> Figures:
    share = _Solved(_GIRDER | {"lower_I": "8.488", "upper_law": "secant"})("t[1,1]")
    yield "1/s (printed five times)", share
    yield "(s-1)/s (printed five times)", 1 - share


def _constant_lower_chord() -> Figures:
    exact = _Solved(_GIRDER)
    yield from (*_terms(6), *_matrices(exact), *_products(exact), *_off_diagonal_terms(exact))
    yield from _by_diagonal(_Solved(_GIRDER, "diagonal"))
    truncated = _Solved(_GIRDER, "truncated")
    for k, i in _ENTRIES:
        yield f"t[{k},{i}]", exact(f"t[{k},{i}]")
        yield f"M0[{k},{i}]", exact(f"M0[{k},{i}]")
        yield f"truncated (F^-1 L)[{k},{i}]", truncated(f"G[{k},{i}]")
        yield f"truncated t[{k},{i}]", truncated(f"t[{k},{i}]")
        yield f"A_{k} (truncated t)", truncated(f"A[{k}]")
        yield f"B[{k},{i}] (truncated t)", truncated(f"B[{k},{i}]")


def _matrices(girder: _Solved) -> Figures:
    for (printed, name), (k, i) in product(
        {"L": "L", "U": "U", "j": "j", "(F^-1 L)": "G"}.items(), _ENTRIES
    ):
        yield f"{printed}[{k},{i}]", girder(f"{name}[{k},{i}]")


def _products(girder: _Solved) -> Figures:
    """Tables 6 and 10 multiply out F^-1 L in whole numbers, before the common factor nu."""
    over_nu = determinant(5) * girder("lambda")
    for (k, i), again in product(_ENTRIES, ("", ", again")):
        entry = f"(F^-1 L)[{k},{i}]/nu{again}"
        yield entry, girder(f"G[{k},{i}]") * over_nu
        for m in _NODES:
            term = girder(f"F_inv[{k},{m}]") * girder(f"L[{m},{i}]")
            yield f"product {m} of {entry}", term * over_nu


def _off_diagonal_terms(girder: _Solved) -> Figures:
    """Table 13 asks how much of t M0 and of t h comes from beside the diagonal."""
    sums = [(f"(t M0)[{k},{i}]", k, f"B[{k},{i}]", f"M0[{{}},{i}]") for k, i in _ENTRIES]
    sums += [(f"(t h)[{k}]", k, f"th[{k}]", "h[{}]") for k in _NODES]
    for printed, k, name, vector in sums:
        parts = {m: girder(f"t[{k},{m}]") * girder(vector.format(m)) for m in _NODES}
        full = girder(name)
        yield from ((f"term {m} of {printed}", part) for m, part in parts.items())
        yield printed, full
        yield f"{printed} full", full
        yield f"{printed} diagonal term only", parts[k]
        yield f"{printed} off-diagonal correction", full - parts[k]
        yield f"{printed} correction ratio, per 1000", 1000 * abs(1 - parts[k] / full)


def _by_diagonal(girder: _Solved) -> Figures:
    for k, i in _ENTRIES:
        share, A, B = girder(f"t[{k},{k}]"), girder(f"A[{k}]"), girder(f"B[{k},{i}]")
        yield f"tbar_{k} (diagonal shortcut)", girder(f"tbar[{k}]")
        yield from ((f"upper share {k}", share), (f"lower share {k}", 1 - share))
        yield from ((f"A_{k} (diagonal shortcut)", A), (f"B[{k},{i}]", B))
        yield f"M_upper[{k},{i}] coefficient of H", A
        yield f"M_upper[{k},{i}] constant", B


def _correction() -> Figures:
    girder = _Solved(_GIRDER, "diagonal")
    girder.analysis.sharing.correction(lambda k: Rational(_ASSUMED_KINKS[k - 1]))
    for k in _NODES:
        yield f"(F^-1 d)_{k}", girder(f"dh[{k}]")
        yield f"dA_{k}", girder(f"dA[{k}]")


def _reduced_lengths(girder: _Solved) -> Figures:
    for letter, k in product(("O'", "U'", "l'"), _PANELS):
        yield f"{letter}_{k}", girder(f"{letter}[{k}]")
    for (letter, matrix), k in product({"O'": "O", "U'": "U", "l'": "L"}.items(), _NODES):
        pair, diagonal = f"{letter}_{k}+{letter}_{k + 1}", girder(f"{matrix}[{k},{k}]")
        yield from ((pair, diagonal / 2), (f"2({pair})", diagonal))


def _shortcut() -> Figures:
    girder = _Solved(_GIRDER, "shortcut")
    yield from _reduced_lengths(girder)
    for k in _NODES:
        yield from ((f"r_{k}", girder(f"r[{k}]")), (f"1-r_{k}", 1 - girder(f"r[{k}]")))
    yield "tbar_1 quoted from Table 7", _Solved(_GIRDER, "diagonal")("tbar[1]")


def _varying_lower_chord() -> Figures:
    """Table 19's U' are the arch's lengths: those of a lower chord that mirrors it."""
    girder = _Solved(_GIRDER | {"rise": 750, "camber": -375, "lower_I": "8.488"}, "diagonal")
    yield from (*_reduced_lengths(girder), *_matrices(girder))
    for k in _NODES:
        yield f"tbar_{k} (diagonal shortcut)", girder(f"tbar[{k}]")
        yield f"t_{k} = tbar_{k} j[{k},{k}]", girder(f"t[{k},{k}]")
    yield "O'/U'", girder("O'[1]") / girder("U'[1]")


def _cosines(girder: _Solved) -> list[float]:
    return [1 / girder(f"sec_alpha[{k}]") for k in girder.analysis.sheet.panels]


def _aspern() -> Figures:
    girder = _Solved(_ASPERN, "parabolic")
    cosines, crown, flat = _cosines(girder), girder("H_c"), girder("H_c_flat")
    yield from ((f"cos alpha_{k}", cosine) for k, cosine in enumerate(cosines, 1))
    yield from _simple_beam(girder)
    yield from {
        "span L": girder("ell"),
        "h_4 (column heading damaged)": girder("h[4]"),
        "sum cos^2 alpha": sum(cosine**2 for cosine in cosines),
        "Gamma": girder("Gamma"),
        "f": girder("f"),
        "Gamma/f": girder("Gamma") / girder("f"),
        "H_c by (14.10)": crown,
        "difference of H_c from 1.406, per cent": 100 * (1 - crown / _BLEICH),
        "H_c by (14.10) with (14.11)": flat,
        "difference of that H_c from 1.406, per cent": 100 * (1 - flat / _BLEICH),
    }.items()


def _ryogoku() -> Figures:
    given = _Solved(_RYOGOKU, "parabolic")
    yield from {
        "s-1": given("s") - 1,
        "s": given("s"),
        "1/s": given("t[1,1]"),
        "J_c/F_c upper": given("I_c") / given("A_upper_c[1]"),
        "J_c/F_u": given("I_c") / given("A_lower[1]"),
        "lower chord area F_u": given("A_lower[1]"),
        "lower chord area F_u (label damaged)": given("A_lower[1]"),
        "H_c by (14.10)": given("H_c"),
    }.items()
    # The printed sum of cosines enters only over the arch's area, so another area stands for it.
    area = given("A_upper_c[1]") * sum(c**2 for c in _cosines(given)) / _RYOGOKU_COSINES
    girder = _Solved(_RYOGOKU | {"upper_A": area}, "parabolic")
    yield from (("axial sum", girder("S")), ("Gamma", girder("Gamma")))
    for k in range(1, 9):
        upper, lower = girder(f"M_upper[{k},8]"), girder(f"M_lower[{k},8]")
        yield f"h_{k}", girder(f"h[{k}]")
        yield f"H_c h_{k}", girder("H[8]") * girder(f"h[{k}]")
        yield f"M0[{k},8]", girder(f"M0[{k},8]")
        yield f"M0 - H_c h at {k}", upper + lower
        yield f"M_upper[{k},8]", upper
