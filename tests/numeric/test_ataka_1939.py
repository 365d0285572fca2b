import pytest

from numeric.published import figures

FIGURES = figures("ataka-1939")


def test_every_figure_is_computed_and_none_has_moved():
    assert len(FIGURES) == 422
    assert [figure for figure in FIGURES if figure.computed is None or figure.moved] == []


@pytest.mark.parametrize(
    ("case", "printed", "right"),
    [("continuous-fastened", "-11068", -22070.06), ("critical", "2000", 492.379)],
)
def test_the_slips_that_matter_are_flagged(case, printed, right):
    (figure,) = (f for f in FIGURES if (f.case, f.printed) == (case, printed))
    assert (figure.verdict, figure.computed) == ("error", pytest.approx(right, abs=0.01))
