"""A beam of n equal spans, drawn for one n."""

from matplotlib.figure import Figure

from derive.derivation import Derivation
from derive.equal_spans.model import EqualSpans
from rahmen.documents.tree import Options
from rahmen.drawings import beam


def draw(derivation: Derivation, name: str, options: Options) -> Figure:
    model = derivation.model
    assert isinstance(model, EqualSpans)
    numbered = model.numbered(model.drawn_counts)
    return beam.structure(numbered) if name == "structure" else beam.diagrams(numbered, options)
