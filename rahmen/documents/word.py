"""A Word document whose equations can be edited."""

import base64
import io
import re
import zipfile

from rahmen.documents import tree
from rahmen.documents.pandoc import Converter, Node
from rahmen.drawings.style import saved

_PAGES = {"a4": (11906, 16838), "letter": (12240, 15840)}  # twentieths of a point
_MARGINS = (
    '<w:pgMar w:top="1361" w:right="1417" w:bottom="1361" w:left="1417" '
    'w:header="708" w:footer="708" w:gutter="0"/>'
)


class _Word(Converter):
    def link(self, picture: tree.Picture) -> str:
        return f"data:image/png;base64,{base64.b64encode(saved(picture.draw, 'png')).decode()}"

    def numbered(self, latex: str, number: int) -> list[Node]:
        return [self.display(rf"{latex} \qquad \text{{({number})}}")]


def render(document: tree.Document, _stem: str) -> tree.Rendered:
    """Pandoc has no setting for the page, so its size is written into the file afterwards."""
    width, height = _PAGES[document.options.paper]
    page = f'<w:sectPr><w:pgSz w:w="{width}" w:h="{height}"/>{_MARGINS}</w:sectPr>'.encode()
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(_Word(document).converted("-t", "docx"))) as source,
        zipfile.ZipFile(file, "w") as target,
    ):
        for part in source.infolist():
            content = source.read(part)
            if part.filename == "word/document.xml":
                content = re.sub(
                    rb"<w:sectPr\s*/>|<w:sectPr>.*?</w:sectPr>", page, content, flags=re.S
                )
            target.writestr(part, content)
    return file.getvalue(), {}
