from derive.beam.model import Beam
from derive.equal_spans.model import EqualSpans
from rahmen.kinds import Kind

KIND = Kind(
    Beam,
    methods={
        "three-moment": "derive.beam.three_moment:three_moment",
        "slope-deflection": "derive.frame.beams:slope_deflection",
        "slope-distribution": "derive.frame.beams:slope_distribution",
        "moment-distribution": "derive.frame.beams:moment_distribution",
    },
    reference="numeric.references.beam:reference",
    draw="rahmen.drawings.beam:draw",
    deck="derive.influence.decks:of_beam",
    floating="numeric.floating_beam:floating",
    variant=Kind(
        EqualSpans,
        methods={"three-moment": "derive.equal_spans.three_moment:three_moment"},
        reference="numeric.references.equal_spans:reference",
        draw="rahmen.drawings.equal_spans:draw",
        floating="numeric.floating_sequences:equal_spans",
    ),
)
