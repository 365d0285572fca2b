import pytest

from tests.support import run

FEWEST = {"hirai-1940": 450, "takabeya-1935": 250, "ataka-1939": 220, "kojima-naruoka": 250}


@pytest.fixture(scope="module")
def figures():
    done = run("published", "--json")
    assert done.status == 0
    return done.json["figures"]


@pytest.mark.parametrize("paper", FEWEST)
def test_each_paper_is_recomputed(figures, paper):
    computed = [f for f in figures if f["paper"] == paper and f["computed"] is not None]
    assert len(computed) >= FEWEST[paper]


def test_nothing_is_presented_as_agreement_with_tsuda(figures):
    own = {(f["verdict"], f["computed"]) for f in figures if f["paper"] == "tsuda"}
    assert own == {("unrecoverable", None)}


def test_a_broken_formula_fails_the_command(monkeypatch):
    monkeypatch.setattr("derive.frame.start_values.quotient", lambda a, b: a / (2 * b))
    done = run("published", "takabeya-1935")
    assert done.status == 1
    assert "MOVED from agrees" in " ".join(done.out.split())
