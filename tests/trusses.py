"""Trusses of the usual patterns, as the dicts of model files."""

from fractions import Fraction

from hypothesis import strategies as st

PATTERNS = ("warren", "pratt", "k", "cross-braced")


def truss(nodes, bars, supports, loads=None, **more):
    """Bars are given as "A-B B-C", and loads as {joint: (Fx, Fy)}."""
    return {
        "kind": "truss",
        "nodes": nodes,
        "members": [{"ends": bar.split("-")} for bar in bars.split()],
        "supports": supports,
        "loads": [
            {"type": "nodal", "node": j, "Fx": x, "Fy": y} for j, (x, y) in (loads or {}).items()
        ],
        **more,
    }


def girder(pattern, panels, width=4, height=3, **more):
    """Simply supported, from B0 to B<panels>, with a load of 1 on each joint between."""
    span = range(panels + 1)
    nodes = {f"B{i}": [i * width, 0] for i in span}
    bars = [f"B{i}-B{i + 1}" for i in span[:-1]]
    if pattern == "warren":
        nodes |= {f"T{i}": [(i + Fraction(1, 2)) * width, height] for i in span[:-1]}
        bars += [f"T{i}-T{i + 1}" for i in span[:-2]]
        bars += [f"B{i}-T{i} T{i}-B{i + 1}" for i in span[:-1]]
    else:
        nodes |= {f"T{i}": [i * width, height] for i in span}
        bars += [f"T{i}-T{i + 1}" for i in span[:-1]]
        middle = panels // 2
        for i in span:
            inner = i + 1 if i < middle else i - 1
            if i == middle or pattern != "k":
                bars.append(f"B{i}-T{i}")
            if i != middle and pattern == "k":
                nodes[f"M{i}"] = [i * width, height * Fraction(1, 2)]
                bars.append(f"B{i}-M{i} M{i}-T{i} M{i}-B{inner} M{i}-T{inner}")
            elif i != middle:
                bars.append(f"T{i}-B{inner}" + f" B{i}-T{inner}" * (pattern == "cross-braced"))
    loads = {f"B{i}": (0, -1) for i in span[1:-1]}
    return truss(nodes, " ".join(bars), {"B0": "pin", f"B{panels}": "roller"}, loads, **more)


def lattice(panels, width, height, **more):
    """Cross-braced panels, as many up as along, under a load P at the top's middle."""
    grid = [(i, j) for i in range(panels + 1) for j in range(panels + 1)]
    nodes = {f"{i}.{j}": [i * width, j * height] for i, j in grid}
    steps = [(1, 0), (0, 1), (1, 1), (-1, 1)]
    pairs = [(f"{i}.{j}", f"{i + a}.{j + b}") for i, j in grid for a, b in steps]
    bars = " ".join(f"{a}-{b}" for a, b in pairs if b in nodes)
    supports, top = {"0.0": "pin", f"{panels}.0": "roller"}, f"{panels // 2}.{panels}"
    return truss(nodes, bars, supports, {top: (0, "-P")}, **more)


FAR_SUPPORTS = [
    *("roller", "pin", {"roller": 30}, {"roller": -45}),
    *({"spring": 40}, {"spring": 25, "spring_x": 60}, {"roller": 30, "spring": 50}),
]


@st.composite
def girders(draw, patterns=PATTERNS, most_panels=4):
    """With a humped top chord, bars in any order, and every kind of support and load."""
    panels = draw(st.integers(2, most_panels))
    model = girder(
        draw(st.sampled_from(patterns)), panels, *draw(st.sampled_from([(4, 3), (6, 4), (2, 2)]))
    )
    nodes, sizes = model["nodes"], st.integers(-9, 9).filter(bool)
    nodes["T1"][1] += draw(st.integers(0, 1))
    model["nodes"] = dict(draw(st.permutations(list(nodes.items()))))
    model["members"] = [
        {
            "ends": bar["ends"][:: draw(st.sampled_from([1, -1]))],
            "EA": draw(st.sampled_from([100, 150, 400])),
        }
        for bar in draw(st.permutations(model["members"]))
    ]
    model["supports"][f"B{panels}"] = draw(st.sampled_from(FAR_SUPPORTS))
    model["supports"] |= {"B1": "roller"} if draw(st.booleans()) else {}
    model["loads"] = [
        {"type": "nodal", "node": joint, "Fx": draw(sizes), "Fy": draw(sizes)}
        for joint in draw(st.lists(st.sampled_from(sorted(nodes)), min_size=1, max_size=3))
    ]
    if draw(st.booleans()):
        model["members"][0]["lack_of_fit"] = "1/50"
        model["loads"] += [
            {"type": "temperature", "member": model["members"][1]["ends"], "strain": "1/200"},
            {"type": "settlement", "node": f"B{panels}", "value": "1/20"},
        ]
    return model


FINK = truss(
    {"a": [0, 0], "b": [5, 0], "c": [10, 0], "d": [4, 2], "e": [8, 4], "f": [12, 6], "g": [13, 4]}
    | {"A": [32, 0], "B": [27, 0], "C": [22, 0], "D": [28, 2], "E": [24, 4], "F": [20, 6]}
    | {"G": [19, 4], "top": [16, 8]},
    "a-b b-c a-d d-e e-f f-top b-d b-e c-e e-g f-g c-g g-top c-C "
    "A-B B-C A-D D-E E-F F-top B-D B-E C-E E-G F-G C-G G-top",
    {"a": "pin", "A": "roller"},
    dict.fromkeys(["d", "e", "f", "top", "D", "E", "F"], (0, "-2*P")),
)
THREE_HINGED = truss(
    {"A": [0, 0], "D": [0, 3], "C": [4, 3], "E": [8, 3], "B": [8, 0], "F": [2, 2], "G": [6, 2]},
    "A-D A-F D-F D-C F-C B-E B-G E-G E-C G-C",
    {"A": "pin", "B": "pin"},
    {"C": (0, "-P")},
)
