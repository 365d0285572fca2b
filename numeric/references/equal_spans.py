"""A beam of n equal spans as a plane frame, once n has a number."""

from flint import arb

from derive.equal_spans.model import EqualSpans
from derive.recurrence.ends import term_name
from numeric.references import At, beam


def reference(model: EqualSpans, at: At) -> dict[str, arb]:
    found = beam.reference(model.numbered(at.point), at)
    return found | {
        term_name(effect, i): found[term_name(effect, i.xreplace(at.point))]
        for effect in "MR"
        for i in model.key_points
    }
