from derive.beam.model import Beam
from rahmen.kinds import Kind

KIND = Kind(
    Beam,
    methods={"three-moment": "derive.beam.three_moment:three_moment"},
    reference="numeric.references.beam:reference",
    draw="rahmen.drawings.beam:draw",
)
