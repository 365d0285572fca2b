from derive.truss.model import Truss
from rahmen.kinds import Kind

KIND = Kind(
    Truss,
    methods={"transfer": "derive.truss.transfer:transfer"},
    reference="numeric.references.truss:reference",
    draw="rahmen.drawings.truss:draw",
    deck="derive.influence.decks:of_truss",
    floating="numeric.floating_truss:solve",
)
