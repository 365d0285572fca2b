from derive.grillage.model import Grillage
from rahmen.kinds import Kind

KIND = Kind(
    Grillage,
    methods={"force": "derive.grillage.force_method:force_method"},
    reference="numeric.references.grillage:reference",
    draw="rahmen.drawings.grillage:draw",
    deck="derive.influence.decks:of_grillage",
    floating="numeric.grillage.answer:floating",
)
