"""Frames for tests, as the dicts of model files."""

import random
from fractions import Fraction

SUPPORTS = [
    *("fixed", "fixed", "pin", "pin", "roller", "guided"),
    {"roller": 30},
    {"spring": 40},
    {"rotation_spring": 90},
    {"spring": 25, "spring_x": 15, "rotation_spring": 60},
]


def portal(*loads, base="fixed", beam="k*EI*L/h"):
    return {
        "kind": "frame",
        "nodes": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"], "D": ["L", 0]},
        "members": [["A", "B"], {"ends": ["B", "C"], "EI": beam}, ["D", "C"]],
        "supports": {"A": base, "D": base},
        "loads": list(loads),
    }


def storeys(floors, bays, column=1, beam=1, base="fixed", wind=1, w=0):
    """Node `a2` is on the first column line and the second floor."""
    grid = [[f"{chr(97 + i)}{j}" for i in range(bays + 1)] for j in range(floors + 1)]
    beams = [row[i : i + 2] for row in grid[1:] for i in range(bays)]
    columns = [[grid[j][i], grid[j + 1][i]] for j in range(floors) for i in range(bays + 1)]
    return {
        "kind": "frame",
        "nodes": {name: [6 * i, 4 * j] for j, row in enumerate(grid) for i, name in enumerate(row)},
        "members": [{"ends": ends, "K": column} for ends in columns]
        + [{"ends": ends, "K": beam} for ends in beams],
        "supports": dict.fromkeys(grid[0], base),
        "loads": [{"type": "nodal", "node": row[0], "Fx": wind} for row in grid[1:] if wind]
        + [{"type": "uniform", "member": ends, "w": w} for ends in beams if w],
    }


def irregular(seed):
    """Leaning legs, a setback, arms, braces, hinges, any supports and loads. Maybe a mechanism."""
    chance = random.Random(seed)
    bays, floors = chance.randint(1, 2), chance.randint(1, 2)
    grid = storeys(floors, bays)
    nodes, pairs = grid["nodes"], [member["ends"] for member in grid["members"]]
    for name in chance.sample(sorted(nodes), chance.randint(0, 2)):
        nodes[name][chance.randint(0, 1)] += chance.choice([-1, 1, 2])
    top = f"a{floors}"
    x, y = nodes[top]
    extras = [
        ({"arm": [x - 3, y]}, [[top, "arm"]]),
        ({"arm": [x - 3, y], "tip": [x - 3, y - 2]}, [["arm", top], ["arm", "tip"]]),
        ({"ridge": [x + 3, y + 4]}, [[top, "ridge"], ["ridge", f"b{floors}"]]),
        ({}, [["a0", "b1"]]),
        ({}, [["a0", "b0"]]),
    ]
    for more_nodes, more_pairs in chance.sample(extras[chance.randint(0, 1) :: 2] + extras[3:4], 1):
        nodes |= more_nodes
        pairs += more_pairs
    members = [
        {
            "ends": pair[:: chance.choice([1, -1])],
            chance.choice(["EI", "K"]): chance.randint(50, 400),
            "hinges": [end for end in pair if chance.random() < 0.1],
        }
        for pair in pairs
    ]
    supports = {name: chance.choice(SUPPORTS) for name in grid["supports"]}
    loads = [_member_load(chance, chance.choice(pairs)) for _ in range(4)]
    loads.append({"type": "nodal", "node": chance.choice(sorted(nodes)), "Fx": 3, "Fy": -2, "M": 5})
    if supports["a0"] != "guided" and chance.random() < 0.4:
        turn = {"rotation": "1/50"} if supports["a0"] in ("fixed", *SUPPORTS[-2:]) else {}
        loads.append({"type": "settlement", "node": "a0", "value": "1/20", **turn})
    return grid | {"nodes": nodes, "members": members, "supports": supports, "loads": loads}


def _member_load(chance, pair):
    size = chance.choice([-7, -2, 3, 8])
    way = {"direction": chance.choice(["down", "up", "left", "right", "normal"])}
    spread = way | {"per": chance.choice(["length", "projection"])}
    extent = {"from": Fraction(1, 4), "to": 1}
    shapes = [
        {"type": "uniform", "w": size, **spread},
        {"type": "linear", "w1": size, "w2": 1, **spread, **extent},
        {"type": "function", "w": "3 - x^2/7", **spread, **extent},
        {"type": "point", "at": chance.choice([0, 1]), "P": size, **way},
        {"type": "moment", "at": chance.choice([0, 1]), "M": size},
        {"type": "temperature", "curvature": Fraction(size, 100)},
        {"type": "fixed-end", "M1": size, "M2": 4, "R1": 2, "R2": 5},
    ]
    return chance.choice(shapes) | {"member": pair[:: chance.choice([1, -1])]}
