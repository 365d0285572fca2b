from derive.beam.model import Beam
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
)
